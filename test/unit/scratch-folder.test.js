const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { ScratchFolder } = require('../../src/platform/disk/scratch-folder');
const { chunksOf } = require('../../src/codec/chunks');
const { temporaryFolder } = require('../host/cleanup');

describe('a scratch folder', () => {
  let parent, folder;
  const keep = (name, size = 10) => folder.keep(name, () => chunksOf(Buffer.alloc(size)));
  const names = () => fs.readdirSync(path.join(parent, String(process.pid))).sort();

  beforeEach(() => {
    parent = temporaryFolder().path;
    folder = new ScratchFolder(parent, { bytes: 100, files: 3 });
  });

  it('drops the least recently used to stay within its count and its size', async () => {
    await Promise.all(['a', 'b', 'c', 'a', 'd'].map((name) => keep(name)));
    assert.deepEqual(names(), ['a', 'c', 'd']);
    await keep('e', 85);
    assert.deepEqual(names(), ['d', 'e']);
  });

  it('writes a file once, and again only if it has gone', async () => {
    const file = await keep('a');
    await folder.keep('a', () => assert.fail('written twice'));
    fs.rmSync(parent, { recursive: true });
    assert.equal(fs.statSync(await keep('a')).size, 10);
    assert.ok(fs.existsSync(file));
  });

  it('removes its own files at the end, and those of ended processes, but not of running ones', async () => {
    const ended = spawnSync(process.execPath, ['--version']).pid;
    for (const id of [ended, process.ppid]) fs.mkdirSync(path.join(parent, String(id)));
    await keep('a');
    await folder.sweep();
    folder.dispose();
    assert.deepEqual(fs.readdirSync(parent), [String(process.ppid)]);
  });
});
