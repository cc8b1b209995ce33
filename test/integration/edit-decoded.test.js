const assert = require('node:assert/strict');
const fs = require('node:fs');
const zlib = require('node:zlib');
const vscode = require('vscode');
const { decode } = require('../../dist');
const { base64, dataUri, png, seededBytes, svg, wrapped } = require('../samples');
const { activeTab, closeAll, fail, newFolder, openEditor, succeed, until, withSettings } = require('./support');

const secret = (password, user = 'admin') =>
  `apiVersion: v1\nkind: Secret\ndata:\n  user: ${base64(user)}\n  password: ${base64(password)}\n`;
const atPassword = (text) => text.replace('password: ', 'password: ‸');
const pem = (bytes) => `-----BEGIN CERTIFICATE-----\n${wrapped(base64(bytes), 64)}\n-----END CERTIFICATE-----\n`;
const read = async (uri) => Buffer.from(await vscode.workspace.fs.readFile(uri));
const write = async (uri, content) => vscode.workspace.fs.writeFile(uri, Buffer.from(content));
const tabOf = (uri) =>
  vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs).find(({ input }) => String(input?.uri) === String(uri));

/** Replaces the first `old` in a document, or all of its text. */
async function change(document, text, old = document.getText()) {
  const start = document.getText().indexOf(old);
  const edit = new vscode.WorkspaceEdit();
  edit.replace(
    document.uri,
    new vscode.Range(document.positionAt(start), document.positionAt(start + old.length)),
    text,
  );
  assert.ok(start >= 0 && (await vscode.workspace.applyEdit(edit)));
}

async function editAt(source, offset, options) {
  const { uri } = await succeed('editDecoded', { source: source.uri, offset, ...options });
  return vscode.workspace.openTextDocument(uri);
}

async function edit(marked, name = 'secret.yaml', options = {}) {
  const { document: source } = await openEditor(marked, name);
  const { uri } = await succeed('editDecoded', options);
  return { source, tab: await vscode.workspace.openTextDocument(uri) };
}

async function saveAs(tab, text) {
  await change(tab, text);
  // A failed save gives no reason. Writing the same text does.
  if (!(await tab.save())) assert.fail(await write(tab.uri, text).then(() => 'The save failed.', String));
}

/** The command behind Ctrl+S, which also saves a tab that has no changes. */
async function saveByCommand(tab) {
  await focus(tab);
  await vscode.commands.executeCommand('workbench.action.files.save');
}

async function focus(document) {
  const editor = await vscode.window.showTextDocument(document, tabOf(document.uri).group.viewColumn);
  await until(() => vscode.window.activeTextEditor === editor);
  return editor;
}

async function undoIn(document) {
  const { version } = (await focus(document)).document;
  await vscode.commands.executeCommand('undo');
  await until(() => document.version > version);
}

describe('Edit Decoded', () => {
  afterEach(closeAll);

  it('edits a Secret in one undo step, and leaves saving it to the user', async () => {
    const { source, tab } = await edit(atPassword(secret('hunter2')));
    assert.deepEqual([activeTab().label, tab.getText()], ['password.txt', 'hunter2']);
    await saveAs(tab, 'correct horse ✓');
    assert.equal(source.getText(), secret('correct horse ✓'));
    assert.deepEqual([source.isDirty, fs.readFileSync(source.fileName, 'utf8')], [true, secret('hunter2')]);
    await undoIn(source);
    assert.equal(source.getText(), secret('hunter2'));
    await until(() => tab.getText() === 'hunter2');
    await saveAs(tab, 'again');
    assert.equal(source.getText(), secret('again'));
  });

  it('names the Secret in the tab where two have the same key', async () => {
    const named = (name, mark) => `kind: Secret\nmetadata:\n  name: ${name}\ndata:\n  password: ${mark}YWJj\n`;
    await edit(`${named('dev', '')}---\n${named('eu/prod', '‸')}`);
    assert.equal(activeTab().label, 'password (eu_prod).txt');
  });

  it('edits gzip in JSON, and changes nothing while the content is the same', async () => {
    const packed = base64(zlib.gzipSync('{"debug":false,"retries":3}', { level: 0 }));
    const { source, tab } = await edit(`{"config": "‸${packed.replaceAll('/', '\\/')}", "n": 1}`, 'app.json');
    assert.deepEqual([activeTab().label, tab.languageId], ['config.json', 'json']);
    await saveByCommand(tab);
    assert.equal(source.version, 1);
    await saveAs(tab, '{"debug":true}');
    assert.equal(String(zlib.gunzipSync(Buffer.from(JSON.parse(source.getText()).config, 'base64'))), '{"debug":true}');
  });

  it('edits a PowerShell command in UTF-16', async () => {
    const line = (script) => `powershell -enc ${base64(Buffer.from(script, 'utf16le'))} -NoExit\r\n`;
    const { source, tab } = await edit(line('Get-Date').replace('-enc ', '-enc ‸'), 'run.cmd');
    assert.deepEqual([tab.languageId, tab.getText()], ['powershell', 'Get-Date']);
    await saveAs(tab, 'Write-Host "Grüße"');
    assert.equal(source.getText(), line('Write-Host "Grüße"'));
  });

  it('packs zstd again', async () => {
    const frame = Buffer.from('28b52ffd0458450000106e610100dfe4b0b9ca69fa', 'hex');
    const { source, tab } = await edit(atPassword(secret(frame)));
    assert.equal(tab.getText(), 'na'.repeat(50));
    await saveAs(tab, 'ba'.repeat(500));
    const [, value] = /password: (KLUv.{8,60})\n/.exec(source.getText());
    assert.equal(String(Buffer.from(decode(value, { unpack: 'all' }))), 'ba'.repeat(500));
  });

  it('edits PEM text that is wrapped in YAML, with CRLF', async () => {
    const yaml = (bytes) =>
      `kind: Secret\ndata:\n  tls.crt: |\n    ${wrapped(base64(pem(bytes)), 76, '\n    ')}\ntype: Opaque\n`.replaceAll(
        '\n',
        '\r\n',
      );
    const { source, tab } = await edit(yaml(seededBytes(100)).replace('LS0t', 'LS‸0t'));
    assert.deepEqual([activeTab().label, tab.getText()], ['tls.crt', pem(seededBytes(100))]);
    await saveAs(tab, pem(seededBytes(400)));
    assert.equal(source.getText(), yaml(seededBytes(400)));
  });

  it('gives the bytes of a PEM block in YAML, and takes others', async () => {
    const yaml = (bytes) => `ca: |\n  ${pem(bytes).trim().replaceAll('\n', '\n  ')}\nport: 443\n`;
    const { document } = await openEditor(yaml(seededBytes(100)).replace('BEGIN', '‸BEGIN'), 'tls.yaml');
    const { uri } = await succeed('editDecoded');
    assert.deepEqual(await read(uri), seededBytes(100));
    await write(uri, seededBytes(300, 2));
    assert.equal(document.getText(), yaml(seededBytes(300, 2)));
  });

  it('edits an SVG in CSS, in Base64 or in percent escapes', async () => {
    const percent = (image) => `data:image/svg+xml,${encodeURIComponent(image)}`;
    for (const uriOf of [(image) => dataUri(image, 'image/svg+xml'), percent]) {
      const css = (image) => `.logo { background: url("${uriOf(image)}"); }\n`;
      const { source, tab } = await edit(css(svg()).replace('data:', 'da‸ta:'), 'site.css');
      assert.deepEqual([activeTab().label, tab.languageId], ['logo.svg', 'xml']);
      await saveAs(tab, svg(16, 16, '#f00'));
      assert.equal(source.getText(), css(svg(16, 16, '#f00')));
    }
  });

  it('opens an image in the image preview', async () => {
    await openEditor(`![dot](‸${dataUri(png())})`, 'notes.md');
    const { uri } = await succeed('editDecoded');
    await until(() => activeTab().input.viewType === 'imagePreview.previewEditor');
    assert.deepEqual([activeTab().label, await read(uri)], ['dot.png', png()]);
  });

  it('keeps other bytes out of a text editor, unless their charset is named', async () => {
    const latin1 = (text) => secret(Buffer.from(text, 'latin1'));
    const { document: source } = await openEditor(atPassword(latin1('café')), 'secret.yaml');
    const { uri } = await succeed('editDecoded');
    assert.equal(tabOf(uri), undefined);
    await vscode.workspace.openTextDocument(uri);
    await assert.rejects(write(uri, 'caf\ufffd'), /text editor would damage it/);
    await saveAs(await editAt(source, source.getText().length - 2, { charset: 'windows-1252' }), 'thé');
    assert.equal(source.getText(), latin1('thé'));
  });

  it('opens a JWT read-only', async () => {
    const jwt = ['{"alg":"HS256"}', '{"sub":"a"}', 'sig'].map((part) => Buffer.from(part).toString('base64url'));
    const { source, tab } = await edit(`‸${jwt.join('.')}`, 'token.txt');
    assert.equal(tab.getText(), '{"sub":"a"}');
    assert.equal((await vscode.workspace.fs.stat(tab.uri)).permissions, vscode.FilePermission.Readonly);
    await assert.rejects(write(tab.uri, '{}'));
    assert.equal(source.version, 1);
  });

  it('refuses what is no payload, or a damaged one', async () => {
    await openEditor('Just a few ‸words, here.');
    await fail('no-payload', 'editDecoded');
    await openEditor(atPassword(secret('hunter2')).replace('VudG', 'Vu*G'), 'secret.yaml');
    assert.equal((await fail('invalid-character', 'editDecoded')).line, 5);
  });

  it('edits the whole value when a double click has selected a part', async () => {
    const { source, tab } = await edit(secret('what?>?').replace('d2hhdD8', '«d2hhdD8»'));
    await saveAs(tab, `${tab.getText()}!`);
    assert.equal(source.getText(), secret('what?>?!'));
    const short = await edit('KEY=«YQ»==\n', 'values.txt');
    await saveAs(short.tab, 'ab');
    assert.equal(short.source.getText(), 'KEY=YWI=\n');
  });

  it('keeps a BOM and mixed line ends', async () => {
    const { source, tab } = await edit(atPassword(secret('\ufeffa=1\r\nb=2\nc=3\rd=4\n')));
    await saveByCommand(tab);
    assert.equal(source.version, 1);
    await change(tab, 'b=two', 'b=2');
    await tab.save();
    assert.equal(source.getText(), secret('\ufeffa=1\r\nb=two\nc=3\rd=4\n'));
  });

  it('reads and writes the same whatever files.encoding says', async () => {
    for (const encoding of ['utf8bom', 'windows1252'])
      await withSettings({ 'files.encoding': encoding }, async () => {
        const { source, tab } = await edit(atPassword(secret('é')));
        await saveAs(tab, `${tab.getText()}ß`);
        assert.equal(source.getText(), secret('éß'));
      });
  });

  it('empties a value and fills it again, and takes typed Base64 for text', async () => {
    const { source, tab } = await edit(atPassword(secret('hunter2')));
    await saveAs(tab, '');
    assert.match(source.getText(), /password: ""\n$/);
    await change(source, '# note\nkind', 'kind');
    await saveAs(tab, base64('an inner text'));
    await change(source, '"\n# end\n', '"\n');
    await saveAs(tab, `${tab.getText()}!`);
    assert.ok(source.getText().endsWith(`password: "${base64(`${base64('an inner text')}!`)}"\n# end\n`));
  });

  it('ends new lines with LF where the value had no line end, whatever files.eol says', () =>
    withSettings({ 'files.eol': '\r\n' }, async () => {
      const { source, tab } = await edit(atPassword(secret('level=info')));
      for (const value of ['level=info\nport=80', 'level=info\nport=80\n']) {
        await saveAs(tab, value);
        assert.equal(source.getText(), secret(value));
      }
    }));

  describe('with save actions on', () => {
    const settings = {
      'files.insertFinalNewline': true,
      'files.trimFinalNewlines': true,
      'files.trimTrailingWhitespace': true,
      'editor.formatOnSave': true,
    };

    it('adds no line end and trims no space', () =>
      withSettings(settings, async () => {
        for (const value of ['hunter2', 'a \nb  ', 'a\n\n\n']) {
          const { source, tab } = await edit(atPassword(secret(value)));
          await saveByCommand(tab);
          assert.equal(source.version, 1);
          await vscode.commands.executeCommand('type', { text: 'x' });
          await saveByCommand(tab);
          assert.equal(source.getText(), secret(`x${value}`));
          await until(() => tab.getText() === `x${value}` && !tab.isDirty);
        }
      }));

    it('keeps a line end that was typed', () =>
      withSettings(settings, async () => {
        const { source, tab } = await edit(atPassword(secret('hunter2')));
        await vscode.commands.executeCommand('cursorBottom');
        await vscode.commands.executeCommand('type', { text: '\n' });
        await saveByCommand(tab);
        assert.equal(source.getText(), secret('hunter2\n'));
      }));

    it('keeps a typed line end that the cursor has just left', () =>
      withSettings(settings, async () => {
        const { source, tab } = await edit(atPassword(secret('hunter2')));
        await vscode.commands.executeCommand('cursorBottom');
        await vscode.commands.executeCommand('type', { text: '\n' });
        await vscode.commands.executeCommand('cursorUp');
        await saveByCommand(tab);
        assert.equal(source.getText(), secret('hunter2\n'));
      }));

    it('runs no formatter', () =>
      withSettings(settings, async () => {
        let runs = 0;
        const formatter = vscode.languages.registerDocumentFormattingEditProvider('*', {
          provideDocumentFormattingEdits(document) {
            runs++;
            const commas = [...document.getText().matchAll(/,/g)];
            return commas.map(({ index }) => vscode.TextEdit.insert(document.positionAt(index + 1), '\n  '));
          },
        });
        try {
          const { source, tab } = await edit(atPassword(secret('a,b,c')));
          await saveByCommand(tab);
          assert.deepEqual([runs, source.version], [0, 1]);
          await until(() => tab.getText() === 'a,b,c');
        } finally {
          formatter.dispose();
        }
      }));

    it('leaves JSON as it was typed, also once the user has chosen its language, and formats it on request', () =>
      withSettings(settings, async () => {
        const { source, tab } = await edit(atPassword(secret('{"a":1} ')));
        await vscode.languages.setTextDocumentLanguage(tab, 'json');
        await until(() => tab.languageId === 'decoded-json');
        await saveAs(tab, '{"a":2}  ');
        assert.equal(source.getText(), secret('{"a":2}  '));
        const edits = await vscode.commands.executeCommand('vscode.executeFormatDocumentProvider', tab.uri, {});
        assert.ok(edits.some(({ newText }) => newText.includes('\n')));
      }));

    it('switches them off in a tab that is open when they come on', async () => {
      const { source, tab } = await edit(atPassword(secret('a')));
      await withSettings(settings, async () => {
        await until(() => tab.languageId === 'decoded-text');
        await saveAs(tab, 'b ');
        assert.equal(source.getText(), secret('b '));
      });
    });

    it('writes back on auto save', () =>
      withSettings({ ...settings, 'files.autoSave': 'afterDelay', 'files.autoSaveDelay': 50 }, async () => {
        const { source } = await edit(atPassword(secret('a')));
        await vscode.commands.executeCommand('cursorBottom');
        for (const [text, value] of [
          ['b', 'ab'],
          ['c', 'abc'],
        ]) {
          await vscode.commands.executeCommand('type', { text });
          await until(() => source.getText() === secret(value) && !source.isDirty);
        }
      }));
  });

  describe('while the source is edited', () => {
    it('follows each of several tabs, even where the values are alike', async () => {
      const { source, tab: second } = await edit(`${secret('same')}---\n${atPassword(secret('same'))}`);
      const first = await editAt(source, secret('same').length - 2);
      assert.equal(await editAt(source, secret('same').length - 3), first);
      await change(source, '# A comment\napiVersion', 'apiVersion');
      for (const round of ['a much longer value', 'b']) {
        await saveAs(first, `1 ${round}`);
        await saveAs(second, `2 ${round}`);
        assert.equal(source.getText(), `# A comment\n${secret(`1 ${round}`)}---\n${secret(`2 ${round}`)}`);
      }
    });

    it('follows a line that is moved, and a change of line ends', async () => {
      const { source, tab } = await edit(atPassword(secret('hunter2')));
      await change(tab, 'moved');
      const editor = await focus(source);
      editor.selection = new vscode.Selection(3, 0, 3, 0);
      await vscode.commands.executeCommand('editor.action.moveLinesDownAction');
      await editor.edit((builder) => builder.setEndOfLine(vscode.EndOfLine.CRLF));
      assert.equal(await tab.save(), true);
      assert.ok(source.getText().endsWith(`data:\r\n  password: ${base64('moved')}\r\n  user: ${base64('admin')}\r\n`));
    });

    it('refreshes a tab with no unsaved changes', async () => {
      const { source, tab } = await edit(atPassword(secret('hunter2')));
      await change(source, base64('hunter3'), base64('hunter2'));
      await until(() => tab.getText() === 'hunter3' && !tab.isDirty);
      await saveAs(tab, 'hunter4');
      assert.equal(source.getText(), secret('hunter4'));
    });
  });

  describe('in a conflict', () => {
    /** After `disturb`, a save must fail for the reason, and leave both texts alone. */
    async function conflict(reason, disturb, marked = atPassword(secret('hunter2'))) {
      const { source, tab } = await edit(marked);
      await change(tab, 'mine');
      await disturb(source);
      const text = source.getText();
      assert.equal(await tab.save(), false);
      await assert.rejects(write(tab.uri, 'mine'), reason);
      assert.deepEqual([source.getText(), tab.getText(), tab.isDirty], [text, 'mine', true]);
      return { source, tab };
    }

    it('fails if the payload changed, and shows the new value once reverted', async () => {
      const disturb = (source) => change(source, base64('hunter3'), base64('hunter2'));
      const { tab } = await conflict(/was changed in secret\.yaml/, disturb);
      await focus(tab);
      await vscode.commands.executeCommand('workbench.action.files.revert');
      await until(() => tab.getText() === 'hunter3');
    });

    it('fails if the payload vanished, and works again once that is undone', async () => {
      const disturb = (source) => change(source, '', `  password: ${base64('hunter2')}\n`);
      const { source, tab } = await conflict(/no longer in secret\.yaml/, disturb);
      await undoIn(source);
      assert.equal(await tab.save(), true);
      assert.equal(source.getText(), secret('mine'));
    });

    it('does not take a look-alike for a payload that vanished', async () => {
      const twice = `${atPassword(secret('same'))}---\n${secret('same')}`;
      await conflict(/no longer in/, (source) => change(source, '', `${secret('same')}---\n`), twice);
    });

    it('fails if the source was closed, and works again once it is open', async () => {
      const disturb = (source) => vscode.window.tabGroups.close(tabOf(source.uri));
      const { source, tab } = await conflict(/secret\.yaml was closed/, disturb);
      assert.equal(tabOf(source.uri), undefined);
      const { document } = await vscode.window.showTextDocument(source.uri, { preview: false });
      assert.equal(await tab.save(), true);
      assert.equal(document.getText(), secret('mine'));
    });

    it('fails if the source is read-only', async () => {
      await withSettings({ 'files.readonlyInclude': { '**/secret.yaml': true } }, () =>
        conflict(/is read-only/, () => {}),
      );
      await conflict(/is read-only/, async (source) => {
        await focus(source);
        await vscode.commands.executeCommand('workbench.action.files.setActiveEditorReadonlyInSession');
      });
    });
  });

  it('opens a source that has no tab, and an inner layer only when asked to', async () => {
    const inner = base64('an inner text');
    const source = { uri: newFolder()('secret.yaml', secret(inner)) };
    const offset = secret(inner).length - 2;
    assert.equal((await editAt(source, offset)).getText(), 'an inner text');
    assert.equal((await editAt(source, offset, { unpack: false })).getText(), inner);
    assert.equal(tabOf(source.uri).isPreview, false);
  });
});
