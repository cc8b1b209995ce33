// A short text is read whole before anything is decided. These tests put the boundaries where they can matter.
const assert = require('node:assert/strict');
const { Output } = require('../../../src/codec/output');
const { bodyReaderFor } = require('../../../src/formats/body-reader');
const { Scanner } = require('../../../src/locate/scanner');
const { LOOK_AHEAD } = require('../../../src/text/window');
const { textBetween } = require('../../../src/text/source');
const { payloadOf } = require('../../../src/locate/asked');
const { decoded, SAVED, sourceOf } = require('../../reading');
const { base64, png, seededBytes, wrapped } = require('../../samples');
const { DOCUMENTS, PASTED } = require('../../spellings');

const IMAGE = png(3, 3, 'noise');

describe('a body that is cut at any place', () => {
  for (const { name, spell } of [...PASTED, ...DOCUMENTS].filter(({ name }) => !name.includes('encoded word'))) {
    it(name, async () => {
      const text = spell(base64(IMAGE));
      const payload = await payloadOf(await sourceOf(text));
      const body = text.slice(payload.bodyStart, payload.bodyEnd);
      for (let cut = 0; cut <= body.length; cut++) {
        const output = new Output();
        const reader = bodyReaderFor(payload, { sample: body, complete: true }, {}, output);
        reader.write(body.slice(0, cut));
        reader.write(body.slice(cut));
        reader.end();
        assert.ok(IMAGE.equals(output.take()), `cut at ${cut}`);
      }
    });
  }
});

describe('a document across the end of what the finder holds, or of what it may decide on', () => {
  const FIRST_WINDOW = LOOK_AHEAD * 4;
  const filler = 'a.\n'.repeat(FIRST_WINDOW);

  function spansWith(lead, text) {
    const scanner = new Scanner({ origin: 0, from: 0, until: Infinity });
    const whole = `${filler.slice(-lead)}${text}\n--\n${filler.slice(0, LOOK_AHEAD)}`;
    const candidates = [whole.slice(0, FIRST_WINDOW), whole.slice(FIRST_WINDOW), undefined].flatMap((chunk) =>
      scanner.push(chunk),
    );
    return candidates.map(({ kind, start, end, digits }) => [kind, start - lead, end - lead, digits]).join(' ');
  }

  for (const { name, spell } of DOCUMENTS) {
    it(name, () => {
      const text = spell(base64(IMAGE));
      const expected = spansWith(3, text);
      assert.notEqual(expected, '');
      for (let cut = 0; cut <= text.length; cut += cut < 60 ? 1 : 9) {
        const edge = cut % 2 ? FIRST_WINDOW : FIRST_WINDOW - LOOK_AHEAD;
        assert.equal(spansWith(edge - cut, text), expected, `cut at ${cut}`);
      }
    });
  }
});

describe('a saved file', () => {
  const text = 'aß€😀\r\n'.repeat(3);

  for (const [name, save] of Object.entries(SAVED)) {
    it(`in ${name} reads the same wherever it is cut`, async () => {
      const bytes = save(`some words ${text}`);
      for (let cut = 1; cut < bytes.length; cut++) {
        const source = await sourceOf(bytes, [cut]);
        const read = await textBetween(source, 0, source.length);
        assert.equal(read.length, source.length);
        assert.equal(read.replace(/[\ufeff\uffff]/g, ''), `some words ${text}`);
      }
    });

    it(`in ${name} has an error far into it placed by characters`, async () => {
      const lines = wrapped(base64(seededBytes(150_000)), 76, '\r\n').split('\r\n');
      lines[2000] = `\u200b\xa0${lines[2000].slice(0, 10)}é${lines[2000].slice(11)}`;
      const { error } = await decoded(save(lines.join('\r\n')), { cuts: 4099 });
      assert.deepEqual([error.line, error.column], [2001, 13]);
      assert.match(error.message, /"é"/);
    });
  }
});
