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

  it('shows a float32 with the digits that give it back', async () => {
    const shown = async (bytes) =>
      (await inspect(bytes, { as: 'float32le' })).fields[1].children.map(({ value }) => value);
    const edges = ['16777215', '1.0000001', '2147483648', '3.4028235e+38', '1e-45', 'NaN', '-Infinity'];
    assert.deepEqual(await shown(Buffer.from(Float32Array.from(edges).buffer)), edges);
    const noise = Uint8Array.from(seededBytes(8000));
    assert.deepEqual(Float32Array.from(await shown(noise)).join(), new Float32Array(noise.buffer).join());
  });

  it('shows a CBOR float32 with its own digits, and a float64 with all of its', async () => {
    const { fields } = await inspect(Buffer.from('82fa3dcccccdfb3fb99999a0000000', 'hex'), { as: 'cbor' });
    assert.deepEqual(linesOf(fields), ['[0]: 0.1', '[1]: 0.10000000149011612']);
  });

  it('joins the parts of a CBOR string of indefinite length', async () => {
    const bytes = latin1(
      '\xbf\x7f\x62ty\x62pe\xff\x7f\x63sen\x63sor\xff\x63raw\x9f\x5f\x41\x01\x42\x02\x03\xff\x7f\xff\xff\xff',
    );
    assert.deepEqual(linesOf((await inspect(bytes)).fields), [
      'type: "sensor"',
      'raw/[0]: 3 bytes: 010203',
      'raw/[1]: ""',
    ]);
  });

  it('tells a printable message inside protobuf from text', async () => {
    const id = '123e4567-e89b-12d3-a456-426614174000';
    const inside = async (text) =>
      linesOf((await inspect(latin1(`\x12${String.fromCharCode(text.length)}${text}`), { as: 'protobuf' })).fields);
    assert.deepEqual(await inside(`"$${id}(A`), [`2/4: "${id}"`, '2/5: 65']);
    assert.deepEqual(await inside(`B$${id}`), [`2/8: "${id}"`]);
    assert.deepEqual(await inside(' 2(A'), ['2: " 2(A", or a message', '2/4: 50', '2/5: 65']);
    for (const text of ['hi', 'email', 'available', '\nhello', id])
      assert.deepEqual(await inside(text), [`2: ${JSON.stringify(text)}`]);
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
    ['cbor', 'string', latin1('\x7f\x41a\xff'), /another type/],
    ['cbor', 'end', latin1('\x7f\x61a'), /ends in the middle/],
    ['cbor', 'count', latin1(`\x7f${'\x60'.repeat(50_001)}\xff`), /limit of 50,000 values/],
    ['protobuf', 'count', latin1('\x08\x01'.repeat(50_001)), /limit of 50,000 values/],
    ['plist', 'count', latin1(`bplist00\xaf\x11\xff\xff\x08${trailer(1, 12)}`), /limit of 50,000 values/],
    ['msgpack', 'nesting', Buffer.alloc(100_000, 0x91), /deeper than/],
    ['msgpack', 'length', latin1('\xdd\xff\xff\xff\xff\x01'), /ends in the middle/],
    ['der', 'nesting', latin1('\x30\x80'.repeat(50_000)), /limit of 64 levels/],
    ['der', 'count', latin1(`\x30\x80${'\x05\0'.repeat(50_001)}\0\0`), /limit of 50,000 values/],
    ['der', 'end', latin1('\x30\x80\x05\0\x04\x09a'), /cut off/],
    ['der', 'identifier', latin1(`\x06\x81\x90${'\x01'.repeat(144)}`), /limit of 128 bytes/],
    ['jks', 'count', latin1(`\xfe\xed\xfe\xed\0\0\0\x02\xff\xff\xff\xff`), /cut off/],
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
