const assert = require('node:assert/strict');
const { decoded, found, SAVED } = require('../../reading');
const { base64, png, seededBytes } = require('../../samples');
const { DOCUMENTS, PASTED } = require('../../spellings');

/** Its Base64 has "+", "/" and padding, and several lines at every usual width. */
const IMAGE = png(5, 5, 'noise');
const TEXT = base64(IMAGE);
/** One for each kind of padding, with last lines of many lengths. */
const CONTENTS = Array.from({ length: 12 }, (_, index) => seededBytes(226 + index, index));

function placeOf(text, offset) {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return { offset, line: lines.length, column: lines.at(-1).length + 1 };
}

describe('every spelling', () => {
  it('is tried on Base64 that has each character which gets escaped', () =>
    assert.match(TEXT, /^(?=.*\+)(?=.*\/).*=$/));

  for (const { name, spell } of [...PASTED, ...DOCUMENTS]) {
    describe(name, () => {
      it('decodes however it is padded or saved', async () => {
        const saves = Object.values(SAVED);
        for (const [index, content] of CONTENTS.entries()) {
          const { bytes, error } = await decoded(saves[index % saves.length](spell(base64(content))));
          assert.deepEqual(error ?? bytes, content);
        }
      });

      // The readers hold back 512 characters at a chunk's end, so only a longer text makes them act on a cut.
      it('decodes with a chunk boundary after every byte', async () => {
        const content = Buffer.concat([seededBytes(600), IMAGE]);
        const { bytes, error } = await decoded(Buffer.from(spell(base64(content))), { cuts: 1 });
        assert.deepEqual(error ?? bytes, content);
      });

      if (name.includes('percent-encoded bytes')) return;
      it('places a foreign character in the text as it was given', async () => {
        const text = spell(`${TEXT.slice(0, 150)}@${TEXT.slice(151)}`);
        const offset = Math.max(text.lastIndexOf('@', text.length - 9), text.indexOf('%40'), text.indexOf('%2540'));
        const { error } = await decoded(text, { cuts: 7 });
        assert.deepEqual(error, { ...error, code: 'invalid-character', ...placeOf(text, offset) });
      });
    });
  }
});

describe('the finder, on every kind of document', () => {
  for (const { name, group, spell } of DOCUMENTS) {
    it(`${name}: gives the kind, type, size and content`, async () => {
      const payloads = await found(Buffer.from(spell(TEXT)), { cuts: 1 });
      const facts = payloads.map(({ kind, mediaType, bytes, damaged, content }) => [
        kind,
        mediaType.mime,
        bytes,
        damaged,
        content,
      ]);
      assert.deepEqual(facts, [[group, 'image/png', IMAGE.length, false, IMAGE]]);
    });
  }
});
