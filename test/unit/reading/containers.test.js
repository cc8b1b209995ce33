const assert = require('node:assert/strict');
const { Random } = require('../../fuzz/random');
const { holdsOnEveryRoad, laidOut } = require('../../fuzz/roads');
const { decoded, found } = require('../../reading');
const { CONTAINERS } = require('../../spellings/containers');

for (const [place, container] of CONTAINERS.entries()) {
  describe(`known bytes in ${container.name}`, () => {
    it('come back by every road, and again after other bytes were written', async () => {
      for (let seed = 1; seed <= 4; seed++) {
        await holdsOnEveryRoad(new Random(place * 1000 + seed), container, (text) => text);
      }
    });

    it('come back with a chunk boundary after every character', async () => {
      const random = new Random(place + 1);
      const { content, text } = laidOut(random, container);
      for (const input of [text, Buffer.from(text)]) {
        assert.deepEqual((await decoded(input, { cuts: 1 })).bytes, content);
        assert.deepEqual(
          (await found(input, { cuts: 1 })).map((payload) => payload.content),
          [content],
        );
      }
    });
  });
}
