// Each web twin is held against Node's side.
const assert = require('node:assert/strict');
const zlib = require('node:zlib');
const fc = require('fast-check');
const { collect } = require('../../src/codec/chunks');
const { seededBytes } = require('../samples');
const { cut } = require('./codec/support');

const twins = (name) => ['', '.web'].map((suffix) => require(`../../src/platform/${name}${suffix}.ts`));
const plain = (value) => (value instanceof Uint8Array ? Buffer.from(value) : value);
const seeded = { seed: 12, numRuns: 150 };

async function assertAlike(name, use) {
  const outcome = async (side) => {
    try {
      return [await use(side)].flat().map(plain);
    } catch (error) {
      return error.fault ?? assert.fail(error);
    }
  };
  const [node, web] = twins(name);
  assert.deepEqual(await outcome(web), await outcome(node));
}

describe('the web side of the platform', () => {
  const anyText = fc.string({ unit: fc.oneof(fc.string({ minLength: 1 }), fc.string({ unit: 'binary' })) });
  const anyBytes = fc.oneof(
    fc.uint8Array({ maxLength: 300 }),
    anyText.map((text) => Buffer.from(`\ufeff${text}`)),
  );

  it('turns bytes into the same text', () =>
    fc.assert(
      fc.asyncProperty(anyBytes, (bytes) =>
        assertAlike('bytes', (side) => {
          const pairs = bytes.subarray(bytes.length % 2);
          return [
            ...['latin1Text', 'utf8Text', 'exactUtf8Text', 'hexText', 'isAscii'].map((name) => side[name](bytes)),
            ...['le', 'be'].map((order) => side.utf16Text(pairs, order)),
            side.sameBytes(bytes, bytes.toReversed()),
          ];
        }),
      ),
      seeded,
    ));

  it('turns text into the same bytes', () =>
    fc.assert(
      fc.asyncProperty(anyText, (text) =>
        assertAlike('bytes', (side) => {
          const units = new Uint8Array(text.length * 2);
          side.writeUnits(text, units);
          return [side.latin1Bytes(text), side.utf8Bytes(text), units];
        }),
      ),
      seeded,
    ));

  it('inflates the same, and finds the same fault in data that is cut, damaged or followed by more', () => {
    const packers = { gzip: zlib.gzipSync, zlib: zlib.deflateSync, deflate: zlib.deflateRawSync };
    const harms = [
      (packed) => packed,
      (packed, at) => packed.subarray(0, 1 + (at % (packed.length - 1))),
      (packed, at) => packed.map((byte, place) => (place === at % packed.length ? ~byte : byte)),
      (packed) => Buffer.concat([packed, packed]),
      (packed) => Buffer.concat([packed, Buffer.alloc(9)]),
      (packed) => Buffer.concat([packed, Buffer.from('more text here')]),
    ];
    const choices = [fc.constantFrom(...Object.keys(packers)), fc.constantFrom(...harms), fc.nat(400_000), fc.nat()];
    return fc.assert(
      fc.asyncProperty(...choices, async (format, harm, size, at) => {
        const packed = harm(packers[format](Buffer.alloc(size, seededBytes(700, at))), at);
        await assertAlike('compression', ({ inflate }) =>
          Object.values(inflate(packed, format, true, harm === harms[0] ? 300_000 : undefined)),
        );
        await assertAlike('compression', ({ inflateChunks }) =>
          collect(inflateChunks(cut(packed, [97, 1000]), format)),
        );
      }),
      seeded,
    );
  });

  it('deflates what Node reads back', () => {
    const [node, web] = twins('compression');
    const content = Buffer.alloc(500_000, seededBytes(40_000));
    for (const format of ['gzip', 'zlib', 'deflate'])
      assert.ok(content.equals(node.inflate(web.deflate(content, format, { level: 1 }), format, true).bytes));
    const [first, second] = [content.subarray(0, 9000), content.subarray(9000)];
    const blocks = [web.deflateBlock(first, undefined, false), web.deflateBlock(second, first, true)];
    assert.ok(content.equals(zlib.inflateRawSync(Buffer.concat(blocks))));
    assert.equal(web.crc32(second, web.crc32(first, 0)), node.crc32(content, 0));
  });

  it('gives the same hashes', () =>
    assertAlike('hash', ({ hasher }) =>
      ['MD5', 'SHA-1', 'SHA-256'].map((name) =>
        hasher(name).update(seededBytes(99)).update(seededBytes(3000)).digest(),
      ),
    ));
});
