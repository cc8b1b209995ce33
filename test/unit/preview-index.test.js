const assert = require('node:assert/strict');
const { gzipSync } = require('node:zlib');
const fc = require('fast-check');
const { memorySource } = require('../../src/codec/chunks');
const { savedText } = require('../../src/text/saved-text');
const { stringSource } = require('../../src/text/source');
const { payloadOf } = require('../../src/locate/asked');
const { Inspection } = require('../../src/preview/inspection');
const { LayeredPayload } = require('../../src/preview/layered-payload');
const { base64, seededBytes, wrapped } = require('../samples');
const { until } = require('../until');

const MIB = 1024 * 1024;
const content = seededBytes(5 * MIB + 1);
const encoded = base64(content);

/** Cuts text into lines of changing lengths, with changing ends. */
function irregular(text, ends = ['\n', '\r\n', '\n\n', '\r', '\n  ']) {
  const noise = seededBytes(65_536, 7);
  let result = '';
  for (let at = 0, line = 0; at < text.length; line++) {
    const length = line % 997 === 0 ? 150_001 : 1 + noise[line % noise.length];
    result += text.slice(at, (at += length)) + ends[line % ends.length];
  }
  return result;
}

function counting(source) {
  const counted = {
    ...source,
    count: 0,
    async *read(start, end) {
      for await (const text of source.read(start, end)) {
        counted.count += text.length;
        yield text;
      }
    },
  };
  return counted;
}

async function inspect(source, { stage, signal = new AbortController().signal, onProgress = () => {} } = {}) {
  const layered = await LayeredPayload.open(source, await payloadOf(source), {}, signal);
  const inspection = new Inspection(layered, signal, { onProgress, onFailure: () => {} });
  inspection.choose(stage);
  return inspection;
}

async function indexOf(source, stage) {
  const { index } = await inspect(source, { stage });
  await until(() => index.done);
  return index;
}

async function assertReadsAnywhere(index, expected, numRuns = 25) {
  assert.equal(index.size, expected.length);
  const assertRead = async (start, length) =>
    assert.ok(expected.subarray(start, start + length).equals(await index.read(start, length)), `at ${start}`);
  const anywhere = fc.asyncProperty(fc.noBias(fc.nat(expected.length)), fc.nat(70_000), assertRead);
  await fc.assert(anywhere, { seed: 6, numRuns, endOnFailure: true });
  // Backwards and overlapping, so that every mark is both started from and read across.
  for (let start = expected.length + 1; start > 0; start -= MIB / 2) await assertRead(start - 1, MIB / 2 + 9);
  await assertRead(0, 16);
}

describe('the preview’s sparse index', () => {
  const spellings = {
    'one line': () => encoded,
    'irregular lines': () => irregular(encoded),
    'a JSON string with escapes': () => `"${wrapped(encoded, 76, '\\n').replaceAll('/', '\\/')}"`,
    'the URL alphabet without padding': () => irregular(content.toString('base64url'), ['\n']),
    'padded blocks joined together': () =>
      Array.from({ length: 53 }, (_, at) => base64(content.subarray(at * 100_000, (at + 1) * 100_000))).join('\n'),
  };
  for (const [name, spell] of Object.entries(spellings)) {
    it(`reads any offset of ${name}`, async () => assertReadsAnywhere(await indexOf(stringSource(spell())), content));
  }

  it('reads any offset of a file saved as UTF-16', async () => {
    const source = await savedText(memorySource(Buffer.from(`\ufeff${irregular(encoded)}`, 'utf16le')));
    await assertReadsAnywhere(await indexOf(source), content, 10);
  });

  it('reads any offset of a percent-encoded data URI', async () => {
    const text = Array.from({ length: 60_000 }, (_, at) => `row_${at}_of_the_long_table_is_é`).join('\n');
    const source = stringSource(`data:text/plain,${encodeURIComponent(text)}`);
    await assertReadsAnywhere(await indexOf(source), Buffer.from(text), 5);
  });

  it('reads any offset of each layer', async () => {
    const packed = gzipSync(content, { level: 1 });
    const source = stringSource(wrapped(base64(packed), 76));
    await assertReadsAnywhere(await indexOf(source), content, 5);
    await assertReadsAnywhere(await indexOf(source, 0), packed, 5);
  });

  it('reads up to a flaw, and keeps its place', async () => {
    const index = await indexOf(stringSource(`${encoded.slice(0, 6_000_000)}*${encoded.slice(6_000_001)}`));
    assert.deepEqual([index.flaw.code, index.flaw.offset], ['invalid-character', 6_000_000]);
    await assertReadsAnywhere(index, content.subarray(0, 4_500_000), 5);
  });

  it('answers reads that are made at once', async () => {
    const index = await indexOf(stringSource(irregular(encoded)));
    const starts = [4 * MIB, 3, 2 * MIB, 2 * MIB + 100, 2 * MIB + 50];
    const pages = await Promise.all(starts.map((start) => index.read(start, 100)));
    assert.deepEqual(
      pages.map(base64),
      starts.map((start) => base64(content.subarray(start, start + 100))),
    );
  });

  it('decodes only the neighbourhood of a late offset', async () => {
    const source = counting(stringSource(encoded));
    const index = await indexOf(source);
    source.count = 0;
    await index.read(4.5 * MIB, 16);
    assert.ok(source.count < 2 * MIB, `It read ${source.count} characters.`);
  });

  it('stops reading when it is told to', async () => {
    const source = counting({ ...stringSource(encoded.slice(0, 4 * MIB).repeat(10)), isSaved: true });
    const stopping = new AbortController();
    const inspection = await inspect(source, { signal: stopping.signal, onProgress: () => stopping.abort() });
    await assert.rejects(inspection.decoded, { code: 'cancelled' });
    assert.ok(source.count < source.length / 3, `It read ${source.count} characters.`);
  });

  it('unpacks eight layers, and names the limit at the ninth', async () => {
    const nested = (depth) => (depth === 0 ? Buffer.from('core') : gzipSync(nested(depth - 1)));
    const [eight, nine] = await Promise.all([8, 9].map((depth) => inspect(stringSource(base64(nested(depth))))));
    assert.equal(Buffer.from(await eight.index.read(0, 9)).toString(), 'core');
    assert.deepEqual(eight.describe().notes, []);
    assert.match(nine.describe().notes.at(-1).message, /limit of 8 layers/);
  });
});
