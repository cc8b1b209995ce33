const assert = require('node:assert/strict');
const { X509Certificate } = require('node:crypto');
const { rootCertificates } = require('node:tls');
const { inspect } = require('../../../dist');
const { base64, seededBytes } = require('../../samples');
const { cli } = require('../codec/support');
const { linesOf, zip } = require('./content-samples');

const latin1 = (text) => Buffer.from(text, 'latin1');
const PLIST = 'bplist00\xd1\x01\x02\x54city\x54Oslo\x08\x0b\x10';
const trailer = (objects, table) =>
  `\0\0\0\0\0\0\x01\x01${[objects, 0, table].map((n) => `\0\0\0\0\0\0\0${String.fromCharCode(n)}`).join('')}`;

const SAMPLES = {
  cbor: [latin1('\xa2\x64city\x64Oslo\x65floor\x38\x63'), ['city: "Oslo"', 'floor: -100']],
  msgpack: [latin1('\x82\xa4city\xa4Oslo\xa5floor\xd0\x9c'), ['city: "Oslo"', 'floor: -100']],
  protobuf: [latin1('\x0a\x04Oslo\x10\x96\x01'), ['1: "Oslo"', '2: 150']],
  plist: [latin1(PLIST + trailer(3, 21)), ['city: "Oslo"']],
  zip: [zip({ 'å/b.txt': 'x'.repeat(5000), c: '1' }), ['Entries/å/b.txt: 5000 bytes', 'Entries/c: 1 byte']],
};

describe('structured content', () => {
  for (const [kind, [bytes, wanted]] of Object.entries(SAMPLES)) {
    it(`shows ${kind}`, async () => {
      const own = await inspect(bytes);
      assert.deepEqual([own.kind, own.isGuess], [kind, !['plist', 'zip'].includes(kind)]);
      const lines = linesOf(own.fields);
      for (const line of wanted) assert.ok(lines.includes(line), `${line} is not among ${lines}`);
    });
  }

  it('shows 16 bytes as a UUID in both byte orders', async () => {
    const { fields } = await inspect(Buffer.from('00112233445546778899aabbccddeeff', 'hex'));
    const values = fields.map(({ value }) => value);
    assert.ok(values.includes('00112233-4455-4677-8899-aabbccddeeff'));
    assert.ok(values.includes('33221100-5544-7746-8899-aabbccddeeff'));
  });

  it('shows numbers on request', async () => {
    const { fields } = await inspect(Buffer.from(Float32Array.of(0.1, -2).buffer), { as: 'float32le' });
    assert.deepEqual(linesOf(fields), ['Count: 2', 'Values/[0]: 0.1', 'Values/[1]: -2']);
  });

  it('claims under 1 in 100 random inputs', async () => {
    const noise = seededBytes(10_000 * 200);
    let claimed = 0;
    for (let turn = 0; turn < 10_000; turn++)
      claimed += (await inspect(noise.subarray(turn * 200, turn * 200 + 8 + (turn % 193)))).fields.length > 0;
    assert.ok(claimed < 100, `${claimed} were claimed`);
  });

  const CRAFTED = [
    ['cbor', 'nesting', Buffer.alloc(100_000, 0x81), /deeper than/],
    ['cbor', 'length', latin1('\x9b\0\0\0\x01\0\0\0\0\x01'), /./],
    ['msgpack', 'nesting', Buffer.alloc(100_000, 0x91), /deeper than/],
    ['msgpack', 'length', latin1('\xdd\xff\xff\xff\xff\x01'), /ends in the middle/],
    ['der', 'nesting', latin1('\x30\x80'.repeat(50_000)), /./],
    ['der', 'time', latin1('\x30\x05\x18\x03soo'), /damaged/],
    ['plist', 'cycle', latin1(`bplist00\xa2\0\0\x08${trailer(1, 11)}`), /deeper than/],
  ];
  for (const [as, what, bytes, reason] of CRAFTED) {
    it(`refuses a crafted ${what} in ${as}`, async () => {
      const { fields, problem } = await inspect(bytes, { as });
      assert.deepEqual(fields, []);
      assert.match(problem, reason);
    });
  }

  it('reads damaged content in every way without throwing', async () => {
    const certificate = new X509Certificate(rootCertificates[0]).raw;
    const noise = seededBytes(1200);
    const { readings } = await inspect(noise);
    for (const bytes of [certificate, ...Object.values(SAMPLES).map(([sample]) => sample)]) {
      for (let turn = 0; turn < noise.length; turn += 3) {
        const damaged = Buffer.from(bytes).fill(
          noise[turn],
          (turn * 7) % bytes.length,
          ((turn * 7) % bytes.length) + 1,
        );
        for (const as of [undefined, readings[(turn / 3) % 13].kind])
          assert.equal((await inspect(damaged, { as })).bytes, bytes.length);
      }
    }
  });

  it('spells out control characters on the terminal', async () => {
    const { stdout } = await cli(['inspect'], base64(zip({ '\x1b[2Jgone\n': 'x' })));
    assert.match(stdout, /\[2Jgone\S+: 1 byte/);
    assert.ok(!stdout.includes('\x1b'));
  });
});
