// Lays known bytes out in a container, and expects them by every road, and again after writing other bytes back.
const assert = require('node:assert/strict');
const { Readable } = require('node:stream');
const { collect } = require('../../src/codec/chunks');
const { textOfInput } = require('../../src/io/input-text');
const { checkWrite, spliced } = require('../../src/pipeline/check-write');
const { DecodeJob } = require('../../src/pipeline/decode-job');
const { takeApart } = require('../../src/pipeline/parts');
const { rewrap } = require('../../src/pipeline/rewrap');
const { PipeInput } = require('../../src/platform/disk/pipe-source');
const { atCursor, decoded, found, SAVED, sourceOf } = require('../reading');
const { base64, wrapped } = require('../samples');
const { CONTAINERS } = require('../spellings/containers');

const WIDTHS = [16, 19, 37, 60, 64, 75, 76, 78, 120, 256, 257, 998, 2500];

function laidOut(random, { write }, content = random.content()) {
  const digits = base64(content);
  const width = random.pick(WIDTHS);
  const lineEnd = random.pick(['\n', '\n', '\r\n', '\r\r\n']);
  const text = write({ digits, lines: wrapped(digits, width).split('\n'), width, random }).replaceAll('\n', lineEnd);
  return { content, text, lineEnd };
}

function expect(road, { bytes, error }, content) {
  assert.equal(error, undefined, `${road}: ${error?.message}`);
  assert.ok(bytes.equals(content), `${road}: ${bytes.length} bytes for ${content.length}`);
}

async function expectFound(road, input, content, cuts) {
  const payloads = await found(input, { cuts });
  assert.equal(payloads.length, 1, `${road}: ${payloads.length} payloads`);
  expect(road, { bytes: payloads[0].content, error: payloads[0].error }, content);
  assert.equal(payloads[0].bytes, content.length, `${road}: its size`);
  return payloads[0];
}

async function throughPipe(bytes) {
  const input = await PipeInput.open(Readable.from([bytes]), 'the pipe');
  const text = await textOfInput(input, {}, {});
  return { bytes: Buffer.from(await collect(new DecodeJob(text)).finally(() => input.close())) };
}

async function holdsOnEveryRoad(random, container, show) {
  const { content, text, lineEnd } = laidOut(random, container);
  const file = random.pick(Object.values(SAVED))(show(text, container.name));
  expect('file', await decoded(file, { cuts: random.cuts(file.length) }), content);
  expect('pipe', await throughPipe(file), content);
  expect('whole document', await decoded(text), content);
  await expectFound('extract', file, content, random.cuts(file.length));
  const payload = await expectFound('scan', text, content);

  const source = await sourceOf(text);
  const pointed = payload.bodyStart + random.below(payload.bodyEnd - payload.bodyStart);
  const { start, end } = (await atCursor(source, pointed)) ?? {};
  assert.deepEqual([start, end], [payload.start, payload.end], 'cursor');

  const other = random.content();
  const [before, after] = [text.slice(0, payload.start), text.slice(payload.end)];
  const written = await rewrap(await takeApart(source, payload, { depth: 0 }), other, { before, after, lineEnd });
  await checkWrite(source, spliced(source, payload, written.text), payload, written);
  await expectFound('written back', show(before + written.text + after, container.name), other);
}

const everyRoadAgrees = (random, show) => holdsOnEveryRoad(random, random.pick(CONTAINERS), show);

module.exports = { everyRoadAgrees, holdsOnEveryRoad, laidOut };
