const assert = require('node:assert/strict');
const fc = require('fast-check');
const { assemble } = require('../../../scripts/assemble');
const { memorySource } = require('../../../src/codec/chunks');
const { isJson } = require('../../../src/content/json-syntax');
const { FORMATS } = require('../../../src/formats');
const { Markers } = require('../../../src/locate/markers');
const { Sieve } = require('../../../src/locate/sieve');
const { wordShare } = require('../../../src/text/evidence');
const { CODES, LIST, plainKernel, PLANE_SIZE, PLANES, textKernel, UNITS } = require('../../../src/text/kernel');
const { KERNEL_CODE } = require('../../../src/text/kernel-code');
const { savedText } = require('../../../src/text/saved-text');
const { textBetween } = require('../../../src/text/source');
const { Window } = require('../../../src/text/window');
const { base64, seededBytes } = require('../../samples');

const holds = (numRuns, ...property) => fc.assert(fc.asyncProperty(...property), { seed: 64, numRuns });

const pieces = fc.oneof(
  fc.constantFrom(...FORMATS.flatMap(({ marker }) => marker?.starts ?? [])),
  fc.constantFrom('data:image/png;base64,', '-----BEGIN X', '——BEGIN X', '=?utf-8?B?', 'BASIC abcd', '\ndn:: YQ==\n'),
  fc.constantFrom('getElementsByTagName', 'a_b', ' ', '\n', '"', 'Ł', '\u4e41', '\uffff', ' '.repeat(8000)),
  fc.nat(300).map((size) => base64(seededBytes(size, size))),
  fc.string({ unit: 'binary', maxLength: 3 }),
);
const texts = fc.array(pieces, { maxLength: 60, size: 'max' }).map((all) => all.join(''));

function sifted(text) {
  const window = Object.assign(new Window(0, 0), { text, ended: true });
  const sieve = new Sieve(new Markers(FORMATS));
  sieve.reach(window, text.length);
  return { window, sieve };
}

describe('the text kernel', () => {
  it('runs the code that its source assembles to', async () => {
    assert.deepEqual(KERNEL_CODE, await assemble('text'), 'Run "npm run assemble".');
  });

  it('classifies and finds starts as its plain twin does', () =>
    holds(200, texts, async (text) => {
      const units = Buffer.from(text.replaceAll('  ', '').padEnd(1024).slice(0, 1024), 'utf16le');
      const [vector, plain] = [textKernel(), plainKernel()].map(({ memory, classify, findStarts }) => {
        memory.set(new Markers(FORMATS).table);
        memory.set(units, UNITS);
        classify(UNITS, UNITS + units.length, CODES, PLANES, PLANE_SIZE);
        const planes = [0, 1, 2].map((plane) => memory.slice(PLANES + plane * PLANE_SIZE).slice(0, 128));
        return [memory.slice(CODES, CODES + 1024), planes, memory.slice(LIST, findStarts(CODES, CODES + 1024, LIST))];
      });
      assert.deepEqual(vector, plain);
    }));

  it('reads UTF-8 with its offsets, and any other byte as one character', () => {
    const characters = fc.constantFrom(...'aé\x80\u07ff\u0800中\ufffe').map((text) => [Buffer.from(text), text]);
    const strays = fc.constantFrom([0xe9, 0x20], [0xc1, 0xbf], [0xe0, 0xa0, 0x20], [0x20, 0xbf], [0xff]);
    const odd = fc.oneof(
      strays.map((bytes) => [Buffer.from(bytes), String.fromCharCode(...bytes)]),
      fc.constantFrom(
        [Buffer.from('😀'), '😀'],
        [Buffer.from('\uffff'), '\ufffd'],
        [Buffer.of(0xe0, 0x81, 0xbf), 'à\x81¿'],
      ),
    );
    const some = fc.array(characters, { maxLength: 30 });
    return holds(500, some, fc.array(odd, { maxLength: 1 }), some, async (...parts) => {
      const all = [[Buffer.from('plain'), 'plain'], ...parts.flat()];
      const source = await savedText(memorySource(Buffer.concat(all.map(([bytes]) => bytes))));
      const expected = all.map(([bytes, text]) => text.padEnd(bytes.length, '\uffff')).join('');
      assert.equal(await textBetween(source, 0, source.length), expected);
    });
  });
});

describe('a window', () => {
  it('measures a run of digits from any place, as a pattern does', () =>
    holds(200, texts, fc.nat(9000), fc.array(fc.nat()), async (start, size, places) => {
      const text = start + base64(seededBytes(size));
      const window = Object.assign(new Window(7, 7), { ended: true });
      window.push(text);
      window.need(text.length + 1).next();
      for (const place of places.map((each) => 7 + (each % (text.length + 1))))
        assert.equal(window.digitsAt(place), window.lengthOf(/[\w+/-]*/y, place));
    }));
});

describe('the sieve', () => {
  it('gives every place where a marker matches', () => {
    const patterns = FORMATS.flatMap(({ marker }) => (marker ? `(?:${marker.pattern.source})` : []));
    const anyMarker = new RegExp(`(?=${patterns.join('|')})`, 'gi');
    return holds(300, texts, async (text) => {
      const { window, sieve } = sifted(text);
      const places = [];
      for (let at = -1; (at = sieve.markers.next(window, at + 1)) < Infinity;) places.push(at);
      assert.deepEqual(
        places,
        [...text.matchAll(anyMarker)].map(({ index }) => index),
      );
    });
  });

  it('lists only whole runs, with their share of words, and every long one', () =>
    holds(300, texts, async (text) => {
      const runs = new Map([...text.matchAll(/[\w+/-]{16,}/g)].map(({ 0: run, index }) => [index, run]));
      for (const { place, share } of sifted(text).sieve.runs.listed) {
        const run = runs.get(place);
        if (run.length <= 256) assert.equal(share, wordShare(run));
        runs.delete(place);
      }
      assert.ok([...runs.values()].every(({ length }) => length < 256));
    }));
});

describe('telling JSON', () => {
  it('agrees with parsing it, also after one change', () => {
    const values = fc.oneof(fc.string(), fc.double(), fc.integer(), fc.boolean(), fc.constant(null));
    const changes = fc.constantFrom('', ...'0.,:"\\\n }-e');
    return holds(1000, fc.dictionary(fc.string(), values), fc.nat(), changes, async (object, place, change) => {
      const whole = JSON.stringify(object);
      const text = whole.slice(0, place % whole.length) + change + whole.slice(place % whole.length);
      const parses = await Promise.resolve(text)
        .then(JSON.parse)
        .then(
          () => true,
          () => false,
        );
      assert.equal(isJson(text), parses);
    });
  });
});
