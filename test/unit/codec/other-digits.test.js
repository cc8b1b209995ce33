const assert = require('node:assert/strict');
const { brotliCompressSync, deflateRawSync } = require('node:zlib');
const { decode, encode } = require('../../../dist');
const { base64, seededBytes } = require('../../samples');
const { cli } = require('./support');

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
const OWN = [...`${LETTERS}!*`].reverse().join('');
const ALPHABETS = { bcrypt: `./${LETTERS}`, imap: `${LETTERS}+,`, cloudfront: `${LETTERS}-~_`, [OWN]: `${OWN}=` };
const respelled = (bytes, digits) =>
  base64(bytes).replace(/./g, (digit) => digits[`${LETTERS}+/=`.indexOf(digit)] ?? '');
const outputOf = async (args, input) => (await cli(args, input)).stdout;

describe('other alphabets', () => {
  for (const [alphabet, digits] of Object.entries(ALPHABETS)) {
    it(`writes and reads ${alphabet.slice(0, 10)}, short and long`, () => {
      for (const size of [0, 1, 2, 3, 50, 100_001]) {
        const bytes = Buffer.from(seededBytes(size));
        assert.equal(encode(bytes, { alphabet }), respelled(bytes, digits));
        assert.deepEqual(Buffer.from(decode(encode(bytes, { alphabet, wrap: 76 }), { alphabet })), bytes);
      }
    });
  }

  for (const alphabet of ['bcrypt', 'imap', 'cloudfront']) {
    it(`suggests ${alphabet}, and does not guess it`, async () => {
      const { status, stderr } = await cli(['decode'], encode(seededBytes(90), { alphabet }));
      assert.equal(status, 1);
      assert.match(stderr, RegExp(`--alphabet ${alphabet}`));
    });
  }

  it('says so where it takes one field of a text that fits an alphabet as a whole', async () => {
    const { stderr } = await cli(['decode'], encode(seededBytes(400), { alphabet: 'imap' }));
    assert.match(stderr, /only payload[^]*fits the imap alphabet/);
  });

  it('refuses an alphabet with a character twice', () => {
    assert.throws(() => encode('a', { alphabet: `${LETTERS}+A` }), { code: 'invalid-option' });
  });
});

describe('other bases', () => {
  for (const [base, text] of Object.entries({ 16: '666F6F626172', 32: 'MZXW6YTBOI======', 58: 't1Zv2yaZ' })) {
    it(`writes and reads Base${base}`, async () => {
      assert.equal(await outputOf(['encode', '--base', base], 'foobar'), text);
      assert.equal(await outputOf(['decode', '--base', base], `${text}\r\n`), 'foobar');
    });
  }

  it('places a foreign character, and names the limit', async () => {
    assert.match((await cli(['decode', '--base', '58'], 'ab0')).stderr, /:1:3: /);
    assert.match((await cli(['encode', '--base', '58'], seededBytes(3000))).stderr, /2 KiB/);
    assert.match((await cli(['decode', '--base', '16'], 'a1'.repeat(33 * 1024 * 1024))).stderr, /32 MiB for Base16/);
  });
});

describe('--unpack-all', () => {
  const TEXT = '<graph><cell value="a & b"/><cell value="a & b"/></graph>';
  // As the zstd program writes it, with a checksum.
  const ZSTD = Buffer.from('28b52ffd0458450000106e610100dfe4b0b9ca69fa', 'hex');
  const PACKED = {
    zstd: [ZSTD, 'na'.repeat(50)],
    Brotli: [brotliCompressSync(TEXT), TEXT],
    'percent escapes under deflate': [deflateRawSync(encodeURIComponent(TEXT)), TEXT],
  };

  for (const [name, [packed, text]] of Object.entries(PACKED)) {
    it(`takes off ${name}, which --unpack leaves`, async () => {
      assert.equal(await outputOf(['decode', '--unpack-all'], base64(packed)), text);
      assert.equal(String(Buffer.from(decode(base64(packed), { unpack: 'all' }))), text);
      assert.notEqual(await outputOf(['decode', '--unpack'], base64(packed)), text);
    });
  }

  it('refuses zstd that is cut off, or whose checksum is wrong', () => {
    const unpack = (bytes) => () => decode(base64(bytes), { unpack: 'all' });
    assert.throws(unpack(ZSTD.subarray(0, -2)), /zstd/);
    assert.throws(unpack(Buffer.from(ZSTD).fill(0, ZSTD.length - 4)), /checksum/);
  });

  it('leaves noise as it is', () => {
    const noise = Buffer.from(seededBytes(200_000));
    for (let turn = 0; turn < 1000; turn++) {
      const bytes = noise.subarray(turn * 200, turn * 200 + 8 + (turn % 193));
      assert.deepEqual(Buffer.from(decode(base64(bytes), { unpack: 'all' })), bytes);
    }
  });
});
