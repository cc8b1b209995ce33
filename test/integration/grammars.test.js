// Commands that write go by the document's grammar.
const assert = require('node:assert/strict');
const vscode = require('vscode');
const { base64 } = require('../samples');
const { closeAll, fail, newFolder, openEditor, succeed, until } = require('./support');

/** It needs no padding, so only the grammar shows where it ends. */
const TEXT = 'the first value, with forty-eight characters in.';
const VALUE = base64(TEXT);
const OTHER = base64('a second value, of the very same length as that.');
const at = (value) => `${value.slice(0, 9)}‸${value.slice(9)}`;
const read = async (uri) => Buffer.from(await vscode.workspace.fs.readFile(uri)).toString();

describe('a value among neighbours', () => {
  afterEach(closeAll);

  for (const [name, write] of Object.entries({
    '.env': (value) => `SECRET=${value}\nKEY=\nMODE=live\n`,
    'keys.csv': (value) => `body\n${value}\n${OTHER}\n`,
    'keys.sh': (value) => `KEYS=(\n  "${value}"\n  "${OTHER}"\n)\n`,
    'keys.py': (value) => `keys = []\nkeys.append("${value}")\nkeys.append("${OTHER}")\n`,
  })) {
    it(`is edited alone in ${name}`, async () => {
      const { document } = await openEditor(write(at(VALUE)), name);
      const { uri } = await succeed('editDecoded');
      assert.equal(await read(uri), TEXT);
      await vscode.workspace.fs.writeFile(uri, Buffer.from('new'));
      assert.equal(document.getText(), write(base64('new')));
    });
  }

  it('is read by the language that the user gives its document', async () => {
    const { document } = await openEditor(`"${at(VALUE)}"\n"${OTHER}"\n`, 'keys.data');
    await succeed('copyDecoded');
    assert.equal((await vscode.env.clipboard.readText()).length, 2 * TEXT.length);
    await vscode.languages.setTextDocumentLanguage(document, 'json');
    await succeed('copyDecoded', { source: document.uri, offset: 9 });
    assert.equal(await vscode.env.clipboard.readText(), TEXT);
  });

  it('is no value where the cursor is on an empty key', async () => {
    await openEditor(`A=${VALUE}\nAPI_‸KEY=\nB=${OTHER}\n`, '.env');
    await fail('several-payloads', 'editDecoded');
  });

  it('is opened alone from a stored range that took in a neighbour', async () => {
    const { document } = await openEditor(`body\n«${VALUE}\n${OTHER}»\n`, 'keys.csv');
    const { uri } = await succeed('editDecoded');
    const tabs = () =>
      vscode.window.tabGroups.all
        .flatMap((group) => group.tabs)
        .filter(({ input }) => String(input?.uri) === String(uri));
    await until(() => tabs().length > 0);
    await vscode.window.tabGroups.close(tabs());
    await until(() => tabs().length === 0);
    assert.equal(await read(uri), TEXT);
    assert.equal(document.getText(), `body\n${VALUE}\n${OTHER}\n`);
  });

  it('is replaced without a question where its end was guessed and the call forces it', async () => {
    const write = (lines) => `Reply:\n\n${lines.join('\n')}\n\nThanks\n`;
    const { document } = await openEditor(write([at(VALUE), OTHER]));
    await succeed('replaceWithFile', { file: newFolder()('new.txt', 'new, and long enough'), force: true });
    assert.equal(document.getText(), write([base64('new, and long enough')]));
  });
});

describe('decoding in place at a cursor', () => {
  afterEach(closeAll);
  const value = at(base64('say "hi": it\'s\na <b> & more'));

  for (const [name, before, after] of [
    ['a.json', `{"a": "${value}"}`, '{"a": "say \\"hi\\": it\'s\\na <b> & more"}'],
    ['a.yaml', `a: ${value} # why\nb: 1\n`, 'a: |- # why\n  say "hi": it\'s\n  a <b> & more\nb: 1\n'],
    ['a.xml', `<a>${value}</a>\n`, '<a>say "hi": it\'s\na &lt;b&gt; &amp; more</a>\n'],
    ['a.js', `f('${value}');`, "f('say \"hi\": it\\'s\\na <b> & more');"],
  ]) {
    it(`keeps ${name} valid`, async () => {
      const { document } = await openEditor(before, name);
      const { notes } = await succeed('decode');
      assert.deepEqual([document.getText(), notes.map(({ code }) => code)], [after, ['escaped']]);
    });
  }

  it('leaves the text as it is for a selection', async () => {
    const { document } = await openEditor(`{"a": "«${base64('{"b":1}')}»"}`, 'a.json');
    await succeed('decode');
    assert.equal(document.getText(), '{"a": "{"b":1}"}');
  });
});
