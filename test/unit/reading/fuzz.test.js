const assert = require('node:assert/strict');
const { CHECK_NAMES, runCase } = require('../../fuzz/checks');

describe('a short run of the fuzzer', () => {
  for (const name of CHECK_NAMES) {
    it(name, async () => {
      for (let seed = 1; seed <= 40; seed++) {
        const failure = await runCase(name, seed);
        assert.ok(!failure, `With seed ${seed}: ${failure?.error.stack}`);
      }
    });
  }

  it('reads ragged lines in quotes, of which one spells a word', async () => {
    for (const seed of [508481348, 261378979, 261378999, 261386961, 938720614])
      assert.equal(await runCase('everyRoadAgrees', seed), undefined);
  });

  it('reads a block comment whose first line is very long', async () =>
    assert.equal(await runCase('everyRoadAgrees', 840283004), undefined));

  it('compares long lines alike in any chunks, where an escape parts them', async () =>
    assert.equal(await runCase('ignoresChunkBoundaries', 840305628), undefined));

  it('leaves out a title above narrow lines', async () =>
    assert.equal(await runCase('everyRoadAgrees', 261393930), undefined));

  it('takes no indented line that ends with "+" for a cell of psql', async () =>
    assert.equal(await runCase('everyRoadAgrees', 261382425), undefined));

  it('sees an ellipsis that a space cuts', async () => {
    for (const seed of [840283940, 938744821]) assert.equal(await runCase('neverMisreadsDamage', seed), undefined);
  });
});
