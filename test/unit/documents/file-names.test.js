// Files whose names are not UTF-8.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const fc = require('fast-check');
const { nameFromBytes, systemPath } = require('../../../src/platform/disk/file-names');
const { base64 } = require('../../samples');
const { cli, folderForEachTest, shell } = require('../codec/support');

describe('a name’s bytes', () => {
  it('come back from its string, in which UTF-8 stays as it is', () => {
    const piece = fc.oneof(
      fc.uint8Array({ maxLength: 3 }),
      // A surrogate in UTF-8, an overlong "/", and a pair whose second half is U+DCE9.
      fc.constantFrom('edb3a9', 'c0af', 'f09f93a9', 'efbfbd', 'efbbbf', 'c3a9').map((hex) => Buffer.from(hex, 'hex')),
    );
    const property = fc.property(fc.array(piece), (pieces) => {
      const bytes = Buffer.concat(pieces);
      assert.deepEqual(Buffer.from(systemPath(nameFromBytes(bytes))), bytes);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
    assert.equal(nameFromBytes(Buffer.from('c3a9e92ef09f93a9', 'hex')), 'é\udce9.📩');
  });
});

// Windows and macOS have no such names.
(process.platform === 'linux' ? describe : describe.skip)('a file with a name in Latin-1', () => {
  const { at } = folderForEachTest();
  const raw = (name) => Buffer.concat([Buffer.from(`${at()}/`), Buffer.from(name, 'latin1')]);
  const put = (name, text) => fs.writeFileSync(raw(name), `body: ${base64(text)}\n`);
  const read = (name) => fs.readFileSync(raw(name), 'utf8');
  const run = (script) => shell(`e=$(printf '\\351'); ${script}`, at());

  it('is searched in a folder, ignored by its bytes, and named in text', async () => {
    fs.mkdirSync(raw('d\xe9'));
    for (const name of ['d\xe9/a\x9b', 'd\xe9/b\xe8', 'd\xe9/b\xe9']) put(name, 'the needle is in here');
    fs.writeFileSync(raw('d\xe9/.gitignore'), 'b\xe8\n', 'latin1');
    const { status, stdout } = await run('lens grep needle .');
    const lines = ['a\\u{dc9b}', 'b\\u{dce9}'].map((name) => `d\\u{dce9}/${name}:1:7: the needle is in here\n`);
    assert.deepEqual([status, stdout], [0, lines.join('')]);
    const json = await run('cd d$e && lens scan . --json');
    assert.deepEqual(json.stdout.match(/"file":.*"/g), ['"file":"a\\udc9b"', '"file":"b\\udce9"']);
  });

  it('is told from its look-alikes as an argument', async () => {
    const names = ['caf\xe8', 'caf\xe9', 'caf\xef\xbf\xbd'];
    for (const [index, name] of names.entries()) put(name, `the needle number ${index}`);
    assert.equal((await run('lens decode caf$e')).stdout, 'the needle number 1');
    assert.deepEqual((await run('lens grep needle caf*')).stdout.match(/\d$/gm).sort(), ['0', '1', '2']);
    assert.match((await run('lens decode no$e')).stderr, /Cannot read no\\u\{dce9\}: there is no such file/);
  });

  it('is written under those bytes', async () => {
    put('a\xe9', 'the first of the texts');
    const { status, stderr } = await run(`set -e; lens extract a$e -o d$e; cd d$e; lens decode ../a$e --output=b$e
      printf new > c$e; ln -s ../a$e link; lens replace link --name body --with c$e --in-place`);
    assert.equal(status, 0, stderr);
    assert.deepEqual(['d\xe9/body.txt', 'd\xe9/b\xe9', 'a\xe9'].map(read), [
      'the first of the texts',
      'the first of the texts',
      'body: bmV3\n',
    ]);
    assert.match((await run('lens encode a$e -o ./a$e')).stderr, /same file|is the (source|input)/);
  });

  it('is found where a launcher has lost the bytes, unless several fit', async () => {
    fs.mkdirSync(raw('d\xe9'));
    put('d\xe9/caf\xe9', 'the needle is in here');
    const decode = () => cli(['decode', at('d\ufffd/caf\ufffd')]);
    const found = await decode();
    assert.equal(found.stdout, 'the needle is in here');
    assert.match(found.stderr, /caf\\u\{dce9\}: note: This is the only name that fits/);
    await cli(['encode', '-o', at('d\ufffd/caf\ufffd')], 'a');
    assert.equal(read('d\xe9/caf\xef\xbf\xbd'), 'YQ==');
    fs.rmSync(raw('d\xe9/caf\xef\xbf\xbd'));
    put('d\xe9/caf\xe8', 'another of the texts');
    const { status, stdout, stderr } = await decode();
    assert.deepEqual([status, stdout], [2, '']);
    assert.match(stderr, /fits 2 names/);
  });
});
