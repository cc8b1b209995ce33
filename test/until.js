const { setTimeout: sleep } = require('node:timers/promises');

/** These only end a hang, and must not time the work: suites share the cores, which makes a step five times slower. */
const LONGEST_WAIT_MS = 120_000;
const LONGEST_TEST_MS = 600_000;

/** Resolves to the first truthy value of `check`, and fails if none comes in time. */
async function until(check, what = String(check), timeout = LONGEST_WAIT_MS) {
  for (const deadline = Date.now() + timeout; Date.now() < deadline; await sleep(20)) {
    const value = await check();
    if (value) return value;
  }
  throw new Error(`Waited in vain for ${what}`);
}

module.exports = { LONGEST_TEST_MS, LONGEST_WAIT_MS, until };
