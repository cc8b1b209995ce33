const assert = require('node:assert/strict');
const { setTimeout: pause } = require('node:timers/promises');
const { constants, deflateRawSync, deflateSync, gunzipSync, gzipSync } = require('node:zlib');
const { readContent } = require('../../../src/pipeline/content');
const { chainOf, layerOf, unpackBytes } = require('../../../src/layers');
const { gzip } = require('../../../src/layers/gzip');
const { payloadOf } = require('../../../src/locate/asked');
const { decoded, sourceOf } = require('../../reading');
const { base64, png, seededBytes, wrapped } = require('../../samples');

const EVENTS = JSON.stringify({ events: Array.from({ length: 20 }, (_, id) => ({ id, message: 'disk full' })) });
const NOISE = seededBytes(30_000);

async function viewOf(packed) {
  const source = await sourceOf(base64(packed));
  return readContent(source, await payloadOf(source), { keep: 8192, unpack: true });
}

describe('layers', () => {
  const PACKED = {
    gzip: [gzipSync(EVENTS), EVENTS, 'gzip'],
    'gzip in two members': [Buffer.concat([gzipSync('ab'), gzipSync('cd')]), 'abcd', 'gzip'],
    'gzip of nothing': [gzipSync(''), '', 'gzip'],
    'zlib with a small window': [deflateSync(EVENTS, { windowBits: 9 }), EVENTS, 'zlib'],
    'zlib of binary': [deflateSync(NOISE), NOISE, 'zlib'],
    'raw deflate': [deflateRawSync(EVENTS), EVENTS, 'deflate'],
    'short raw deflate': [deflateRawSync('<a>hi</a>'), '<a>hi</a>', 'deflate'],
    'a Helm release': [base64(gzipSync(EVENTS)), EVENTS, 'Base64,gzip'],
    'Base64 with a line end': [`${base64('Hello, world')}\n`, 'Hello, world', 'Base64'],
    'wrapped Base64 of an image': [wrapped(base64(png()), 76), png(), 'Base64'],
    'Base64 twice more': [base64(base64(EVENTS)), EVENTS, 'Base64,Base64'],
  };
  for (const [name, [packed, content, chain]] of Object.entries(PACKED)) {
    it(`come off ${name}, in chunks or at once, and only when asked`, async () => {
      const { bytes, layers } = await decoded(base64(packed), { unpack: true, cuts: 5 });
      assert.deepEqual([bytes, String(layers)], [Buffer.from(content), chain]);
      assert.deepEqual(Buffer.from(unpackBytes(Buffer.from(packed))), Buffer.from(content));
      assert.deepEqual((await decoded(base64(packed))).bytes, Buffer.from(packed));
    });
  }

  it('are not seen in words, hashes or generated passwords', () => {
    const plain = ['password', 'Password1234', 'administrator', 'test', 'deadbeef'.repeat(5), base64(seededBytes(24))];
    for (const text of plain) assert.equal(layerOf(Buffer.from(text), true), undefined, text);
  });

  it('are not seen in random bytes', () => {
    for (let seed = 0; seed < 2000; seed++) assert.equal(layerOf(seededBytes(4 + (seed % 200), seed), true), undefined);
  });

  const DAMAGED = {
    'gzip that is cut off': [gzipSync(EVENTS).subarray(0, -9), /gzip data is cut off/],
    'zlib that is cut off': [deflateSync(NOISE).subarray(0, 200), /zlib data is cut off/],
    'raw deflate that is cut off': [deflateRawSync(EVENTS).subarray(0, -9), /deflate data is cut off/],
    'zlib with a wrong checksum': [
      Buffer.concat([deflateSync(EVENTS).subarray(0, -4), Buffer.alloc(4)]),
      /zlib data is damaged/,
    ],
    'bytes after the end': [Buffer.concat([gzipSync(EVENTS), Buffer.from('more')]), /gzip data is damaged/],
  };
  for (const [name, [packed, message]] of Object.entries(DAMAGED)) {
    it(`name ${name}`, async () =>
      assert.match((await decoded(base64(packed), { unpack: true })).error.message, message));
  }

  it('give a slow reader all that stands before a cut', async () => {
    const packed = gzipSync(seededBytes(40_000)).subarray(0, -100);
    const sound = gunzipSync(packed, { finishFlush: constants.Z_SYNC_FLUSH });
    for (const failure of [undefined, new Error('The text is cut off.')]) {
      async function* chunks() {
        yield* [packed.subarray(0, -2000), packed.subarray(-2000, -1000), packed.subarray(-1000)];
        if (failure) throw failure;
      }
      const parts = [];
      await assert.rejects(async () => {
        for await (const chunk of gzip.takeOff(chunks())) parts.push(await pause(30, Buffer.from(chunk)));
      }, /cut off/);
      assert.ok(Buffer.concat(parts).equals(sound));
    }
  });

  it('are shown as a chain', async () => {
    const { layers, mediaType } = await viewOf(gzipSync(EVENTS));
    assert.equal(chainOf('Base64', layers, mediaType.label), 'Base64 → gzip → JSON');
  });

  it('name a serialized Java object', async () => {
    const { mediaType } = await viewOf(gzipSync(Buffer.from('aced0005740002686900', 'hex')));
    assert.equal(mediaType.label, 'serialized Java object');
  });

  it('stop at 8 for a view', async () => {
    const nested = (depth) => (depth === 0 ? EVENTS : gzipSync(nested(depth - 1)));
    assert.equal((await viewOf(nested(8))).complete, true);
    assert.match((await viewOf(nested(9))).error.message, /limit of 8 layers/);
  });

  it('stop at 256 MiB for a view', async () => {
    const member = gzipSync(Buffer.alloc(2 ** 20));
    const { error, size } = await viewOf(Buffer.alloc(member.length * 4096, member));
    assert.match(error.message, /limit of 256 MiB/);
    assert.ok(size <= 2 ** 28);
  });
});
