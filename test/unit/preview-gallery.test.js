const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { gzipSync } = require('node:zlib');
const { extractPayloads } = require('../../src/io/extract');
const { stringSource } = require('../../src/text/source');
const { base64, dataUri, png } = require('../samples');
const { readingOf, tilesFor } = require('./preview-reading');

const line = (user) => `INFO body=${base64(`{"user":"${user}","action":"login"}`)}\n`;
const log = (users) => users.split(' ').map(line).join('');

describe('a gallery’s filter', () => {
  const certificate = fs.readFileSync(path.join(__dirname, '../../examples/certificate.pem'), 'utf8');
  const text = [
    line('ann').trim(),
    `logo: ${dataUri(png(8))}`,
    `note="${base64('The kettle\n    is on, and the tea is ready.')}"`,
    `story="${base64(gzipSync(`Once upon\na time. ${'And so on. '.repeat(9000)}The (happy) end.`))}"`,
    `"data:text/plain;base64,${base64('A few more words, cut')}A"`,
    certificate,
  ].join('\n');

  it('finds the words that a row shows', async () => {
    const reading = await readingOf(text);
    const all = await tilesFor(reading, '');
    for (const [query, items] of [
      ['json', [0]],
      ['PNG image', [1]],
      ['LOGO', [1]],
      ['kettle is', [2]],
      ['upon a time', [3]],
      ['damaged', [4]],
      ['data URI', [4]],
      ['X.509', [5]],
      ['shop.example.com', [5]],
      ['line 3', [2]],
      [`${png(8).length} bytes`, [1]],
      ['bytes', []],
    ]) {
      const found = (await tilesFor(reading, query)).map(({ item }) => item);
      assert.deepEqual(found, items, query);
    }
    assert.equal((await tilesFor(reading, 'json'))[0].excerpt, all[0].excerpt);
  });

  it('does not call an encrypted token damaged', async () => {
    const header = Buffer.from('{"alg":"dir","enc":"A128GCM"}').toString('base64url');
    const token = `${header}..${'iv'.repeat(8)}.${'text'.repeat(8)}.${'t'.repeat(22)}`;
    const reading = await readingOf(`a ${token}\nb ${token}\n`);
    assert.deepEqual(
      (await tilesFor(reading, '')).map(({ damaged }) => damaged),
      [false, false],
    );
    assert.deepEqual(await tilesFor(reading, 'damaged'), []);
  });

  it('shows where it matches, however far in', async () => {
    const [{ excerpt }] = await tilesFor(await readingOf(text), '(happy)');
    assert.match(excerpt, /^….*so on\. The \(happy\) end\.$/);
  });

  it('leaves Save All the payloads that it lists', async () => {
    const reading = await readingOf(text);
    const folder = { create: async () => undefined, has: async () => false, write: async () => 0 };
    for (const query of ['', 'e', 'json', 'kettle is', 'upon a time', 'damaged', 'shop.example', 'line 2', 'absent']) {
      const listed = (await tilesFor(reading, query)).map(({ line }) => line);
      const saved = [];
      for await (const { place } of extractPayloads(stringSource(text), folder, { isWanted: reading.gallery.wanted() }))
        saved.push(place.line);
      assert.deepEqual(saved, listed, query);
    }
  });

  it('decides which payloads are next and previous', async () => {
    const among = async (item, filter) => {
      const { previous, place, next, count } = (
        await readingOf(log('eve ann eve bob eve'), { item, filter })
      ).describe().among;
      return [previous, place, next, count];
    };
    assert.deepEqual(await among(0, 'eve'), [undefined, 0, 2, 3]);
    assert.deepEqual(await among(2, 'eve'), [0, 1, 4, 3]);
    assert.deepEqual(await among(4, 'eve'), [2, 2, undefined, 3]);
    assert.deepEqual(await among(3, 'eve'), [2, undefined, 4, 3]);
    assert.deepEqual(await among(4, undefined), [3, 4, undefined, 5]);
  });
});

describe('a gallery’s open payload', () => {
  for (const [change, before, item, after, expected] of [
    ['a line is appended', 'ann bob eve', 1, 'ann bob eve joe', 1],
    ['the same line is appended', 'bob bob bob', 1, 'bob bob bob bob', 1],
    ['a line is put above', 'ann bob eve', 1, 'jo ann bob eve', 2],
    ['the log rolls on', 'ann bob eve', 1, 'bob eve joe', 0],
    ['it is edited', 'ann bob eve', 1, 'ann robert eve', 1],
    ['it rolls out of the log', 'ann bob eve', 0, 'bob eve joe', undefined],
    ['it is deleted', 'ann bob eve', 1, 'ann eve', undefined],
  ]) {
    it(`${expected === undefined ? 'closes' : 'stays open'} when ${change}`, async () => {
      const reading = await readingOf(log(after), { item }, await readingOf(log(before)));
      assert.equal(reading.describe().among?.item, expected);
    });
  }
});
