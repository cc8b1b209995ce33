// The finder: how often it is wrong on real code, how fast it scans, and how little it holds.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { findPayloads } = require('../../src/locate/find');
const { stringSource } = require('../../src/text/source');
const { base64, seededBytes, wrapped } = require('../samples');
const { fingerprintOf } = require('./codec/files');
const { LENS, median, time } = require('./codec/race');
const { inScratchFolder, MB, measure, quickest, writeRepeated } = require('./command-line');
const { printTable } = require('./table');

const MODULES = path.join(__dirname, '..', '..', 'node_modules');
const PACKAGES = ['typescript', 'eslint', '@typescript-eslint', 'prettier', 'playwright-core', 'pdfjs-dist', 'mocha'];

function sourceFiles(packages) {
  return packages
    .flatMap((name) => fs.readdirSync(path.join(MODULES, name), { recursive: true }).map((file) => [name, file]))
    .map((parts) => path.join(MODULES, ...parts))
    .filter((file) => /\.(?:[cm]?[jt]s|json|md|css|html|ya?ml)$/.test(file) && fs.statSync(file).isFile())
    .sort();
}

/** With no labels to go by, it counts as false all that is not a sound payload in a wrapping that declares it. */
async function falseFindings() {
  let lines = 0;
  let doubtful = 0;
  for (const file of sourceFiles(PACKAGES)) {
    const text = fs.readFileSync(file, 'utf8');
    lines += text.split('\n').length;
    for await (const { kind, damaged } of findPayloads(stringSource(text, { fileName: file })))
      doubtful += Number(kind === 'bare' || damaged);
  }
  const rate = ((doubtful / lines) * 10_000).toFixed(2);
  return [`false findings in 10,000 lines (${doubtful} doubtful in ${lines} lines)`, `at most ${rate}`, 'at most 1'];
}

function scanRows(file, size, rounds) {
  const joined = (files) => ({ unit: Buffer.concat(files.map((name) => fs.readFileSync(name))) });
  const typescript = sourceFiles(['typescript']);
  const inputs = {
    'TypeScript’s sources': () => joined(typescript.filter((name) => !name.endsWith('.json'))),
    'other large packages': () => joined(sourceFiles(PACKAGES.slice(1))),
    'TypeScript’s translations, dense with long keys': () =>
      joined(typescript.filter((name) => name.endsWith('.json'))),
    'wrapped Base64': () => ({ unit: `${wrapped(base64(seededBytes(57 * 10_000)), 76)}\n` }),
  };
  return Object.entries(inputs).flatMap(([name, input]) => {
    writeRepeated(file, input(), size);
    const { status, seconds, peakMb } = quickest(rounds, () => measure(['scan', file]));
    assert.equal(status, 0);
    return [
      [`scan ${name}`, `${Math.round(fs.statSync(file).size / MB / seconds)} MB/s`, 'at least 200 MB/s'],
      [`scan ${name}, peak memory`, `${peakMb} MB`, 'under 128 MB'],
    ];
  });
}

/** The head of each type, and one of its records. */
const RECORDS = {
  jsonl: ['', (id, note) => `${JSON.stringify({ id, name: `item ${id}`, price: '12.50', note })}\n`],
  yaml: ['', (id, note) => `- id: ${id}\n  name: item ${id}\n  price: "12.50"\n  note: ${note}\n`],
  xml: [
    '<items>\n',
    (id, note) => `<item id="${id}"><name>item ${id}</name><price>12.50</price><note>${note}</note></item>\n`,
  ],
  csv: ['id,name,price,note\n', (id, note) => `${id},item ${id},"12.50",${note}\n`],
};

/** A lexer's worst case: short values, so that nearly all of the time is its own. */
function recordRows(at, size, rounds) {
  const noteOf = (id) => (id === 0 ? base64('A note that is long enough to be reported.') : 'none');
  return Object.entries(RECORDS).map(([type, [head, record]]) => {
    const unit = Array.from({ length: 1000 }, (_, id) => record(id, noteOf(id))).join('');
    const count = writeRepeated(at('input'), { head, unit }, size);
    const { status, lines, seconds, peakMb } = quickest(rounds, () => measure(['scan', at('input'), '--type', type]));
    assert.deepEqual([status, lines.length], [0, count]);
    const speed = Math.round(fs.statSync(at('input')).size / MB / seconds);
    return [`scan short records in ${type}`, `${speed} MB/s, ${peakMb} MB`, 'at least 200 MB/s, under 128 MB'];
  });
}

const LOG_LINES = 200_000;
const LOGS = {
  'after a key': (time, payload) => `${time} INFO [worker-1] received a message from the queue payload=${payload}`,
  'in JSON lines': (time, payload) => JSON.stringify({ time, level: 'info', msg: 'received', payload }),
  'amid words': (time, payload) => `${time} INFO [worker-1] received message ${payload} from the events queue`,
};

function logRows(at, rounds) {
  const event = (id) => ({
    user: `user${id}`,
    action: 'login',
    ok: id % 7 > 0,
    at: 17e8 + id,
    ip: `10.0.0.${id % 250}`,
  });
  const linesOf = (name) => fs.readFileSync(at(name), 'utf8').trim().split('\n');
  return Object.entries(LOGS).map(([name, lineOf]) => {
    const line = (_, id) => `${lineOf(new Date(17e11 + id * 137).toISOString(), base64(JSON.stringify(event(id))))}\n`;
    fs.writeFileSync(at('input'), Array.from({ length: LOG_LINES }, line).join(''), { flush: true });
    const contenders = Object.entries({
      own: [...LENS, 'scan', '--json', at('input')],
      peer: [process.execPath, require.resolve('./finder/pattern-scan'), at('input')],
    });
    const times = Array.from({ length: rounds }, (_, round) =>
      Object.fromEntries(
        (round % 2 ? contenders.toReversed() : contenders).map(([who, command]) => [who, time(command, at(who))]),
      ),
    );
    const sizes = linesOf('own').map((found) => String(JSON.parse(found).bytes));
    assert.deepEqual([sizes.length, sizes], [LOG_LINES, linesOf('peer')]);
    const ratios = times.map(({ own, peer }) => own / peer);
    const [middle, least, most] = [median(ratios), Math.min(...ratios), Math.max(...ratios)].map((ratio) =>
      ratio.toFixed(1),
    );
    const seconds = median(times.map(({ own }) => own)).toFixed(1);
    const size = Math.round(fs.statSync(at('input')).size / MB);
    return [
      `scan a log of ${size} MB, payloads ${name}`,
      `${seconds} s, ${middle}× the script (${least} to ${most}×)`,
      '3×',
    ];
  });
}

function extractRow(at, size) {
  const content = seededBytes(3 * 100_000);
  const count = writeRepeated(
    at('input'),
    { head: '{"id":1,"file":"', unit: base64(content), tail: '"}' },
    (size * 4) / 3,
  );
  const { status, lines, seconds, peakMb } = measure(['extract', at('input'), '-o', at('out')]);
  assert.deepEqual([status, lines.length], [0, 1]);
  writeRepeated(at('input'), { unit: content }, count * content.length);
  assert.equal(fingerprintOf(lines[0]), fingerprintOf(at('input')));
  const name = `extract ${Math.round(size / MB)} MB from one JSON string, peak memory`;
  return [name, `${peakMb} MB, in ${seconds.toFixed(1)} s`, 'under 128 MB'];
}

async function run({ size = 1024, rounds = 3 } = {}) {
  const bytes = size * 2 ** 20;
  const rows = await inScratchFolder((at) => [
    ...scanRows(at('input'), bytes / 4, rounds),
    ...recordRows(at, bytes / 16, rounds),
    ...logRows(at, rounds),
    extractRow(at, bytes),
  ]);
  printTable(['finder', 'measured', 'target'], [await falseFindings(), ...rows]);
}

module.exports = { run };
