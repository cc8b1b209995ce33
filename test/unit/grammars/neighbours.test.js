const { holdsApart } = require('../../fuzz/neighbours');
const { Random } = require('../../fuzz/random');
const { WRITERS } = require('../../spellings/neighbours');

describe('several values among neighbours are found, shown and written one by one', () => {
  for (const [place, writer] of WRITERS.entries()) {
    it(`in ${writer.name}`, async () => {
      for (let seed = 1; seed <= 8; seed++) await holdsApart(new Random(place * 1000 + seed), writer, (text) => text);
    });
  }
});
