const assert = require('node:assert/strict');
const { damageIn, isCutOff } = require('../../../src/content/cut-off');
const { Ending } = require('../../../src/content/ending');
const { explain } = require('../../../src/inline/explanation');
const { problemsOf } = require('../../../src/inline/problems');
const { findPayloads } = require('../../../src/locate/find');
const { stringSource } = require('../../../src/text/source');
const { dataUri, png, seededBytes } = require('../../samples');

const picture = png(6, 6, 'noise');
const flipped = (bytes, at) => Buffer.from(bytes).fill(bytes[at] ^ 0x10, at, at + 1);
const without = (at, count) => Buffer.concat([picture.subarray(0, at), picture.subarray(at + count)]);

function notesOf(bytes, size) {
  const ending = new Ending();
  for (let at = 0; at < bytes.length; at += size) ending.add(bytes.subarray(at, at + size));
  return ending.notes.map(({ code }) => code);
}

/** Whole, and streamed in pieces of several sizes. */
function assertJudged(bytes, wanted) {
  assert.deepEqual(
    [damageIn(bytes) !== undefined, isCutOff(bytes, 'png')],
    [wanted === 'damaged-image', wanted === 'no-end-mark'],
  );
  for (const size of [1, 7, 4096]) assert.deepEqual(notesOf(bytes, size), wanted ? [wanted] : []);
}

describe("a PNG's checksums", () => {
  it('find nothing in a sound one, whatever follows it', () => {
    assertJudged(picture);
    assertJudged(Buffer.concat([picture, seededBytes(3000)]));
  });

  it('show a change to any byte as damage', () => {
    for (let at = 8; at < picture.length; at++) assertJudged(flipped(picture, at), 'damaged-image');
  });

  it('show bytes that are lost in the middle as damage, and at the end as a cut', () => {
    for (const count of [3, 57])
      for (let at = 16; at + count <= picture.length - 12; at++) assertJudged(without(at, count), 'damaged-image');
    for (let length = 56; length < picture.length; length++) assertJudged(picture.subarray(0, length), 'no-end-mark');
  });

  it('are checked in the first 64 MiB, after which threads may take over', () => {
    const ending = new Ending();
    ending.add(Buffer.concat([picture.subarray(0, 33), Buffer.from('\x7f\0\0\0IDAT')]));
    const block = Buffer.alloc(2 ** 20);
    for (let count = 0; count < 63; count++) ending.add(block);
    assert.ok(ending.needsEveryByte);
    ending.add(block);
    assert.ok(!ending.needsEveryByte);
    ending.add(picture.subarray(-12));
    assert.deepEqual(ending.notes, []);
  });

  it('give a hover and a warning that name the chunk', async () => {
    const CASES = [
      [flipped(picture, 100), 'the checksum of the IDAT chunk at byte 33 does not match'],
      [without(100, 57), 'bytes are missing from the IDAT chunk at byte 33, or its length is wrong'],
    ];
    for (const [bytes, reason] of CASES) {
      const source = stringSource(`url(${dataUri(bytes)})`);
      const { value: found } = await findPayloads(source).next();
      assert.deepEqual(await problemsOf(source, found), [
        { code: 'damaged', message: `This PNG image is damaged: ${reason}.` },
      ]);
      const { remarks, facts } = await explain(source, found, { showsText: true, textLength: 100, now: 0 });
      assert.deepEqual([remarks.map(({ text }) => text), facts.length], [[`It is damaged: ${reason}.`], 2]);
    }
  });
});
