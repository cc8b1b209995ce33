const assert = require('node:assert/strict');
const fs = require('node:fs');
const { Readable } = require('node:stream');
const { gzipSync } = require('node:zlib');
const { openFile } = require('../../../src/platform/disk/file-source');
const { textOfInput } = require('../../../src/io/input-text');
const { PipeInput } = require('../../../src/platform/disk/pipe-source');
const { collect, peek } = require('../../../src/codec/chunks');
const { DecodeJob } = require('../../../src/pipeline/decode-job');
const { base64, seededBytes } = require('../../samples');
const { until } = require('../../until');
const { cut, folderForEachTest, itIf, MIB } = require('./support');

describe('a pipe that is read twice', () => {
  const pipeOf = (bytes) => PipeInput.open(Readable.from(cut(bytes, [65_536, 1000])), 'the pipe');

  for (const unpack of [false, true]) {
    it(`gives all its content after a look at its start${unpack ? ', also unpacked' : ''}`, async () => {
      const content = Buffer.from(seededBytes(9 * MIB));
      const input = await pipeOf(Buffer.from(base64(unpack ? gzipSync(content, { level: 0 }) : content)));
      const text = await textOfInput(input, {}, {});
      await (await peek(new DecodeJob(text, { unpack }), 6000)).close();
      assert.ok(content.equals(await collect(new DecodeJob(text, { unpack }))));
      await input.close();
    });
  }

  it('says so where it cannot go back', async () => {
    const input = await pipeOf(Buffer.alloc(9 * MIB));
    assert.equal((await collect(input.read())).length, 9 * MIB);
    await assert.rejects(collect(input.read()), { code: 'io', message: /the pipe again/ });
  });

  it('fails again where it failed before', async () => {
    async function* failing() {
      yield Buffer.alloc(MIB);
      throw Object.assign(new Error(), { code: 'EIO' });
    }
    const input = await PipeInput.open(failing(), 'the pipe');
    for (let turn = 0; turn < 2; turn++) await assert.rejects(collect(input.read()), { message: /device failed/ });
  });
});

describe('a file that is not being read', () => {
  const { at, put } = folderForEachTest();
  const itOnLinux = itIf(process.platform === 'linux');
  const targetOf = (descriptor) => fs.promises.readlink(`/proc/self/fd/${descriptor}`).catch(() => '');
  const handlesOn = async (path) =>
    (await Promise.all(fs.readdirSync('/proc/self/fd').map(targetOf))).filter((each) => each === path).length;
  const released = (path) => until(async () => (await handlesOn(path)) === 0);

  itOnLinux('is let go, and opened once for the next reads', async () => {
    const path = fs.realpathSync(put('a', 'one two'));
    const input = await openFile(path);
    assert.equal(await handlesOn(path), 1);
    await released(path);
    const parts = await Promise.all([collect(input.read(0, 3)), collect(input.read(4))]);
    assert.deepEqual([String(Buffer.concat(parts)), await handlesOn(path)], ['onetwo', 1]);
    await input.close();
    await assert.rejects(collect(input.read()));
    assert.equal(await handlesOn(path), 0);
  });

  itOnLinux('is not read on once it was replaced or removed', async () => {
    const path = fs.realpathSync(put('a', 'old'));
    const input = await openFile(path);
    await released(path);
    fs.renameSync(put('b', 'new'), at('a'));
    await assert.rejects(collect(input.read()), { code: 'source-changed', message: /changed/ });
    assert.equal(await handlesOn(path), 0);
    fs.rmSync(path);
    await assert.rejects(collect(input.read()), { code: 'source-changed', message: /removed/ });
    await input.close();
  });
});
