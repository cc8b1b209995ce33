const { followsTheRules } = require('./decoder');
const { findsWhatWasPlanted, ignoresChunkBoundaries } = require('./finder');
const { keepsNeighboursApart } = require('./neighbours');
const { everyRoadAgrees } = require('./roads');
const { Random } = require('./random');
const { neverMisreadsDamage, readsEverySpelling, restoresPlusOrRefuses } = require('./unwrapping');

const CHECKS = {
  followsTheRules,
  readsEverySpelling,
  neverMisreadsDamage,
  restoresPlusOrRefuses,
  findsWhatWasPlanted,
  ignoresChunkBoundaries,
  everyRoadAgrees,
  keepsNeighboursApart,
};

/** The seed alone makes the case. Gives nothing where it holds, and else the error and the input. */
async function runCase(name, seed) {
  let shown;
  const show = (input, spelling) => (shown = { input, spelling }).input;
  try {
    await CHECKS[name](new Random(Math.imul(seed, 0x2c1b3c6d)), show);
    return undefined;
  } catch (error) {
    return { ...shown, error };
  }
}

module.exports = { CHECK_NAMES: Object.keys(CHECKS), runCase };
