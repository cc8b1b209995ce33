const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { setImmediate } = require('node:timers/promises');
const fc = require('fast-check');
const { ALPHABETS } = require('../../../src/codec/alphabets');
const { memorySource } = require('../../../src/codec/chunks');
const { decodeFile, encode, encodeFile } = require('../../../src/index');
const { DecodeJob } = require('../../../src/pipeline/decode-job');
const { drain } = require('../../../src/platform/writing');
const { savedText } = require('../../../src/text/saved-text');
const { base64, png, seededBytes, wrapped } = require('../../samples');
const { watchThreads } = require('../../threads');
const { naiveEncode } = require('./naive');
const { CLI, folderForEachTest, itIf, MIB, onPosix, shell } = require('./support');

const script = path.join(path.dirname(CLI), 'thread.js');
const SERIAL = { threadPlan: { cores: 1 } };
const threaded = (plan) => ({ threadPlan: { smallestFile: 0, blockSize: 4096, cores: 3, script, ...plan } });

const scale = Number(process.env.PROPERTY_RUNS ?? 1);
const holds = (runs, ...property) => fc.assert(fc.asyncProperty(...property), { seed: 64, numRuns: runs * scale });
const upTo = (max, min = 0) => fc.noBias(fc.integer({ min, max }));
const often = (weight, arbitrary) => ({ weight, arbitrary });
const plans = fc.record({ blockSize: fc.oneof(upTo(300, 60), upTo(9000, 300)), cores: upTo(3, 2) });

describe('threads', () => {
  const { at, put, read, names } = folderForEachTest();
  let seen;
  beforeEach(() => (seen = watchThreads()));
  afterEach(() => seen.stop());

  async function outcome(convert, options) {
    try {
      const result = await convert(at('source'), at('target'), options);
      return { ...result, content: read('target', 'latin1') };
    } catch ({ code, message, offset, line, column }) {
      assert.deepEqual(names(), ['source']);
      return { code, message, offset, line, column };
    } finally {
      fs.rmSync(at('target'), { force: true });
    }
  }

  describe('give what the serial path gives', () => {
    const gaps = fc.constantFrom('\n', '\n', '\r\n', '\r', '\n    ', ' \r\n\t', '\n\n');
    const layouts = fc.record({ wrap: fc.oneof(fc.constantFrom(0, 64, 76), upTo(700, 33)), eol: gaps });
    const flaws = fc.array(
      fc.tuple(
        upTo(1000),
        fc.constantFrom(...'=*- \té\0A', '==', '\\n', '%2B', '&#10;', '…', '\n', 'QQ==\n', '\n'.repeat(600)),
      ),
      { maxLength: 3 },
    );
    const texts = fc.record({
      // The longest are decoded as they come, and the others are located first.
      size: fc.oneof(often(6, upTo(90_000, 50_000)), often(1, upTo(900_000, 850_000))),
      start: fc.constantFrom(Buffer.alloc(0), png(1, 1).subarray(0, 20), Buffer.alloc(20_000)),
      alphabet: fc.constantFrom('standard', 'standard', 'url', 'cloudfront'),
      layouts: fc.tuple(layouts, fc.option(layouts)),
      flaws: fc.oneof(fc.constant([]), flaws),
      wrapping: fc.constantFrom(['', ''], ['', '\n'], ['data:image/png;base64,', ''], ['{"a": "', '"}']),
      policy: fc.constantFrom('lenient', 'lenient', 'strict', 'mime'),
    });

    function textOf({ size, start, alphabet, layouts: [first, second], flaws, wrapping: [before, after], policy }) {
      const bytes = Buffer.concat([start, seededBytes(size, size)]);
      const half = second ? Math.floor(bytes.length / 6) * 3 : bytes.length;
      let text = encode(bytes.subarray(0, half), { alphabet, ...first, finalEol: second !== null });
      if (second) text += encode(bytes.subarray(half), { alphabet, ...second });
      for (const [place, flaw] of flaws) {
        const offset = Math.floor((text.length * place) / 1000);
        text = text.slice(0, offset) + flaw + text.slice(offset);
      }
      return policy === 'strict' || alphabet === 'cloudfront' ? text : before + text + after;
    }

    it('in decoding: the same bytes, notes and first error', async () => {
      let [errors, stretches] = [0, 0];
      await holds(60, texts, plans, async (text, plan) => {
        put('source', textOf(text));
        const options = { policy: text.policy, alphabet: text.alphabet === 'cloudfront' ? text.alphabet : undefined };
        const { reports } = seen;
        const serial = await outcome(decodeFile, { ...options, ...SERIAL });
        assert.deepEqual(await outcome(decodeFile, { ...options, ...threaded(plan) }), serial);
        if (seen.reports === reports) return;
        stretches++;
        errors += Number('code' in serial);
      });
      assert.ok(stretches > 30 && errors > 3, `Threads wrote in ${stretches} cases, of which ${errors} failed.`);
    });

    it('in encoding, with any layout', async () => {
      const layout = fc.record({
        alphabet: fc.constantFrom('standard', 'url', 'ordered'),
        wrap: fc.oneof(fc.constantFrom(0, 1, 76, 2 ** 40), upTo(200), upTo(20_000)),
        eol: fc.constantFrom('\n', '\r\n', '', '→', '&#;'.repeat(9), '.'.repeat(2000)),
        finalEol: fc.boolean(),
        padding: fc.boolean(),
      });
      await holds(25, upTo(20_000), layout, plans, async (size, options, plan) => {
        const bytes = seededBytes(options.eol.length > 100 ? size % 500 : size);
        put('source', bytes);
        const content = Buffer.from(naiveEncode(bytes, options)).toString('latin1');
        const expected = { content, bytes: content.length, notes: [] };
        assert.deepEqual(await outcome(encodeFile, { ...options, ...threaded(plan) }), expected);
      });
      assert.ok(seen.reports > 15);
    });

    it('for a data URI, and for an alphabet of the user’s own', async () => {
      put('source', Buffer.concat([png(3, 3), seededBytes(100_000)]));
      for (const options of [{ dataUri: true, wrap: 70 }, { alphabet: [...ALPHABETS.url].reverse().join('') }]) {
        const serial = await outcome(encodeFile, { ...options, ...SERIAL });
        assert.deepEqual(await outcome(encodeFile, { ...options, ...threaded() }), serial);
        assert.ok(serial.bytes > 130_000 && seen.reports > 0);
      }
    });

    it('where a picture’s end mark is in their last block', async () => {
      const data = seededBytes(90_000).map((byte) => byte % 255);
      const bytes = Buffer.concat([Buffer.from('ffd8ffe0', 'hex'), data, Buffer.from('ffd9', 'hex')]);
      put('source', base64(Buffer.concat([bytes, Buffer.alloc(3 - (bytes.length % 3))])));
      assert.deepEqual((await outcome(decodeFile, threaded())).notes, []);
      put('source', base64(bytes.subarray(0, 90_000)));
      assert.equal((await outcome(decodeFile, threaded())).notes[0].code, 'no-end-mark');
    });

    it('for a PNG, whose checksums need every byte', async () => {
      const picture = png(200, 200, 'noise');
      put('source', base64(picture));
      assert.deepEqual((await outcome(decodeFile, threaded())).notes, []);
      picture[150_000] ^= 1;
      put('source', base64(picture));
      const serial = await outcome(decodeFile, SERIAL);
      assert.equal(serial.notes[0].code, 'damaged-image');
      assert.deepEqual(await outcome(decodeFile, threaded()), serial);

      // It has its end mark, but noise where its last chunk should start.
      const small = png(1, 1);
      put('source', base64(Buffer.concat([small.subarray(0, -12), seededBytes(90_000), small.subarray(-12)])));
      assert.deepEqual(
        (await outcome(decodeFile, threaded())).notes.map(({ code }) => code),
        ['damaged-image'],
      );
    });
  });

  it('leave a chunk alone while it is written, where the text is not for them', async () => {
    const bytes = seededBytes(6 * MIB);
    const source = memorySource(Buffer.from(`data:;base64,${base64(bytes).replaceAll('+', ' ')}`));
    const job = new DecodeJob(await savedText({ ...source, lendFile: assert.fail }));
    job.allowThreads(() => ({ blockSize: 2 * MIB, convert: assert.fail }));
    const written = [];
    await drain(job, (chunk) => setImmediate().then(() => written.push(Buffer.from(chunk))), {});
    assert.ok(Buffer.concat(written).equals(bytes));
  });

  describe('in a long job', () => {
    const bytes = seededBytes(12 * MIB);
    const text = wrapped(base64(bytes), 76);
    /** The threads cannot be done by the time of their first report. */
    const slow = threaded({ blockSize: 64 });

    for (const [convert, source, expected] of [
      [encodeFile, bytes, base64(bytes)],
      [decodeFile, text, bytes.toString('latin1')],
    ]) {
      describe(convert.name, () => {
        beforeEach(() => put('source', source));

        it('reports progress that rises to the total', async () => {
          const steps = [];
          const { content } = await outcome(convert, { ...threaded(), onProgress: ({ done }) => steps.push(done) });
          assert.ok(content === expected && steps.length > 50);
          assert.ok(steps.every((done, index) => index === 0 || done > steps[index - 1]));
          assert.equal(steps.at(-1), source.length);
        });

        it('keeps the old target on a cancel, and leaves no thread', async () => {
          put('target', 'old');
          const stopping = new AbortController();
          seen.onFirstReport = () => stopping.abort();
          const options = { ...slow, overwrite: true, signal: stopping.signal };
          await assert.rejects(convert(at('source'), at('target'), options), { code: 'cancelled' });
          assert.deepEqual([names(), read('target'), seen.running], [['source', 'target'], 'old', 0]);
        });

        it('says so when a thread dies', async () => {
          seen.onFirstReport = (worker) => worker.terminate();
          const { code, message } = await outcome(convert, slow);
          assert.deepEqual([code, seen.running], ['io', 0]);
          assert.match(message, /^Cannot write .*target: a thread/);
        });

        it('says so when the source shrinks', async () => {
          seen.onFirstReport = () => fs.truncateSync(at('source'), 2 * MIB);
          assert.equal((await outcome(convert, slow)).code, 'source-changed');
        });

        it('passes on what a progress callback throws', async () => {
          const onProgress = () => {
            if (seen.reports > 0) throw new Error('The callback failed.');
          };
          assert.equal((await outcome(convert, { ...slow, onProgress })).message, 'The callback failed.');
        });

        it('goes on without threads that cannot start', async () => {
          const { content } = await outcome(convert, threaded({ script: at('missing.js') }));
          assert.ok(content === expected && seen.started === 3);
        });

        it('starts none for a small file, or on one core', async () => {
          for (const options of [{}, threaded({ cores: 1 })])
            assert.ok((await outcome(convert, options)).content === expected && seen.started === 0);
        });
      });
    }

    it('takes over again after each flaw that the policy skips', async () => {
      put('source', `${text.slice(0, 2 * MIB)}*${text.slice(2 * MIB)}`);
      assert.ok((await outcome(decodeFile, { ...threaded(), policy: 'mime' })).content === bytes.toString('latin1'));
      assert.ok(seen.reached > text.length - MIB);
    });
  });

  describe('of the command line', () => {
    const SIZE = 130 * MIB;
    beforeEach(() => fs.truncateSync(put('source', seededBytes(MIB)), SIZE));

    itIf(onPosix)('append to standard output where the shell left it', async () => {
      const there = 'echo "data:;base64," > text; lens encode source -w 76 >> text';
      const { status, stderr } = await shell(`${there} && lens decode text > back && cmp source back`, at());
      assert.equal(status, 0, stderr);
    });

    itIf(onPosix)('name a write that fails, and leave nothing', async () => {
      const { status, stderr } = await shell('ulimit -f 20000; lens encode source -o target', at());
      assert.deepEqual([status, names()], [1, ['source']]);
      assert.match(stderr, /Cannot write target: it would be larger than a file may be/);
    });
  });
});
