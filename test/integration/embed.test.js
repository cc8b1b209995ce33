const assert = require('node:assert/strict');
const fs = require('node:fs');
const vscode = require('vscode');
const { host } = require('../host/kind');
const { base64, dataUri, png, svg, wrapped } = require('../samples');
const { closeAll, fail, newFolder, openEditor, succeed, until, withSettings } = require('./support');

/** A file beside a document. */
function beside({ uri }, name, content) {
  const file = vscode.Uri.joinPath(uri, '..', name);
  if (content === undefined) return file;
  fs.mkdirSync(vscode.Uri.joinPath(file, '..').fsPath, { recursive: true });
  fs.writeFileSync(file.fsPath, content);
  return file;
}

async function undoTo(document, text) {
  await vscode.commands.executeCommand('undo');
  await until(() => document.getText() === text);
}

async function refactorings({ document, selection }) {
  const actions = await vscode.commands.executeCommand(
    'vscode.executeCodeActionProvider',
    document.uri,
    selection,
    'refactor',
  );
  // The arguments of an action stay in the extension host that made it. Without them, a command acts at the cursor.
  const own = actions.filter(({ kind }) => kind.value.endsWith('.base64Lens'));
  return own.map(({ command }) => ({ command: host === 'web' ? { arguments: [{}] } : command }));
}

describe('bringing files in', () => {
  afterEach(closeAll);

  it('copies a file as a data URI, with the type of its bytes', async () => {
    await succeed('copyAsDataUri', newFolder()('misnamed.jpg', png()));
    assert.equal(await vscode.env.clipboard.readText(), dataUri(png()));
  });

  it('inserts a file at each cursor, in one undo step', async () => {
    const { document } = await openEditor('a ‸ b ‸');
    await succeed('insertFile', { source: beside(document, 'dot.png', png()) });
    assert.equal(document.getText(), `a ${dataUri(png())} b ${dataUri(png())}`);
    await undoTo(document, 'a  b ');
  });

  it('inserts Base64 alone when asked to, and after a prefix', async () => {
    const { document } = await openEditor('data:image/png;base64,‸');
    const file = beside(document, 'dot.png', png());
    await succeed('insertFile', { source: document.uri, file });
    await succeed('insertFile', { file, offset: 0, dataUri: false });
    assert.equal(document.getText(), base64(png()) + dataUri(png()));
  });

  it('inserts Base64 as the settings say, and a data URI in its one spelling', async () => {
    const settings = {
      'base64Lens.encode.alphabet': 'url',
      'base64Lens.encode.padding': false,
      'base64Lens.encode.wrap': 4,
    };
    const file = newFolder()('a.bin', Buffer.from('+/+/+w==', 'base64'));
    await withSettings(settings, async () => {
      for (const [before, dataUri, expected] of [
        ['\n', false, '\n-_-_\n-w'],
        ['data:;base64,', undefined, 'data:;base64,+/+/+w=='],
        ['', true, 'data:application/octet-stream;base64,+/+/+w=='],
      ]) {
        const { document } = await openEditor(`${before}‸`);
        await succeed('insertFile', { file, dataUri });
        assert.equal(document.getText(), expected);
      }
    });
  });

  it('replaces an image in its wrapping', async () => {
    const code = (image, type) => `const logo = "data:${type};base64,${wrapped(base64(image), 40, '" +\n  "')}";\n`;
    const old = code(svg(), 'image/svg+xml');
    const { document } = await openEditor(old.replace('data', '‸data'), 'logo.txt');
    await succeed('replaceWithFile', { file: beside(document, 'new.png', png(8, 8, 'noise')) });
    assert.equal(document.getText(), code(png(8, 8, 'noise'), 'image/png'));
    await undoTo(document, old);
  });

  it('moves a data URI to a file, and one undo takes both back', async () => {
    const old = `![dot](${dataUri(png())})\n`;
    const editor = await openEditor(old.replace('data', '‸data'), 'notes.txt');
    const { document } = editor;
    const [{ command }] = await refactorings(editor);
    const target = beside(document, 'img/a dot (1).png');
    await succeed('moveToFile', { ...command.arguments[0], target });
    assert.equal(document.getText(), '![dot](img/a%20dot%20%281%29.png)\n');
    assert.deepEqual(fs.readFileSync(target.fsPath), png());
    await undoTo(document, old);
    await until(() => !fs.existsSync(target.fsPath));
  });

  if (host === 'windows') {
    it('leaves the shortest path, in whatever case the target names the folder', async () => {
      const { document } = await openEditor(`url(‸${dataUri(png())})`);
      await succeed('moveToFile', { target: `${beside(document, '').fsPath.toUpperCase()}\\logo.png` });
      assert.equal(document.getText(), 'url(logo.png)');
    });
  }

  it('moves nothing onto a file that exists, from an unsaved document, or that is no data URI', async () => {
    const { document } = await openEditor(`‸${dataUri(png())}`);
    const target = beside(document, 'taken.png', 'old');
    await fail('target-exists', 'moveToFile', { target });
    await fail('same-file', 'moveToFile', { target: document.uri, overwrite: true });
    await fail('io', 'moveToFile', { target: beside(document, 'taken.png/inside.png') });
    assert.deepEqual([document.version, fs.readFileSync(target.fsPath, 'utf8')], [1, 'old']);
    await succeed('moveToFile', { target, overwrite: true });
    assert.deepEqual([document.getText(), fs.readFileSync(target.fsPath)], ['taken.png', png()]);

    const unsaved = await vscode.workspace.openTextDocument({ content: dataUri(png()) });
    await fail('not-found', 'moveToFile', { source: unsaved.uri, offset: 0, target });
    await openEditor(`"‸${base64(png())}"`);
    await fail('no-payload', 'moveToFile', { target });
  });

  it('keeps text in a legacy charset as text there and back, and says that the charset is lost', async () => {
    const content = Buffer.from('café', 'latin1');
    const { document } = await openEditor(`"‸${dataUri(content, 'text/plain;charset=iso-8859-1;format=flowed')}"`);
    const moved = await succeed('moveToFile', { target: beside(document, 'a.txt') });
    assert.equal(moved.notes.at(-1).message, 'The file does not keep charset=iso-8859-1 and format=flowed.');
    const { notes } = await succeed('embedFile', { source: document.uri, offset: 2 });
    assert.equal(document.getText(), `"${dataUri(content, 'text/plain')}"`);
    assert.match(notes[0].message, /names no charset/);
  });

  it('leaves the file that it replaced in place after an undo', async () => {
    const { document } = await openEditor(`‸${dataUri(png())}`);
    const target = beside(document, 'taken.png', 'old');
    await succeed('moveToFile', { target, overwrite: true });
    await undoTo(document, dataUri(png()));
    assert.deepEqual(fs.readFileSync(target.fsPath), png());
  });

  it('writes nothing over the document under another of its names', async () => {
    const { document } = await openEditor(`‸${dataUri(png())}`);
    const target = beside(document, 'link.png');
    (process.platform === 'win32' ? fs.linkSync : fs.symlinkSync)(document.uri.fsPath, target.fsPath);
    for (const name of ['moveToFile', 'export']) await fail('same-file', name, { target, overwrite: true });
    assert.deepEqual([document.version, fs.readFileSync(document.uri.fsPath, 'utf8')], [1, dataUri(png())]);
  });

  it('embeds the file that a path refers to, in one undo step', async () => {
    for (const [before, path, after, name] of [
      ['![a](', 'img/a%20b.png', ' "Title")', 'img/a b.png'],
      ['![a](', 'a(1).png', ')', 'a(1).png'],
      ['<img alt="x" src="', './my logo.png', '">', 'my logo.png'],
      ['a { src: url(', 'sub/../a.png?v=2', '#top) }', 'a.png'],
      ['icon: ', 'a.png', '\n', 'a.png'],
    ]) {
      const editor = await openEditor(`${before}${path.replace('.png', '.p‸ng')}${after}`);
      const { document } = editor;
      beside(document, 'logo.png', 'another file');
      beside(document, name, png());
      const [{ command }] = await refactorings(editor);
      await succeed('embedFile', command.arguments[0]);
      assert.equal(document.getText(), before + dataUri(png()) + after);
      await undoTo(document, before + path + after);
    }
  });

  it('embeds nothing for a path that is absolute, a URL, or leads nowhere', async () => {
    const file = newFolder()('a.png', png());
    for (const path of [file.path, 'https://example.com/a.png', 'missing.png', 'missing a.png']) {
      const editor = await openEditor(`src="${path.replace('.png', '.p‸ng')}"`);
      beside(editor.document, 'a.png', png());
      assert.deepEqual(await refactorings(editor), []);
      await fail('not-found', 'embedFile');
    }
  });

  it('refuses a file that is too large for an editor, without reading it', async () => {
    const { document } = await openEditor(`"‸huge.png" "${dataUri(png())}"`);
    const file = beside(document, 'huge.png', '');
    fs.truncateSync(file.fsPath, 8 * 1024 ** 3);
    try {
      for (const [name, options] of Object.entries({
        copyAsDataUri: { source: file },
        insertFile: { file },
        replaceWithFile: { file, offset: 20 },
        embedFile: {},
      }))
        assert.match((await fail('too-large', name, options)).message, /32 MiB.*Encode File/);
      assert.equal(document.version, 1);
    } finally {
      fs.rmSync(file.fsPath);
    }
  });
});
