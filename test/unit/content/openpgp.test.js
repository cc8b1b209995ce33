// The expected values are those that the programs which made the samples give.
const assert = require('node:assert/strict');
const { inspect } = require('../../../dist');
const { linesOf } = require('./content-samples');
const SAMPLES = require('./openpgp-samples');

const bytesOf = (armor) => Buffer.from(armor.replace(/^[-=].*/gm, ''), 'base64');

/** As armor and as bytes, which have to agree. */
async function shown(armor, names) {
  const [text, bytes] = await Promise.all([Buffer.from(armor), bytesOf(armor)].map((each) => inspect(each)));
  assert.deepEqual([text.title, text.fields], [bytes.title, bytes.fields]);
  return linesOf(bytes.fields)
    .filter((line) => names.test(line))
    .map((line) => line.replace(/\d+ years/, 'N years'));
}

describe('OpenPGP', () => {
  const STATE = /Valid until|Status|user ID/i;

  it('says that a key has expired, and its subkey with it', async () => {
    const state = ['Valid until: 2020-12-31 00:00:00 UTC', 'Status: Expired N years ago.'];
    const subkey = state.map((line) => `Subkey/${line}`);
    assert.deepEqual(await shown(SAMPLES.expired, STATE), [...state, 'User ID: old@a.test', ...subkey]);
  });

  it('says that a key is revoked, and names the certificate that does it', async () => {
    const status = 'Status: Revoked on 2026-12-24 22:46:39 UTC.';
    assert.deepEqual(await shown(SAMPLES.revoked, /Status/), [status, `Subkey/${status}`]);
    assert.equal((await inspect(bytesOf(SAMPLES.revocation))).title, 'OpenPGP revocation certificate');
  });

  it("does not take another key's revocation for a key's own", async () => {
    const key = bytesOf(SAMPLES.prolonged);
    const end = 2 + key[1];
    const { fields } = await inspect(
      Buffer.concat([key.subarray(0, end), bytesOf(SAMPLES.revocation), key.subarray(end)]),
    );
    assert.deepEqual(fields, (await inspect(key)).fields);
  });

  it('goes by the newest signature of each user ID and subkey', async () => {
    assert.deepEqual(await shown(SAMPLES.prolonged, STATE), [
      'Valid until: 2090-01-01 00:00:00 UTC',
      'Status: Expires in N years.',
      'User ID: long@a.test',
      'Revoked user ID: gone@a.test',
      'Subkey/Status: Revoked on 2020-01-06 00:00:00 UTC.',
      'Subkey/Valid until: 2020-02-02 00:00:00 UTC',
      'Subkey/Status: Expired N years ago.',
    ]);
  });

  it("takes a key's ID from the end of its fingerprint, and in version 6 from the start", async () => {
    assert.deepEqual(await shown(SAMPLES.expired, /^Key ID/), ['Key ID: 4E2504703E395E0C']);
    assert.deepEqual(await shown(SAMPLES.version6, /^Valid until|Key ID/), [
      'Valid until: 2027-03-24 22:46:41 UTC',
      'Key ID: 935B8777218D6417',
      'Subkey/Key ID: 22A4F26521308A2A',
    ]);
    assert.deepEqual(await shown(SAMPLES.toVersion6, /./), [
      'Encrypted to: 22A4F26521308A2A28AD1BA72AAE8F12574697E85AAECBB6F8D7402B6E8FA6BB',
    ]);
  });

  it('says that a key is cut off, and then nothing of when it expires', async () => {
    for (const key of [SAMPLES.expired, SAMPLES.version6].map(bytesOf)) {
      for (const length of [20, 100, key.length - 1]) {
        const { title, fields } = await inspect(key.subarray(0, length));
        assert.deepEqual([title, fields[0].value], ['OpenPGP public key', 'It is cut off: its end is missing.']);
        assert.doesNotMatch(linesOf(fields).join(), /Status/);
      }
    }
  });

  it('knows a private key that is cut off as one', async () => {
    const { title, fields } = await inspect(bytesOf(SAMPLES.expired).subarray(0, 40).fill(0x94, 0, 1));
    assert.deepEqual([title, linesOf(fields).at(-1)], ['OpenPGP private key', 'Secret parts: not shown']);
  });
});
