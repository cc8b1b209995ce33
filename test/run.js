// Builds, runs the suites a few at a time, and ends with one line that counts them all.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { root, temporaryFolder, versions } = require('./host');
const { atExit } = require('./host/cleanup');
const { testFiles } = require('./host/files');
const { compiledCheckout, spawnWindowsNode } = require('./host/wine');
const { LONGEST_TEST_MS } = require('./until');

const [oldest, newest] = [versions[0], versions.at(-1)];
const usage = `Usage: node test/run.js [unit] [integration] [ui] [install] [--host node|web|windows]
       [--version ${versions.join('|')}] [--grep PATTERN] [--file PART-OF-NAME] [--no-build]`;

/** The longest come first. On the oldest VS Code, only what leans on its behaviour runs. */
const JOBS = [
  { suite: 'ui', host: 'node', version: newest },
  { suite: 'ui', host: 'web', version: newest },
  { suite: 'install', host: 'node' },
  { suite: 'integration', host: 'node', version: newest },
  { suite: 'integration', host: 'web', version: newest },
  { suite: 'unit', host: 'node' },
  { suite: 'ui', host: 'node', version: oldest, grep: require('./host/oldest').ui },
  { suite: 'integration', host: 'node', version: oldest, grep: require('./host/oldest').integration },
  { suite: 'unit', host: 'windows', file: 'codec' },
  { suite: 'integration', host: 'windows', version: oldest },
];

function node(args, env) {
  const child = spawn(process.execPath, args, { cwd: root, env: { ...process.env, ...env } });
  return Object.assign(child, { stop: atExit(() => child.kill()) });
}

function mocha({ suite, file, grep }, ...flags) {
  const files = testFiles(suite, file).map((name) => path.relative(root, name));
  const reporter = ['--reporter', './test/host/reporter.js'];
  return [
    'node_modules/mocha/bin/mocha.js',
    ...reporter,
    '--exit',
    `--timeout=${LONGEST_TEST_MS}`,
    ...flags,
    ...(grep ? ['--grep', grep] : []),
    ...files,
  ];
}

const SUITES = {
  unit: (job, env) =>
    job.host === 'windows'
      ? spawnWindowsNode(mocha(job), { env, cwd: compiledCheckout() })
      : node(mocha(job, '--require', 'tsx/cjs'), env),
  integration: ({ file, grep }, env) =>
    node(['test/integration/start.js'], { ...env, TEST_FILE: file, TEST_GREP: grep }),
  // A busy window can drop a click.
  ui: (job, env) => node(mocha(job, '--retries', '1'), env),
  install: (job, env) => node(mocha(job), env),
};

/** Resolves to what went wrong, if anything. */
async function outcomeOf(child, print) {
  for (const output of [child.stdout, child.stderr]) output?.setEncoding('utf8').on('data', print);
  const [status, signal] = await once(child, 'close');
  child.stop();
  return status === 0 ? undefined : `It ended with ${signal ?? `status ${status}`}.`;
}

/** Returns the job's counts, in which a suite that broke or ran nothing is one failure. */
async function runJob(job, isFiltered, print) {
  const { suite, host, version } = job;
  const title = `${suite}, on ${host}${version ? `, in VS Code ${version}` : ''}`;
  const start = Date.now();
  print(`\n── ${title} ──\n`);
  const countsFile = path.join(temporaryFolder().path, 'counts.json');
  const env = { TEST_COUNTS: countsFile, TEST_HOST: host, VSCODE_TEST_VERSION: version };
  let problem = await outcomeOf(SUITES[suite](job, env), print);

  const ended = fs.existsSync(countsFile);
  const counts = ended ? JSON.parse(fs.readFileSync(countsFile, 'utf8')) : { passed: 0, failed: 0 };
  if (!ended) problem ??= 'It stopped before its end.';
  if (counts.passed + counts.failed === 0 && !isFiltered) problem ??= 'It ran no test.';
  print(
    problem ? `FAILED: ${title}. ${problem}\n` : `Done in ${Math.round((Date.now() - start) / 1000)} s: ${title}.\n`,
  );
  return { passed: counts.passed, failed: counts.failed || (problem ? 1 : 0) };
}

function readArguments() {
  const text = { type: 'string' };
  const options = { host: text, version: text, grep: text, file: text, 'no-build': { type: 'boolean' } };
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const unknown = positionals.find((name) => !Object.hasOwn(SUITES, name));
    if (unknown) throw new Error(`Unknown suite ${unknown}.`);
    return { suites: positionals.length > 0 ? positionals : Object.keys(SUITES), ...values };
  } catch (error) {
    throw new Error(`${error.message}\n${usage}`, { cause: error });
  }
}

/** A version that is asked for runs everything. */
function jobsFor({ suites, host, version, grep, file }) {
  return JOBS.filter((job) => suites.includes(job.suite) && (host ? job.host === host : job.host !== 'windows'))
    .filter((job) => !(job.grep && (version || grep || file)))
    .map((job) => ({ ...job, version: version ?? job.version, grep: grep ?? job.grep, file: file ?? job.file }))
    .filter((job) => testFiles(job.suite, job.file).length > 0);
}

const write = (text) => process.stdout.write(text);

async function main() {
  const total = { passed: 0, failed: 0 };
  try {
    const options = readArguments();
    const problem = !options['no-build'] && (await outcomeOf(node(['esbuild.js', '--quick']), write));
    if (problem) throw new Error(`The build failed. ${problem}`);
    const jobs = jobsFor(options);
    // A window waits about a third of its time. Wine's processes share one server, which ends with a job.
    const most = options.host === 'windows' ? 1 : Number(process.env.TEST_JOBS ?? os.availableParallelism() + 1);
    const lanes = Math.min(jobs.length, most);
    const lane = async () => {
      for (let job; (job = jobs.shift());) {
        let held = '';
        const { passed, failed } = await runJob(job, options.grep, lanes > 1 ? (text) => (held += text) : write);
        write(held);
        total.passed += passed;
        total.failed += failed;
      }
    };
    await Promise.all(Array.from({ length: lanes }, lane));
    if (total.passed + total.failed === 0) throw new Error('No test matches the filters.');
  } catch (error) {
    console.log(error.message);
    total.failed += 1;
  }
  process.stdout.write(`\n${total.passed} passed, ${total.failed} failed\n`, () => process.exit(total.failed ? 1 : 0));
}

main();
