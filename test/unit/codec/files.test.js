const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const { pathToFileURL } = require('node:url');
const { decodeFile, encodeFile } = require('../../../src');
const { makeFolder } = require('../../../src/platform/disk/file-writer');
const { base64, dataUri, png, seededBytes } = require('../../samples');
const { folderForEachTest, itIf, MIB, onPosix, stalledReader } = require('./support');

const content = seededBytes(5 * MIB + 1);
const encoded = base64(content);

describe('making a folder', () => {
  const { at } = folderForEachTest();

  it('accepts one that is there but cannot be made, as the root of a drive on Windows', async () => {
    fs.mkdirSync(at('root'));
    const { mkdir } = fs.promises;
    fs.promises.mkdir = () => Promise.reject(Object.assign(new Error('not permitted'), { code: 'EPERM' }));
    try {
      await makeFolder(at('root'));
      await assert.rejects(makeFolder(at('missing')), { code: 'no-permission' });
    } finally {
      fs.promises.mkdir = mkdir;
    }
  });
});

describe('encodeFile and decodeFile', () => {
  const { at, put, read, names } = folderForEachTest();

  it('go there and back across many chunks, by path or by URL', async () => {
    const there = await encodeFile(put('plain', content), at('text'), { wrap: 64, eol: '\r\n' });
    assert.equal(there.bytes, fs.statSync(at('text')).size);
    assert.ok(read('text').replaceAll('\r\n', '') === encoded);
    const back = await decodeFile(pathToFileURL(at('text')), pathToFileURL(at('back')));
    assert.deepEqual(back, { bytes: content.length, notes: [] });
    assert.ok(read('back', null).equals(content));
    assert.deepEqual(names(), ['back', 'plain', 'text']);
  });

  it('pack and unpack across many chunks', async () => {
    await encodeFile(put('plain', content.subarray(0, 3 * MIB)), at('text'), { gzip: true });
    await decodeFile(at('text'), at('back'), { unpack: true });
    assert.ok(read('back', null).equals(read('plain', null)));
  });

  it('turn an empty file into an empty file', async () => {
    await encodeFile(put('plain', ''), at('text'), { wrap: 76, finalEol: true });
    await decodeFile(at('text'), at('back'));
    assert.deepEqual([read('text'), read('back')], ['', '']);
  });

  it('write a data URI, and take off wrapping and UTF-16', async () => {
    await encodeFile(put('picture', png()), at('uri'), { dataUri: true });
    assert.equal(read('uri'), dataUri(png()));
    await decodeFile(put('wide', `\ufeff"${read('uri')}"\r\n`, 'utf16le'), at('back'));
    assert.deepEqual(read('back', null), png());
    await assert.rejects(decodeFile(at('uri'), at('other'), { policy: 'strict' }), { code: 'invalid-character' });
  });

  it('report progress that rises to the size of the source', async () => {
    for (const [convert, source] of [
      [encodeFile, content],
      [decodeFile, encoded],
    ]) {
      const seen = [];
      await convert(put('source', source), at('target'), { overwrite: true, onProgress: (step) => seen.push(step) });
      assert.ok(seen.length > 3 && seen.every(({ done }, index) => done > (seen[index - 1]?.done ?? 0)));
      assert.deepEqual(seen.at(-1), { done: source.length, total: source.length });
    }
  });

  it('place a flaw deep in the file, and write nothing', async () => {
    await encodeFile(put('plain', content), at('text'), { wrap: 76 });
    const offset = 90_000 * 77 + 9;
    put('text', read('text', null).fill('*', offset, offset + 1));
    await assert.rejects(decodeFile(at('text'), at('back')), {
      code: 'invalid-character',
      offset,
      line: 90_001,
      column: 10,
    });
    assert.deepEqual(names(), ['plain', 'text']);
  });

  it('refuse what is not a path', async () => {
    for (const target of ['', 'a\0b', 7, new URL('data:,')]) {
      await assert.rejects(encodeFile(put('plain', 'f'), target), { code: 'invalid-option' });
    }
  });

  for (const [file, holds] of [
    ['/proc/version', /^Linux/],
    ['/sys/devices/system/cpu/online', /^0[\d,-]*\n$/],
  ]) {
    itIf(fs.existsSync(file))(`read ${file}, whose size says nothing`, async () => {
      await encodeFile(file, at('text'));
      assert.match(atob(read('text')), holds);
    });
  }
});

for (const [convert, input, output] of [
  [encodeFile, content, encoded],
  [decodeFile, encoded, content],
]) {
  describe(`nothing is lost by ${convert.name}`, () => {
    const { at, put, read, names } = folderForEachTest();
    beforeEach(() => {
      put('source', input);
      put('target', 'old');
    });

    const replace = (options, target = at('target')) => convert(at('source'), target, { overwrite: true, ...options });
    const isWritten = (name) => read(name, null).equals(Buffer.from(output));

    /** Options under which `action` runs once, in mid-file. */
    function halfway(action) {
      let isDue = true;
      return {
        onProgress({ done, total }) {
          if (!isDue || done < total * 0.8) return;
          isDue = false;
          action();
        },
      };
    }

    async function assertFails(job, code, message, targetHolds = 'old') {
      await assert.rejects(job, { name: 'Base64Error', code, message });
      assert.equal(read('target'), targetHolds);
      assert.deepEqual(
        names().filter((name) => name.startsWith('.')),
        [],
      );
    }

    it('when the target exists', () => assertFails(replace({ overwrite: false }), 'target-exists', /already exists/));

    it('when a folder is missing, or stands where a file should', async () => {
      await assertFails(replace({}, at('none/target')), 'not-found', /its folder does not exist/);
      await assertFails(replace({}, at()), 'is-folder', /it is a folder/);
      await assertFails(replace({}, `${at('new')}/`), 'is-folder', /it is a folder/);
      await assertFails(convert(at(), at('new')), 'is-folder', /it is a folder/);
      await assertFails(convert(at('none'), at('new')), 'not-found', /no such file/);
      assert.deepEqual(names(), ['source', 'target']);
    });

    it('when the target is the source, under any name', async () => {
      fs.linkSync(at('source'), at('hard'));
      if (onPosix) fs.symlinkSync('source', at('soft'));
      for (const name of names().filter((name) => name !== 'target')) {
        await assertFails(replace({}, at(name)), 'same-file', /the source itself/);
      }
      assert.ok(read('source', null).equals(Buffer.from(input)));
    });

    for (const [what, action, message] of [
      ['is removed', () => fs.rmSync(at('source')), /was removed while/],
      ['shrinks', () => fs.truncateSync(at('source'), 100), /changed while/],
      ['grows', () => fs.appendFileSync(at('source'), 'AAAA'), /changed while/],
      ['is edited in place', () => put('source', 'AAAA', { flag: 'r+' }), /changed while/],
      ['is replaced', () => fs.renameSync(put('new', input), at('source')), /changed while/],
    ]) {
      // Windows replaces no file that is open, and Wine removes one only once it is closed.
      itIf(onPosix || !/^is re/.test(what))(`when the source ${what}`, () => {
        fs.utimesSync(at('source'), 1e9, 1e9);
        return assertFails(replace(halfway(action)), 'source-changed', message);
      });
    }

    it('on a cancel, before the start or in mid-file', async () => {
      await assertFails(replace({ signal: AbortSignal.abort() }), 'cancelled', /Cancelled/);
      const stop = new AbortController();
      await assertFails(replace({ signal: stop.signal, ...halfway(() => stop.abort()) }), 'cancelled', /Cancelled/);
    });

    it('when two jobs have one target', async () => {
      const results = await Promise.allSettled([replace(), replace()]);
      assert.deepEqual(results.map(({ reason }) => reason?.code).sort(), ['target-busy', undefined]);
      assert.ok(isWritten('target'));
      assert.deepEqual(names(), ['source', 'target']);
    });

    it('when another program writes the target meanwhile', async () => {
      const interfering = halfway.bind(null, () => put('target', 'theirs'));
      await assertFails(replace(interfering()), 'target-busy', /meanwhile/, 'theirs');
      fs.rmSync(at('target'));
      await assertFails(replace({ overwrite: false, ...interfering() }), 'target-exists', /exists/, 'theirs');
    });

    itIf(onPosix)('of the mode and the owner, and the new content is private until it has them', async () => {
      fs.chmodSync(at('target'), 0o751);
      if (process.getuid() === 0) fs.chownSync(at('target'), 1234, 5678);
      const identity = (name) => ['mode', 'uid', 'gid'].map((field) => fs.statSync(at(name))[field]);
      const before = identity('target');
      let modeMeanwhile;
      await replace(halfway(() => ([modeMeanwhile] = identity(names()[0]))));
      assert.equal(modeMeanwhile & 0o777, 0o600);
      assert.deepEqual(identity('target'), before);
      assert.ok(isWritten('target'));
    });

    itIf(onPosix)('of a symbolic link: it is written through, even where it dangles', async () => {
      fs.mkdirSync(at('a/b'), { recursive: true });
      const links = { deep: 'a/b', first: 'second', second: 'target', dangling: 'deep/../new', loop: 'loop' };
      for (const [name, to] of Object.entries(links)) fs.symlinkSync(to, at(name));
      await assertFails(replace({}, at('loop')), 'io', /form a loop/);
      await replace({}, at('first'));
      await replace({}, at('dangling'));
      assert.ok(isWritten('target') && isWritten('a/new'));
      assert.deepEqual([fs.readlinkSync(at('first')), fs.readlinkSync(at('dangling'))], ['second', 'deep/../new']);
    });

    itIf(onPosix)('of a named pipe: it is written to and read from directly', async () => {
      execFileSync('mkfifo', [at('pipe')]);
      const [received] = await Promise.all([fs.promises.readFile(at('pipe')), convert(at('source'), at('pipe'))]);
      assert.ok(received.equals(Buffer.from(output)));
      await Promise.all([fs.promises.writeFile(at('pipe'), input), convert(at('pipe'), at('new'))]);
      assert.ok(isWritten('new') && fs.statSync(at('pipe')).isFIFO());
    });

    itIf(onPosix)('on a cancel while nobody has opened the pipe that is its source', async () => {
      execFileSync('mkfifo', [at('pipe')]);
      const job = convert(at('pipe'), at('target'), { overwrite: true, signal: AbortSignal.abort() });
      // Opening the other end lets go of the thread that still waits.
      await assertFails(job, 'cancelled', /Cancelled/).finally(() => fs.promises.writeFile(at('pipe'), ''));
    });

    itIf(onPosix)('on a cancel while the reader of its target stands still', async () => {
      const reader = stalledReader(at('pipe'));
      const stop = new AbortController();
      const job = replace({ signal: stop.signal }, at('pipe'));
      await reader.firstByte();
      stop.abort();
      await assertFails(job, 'cancelled', /Cancelled/).finally(reader.close);
    });
  });
}
