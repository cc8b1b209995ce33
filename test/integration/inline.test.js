const assert = require('node:assert/strict');
const vscode = require('vscode');
const { inBrowser } = require('../host/kind');
const { base64, dataUri, jwt, png, seededBytes, wrapped } = require('../samples');
const { closeAll, fail, openEditor, succeed, until, withSettings } = require('./support');

const image = png(12, 8, 'noise');
const greeting = base64('{"greeting":"Hello there"}');

async function hoverAt(document, offset) {
  const hovers = await vscode.commands.executeCommand(
    'vscode.executeHoverProvider',
    document.uri,
    document.positionAt(offset),
  );
  const hover = hovers.find(({ contents }) => contents[0].value.includes('command:base64Lens.'));
  return (
    hover && { range: hover.range, contents: hover.contents, text: hover.contents.map(({ value }) => value).join('\n') }
  );
}

async function actionsAt(document, offset) {
  const range = new vscode.Range(document.positionAt(offset), document.positionAt(offset));
  return vscode.commands.executeCommand('vscode.executeCodeActionProvider', document.uri, range);
}

const marksIn = ({ uri }) => vscode.languages.getDiagnostics(uri).filter(({ source }) => source === 'Base64 Lens');
const untilMarks = (document, codes) =>
  until(() => String(marksIn(document).map(({ code }) => code)) === String(codes), `marks: ${codes}`);

/** Where each payload starts, by Go to Next Payload. */
async function startsIn(document) {
  const starts = [];
  for (let offset = -1; ;) {
    const next = await succeed('nextPayload', { source: document.uri, offset });
    if (next.offset <= offset) return starts;
    starts.push((offset = next.offset));
  }
}

describe('in the editor', () => {
  afterEach(closeAll);

  it('a hover stands above that of the language', async () => {
    const { document } = await openEditor(`a { background: url(${dataUri(image)}) }`, 'hover.css');
    const place = document.positionAt(30);
    const [first] = await until(
      async () => {
        const hovers = await vscode.commands.executeCommand('vscode.executeHoverProvider', document.uri, place);
        return hovers.length > 1 && hovers;
      },
      'the hover of CSS',
      50_000,
    );
    assert.match(first.contents[0].value, /PNG image/);
  });

  it('a hover covers its payload, trusts only our own commands, and trusts no decoded text', async () => {
    const { document } = await openEditor(`name = "${greeting}" # note`);
    const { range, contents } = await hoverAt(document, 12);
    assert.equal(document.getText(range), greeting);
    const names = ['preview', 'export', 'copyDecoded', 'decode', 'editDecoded'];
    assert.deepEqual(contents[0].isTrusted, { enabledCommands: names.map((name) => `base64Lens.${name}`) });
    assert.match(contents[1].value, /"greeting": "Hello there"/);
    assert.ok(!contents[1].isTrusted && !contents[1].supportHtml);
    assert.equal(await hoverAt(document, 2), undefined);
  });

  it('a hover names the place of damage, and offers nothing that would fail', async () => {
    const { document } = await openEditor(`kind: Secret\ndata:\n  key: aGVsbG8g*d29ybGQ=\n`);
    const { text } = await hoverAt(document, 28);
    assert.match(text.replaceAll('\\', ''), /Line 3, column 16: "\*" is not a Base64 character/);
    assert.doesNotMatch(text, /\[(Save|Copy|Decode)\]/);
  });

  it('settings switch the hover for one language, and its text alone', async () => {
    const { document } = await openEditor(`"${greeting}" "${dataUri(image)}"`);
    await withSettings({ 'base64Lens.hover.text': false, 'base64Lens.hover.imageSize': 48 }, async () => {
      assert.doesNotMatch((await hoverAt(document, 2)).text, /Hello/);
      assert.match((await hoverAt(document, 60)).text, /\|width=48,height=32\)/);
    });
    await withSettings({ '[plaintext]': { 'base64Lens.hover.enabled': false } }, async () => {
      assert.equal(await hoverAt(document, 2), undefined);
      assert.ok(await hoverAt(await vscode.languages.setTextDocumentLanguage(document, 'ini'), 2));
    });
  });

  it('code actions offer what fits, and act on their payload wherever the cursor is', async () => {
    const text = `"${greeting}" "${dataUri(image)}" ${jwt({ sub: 'me' })} ‸plain`;
    const { document } = await openEditor(text);
    const own = async (offset) => (await actionsAt(document, offset)).filter(({ kind }) => kind.value === 'base64Lens');
    const names = async (offset) => (await own(offset)).map(({ title }) => /^Base64: (\w+)/.exec(title)[1]);
    assert.deepEqual(await names(2), ['Open', 'Save', 'Copy', 'Decode', 'Edit']);
    assert.deepEqual(await names(60), ['Open', 'Save', 'Replace']);
    assert.deepEqual(await names(text.length - 20), ['Open', 'Save', 'Copy']);
    assert.deepEqual(await names(text.length - 2), []);
    // The command of an action stays in the extension host that made it.
    if (inBrowser) return;
    const commands = (await own(2)).map(({ command }) => command);
    const ids = commands.map(({ command }) => command.split('.')[1]);
    assert.deepEqual(ids, ['preview', 'export', 'copyDecoded', 'decode', 'editDecoded']);
    const command = commands[3];
    await vscode.commands.executeCommand(command.command, ...command.arguments);
    assert.match(document.getText(), /^"\{"greeting":"Hello there"\}" "data:/);
  });

  it('diagnostics follow edits, a quick fix clears one, and closing clears the rest', async () => {
    const lines = [
      dataUri(image, 'image/gif'),
      dataUri(image.subarray(0, 200)),
      'data:image/png;base64,${data}',
      dataUri(image),
    ];
    const editor = await openEditor(lines.map((line) => `"${line}"\n`).join(''));
    const { document } = editor;
    await untilMarks(document, ['wrong-type', 'cut-off']);
    assert.equal(document.getText(marksIn(document)[0].range), 'data:image/gif;base64,');

    const fix = (await actionsAt(document, 5)).find(({ isPreferred }) => isPreferred);
    await vscode.workspace.applyEdit(fix.edit);
    assert.equal(document.lineAt(0).text, `"${dataUri(image)}"`);
    await editor.edit((edit) => edit.insert(new vscode.Position(3, 100), '*'));
    await untilMarks(document, ['cut-off', 'damaged']);
    assert.deepEqual(marksIn(document)[1].relatedInformation[0].location.range.start, new vscode.Position(3, 100));

    await withSettings({ 'base64Lens.diagnostics.enabled': false }, () => untilMarks(document, []));
    await untilMarks(document, ['cut-off', 'damaged']);
    await closeAll();
    await untilMarks(document, []);
  });

  it('Go to Next and Previous Payload move through a file and round its ends', async () => {
    const editor = await openEditor(`one = "${greeting}"\n‸\ntwo = "${dataUri(image)}"\n`);
    const lines = [];
    for (const name of ['next', 'next', 'previous', 'previous']) lines.push((await succeed(`${name}Payload`)).line);
    assert.deepEqual(lines, [3, 1, 3, 1]);
    await until(() => editor.selection.isEqual(new vscode.Selection(0, 7, 0, 7)));
    await openEditor('Nothing here.');
    await fail('no-payload', 'nextPayload');
  });

  it('the index agrees with a fresh one through random edits, several cursors, undo and new line ends', async () => {
    const parts = [
      `a = "${dataUri(image)}"\n`,
      `b = "${greeting}"\n`,
      `\n${wrapped(base64(seededBytes(4000)), 76)}\n\n`,
      '---\nkind: Secret\ndata:\n  user: YWRtaW4=\n---\n',
      'Plain words, and a wide character: 😀\n'.repeat(90),
    ];
    const { document } = await openEditor(parts.join('').repeat(2));
    const numbers = seededBytes(4096, 5);
    let used = 0;
    const below = (limit) => numbers.readUInt32LE(4 * used++) % limit;
    const inserts = ['', 'A', '"', '\n', '!!', ...parts];
    for (let round = 0; round < 8; round++) {
      const editor = await vscode.window.showTextDocument(document);
      const { version } = document;
      const third = Math.floor(document.getText().length / 3);
      if (round % 4 === 2) await vscode.commands.executeCommand('undo');
      else {
        await editor.edit((edit) => {
          if (round === 4) edit.setEndOfLine(vscode.EndOfLine.CRLF);
          for (const start of [0, 1, 2].map((each) => each * third + below(third - 50))) {
            const range = new vscode.Range(document.positionAt(start), document.positionAt(start + 1 + below(40)));
            edit.replace(range, inserts[below(inserts.length)]);
          }
        });
      }
      await until(() => document.version > version);
      // A question near the start leaves the rest of the index to catch up later.
      await hoverAt(document, 0);
      if (round % 4 !== 3) continue;
      const followed = await startsIn(document);
      const fresh = await openEditor(document.getText());
      assert.deepEqual(followed, await startsIn(fresh.document), `round ${round}`);
    }
  });

  it('100,000 payloads on one line are all found', async () => {
    const item = `"${base64('Some readable words')}",`;
    const { document } = await openEditor(item.repeat(100_000));
    const last = await succeed('previousPayload', { source: document.uri, offset: 0 });
    assert.equal(last.offset, item.length * 99_999 + 1);
    assert.match((await hoverAt(document, last.offset)).text, /Some readable words/);
  });
});
