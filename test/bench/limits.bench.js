// Hostile input, under a cap on time and memory. Each is tried at a tenth of its size too, to show how the cost grows.
const assert = require('node:assert/strict');
const { gzipSync } = require('node:zlib');
const { readContent } = require('../../src/pipeline/content');
const { LIMITS } = require('../../src/codec/limits');
const { stringSource } = require('../../src/text/source');
const { payloadOf } = require('../../src/locate/asked');
const { base64, dataUri, png, seededBytes } = require('../samples');
const { inScratchFolder, MB, measure, writeRepeated } = require('./command-line');
const { printTable } = require('./table');

const CAPS = { capSeconds: 120, capHeapMb: 128 };
const MIB = 2 ** 20;

const STARTS = [
  ...[
    'data:',
    'data:a/b;',
    'data:;base64,',
    'data:a/b,',
    'data:\n',
    '"data":{"a":',
    '-----BEGIN ',
    '-----BEGIN A-----\n',
  ],
  ...['=?', '=?a?B?', '"', '\\', '%', '&#', 'a:: ', 'eyJhbGci', '!!binary ', 'Basic abc ', ' ', '\n'],
  'Content-Transfer-Encoding: base64\n',
  'Content-Transfer-Encoding: quoted-printable\n\n',
  ...['sha256-ab ', 'base64-ab ', 'AUTH PLAIN abcd ', 'DKIM-Signature:', '^Base64^', 'BEGIN:VCARD\n', '<<A\n'],
  ...['"aB3dE6gH9jK2mN5pQ8sT",', '> aB3dE6gH9jK2mN5pQ8s=\n', 'aB3dE6gH9jK2mN5pQ8sT ', 'a://b/aB3dE6gH9jK2mN5pQ8sT?'],
];
const IMAGE_LINE = `<img src="${dataUri(png(2))}">\n`;

const INPUTS = [
  { name: 'a 100 MB line of Base64', unit: base64(seededBytes(30_000)), size: 100 * MB, payloads: 1 },
  { name: 'a 100 MB line of code', unit: 'let a=f("b",c[1]);', size: 100 * MB, payloads: 0 },
  { name: '100,000 payloads', unit: IMAGE_LINE, size: 100_000 * IMAGE_LINE.length, payloads: 100_000 },
  { name: '20 MB of nested JSON', unit: '{"a":[', size: 20 * MB, payloads: 0 },
  ...STARTS.map((unit) => ({ name: `20 MB of \`${JSON.stringify(unit).slice(1, -1)}\``, unit, size: 20 * MB })),
];

function growthRow(at, { name, unit, size, payloads }, scale) {
  const commands = [
    ['scan', at('input')],
    ['decode', at('input'), '-o', at('output')],
  ];
  const [small, large] = [size / 10, size].map((bytes) => {
    writeRepeated(at('input'), { unit }, bytes * scale);
    return commands.map((args) => measure(args, CAPS));
  });
  if (payloads !== undefined && scale === 1) assert.equal(large[0].lines.length, payloads, name);
  const cells = large.map(({ status, stderr, seconds, peakMb }, index) => {
    if (status === null || status > 1 || /\n\s+at /.test(stderr)) return 'FAILED';
    return `${seconds.toFixed(1)} s, ${peakMb} MB, ${(seconds / small[index].seconds).toFixed(1)}×`;
  });
  return [name, ...cells, 'at most 10×'];
}

async function viewRow(name, packed, expected) {
  const source = stringSource(base64(packed));
  const start = performance.now();
  const { error } = await readContent(source, await payloadOf(source), { keep: MIB, unpack: true });
  assert.equal(error?.code ?? 'read', expected, name);
  return [name, `${expected}, in ${((performance.now() - start) / 1000).toFixed(2)} s`, expected];
}

async function viewRows() {
  const member = gzipSync(Buffer.alloc(MIB));
  const bomb = (size) => Buffer.alloc((member.length * size) / MIB, member);
  const nested = (depth) => (depth === 0 ? Buffer.from('the middle') : gzipSync(nested(depth - 1)));
  return [
    await viewRow('gzip of 256 MiB', bomb(LIMITS.unpackedBytes), 'read'),
    await viewRow('gzip of 10 GiB', bomb(10 * 1024 * MIB), 'too-large'),
    await viewRow('gzip of gzip of 100 GiB', gzipSync(bomb(100 * 1024 * MIB)), 'too-large'),
    await viewRow('8 layers', nested(LIMITS.layers), 'read'),
    await viewRow('9 layers', nested(LIMITS.layers + 1), 'too-large'),
    await viewRow('1,000 layers', nested(1000), 'too-large'),
  ];
}

/** `size` stands for the 20 MB, and the other inputs grow with it. */
async function run({ size = 20 } = {}) {
  const rows = await inScratchFolder((at) => INPUTS.map((input) => growthRow(at, input, size / 20)));
  printTable(['input', 'scan: time, memory, time to a tenth’s', 'decode: the same', 'target'], rows);
  printTable(['unpacked for a view', 'measured', 'target'], await viewRows());
  assert.ok(!rows.flat().includes('FAILED'), 'An input broke a cap, or crashed the command.');
}

module.exports = { run };
