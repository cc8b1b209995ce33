// Reads text as the product does, from sources that are cut into chunks wherever a test wants.
const { Base64Error } = require('../src/codec/errors');
const { collect } = require('../src/codec/chunks');
const { DecodeJob } = require('../src/pipeline/decode-job');
const { reveal } = require('../src/documents/reveal');
const { payloadAtCursor } = require('../src/locate/cursor');
const { findPayloads } = require('../src/locate/find');
const { PayloadIndex } = require('../src/locate/payload-index');
const { savedText } = require('../src/text/saved-text');

/** `cuts` is a chunk size, or a list of the offsets at which a chunk ends. */
async function* pieces(content, cuts, start = 0, end = Infinity) {
  const last = Math.min(end, content.length);
  for (let at = start; at < last;) {
    const cut = Array.isArray(cuts) ? cuts.find((offset) => offset > at) : at + cuts;
    const next = Math.min(last, cut ?? last);
    yield content.slice(at, next);
    at = next;
  }
}

/** A string is read as a document is, and bytes as a file is. */
async function sourceOf(content, cuts = 64 * 1024, fileName = undefined) {
  const read = (start, end) => pieces(content, cuts, start, end);
  const hints = { fileName };
  return typeof content === 'string'
    ? { hints, length: content.length, read }
    : savedText({ size: content.length, read }, hints);
}

async function outcomeOf(job) {
  try {
    const bytes = Buffer.from(await collect(job));
    return { bytes, notes: job.notes, layers: job.layers.map(({ name }) => name) };
  } catch (error) {
    if (!(error instanceof Base64Error)) throw error;
    const { code, message, offset, line, column } = error;
    return { error: { code, message, offset, line, column } };
  }
}

/** Gives `{ bytes, notes, layers }` or `{ error }`. */
async function decoded(content, { cuts, fileName, ...options } = {}) {
  return outcomeOf(new DecodeJob(await sourceOf(content, cuts, fileName), options));
}

/** Gives each payload that the finder reports, with the outcome of decoding it as its `content` or `error`. */
async function found(content, { cuts, fileName } = {}) {
  const source = await sourceOf(content, cuts, fileName);
  const payloads = [];
  for await (const payload of findPayloads(source)) {
    const { bytes, error, notes } = await outcomeOf(new DecodeJob(source, {}, payload));
    payloads.push({ ...payload, content: bytes, error, notes });
  }
  return payloads;
}

/** What a command finds at a cursor, by the editor's own code and index. */
function atCursor(source, offset) {
  const index = new PayloadIndex(source.length);
  const within = async (start, end) => {
    while (!index.within(start, end)) await index.search(source, end);
    return index.within(start, end);
  };
  return payloadAtCursor({ source, within, checkpointBefore: (at) => index.checkpointBefore(at) }, offset);
}

/** The decoded view. */
async function revealed(text, fileName) {
  let view = '';
  for await (const piece of reveal(await sourceOf(text, undefined, fileName))) view += piece;
  return view;
}

const utf16 = (text) => Buffer.from(text, 'utf16le');

/** The ways in which a file is saved. */
const SAVED = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': utf16,
  'UTF-16LE with a mark': (text) => utf16(`\ufeff${text}`),
  'UTF-16BE': (text) => utf16(text).swap16(),
  'UTF-16BE with a mark': (text) => utf16(`\ufeff${text}`).swap16(),
};

module.exports = { atCursor, decoded, found, revealed, SAVED, sourceOf };
