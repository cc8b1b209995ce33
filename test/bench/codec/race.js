// Whole processes, file to file, taking turns.
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { printTable } = require('../table');
const { fingerprintOf, make } = require('./files');

const LENS = [process.execPath, path.join(__dirname, '..', '..', '..', 'dist', 'cli.js')];
const STREAM = [process.execPath, path.join(__dirname, 'base64-stream.js')];

// Node parses extra certificates at every start, which is no part of any job here.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

// `peerGives` is for a peer that cannot write the job's own layout.
const JOBS = [
  { name: 'decode, 76 columns', from: 'lf76', to: 'plain', target: 7, gnu: ['-d'], openssl: ['-d'] },
  { name: 'decode, one line', from: 'oneLine', to: 'plain', target: 7, gnu: ['-d'], openssl: ['-d', '-A'] },
  { name: 'decode, 64 columns with CRLF', from: 'crlf64', to: 'plain', target: 4, gnu: ['-di'], openssl: ['-d'] },
  { name: 'encode', from: 'plain', to: 'oneLine', target: 2.2, gnu: ['-w0'], openssl: ['-A'] },
  {
    name: 'encode, wrapped at 76',
    from: 'plain',
    to: 'lf76',
    target: 2.5,
    gnu: ['-w76'],
    openssl: [],
    wrap: '76',
    peerGives: { openssl: 'lf64', stream: 'openCrlf76' },
  },
];

const prints = (program, flag, text) => spawnSync(program, [flag], { encoding: 'utf8' }).stdout?.includes(text);

/** The seconds that a command takes. Its standard output goes to `output`, if that is given. */
function time([program, ...args], output) {
  const descriptor = output ? fs.openSync(output, 'w') : 'ignore';
  const start = performance.now();
  const { status, stderr } = spawnSync(program, args, { env, stdio: ['ignore', descriptor, 'pipe'] });
  const seconds = (performance.now() - start) / 1000;
  if (output) fs.closeSync(descriptor);
  assert.equal(status, 0, `${[program, ...args].join(' ')}: ${stderr}`);
  return seconds;
}

function contendersFor({ from, to, gnu, openssl, wrap, peerGives = {} }, source, target) {
  const direction = to === 'plain' ? 'decode' : 'encode';
  return {
    lens: { gives: to, run: () => time([...LENS, direction, source, '-o', target, ...(wrap ? ['-w', wrap] : [])]) },
    gnu: prints('base64', '--version', 'GNU') && { gives: to, run: () => time(['base64', ...gnu, source], target) },
    // Unlike cp, dd never shares blocks between the two files.
    copy: prints('dd', '--version', 'dd') && { gives: from, run: () => time(['dd', `if=${source}`, 'bs=1M'], target) },
    openssl: prints('openssl', 'version', 'SSL') && {
      once: true,
      gives: peerGives.openssl ?? to,
      run: () => time(['openssl', 'base64', ...openssl, '-in', source], target),
    },
    stream: {
      once: true,
      gives: peerGives.stream ?? to,
      run: () => time([...STREAM, direction, source, target, wrap ?? '0']),
    },
  };
}

const median = (values) => values.toSorted((one, other) => one - other)[values.length >> 1];

function race(folder, size, rounds) {
  const [source, target] = ['source', 'target'].map((name) => path.join(folder, name));
  const fingerprints = {};
  const rows = JOBS.map((job) => {
    fingerprints[job.from] = make(job.from, size, source);
    const contenders = Object.entries(contendersFor(job, source, target));
    const times = Object.fromEntries(contenders.map(([name]) => [name, []]));
    for (let round = 0; round < rounds; round++) {
      for (const [name, contender] of round % 2 ? contenders.toReversed() : contenders) {
        if (!contender || (contender.once && round > 0)) continue;
        times[name].push(contender.run());
        assert.equal(
          fingerprintOf(target),
          (fingerprints[contender.gives] ??= make(contender.gives, size)),
          `${name}: ${job.name}`,
        );
        fs.rmSync(target);
      }
    }
    fs.rmSync(source);
    const ratios = times.gnu.map((seconds, round) => seconds / times.lens[round]);
    const [middle, least, most] = [median(ratios) ?? NaN, Math.min(...ratios), Math.max(...ratios)].map((ratio) =>
      Number.isFinite(ratio) ? ratio.toFixed(1) : '–',
    );
    const seconds = Object.values(times).map((all) => (all.length > 0 ? `${median(all).toFixed(2)} s` : '–'));
    return [job.name, ...seconds, `${middle}×`, `${least} to ${most}×`, `${job.target}×`];
  });
  const peers = ['GNU base64', 'plain copy', 'openssl', 'base64-stream'];
  printTable(['job', 'Base64 Lens', ...peers, 'to GNU, median round', 'range', 'target'], rows);
}

module.exports = { LENS, median, race, time };
