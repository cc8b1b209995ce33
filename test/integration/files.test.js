const assert = require('node:assert/strict');
const fs = require('node:fs');
const { gzipSync } = require('node:zlib');
const vscode = require('vscode');
const { host, unlessInBrowser } = require('../host/kind');
const { base64, dataUri, png, seededBytes, svg, wrapped } = require('../samples');
const { activeTab, closeAll, fail, newFolder, openEditor, succeed, until } = require('./support');

const read = (uri, encoding) => fs.readFileSync(uri.fsPath, encoding);
const namesIn = (uri) => fs.readdirSync(uri.fsPath).sort();

describe('Save Decoded As', () => {
  afterEach(closeAll);

  it('saves the exact bytes of the payload at the cursor', async () => {
    const target = newFolder()('out.png');
    await openEditor(`a { b: url(${dataUri(png(1))}); c: url(‸${dataUri(png(2))}) }`, 'style.css');
    assert.equal(String((await succeed('export', { target })).uri), String(target));
    assert.deepEqual(read(target), png(2));
  });

  it('unpacks only when asked', async () => {
    const file = newFolder();
    const packed = gzipSync('text');
    await openEditor(`«${base64(packed)}»`);
    await succeed('export', { target: file('a') });
    await succeed('export', { target: file('b'), unpack: true });
    assert.deepEqual([read(file('a')), read(file('b'), 'utf8')], [packed, 'text']);
  });

  it('saves several selections into a folder, named from their keys and bytes', async () => {
    const target = newFolder()('out');
    await openEditor(`{"logo": "«${base64(png())}»", "icon": "«${base64(svg())}»"}`);
    await succeed('export', { target });
    assert.deepEqual(namesIn(target), ['icon.svg', 'logo.png']);
  });

  it('overwrites an older file, but none of its own', async () => {
    const file = newFolder();
    file('data.png', 'old');
    await openEditor(`[{"data": "‸${base64(png(1))}"}, {"data": "‸${base64(png(2))}"}]`);
    await succeed('export', { target: file(), overwrite: true });
    assert.deepEqual([read(file('data.png')), read(file('data-2.png'))], [png(1), png(2)]);
  });

  it('saves none of several selections if one is bad', async () => {
    const file = newFolder();
    await openEditor('«aGk=»\n«a!Gk»');
    assert.equal((await fail('invalid-character', 'export', { target: file('out') })).line, 2);
    assert.deepEqual(namesIn(file()), []);
  });
});

describe('Encode File and Decode File', () => {
  afterEach(closeAll);

  it('carry binary there and back', async () => {
    const file = newFolder();
    const bytes = seededBytes(3_000_001);
    await succeed('encodeFile', { source: file('in.bin', bytes), target: file('in.b64'), form: 'mime' });
    assert.ok(read(file('in.b64'), 'latin1') === wrapped(base64(bytes), 76, '\r\n'));
    await succeed('decodeFile', { source: file('in.b64').fsPath, target: file('out.bin').fsPath });
    assert.ok(read(file('out.bin')).equals(bytes));
  });

  it('take off a data-URI prefix and a file’s text encoding', async () => {
    const file = newFolder();
    const source = file('in.txt', Buffer.from(`\ufeff${dataUri(png())}\r\n`, 'utf16le'));
    await succeed('decodeFile', { source, target: file('out') });
    assert.deepEqual(read(file('out')), png());
  });

  it('take an editor’s unsaved text, not the stale file', async () => {
    const file = newFolder();
    const editor = await openEditor('aGk=');
    await editor.edit((builder) => builder.replace(new vscode.Range(0, 0, 0, 4), 'eW8='));
    await succeed('decodeFile', { target: file('a') });
    await succeed('encodeFile', { source: editor.document.uri, target: file('b') });
    assert.deepEqual([read(file('a'), 'utf8'), read(file('b'), 'utf8')], ['yo', base64('eW8=')]);
  });

  it('take untitled text', async () => {
    const target = newFolder()('out');
    await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content: 'é' }));
    await succeed('encodeFile', { target });
    assert.equal(read(target, 'utf8'), 'w6k=');
  });

  it('take the active tab’s file when it is too large for extensions', async () => {
    const file = newFolder();
    const bytes = seededBytes(40 * 1024 * 1024);
    const source = file('huge.txt', wrapped(base64(bytes), 4096));
    await vscode.commands.executeCommand('vscode.open', source);
    await until(() => activeTab()?.label === 'huge.txt');
    assert.equal(vscode.window.activeTextEditor, undefined);
    assert.match((await fail('too-large', 'decode')).message, /Save Decoded As/);
    await succeed('export', { target: file('out') });
    assert.ok(read(file('out')).equals(bytes));
  });

  it('write beside each of Explorer’s files, and overwrite nothing', async () => {
    const file = newFolder();
    const sources = [file('a.png', png()), file('b.txt', 'text')];
    const { files } = await succeed('encodeFile', sources[0], sources);
    await succeed('decodeFile', files[0], files);
    assert.deepEqual(namesIn(file()), ['a-2.png', 'a.png', 'a.png.b64', 'b-2.txt', 'b.txt', 'b.txt.b64']);
    assert.deepEqual(read(file('a-2.png')), png());
  });

  it('overwrite neither each other’s results nor a source of the same run', async () => {
    const file = newFolder();
    const source = [file('a/x.png', png(1)), file('b/x.png', png(2)), file('out/x.png.b64', 'precious')];
    const { files } = await succeed('encodeFile', { source, target: file('out'), overwrite: true });
    assert.deepEqual(
      [...files, source[2]].map((uri) => read(uri, 'utf8')),
      [base64(png(1)), base64(png(2)), base64('precious'), 'precious'],
    );
  });

  it('save the sound ones of several files, and name the one that failed', async () => {
    const file = newFolder();
    const sources = [file('bad.b64', 'aGk=\na!'), file('good.b64', base64(png()))];
    const { message } = await fail('invalid-character', 'decodeFile', sources[0], sources);
    assert.match(message, /bad\.b64, line 2, column 2/);
    assert.deepEqual(namesIn(file()), ['bad.b64', 'good.b64', 'good.png']);
  });
});

describe('a file job that fails', () => {
  afterEach(closeAll);
  const large = base64(seededBytes(12 * 1024 * 1024));

  /** `prepare` gives the options. The old target must be whole after, with nothing beside it. */
  function losesNothing(what, code, prepare) {
    it(`on ${what} says "${code}" and loses nothing`, async () => {
      const file = newFolder();
      const [source, target] = [newFolder()('in.b64', large), file('old', 'precious')];
      const options = { source, target, overwrite: true, ...prepare({ source, target, file }) };
      assert.doesNotMatch((await fail(code, 'decodeFile', options)).message, /\n\s+at |E[A-Z]{4,}:/);
      assert.deepEqual([namesIn(file()), read(target, 'utf8')], [['old'], 'precious']);
    });
  }
  const midway = (action) => {
    let acted = false;
    return ({ done, total }) => {
      if (acted || done < total * 0.6) return;
      acted = true;
      action();
    };
  };

  losesNothing('an existing target', 'target-exists', () => ({ overwrite: undefined }));
  losesNothing('a missing source', 'not-found', ({ file }) => ({ source: file('absent') }));
  unlessInBrowser(losesNothing)('a missing folder', 'not-found', ({ file }) => ({ target: file('absent/out') }));
  losesNothing('a folder as the target', 'is-folder', ({ file }) => ({ target: file() }));
  losesNothing('a folder as the source', 'is-folder', ({ file }) => ({ source: file() }));
  losesNothing('the source as the target', 'same-file', ({ source }) => ({ target: source }));
  losesNothing('damage at the end', 'invalid-character', ({ source }) => fs.appendFileSync(source.fsPath, '!AAA'));
  unlessInBrowser(losesNothing)('a cancel', 'cancelled', () => {
    const stopping = new AbortController();
    return { signal: stopping.signal, onProgress: midway(() => stopping.abort()) };
  });
  unlessInBrowser(losesNothing)('a source that changes', 'source-changed', ({ source }) => ({
    onProgress: midway(() => fs.appendFileSync(source.fsPath, 'AAAA')),
  }));
  // Wine removes a file only once it is closed.
  (host === 'node' ? losesNothing : () => {})('a source that vanishes', 'source-changed', ({ source }) => ({
    onProgress: midway(() => fs.rmSync(source.fsPath)),
  }));
  if (process.platform === 'linux') {
    losesNothing('a full device', 'no-space', () => ({ target: '/dev/full' }));
  }

  it('lets only one of two jobs write a target', async () => {
    const file = newFolder();
    const options = { source: file('in.b64', large), target: file('out'), overwrite: true };
    const results = await Promise.all(
      [1, 2].map(() => vscode.commands.executeCommand('base64Lens.decodeFile', options)),
    );
    assert.deepEqual(results.map(({ code }) => code).sort(), ['target-busy', undefined]);
    assert.deepEqual(namesIn(file()), ['in.b64', 'out']);
    assert.ok(base64(read(file('out'))) === large);
  });
});

describe('Extract All', () => {
  afterEach(closeAll);

  it('saves each payload under a safe, unique name, and reports the damaged one', async () => {
    const file = newFolder();
    file('out/logo.png', 'precious');
    const values = { logo: dataUri(png(1)), '../../up': dataUri(png(2)), cut: dataUri(png(3)).slice(0, 63) };
    await openEditor(JSON.stringify(values, null, 1), 'reply.json');
    const { line, files } = await fail('truncated', 'extractAll', { target: file('out') });
    assert.deepEqual([line, files.length], [4, 2]);
    assert.deepEqual(namesIn(file('out')), ['logo-2.png', 'logo.png', 'up.png']);
    assert.deepEqual([read(file('out/logo.png'), 'utf8'), read(file('out/logo-2.png'))], ['precious', png(1)]);
  });

  it('keeps the names of attachments, and says which it changed, as Save Decoded As does', async () => {
    const part = (name, content) =>
      `--b\nContent-Disposition: attachment; filename="${name}"\nContent-Transfer-Encoding: base64\n\n‸${base64(content)}\n`;
    await openEditor(`${part('Makefile', 'all: build\n')}${part('Scan 12/2026.png', png())}--b--\n`, 'mail.eml');
    const file = newFolder();
    await succeed('export', { target: file('some') });
    const { renamed } = await succeed('extractAll', { target: file('all') });
    for (const folder of ['some', 'all']) assert.deepEqual(namesIn(file(folder)), ['Makefile', 'Scan 12_2026.png']);
    assert.deepEqual(renamed, ['Renamed "Scan 12/2026.png" to "Scan 12_2026.png": a name cannot hold a slash.']);
  });
});

describe('a file system that cannot stream', () => {
  const stored = new Map();
  const uri = (name) => vscode.Uri.parse(`memory:/${name}`);
  let registration;

  function find({ path }) {
    if (!stored.has(path)) throw vscode.FileSystemError.FileNotFound(path);
    return stored.get(path);
  }

  before(() => {
    const { File, Directory } = vscode.FileType;
    registration = vscode.workspace.registerFileSystemProvider('memory', {
      onDidChangeFile: new vscode.EventEmitter().event,
      watch: () => new vscode.Disposable(() => {}),
      stat: (file) => (file.path === '/' ? { type: Directory } : { type: File, size: find(file).length }),
      ...Object.fromEntries(
        ['readDirectory', 'createDirectory', 'delete', 'rename'].map((name) => [name, assert.fail]),
      ),
      readFile: find,
      writeFile: ({ path }, bytes) => void stored.set(path, Buffer.from(bytes)),
    });
  });
  after(() => registration.dispose());

  it('is read and written whole', async () => {
    stored.set('/in.png', png());
    await succeed('encodeFile', { source: uri('in.png'), target: uri('in.b64') });
    await fail('target-exists', 'decodeFile', { source: uri('in.b64'), target: uri('in.png') });
    await succeed('decodeFile', { source: uri('in.b64'), target: uri('out.png') });
    assert.deepEqual(stored.get('/out.png'), png());
  });

  unlessInBrowser(it)('gets nothing from a source that changes while it is read', async () => {
    stored.set('/old', Buffer.from('precious'));
    const source = newFolder()('in.bin', seededBytes(3000));
    const onProgress = () => fs.appendFileSync(source.fsPath, 'more');
    await fail('source-changed', 'encodeFile', { source, target: uri('old'), overwrite: true, onProgress });
    assert.equal(String(stored.get('/old')), 'precious');
  });

  it('is refused past the limit, before anything is read', async () => {
    stored.set('/huge', { length: 513 * 1024 * 1024 });
    assert.match((await fail('too-large', 'encodeFile', { source: uri('huge'), target: uri('x') })).message, /512 MiB/);
  });
});
