const assert = require('node:assert/strict');
const { validityOf } = require('../../../src/content/times');

const DAY = 86_400_000;

describe('the time that is left', () => {
  it('is counted in days up to two years, and to the nearest unit', () => {
    const left = (days) => validityOf(undefined, days * DAY, 5000).text;
    assert.deepEqual([1, 30, 90, 398, 3650, -90].map(left), [
      'Expires in 24 hours.',
      'Expires in 30 days.',
      'Expires in 90 days.',
      'Expires in 398 days.',
      'Expires in 10 years.',
      'Expired 90 days ago.',
    ]);
  });
});
