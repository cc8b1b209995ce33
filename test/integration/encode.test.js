const assert = require('node:assert/strict');
const { EOL } = require('node:os');
const { gunzipSync } = require('node:zlib');
const vscode = require('vscode');
const { base64, svg, wrapped } = require('../samples');
const { closeAll, fail, newFolder, openEditor, succeed, until, withSettings } = require('./support');

async function encoded(marked, options, command = 'encodeAs') {
  const { document } = await openEditor(marked);
  await succeed(command, options);
  return document.getText();
}

describe('Encode Selection', () => {
  afterEach(closeAll);

  it('encodes each selection as UTF-8, keeps it selected, and undoes in one step', async () => {
    const editor = await openEditor('a: «héllo»\nb: «😀», c: ‸');
    const { document } = editor;
    await succeed('encode');
    assert.equal(document.getText(), 'a: aMOpbGxv\nb: 8J+YgA==, c: ');
    assert.deepEqual(
      editor.selections.map((selection) => document.getText(selection)),
      ['aMOpbGxv', '8J+YgA=='],
    );
    await vscode.commands.executeCommand('undo');
    await until(() => document.getText() === 'a: héllo\nb: 😀, c: ');
  });

  it('takes the document, with its line ends, where nothing is selected', async () => {
    assert.equal(await encoded('one\r\ntwo\r\n', undefined, 'encode'), base64('one\r\ntwo\r\n'));
  });

  it('takes the selection when a context menu passes the document’s uri', async () => {
    const { document } = await openEditor('keep «hi»');
    await succeed('encode', document.uri);
    assert.equal(document.getText(), 'keep aGk=');
  });

  it('says so when there is nothing to encode', async () => {
    await openEditor('');
    await fail('no-payload', 'encode');
  });

  it('follows the settings, and lets options override them', async () => {
    const settings = { 'base64Lens.encode.alphabet': 'url', 'base64Lens.encode.padding': false };
    await withSettings(settings, async () => {
      assert.equal(await encoded('«??>?»', undefined, 'encode'), 'Pz8-Pw');
      assert.equal(await encoded('«??>?»', { padding: true }, 'encode'), 'Pz8-Pw==');
      assert.equal(await encoded('«??>?»', { form: 'dataUri' }), 'data:text/plain;charset=utf-8;base64,Pz8+Pw==');
    });
  });

  it('refuses a result over the editor’s limit', async () => {
    const { document } = await openEditor('x'.repeat(3000));
    const spreadOut = { wrap: 1, eol: ' '.repeat(10_000) };
    assert.match((await fail('too-large', 'encode', spreadOut)).message, /32 MiB.*Encode File/);
    assert.equal(document.isDirty, false);
  });

  it('leaves a read-only document alone', async () => {
    await withSettings({ 'files.readonlyInclude': { '**/locked.txt': true } }, async () => {
      const { document } = await openEditor('«hi»', 'locked.txt');
      await fail('read-only', 'encode');
      assert.equal(document.getText(), 'hi');
    });
  });

  it('opens and encodes a file named as the source', async () => {
    const source = newFolder()('note.txt', 'hi');
    await succeed('encode', { source: source.fsPath });
    assert.equal((await vscode.workspace.openTextDocument(source)).getText(), 'aGk=');
  });
});

describe('Encode As', () => {
  afterEach(closeAll);
  const long = 'x'.repeat(120);

  for (const [form, text, expected] of [
    ['url', '??>?', 'Pz8-Pw'],
    ['urlPadded', '??>?', 'Pz8-Pw=='],
    ['unpadded', '??>?', 'Pz8+Pw'],
    ['mime', long, wrapped(base64(long), 76)],
    ['pem', long, wrapped(base64(long), 64)],
    ['ordered', 'abc', 'NL8Y'],
    ['dataUri', svg(), `data:image/svg+xml;base64,${base64(svg())}`],
    ['hex', '0xDE ad:BE ef', '3q2+7w=='],
    ['lines', 'a\n\n b\n', 'YQ==\n\nIGI=\n'],
    ['powershell', 'dir', 'ZABpAHIA'],
    ['bcrypt', '??>?', 'Nx68Nu'],
    ['imap', '???', 'Pz8,'],
    ['cloudfront', '??>?', 'Pz8-Pw__'],
    ['base16', 'hi?', '68693F'],
    ['base32', 'foobar', 'MZXW6YTBOI======'],
    ['base58', 'foobar', 't1Zv2yaZ'],
    ['svgUri', '<svg fill="#fff"/>', 'data:image/svg+xml,<svg fill=%22%23fff%22/>'],
  ]) {
    // A document with no line end takes the system's.
    const lineEnd = text.includes('\n') ? '\n' : EOL;
    it(`writes the form "${form}"`, async () =>
      assert.equal(await encoded(`«${text}»`, { form }), expected.replaceAll('\n', lineEnd)));
  }

  it('compresses', async () => {
    assert.equal(String(gunzipSync(Buffer.from(await encoded(long, { gzip: true }), 'base64'))), long);
  });

  it('wraps with the document’s line ends', async () => {
    assert.equal(await encoded('«abcdef»\r\n', { wrap: 4 }), 'YWJj\r\nZGVm\r\n');
  });

  it('changes no selection when one cannot be written in the charset, and points at the character', async () => {
    const { document } = await openEditor('«é»\nx «aЖ»');
    const { line, column, offset, message } = await fail('unencodable', 'encodeAs', { charset: 'windows-1252' });
    assert.deepEqual([line, column, offset], [2, 4, 5]);
    assert.match(message, /Ж/);
    assert.equal(document.isDirty, false);
  });

  it('refuses an unknown form', async () => {
    await openEditor('«a»');
    assert.match((await fail('invalid-option', 'encodeAs', { form: 'base99' })).message, /standard, url/);
  });
});
