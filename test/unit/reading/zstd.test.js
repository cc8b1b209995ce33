const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const { gunzipSync } = require('node:zlib');
const { decode, replacePayload } = require('../../../src');
const { zstd } = require('../../../src/layers/zstd');
const { base64, seededBytes } = require('../../samples');

const hex = (digits) => Buffer.from(digits, 'hex');
const unpacked = (...frames) => Buffer.from(decode(base64(Buffer.concat(frames)), { unpack: 'all' }));
const skippable = (size) =>
  Buffer.concat([hex('502a4d18'), new Uint8Array(Uint32Array.of(size).buffer), Buffer.alloc(size)]);

// As the zstd program writes "na" 50 times, with a checksum and without.
const CHECKED = hex('28b52ffd0458450000106e610100dfe4b0b9ca69fa');
const UNCHECKED = hex('28b52ffd0058450000106e610100dfe4b0');
const TEXT = 'na'.repeat(50);

describe('zstd', () => {
  it('follows a match that lies more than 64 MiB back', () => {
    // Made by zstd --long=27 --no-check. Most of it is one block over and over, so it is kept in gzip.
    const frame = gunzipSync(
      Buffer.from(
        'H4sIAAAAAAACA9PYqv93wQEVVrYYNgYRnmmLpl1S+dR6rPrd5MP8XQYTwz/cWhx7dEedI3dFMhfn+ePud0J4ppzbzrLIovSgUPHD' +
          '7A07VlS9bbk3UV7ROKxR9FPIzH1xvztOKQjv7fPbYPrX6apKSMa/Wb8KbuyaI+M4y+PIi9n+m/zu5sp2GDwqsmxKPrufKXu6pc7h' +
          '4PadE+8weSzT+HlgV5fxmvQvXvu/zvD9ve1rjtuOhjXabQ8/2dWvPMJ01Oq5puJCedVbtxZ5LZ8V0ufXGNCjFxe2XrfZNvXRnnMu' +
          'PY++MjAyOM77L+PByMQgwDCKR/EoHsWjeBSP4lE8ikfxKB45uJWBAUjvZZzEZM36V5mZ4QkHBwD3uzL/7gwAAA==',
        'base64',
      ),
    );
    const edge = Buffer.concat(
      [0, 1, 2, 3, 4, 5].map((at) => createHash('sha256').update(Uint8Array.of(at, 0)).digest()),
    );
    const content = zstd.takeOffWhole(frame);
    assert.equal(content.length, 101_000_000 + 2 * edge.length);
    assert.deepEqual(Buffer.from(content.subarray(-edge.length)), edge);
  });

  it('passes over skippable frames, wherever they stand and however long they are', () => {
    for (const size of [0, 4, 20_000])
      assert.equal(String(unpacked(skippable(size), CHECKED, skippable(3), UNCHECKED)), TEXT + TEXT);
  });

  it('leaves an LZ4 frame behind a skippable one as it is', () => {
    const lz4 = Buffer.concat([skippable(4), hex('04224d186440a700000000055dcc02')]);
    assert.deepEqual(unpacked(lz4), lz4);
  });

  it('names what it cannot unpack, and goes on to the next value', () => {
    assert.throws(() => unpacked(CHECKED, hex('0102030405')), /more bytes follow its end/);
    assert.throws(() => unpacked(hex('28b52ffd0090450000106e610100dfe4b0')), /128 MiB for a zstd window/);
    assert.throws(() => unpacked(hex('28b52ffd015807450000106e610100dfe4b0')), /needs a dictionary/);
    assert.equal(String(unpacked(CHECKED)), TEXT);
  });

  it('gives the same in any chunks, and for two streams at once', async () => {
    const content = Buffer.concat([seededBytes(200_000), Buffer.alloc(128 * 1024 * 3 - 200_000)]);
    const { bytes } = await zstd.putBack(content, CHECKED);
    const read = async (size) => {
      async function* chunks() {
        for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
      }
      const pieces = [];
      for await (const piece of zstd.takeOff(chunks())) pieces.push(piece);
      return Buffer.concat(pieces).equals(content);
    };
    assert.deepEqual(await Promise.all([37, 4096, bytes.length].map(read)), [true, true, true]);
  });

  it('is written back packed, with a checksum if it had one', async () => {
    for (const [old, flag] of [
      [CHECKED, 4],
      [UNCHECKED, 0],
      [Buffer.concat([skippable(4), CHECKED]), 4],
    ]) {
      for (const text of ['a', 'short', 'some more text', 'new text, '.repeat(999)]) {
        const json = await replacePayload(`{"value": "${base64(old)}"}`, { name: 'value' }, Buffer.from(text));
        const frame = Buffer.from(JSON.parse(json).value, 'base64');
        assert.deepEqual([String(unpacked(frame)), frame[4] & 4, frame.length < 50], [text, flag, true]);
      }
    }
  });
});
