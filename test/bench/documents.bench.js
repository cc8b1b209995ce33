// Whole documents: reveal against scan, and a search through many small files.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { openWorkbench } = require('../host');
const { host } = require('../host/kind');
const { base64, seededBytes } = require('../samples');
const { inScratchFolder, MB, measure, quickest, writeRepeated } = require('./command-line');
const { printTable } = require('./table');

const event = (id) => base64(JSON.stringify({ user: `user${id}`, action: 'login', ok: true }));
const logLine = (id) => `2026-01-01T10:00:00Z INFO id=${id} body=${event(id)} status=200\n`;

const INPUTS = {
  'a log with a payload on every line': [{ unit: logLine(7) }, 0.1],
  'a log with a payload on every 100th line': [
    { unit: logLine(7) + '2026-01-01T10:00:00Z INFO all is well\n'.repeat(99) },
    1,
  ],
  Secrets: [{ unit: `kind: Secret\ndata:\n  a: ${event(1)}\n  b: ${base64('a = 1\nb = 2\n')}\n---\n` }, 0.02],
  'one binary in a JSON string': [{ head: '{"a":"', unit: base64(seededBytes(300_000)), tail: '"}' }, 1],
  'one text in a JSON string': [
    { head: '{"a":"', unit: base64('Some words of a long text, in lines\n'.repeat(999)), tail: '"}' },
    1,
  ],
};

function revealRows(at, size, rounds) {
  return Object.entries(INPUTS).map(([name, [input, share]]) => {
    writeRepeated(at('input'), input, size * share);
    const [scan, reveal] = ['scan', 'reveal'].map((command) =>
      quickest(rounds, () => {
        fs.rmSync(at('output'), { force: true });
        return measure([command, at('input'), '-o', at('output')]);
      }),
    );
    assert.deepEqual([scan.status, reveal.status], [0, 0]);
    const result = `${(reveal.seconds / scan.seconds).toFixed(1)}× scan, ${reveal.peakMb} MB`;
    return [`reveal ${name}, ${Math.round((size * share) / MB)} MB`, result, '2×, 128 MB'];
  });
}

async function searchRow() {
  const workbench = await openWorkbench({ bare: true, settings: { 'files.watcherExclude': { '**': true } } });
  try {
    for (let id = 0; id < 10_000; id++) {
      const folder = path.join(workbench.folder, String(id % 100));
      fs.mkdirSync(folder, { recursive: true });
      fs.writeFileSync(path.join(folder, `${id}.log`), logLine(id).repeat(3));
    }
    const start = performance.now();
    const search = async ({ commands }) =>
      (await commands.executeCommand('base64Lens.search', { query: 'user77"' })).matches.length;
    assert.equal(await workbench.evaluate(search), 3);
    return [`search 10,000 small files, on ${host}`, `${((performance.now() - start) / 1000).toFixed(1)} s`, '10 s'];
  } finally {
    await workbench.close();
  }
}

async function run({ size = 256, rounds = 3 } = {}) {
  const rows = await inScratchFolder((at) => revealRows(at, size * 2 ** 20, rounds));
  printTable(['whole documents', 'measured', 'target'], [...rows, await searchRow()]);
}

module.exports = { run };
