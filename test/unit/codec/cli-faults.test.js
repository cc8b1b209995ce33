// Each fault is brought about for real. Where the system cannot do that, its test is skipped.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { base64, seededBytes } = require('../../samples');
const { until } = require('../../until');
const {
  cli,
  CLI,
  folderForEachTest,
  itIf,
  MIB,
  onPosix,
  outputOf,
  shell,
  stalledReader,
  startCli,
} = require('./support');

const content = seededBytes(3 * MIB);
const isRoot = process.getuid?.() === 0;
/** A mount made under this is seen by nothing else, and ends with the test's shell. */
const OWN_MOUNTS = ['unshare', '--mount', ...(isRoot ? [] : ['--map-root-user'])];

describe('nothing is lost on the command line', () => {
  const { at, put, read, names, isBeingWritten } = folderForEachTest();
  beforeEach(() => {
    put('source', content);
    put('target', 'old');
  });

  function assertFailed({ status, stderr }, message, others = []) {
    assert.match(stderr, /^base64-lens: .+\n$/);
    assert.match(stderr, message);
    assert.equal(status, 1);
    assert.equal(read('target'), 'old');
    assert.deepEqual(names(), [...others, 'source', 'target']);
  }

  /** A job that has written part of its target, and waits for more input. */
  async function jobInMidFile() {
    const job = startCli(['encode', '-o', at('target')]);
    job.child.stdin.write(content);
    await until(isBeingWritten);
    return job;
  }

  const itWithMounts = itIf(outputOf(...OWN_MOUNTS, 'mount', '--version'));

  itWithMounts('when the disk is full, or read-only', async function () {
    fs.mkdirSync(at('disk'));
    const onDisk = (script) => shell(`mount -t tmpfs -o size=1m tmpfs disk || exit 77; ${script}`, at(), OWN_MOUNTS);
    const attempt = 'lens encode source -o disk/out; status=$?; ls -A disk; cat disk/out; exit $status';
    const full = await onDisk(`cp target disk/out; ${attempt}`);
    if (full.status === 77) this.skip();
    assertFailed(full, /Cannot write disk\/out: there is no space left/, ['disk']);
    assert.equal(full.stdout, 'out\nold');
    assertFailed(await onDisk('lens encode source > disk/out'), /standard output: there is no space left/, ['disk']);
    assertFailed(await onDisk('mount -o remount,ro disk; lens encode source -o disk/out'), /read-only/, ['disk']);
  });

  itIf(onPosix)('when the file would pass the limit on its size', async () => {
    assertFailed(await shell('ulimit -f 100; lens encode source -o target', at()), /larger than a file may be/);
  });

  itIf(onPosix)('without permission to read, to write, or to add to the folder', async () => {
    // Root may do anything, so the job runs as another user, from a copy that this user can read.
    const user = isRoot ? { uid: 65534, gid: 65534 } : {};
    fs.copyFileSync(CLI, at('cli.js'));
    const attempt = async (modes, message) => {
      for (const [name, mode] of Object.entries(modes)) fs.chmodSync(at(name), mode);
      const result = await shell('"$NODE" cli.js encode source -o target', at(), [], user);
      fs.chmodSync(at(), 0o700);
      assertFailed(result, message, ['cli.js']);
    };
    await attempt({ '': 0o777, target: 0o444 }, /Cannot write target: permission is denied/);
    await attempt({ '': 0o555, target: 0o666 }, /Cannot write target: permission is denied/);
    await attempt({ '': 0o777, source: 0o000 }, /Cannot read source: permission is denied/);
  });

  it('when the folder is missing, or the target is a folder or the source', async () => {
    const to = (target) => cli(['encode', 'source', '-o', target], '', { cwd: at() });
    const [missing, folder, same] = await Promise.all([to('none/out'), to('.'), to('./source')]);
    assertFailed(missing, /its folder does not exist/);
    assertFailed(folder, /it is a folder/);
    assertFailed(same, /the source itself/);
    assert.ok(read('source', null).equals(content));
  });

  itIf(onPosix)('when the shell joins the source to the target, or gives a folder as input', async () => {
    assertFailed(await shell('lens encode < target >> target', at()), /the source itself/);
    assertFailed(await shell('lens encode -o target < target', at()), /the source itself/);
    assertFailed(await shell('lens encode -o target < .', at()), /standard input: it is a folder/);
  });

  itIf(onPosix)('when the source is removed or changed in mid-file', async () => {
    // The job cannot end before its reader has acted, since the pipe holds only a part.
    const meanwhile = (call, action) => shell(`${call} | { head -c 1; ${action}; cat; } > /dev/null`, at());
    assert.match(
      (await meanwhile('lens encode < source', 'echo >> source')).stderr,
      /^base64-lens: standard input changed while/,
    );
    assert.match((await meanwhile('lens encode source', 'rm source')).stderr, /^base64-lens: source was removed while/);
  });

  for (const stop of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    itIf(onPosix)(`on ${stop} in mid-file, even twice`, async () => {
      const { child, ended } = await jobInMidFile();
      child.kill(stop);
      setImmediate(() => child.kill(stop));
      const { signal, stderr } = await ended;
      assert.deepEqual([signal, stderr], [stop, 'base64-lens: Cancelled.\n']);
      assert.deepEqual([read('target'), names()], ['old', ['source', 'target']]);
    });
  }

  itIf(onPosix)('on Ctrl-C while the reader of its output stands still', async () => {
    for (const name of ['named', 'redirected']) {
      const reader = stalledReader(at(name));
      const writer = fs.openSync(at(name), 'w');
      const args = ['encode', at('source'), '-o', name === 'named' ? at(name) : '-'];
      const { child, ended } = startCli(args, { stdio: ['ignore', writer, 'pipe'] });
      fs.closeSync(writer);
      await reader.firstByte();
      child.kill('SIGINT');
      assert.equal((await ended).signal, 'SIGINT');
      reader.close();
    }
  });

  it('when its reader closes the pipe, which is no error', async () => {
    const { child, ended } = startCli(['encode', at('source')]);
    child.stdout.once('data', () => child.stdout.destroy());
    const { status, stderr } = await ended;
    assert.deepEqual([status, stderr], [0, '']);
  });

  it('when nobody reads its notes', async () => {
    const { child, ended } = startCli(['decode', '-o', at('target')], { input: 'Zg' });
    child.stderr.destroy();
    assert.deepEqual([(await ended).status, read('target')], [0, 'f']);
  });

  it('when two jobs have one target: the later to end is told', async () => {
    const slow = await jobInMidFile();
    assert.equal((await cli(['encode', '-o', at('target')], 'foo')).status, 0);
    slow.child.stdin.end();
    const { status, stderr } = await slow.ended;
    assert.match(stderr, /^base64-lens: Another job or program wrote .*target meanwhile/);
    assert.deepEqual([status, read('target'), names()], [1, 'Zm9v', ['source', 'target']]);
  });

  itIf(onPosix)('of a file that the shell opened for appending', async () => {
    await shell('printf foo | lens encode /dev/stdin -o /dev/stdout >> target', at());
    assert.equal(read('target'), 'oldZm9v');
  });

  itIf(process.platform === 'linux' && isRoot)('of a device: it is written to directly', async function () {
    // The test's own twins of /dev/null and /dev/full, so that a fault could not replace the system's.
    if ((await shell('mknod null c 1 3 && mknod full c 1 7 && echo > null', at())).status !== 0) this.skip();
    assert.equal((await shell('lens encode source -o null', at())).status, 0);
    assertFailed(await shell('lens encode source -o full', at()), /no space left/, ['full', 'null']);
    assert.ok(fs.statSync(at('null')).isCharacterDevice());
  });

  itIf(outputOf('strace', '-o', '/dev/null', 'true') !== undefined)(
    'in a crash: the data is on disk before the rename',
    async () => {
      const traced = ['strace', '-f', '--seccomp-bpf', '-o', 'calls', '-e', 'trace=/^(fsync|rename.*)$'];
      await shell('lens encode source -o target', at(), traced);
      assert.deepEqual(read('calls').match(/\b(fsync|rename)(?=\w*\()/g), ['fsync', 'rename']);
      assert.ok(read('target') === base64(content));
    },
  );
});
