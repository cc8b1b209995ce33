// What Windows and its file systems do differently. These rules hold on any system.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { mock } = require('node:test');
const { chunksOf } = require('../../../src/codec/chunks');
const { writeFile } = require('../../../src/platform/disk');
const { whenReleased } = require('../../../src/platform/disk/held');
const { isSameFile } = require('../../../src/platform/disk/identity');
const { folderForEachTest, itIf, onPosix } = require('./support');

const failure = (code) => Object.assign(new Error(code), { code });

/** Fails so many times, and then does the work. */
function failing(code, times, work = () => 'done') {
  return async (...args) => {
    if (times-- > 0) throw failure(code);
    return work(...args);
  };
}

describe('a file that another program holds', () => {
  it('is waited for', async () => assert.equal(await whenReleased(failing('EBUSY', 3), undefined, 60_000), 'done'));

  it('is given up after a time, on a cancel, and on any other error', async () => {
    await assert.rejects(whenReleased(failing('EPERM', Infinity), undefined, 50), { code: 'EPERM' });
    await assert.rejects(whenReleased(failing('EPERM', Infinity), AbortSignal.abort(), 60_000), { code: 'cancelled' });
    await assert.rejects(whenReleased(failing('ENOENT', 1), undefined, 60_000), { code: 'ENOENT' });
  });
});

describe('the same file', () => {
  const byPath = { dev: 0, ino: 2 ** 60, birthtimeMs: 1 };

  it('is known on Windows though a handle gives another device', () =>
    assert.ok(isSameFile(byPath, { ...byPath, dev: 7 }, true)));

  it('is not one of another drive, or a neighbour whose number rounds alike', () =>
    assert.ok(
      !isSameFile(byPath, { ...byPath, birthtimeMs: 2 }, true) && !isSameFile(byPath, { ...byPath, dev: 7 }, false),
    ));
});

describe('replacing a file', () => {
  const { at, put, read, names } = folderForEachTest();
  const replace = () => writeFile(put('out', 'old'), chunksOf(Buffer.from('new')), { overwrite: true });
  afterEach(() => mock.restoreAll());

  async function failToFlush(code) {
    const handle = await fs.promises.open(put('out', ''));
    mock.method(Object.getPrototypeOf(handle), 'sync', failing(code, Infinity));
    await handle.close();
  }

  it('works on a file system that cannot flush', async () => {
    await failToFlush('ENOTSUP');
    await replace();
    assert.equal(read('out'), 'new');
  });

  it('keeps the old one where flushing finds the disk full', async () => {
    await failToFlush('ENOSPC');
    await assert.rejects(replace(), { code: 'no-space' });
    assert.deepEqual([read('out'), names()], ['old', ['out']]);
  });

  itIf(!onPosix)('waits for a scanner, and leaves no temporary file', async () => {
    for (const call of ['rename', 'unlink']) mock.method(fs.promises, call, failing('EBUSY', 20, fs.promises[call]));
    await replace();
    await writeFile(at('other'), chunksOf(Buffer.from('new')));
    assert.deepEqual([read('out'), names()], ['new', ['other', 'out']]);
  });
});
