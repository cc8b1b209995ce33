const assert = require('node:assert/strict');
const vscode = require('vscode');
const { base64 } = require('../samples');
const { closeAll, openEditor, succeed, until } = require('./support');

const secret = (name, password = 'hunter2') =>
  `kind: Secret\nmetadata:\n  name: ${name}\ndata:\n  password: ${base64(password)}\n---\n`;
const chosen = (text) => text.replace('password: ', 'password: ‸');
const tabsOn = (uri) =>
  vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs).filter(({ input }) => String(input?.uri) === String(uri));

/** Closing a tab leaves only its stored record, as a reload does. The source then becomes `later`. */
async function storedTab(marked, later) {
  const { document } = await openEditor(marked, 'secrets.yaml');
  const { uri } = await succeed('editDecoded');
  await until(() => tabsOn(uri).length > 0);
  await vscode.window.tabGroups.close(tabsOn(uri));
  await until(() => tabsOn(uri).length === 0);
  if (later) {
    const edit = new vscode.WorkspaceEdit();
    edit.replace(document.uri, new vscode.Range(0, 0, document.lineCount, 0), later);
    assert.ok(await vscode.workspace.applyEdit(edit));
  }
  return { document, uri, save: async (text) => vscode.workspace.fs.writeFile(uri, Buffer.from(text)) };
}

describe('an Edit Decoded tab that is restored', () => {
  afterEach(closeAll);
  const [dev, prd, live] = ['dev', 'prd', 'production'].map((name) => secret(name));

  for (const [what, marked, later] of [
    ['the twin that is left', chosen(dev) + live, live],
    ['a twin that slid into its place', chosen(dev) + prd, prd],
    ['a twin that was pushed into its place', dev + chosen(prd), secret('stg', 'hunter3') + dev + prd],
    ['a new twin in its place', chosen(prd), dev + prd],
  ]) {
    it(`does not write into ${what}`, async () => {
      const { document, save } = await storedTab(marked, later);
      // VS Code may look at the closed tab's file once more, and so restore it before the edit.
      await assert.rejects(save('mine'), /cannot be told from an identical value|no longer in/);
      assert.equal(document.getText(), later);
    });
  }

  it('writes into its own value among twins that are as they were', async () => {
    const { document, save } = await storedTab(dev + chosen(prd));
    await save('mine');
    assert.equal(document.getText(), dev + secret('prd', 'mine'));
  });

  it('opens the whole of a value of which a piece was stored', async () => {
    const [one, other] = ['The first half of it, and ', 'then the second half of it'].map((half) => base64(`${half} `));
    const list = (...literals) => `const text = [${literals.map((text) => `"${text}"`).join(', ')}].join("");\n`;
    const { document, uri } = await storedTab(list(`«${one}»`, other));
    const read = async () => Buffer.from(await vscode.workspace.fs.readFile(uri)).toString();
    assert.equal(await read(), 'The first half of it, and  then the second half of it ');
    assert.equal(document.getText(), list(one, other));
  });

  it('follows a value that was alone', async () => {
    const { document, save } = await storedTab(chosen(dev), `# Start\n${dev}`);
    await save('mine');
    assert.equal(document.getText(), `# Start\n${secret('dev', 'mine')}`);
  });
});
