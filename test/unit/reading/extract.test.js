const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { gzipSync } = require('node:zlib');
const fc = require('fast-check');
const { diskFolder, extractPayloads } = require('../../../src/io/extract');
const { BINARY, JSON_TYPE } = require('../../../src/content/media-type');
const { fileNameFor, numbered } = require('../../../src/content/names');
const { sourceOf } = require('../../reading');
const { dataUri, png } = require('../../samples');

const PNG = { mime: 'image/png', extension: 'png', label: 'PNG image' };
const TEXT = { ...JSON_TYPE, charset: 'utf-8' };

describe('a file name from a payload', () => {
  const NAMES = [
    ['../../etc/passwd', 'passwd.png'],
    ['C:\\Windows\\logo.PNG', 'logo.PNG'],
    ['..', 'payload.png'],
    [undefined, 'payload.png'],
    ['.hidden', 'hidden.png'],
    ['-rf', 'rf.png'],
    ['a:b|c?*<>".png', 'a_b_c_____.png'],
    ['CON', '_CON.png'],
    ['nul.tar.png', '_nul.tar.png'],
    ['com¹ .png', '_com¹.png'],
    ['ends. . ', 'ends.png'],
    ['a\u202egnp.exe', 'a_gnp.exe.png'],
    ['photo.jpg', 'photo.jpg.png'],
    ['e\u0301', 'é.png'],
    ['tls.crt', 'tls.crt', TEXT],
    ['part.1', 'part.1.bin', BINARY],
    ['.hidden.png', 'hidden.png'],
    ['app.logo', 'app.logo.png'],
    ['img/logo.png', 'logo.png'],
    ['Sales 12/2026', 'Sales 12_2026.png'],
    ['logo.png.b64', 'logo.png'],
    ['x'.repeat(80), `${'x'.repeat(56)}.png`],
  ];
  for (const [name, expected, type = PNG] of NAMES) {
    it(`becomes ${expected}`, () => assert.equal(fileNameFor({ name }, type).name, expected));
  }

  it('is always one segment that Windows, macOS and Linux take', () => {
    const unit = fc.oneof(
      fc.constantFrom(...'./\\: \0😀\ud800', '..', 'aux', 'LPT1', '.txt'),
      fc.string({ unit: 'binary', maxLength: 2 }),
    );
    const names = fc.oneof(fc.string({ unit }), fc.constant('😀'.repeat(200) + '.abcdefghij'));
    const holds = (given, field, type) => {
      const { name, declared, reasons } = fileNameFor({ [field]: given }, type);
      for (const file of [name, numbered(name, 100_000)]) {
        assert.doesNotMatch(file, /[<>:"/\\|?*\p{Cc}\p{Cs}\p{Cn}]|^[ -]|[. ]$|^$|^(?:aux|lpt1) *(?:\.|$)/iu);
        assert.ok(Buffer.byteLength(file) <= 255, file);
      }
      if (field === 'name') assert.doesNotMatch(name, /^\./);
      if (declared !== undefined) assert.equal(reasons.length > 0, name !== declared);
    };
    const [fields, types] = [fc.constantFrom('name', 'fileName'), fc.constantFrom(PNG, TEXT, BINARY)];
    fc.assert(fc.property(names, fields, types, holds), { seed: 1, numRuns: 2000 });
  });
});

describe('extracting all', () => {
  let folder;
  beforeEach(() => (folder = fs.mkdtempSync(path.join(os.tmpdir(), 'extract-'))));
  afterEach(() => fs.rmSync(folder, { recursive: true }));

  const image = (name, uri = dataUri(png())) => `<img alt="${name}" src="${uri}">\n`;
  const saved = (name) => fs.readFileSync(path.join(folder, name));

  async function extract(text, options = {}) {
    const results = [];
    for await (const { name, error } of extractPayloads(await sourceOf(text), diskFolder(folder), options)) {
      results.push(name ?? `${error.code} at ${error.line}:${error.column}`);
    }
    return results;
  }

  it('gives each its own name, also where case does not count', async () => {
    const names = await extract(
      ['a', 'A', 'a-2', '../a'].map((name, size) => image(name, dataUri(png(size + 1)))).join(''),
    );
    assert.equal(new Set(names.map((name) => name.toLowerCase())).size, 4);
    assert.deepEqual(
      names.map(saved),
      [1, 2, 3, 4].map((size) => png(size)),
    );
  });

  it('overwrites nothing, and does not write through a link', async () => {
    fs.writeFileSync(path.join(folder, 'a.png'), 'old');
    fs.symlinkSync(path.join(folder, 'elsewhere'), path.join(folder, 'a-2.png'));
    assert.deepEqual(await extract(image('a')), ['a-3.png']);
    assert.deepEqual([String(saved('a.png')), fs.readdirSync(folder).length], ['old', 3]);
  });

  it('reports one that fails, leaves nothing of it, and saves the rest', async () => {
    const damaged = dataUri(png()).replace('AAAA', 'AA*A');
    assert.deepEqual(await extract(image('a') + image('b', damaged) + image('c')), [
      'a.png',
      'invalid-character at 2:54',
      'c.png',
    ]);
    assert.deepEqual(fs.readdirSync(folder), ['a.png', 'c.png']);
  });

  it('takes the extension from what it writes', async () => {
    const text = image('a', dataUri(gzipSync('{"b":1}')));
    assert.deepEqual([await extract(text), await extract(text, { unpack: true })], [['a.gz'], ['a.json']]);
    assert.equal(String(saved('a.json')), '{"b":1}');
  });
});
