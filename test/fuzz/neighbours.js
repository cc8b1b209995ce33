// Plants several values among neighbours. Each has to be found alone, and neither a view nor a write may touch another.
const assert = require('node:assert/strict');
const { replacePayload } = require('../../src');
const { atCursor, found, revealed, SAVED, sourceOf } = require('../reading');
const { base64, png, wrapped } = require('../samples');
const { WRITERS } = require('../spellings/neighbours');

const NAMES = 'API_KEY S3BUCKET dbPassword signing_key KEY Word done OAUTH2_CLIENT_ID sessionSecretForTheShop'.split(
  ' ',
);
const WORDS = `quay ledger "north" it's a\\b <b> & =1+2 $x #1 ; , : é 世界 \t \n */ ) \` - {}`.split(' ');

/** Half of them need no padding, since only those can run into a neighbour. */
function contentFor(random) {
  if (random.oneIn(4)) return png(3 + random.below(6), 3 + random.below(6), () => [random.below(256), 0, 0, 255]);
  const words = Array.from({ length: 8 + random.below(40) }, () => random.pick(WORDS));
  const text = Buffer.from(`Note ${random.below(1e6)} of the day: ${words.join(' ')}.`);
  return random.oneIn(2) ? text : Buffer.concat([text, Buffer.from('..').subarray(0, (3 - (text.length % 3)) % 3)]);
}

function leavesOf(data) {
  return typeof data === 'object' && data ? ['(', ...Object.entries(data).flat().flatMap(leavesOf), ')'] : [data];
}

/** The real parser has to see the same structure, with at most `count` strings changed. */
function assertSameBut(count, parse, before, after, what) {
  const [old, fresh] = [before, after].map((text) => leavesOf(parse(text)));
  assert.equal(fresh.length, old.length, `${what} changed the structure`);
  assert.ok(old.filter((leaf, at) => leaf !== fresh[at]).length <= count, `${what} changed a neighbour`);
}

async function holdsApart(random, writer, show) {
  const { file: fileName, parse } = writer;
  const contents = Array.from({ length: writer.count ?? 2 + random.below(3) }, () => contentFor(random));
  const width = writer.isFixed ? 76 : random.pick([32, 60, 64, 76]);
  const values = contents.map(base64).map((digits) => ({ digits, lines: wrapped(digits, width).split('\n') }));
  const names = [];
  const name = () => {
    const picked = random.pick(NAMES);
    names.push(names.includes(picked) ? `${picked}${names.length}` : picked);
    return names.at(-1);
  };
  const text = show(writer.write({ values, name }).replaceAll('\n', random.pick(['\n', '\r\n'])), writer.name);

  const contentsIn = async (input, options) =>
    (await found(input, options)).map(({ content, error }) => error ?? content);
  const file = random.pick(Object.values(SAVED))(text);
  assert.deepEqual(await contentsIn(file, { fileName, cuts: random.cuts(file.length) }), contents, 'file');
  if (!writer.needsName) assert.deepEqual(await contentsIn(text), contents, 'pipe');

  const place = random.below(contents.length);
  const { start, end, bodyStart, bodyEnd } = (await found(text, { fileName }))[place];
  const at = bodyStart + random.below(bodyEnd - bodyStart);
  const pointed = await atCursor(await sourceOf(text, undefined, fileName), at);
  assert.deepEqual([pointed?.start, pointed?.end], [start, end], 'cursor');

  const view = await revealed(text, fileName);
  for (const each of names) assert.ok(view.includes(each), `the view lost ${each}`);
  if (parse) assertSameBut(contents.length, parse, text, view, 'the view');

  const other = contentFor(random);
  const writing = replacePayload(text, { at, fileName }, other);
  if (writer.isFixed && values[place].lines.length > 1) return assert.rejects(writing, { code: 'read-only' });
  const written = await writing;
  assert.deepEqual(await contentsIn(written, { fileName }), contents.with(place, other), 'written');
  assert.ok(written.startsWith(text.slice(0, start)) && written.endsWith(text.slice(end)), 'the write went too far');
  if (parse) assertSameBut(1, parse, text, written, 'the write');
}

const keepsNeighboursApart = (random, show) => holdsApart(random, random.pick(WRITERS), show);

module.exports = { holdsApart, keepsNeighboursApart };
