const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const { gzipSync } = require('node:zlib');
const { base64, png, wrapped } = require('../../samples');

module.exports = (preview) => {
  it('lists layers and repairs, and views, hashes and saves each layer', async () => {
    const { view } = preview;
    const json = '{"packed":true}';
    const packed = gzipSync(json);
    await preview.open('packed.b64', base64(packed).replace(/=+$/, ''));
    await preview.shows('.text', '"packed": true');
    await preview.shows('.layers', /Base64 → gzip file.*gzip → JSON/);
    await preview.shows('.notes', 'padding');

    const digest = (name, content, spelling) => createHash(name).update(content).digest(spelling);
    await preview.click('Compute Hashes');
    await preview.shows('.hash');
    const expected = ['md5', 'sha1', 'sha256'].flatMap((name) => ['hex', 'base64'].map((as) => digest(name, json, as)));
    assert.deepEqual(await view.locator('.hash code').allTextContents(), expected);
    await preview.click('Copy MD5 as Base64');
    await preview.clipboardBecomes(expected[1]);
    await view.getByLabel('Paste a hash').fill(digest('sha1', packed, 'base64'));
    await preview.shows('.verdict', 'Does not match');

    await preview.click('Save layer 1');
    assert.deepEqual(await preview.acceptSave('packed.gz'), packed);
    await preview.command('notifications.clearAll');
    await preview.click('View layer 1');
    await preview.shows('.hex .bytes', '1F8B08');
    await view.getByLabel('Paste a hash').fill(digest('sha1', packed, 'base64'));
    await preview.shows('.verdict', 'Matches the SHA-1 hash');
  });

  it('marks damaged input as partial, saves what there is, and links to the place', async () => {
    const lines = wrapped(base64('0123456789'.repeat(30)), 40).split('\n');
    lines[4] = `${lines[4].slice(0, 8)}*${lines[4].slice(9)}`;
    await preview.open('damaged.b64', lines.join('\n'));
    await preview.shows('[role=alert]', /Partial: only the first 126 bytes.*"\*"/);
    await preview.shows('.text', '0123456789');
    await preview.click('Save Partial Content');
    assert.equal(String(await preview.acceptSave('damaged.partial.txt')), '0123456789'.repeat(30).slice(0, 126));
    await preview.click('Line 5, column 9');
    await preview.editor(({ place }) => place === '5:9');
  });

  it('says that a PNG is damaged in the middle, and not that it is cut off', async () => {
    const picture = png(64, 64, 'noise');
    await preview.open('lost.b64', base64(Buffer.concat([picture.subarray(0, 9000), picture.subarray(9057)])));
    await preview.shows('.banner', /damaged: bytes are missing from the IDAT chunk/);
  });

  it("shows an SSH key's comment, which stands outside its Base64", async () => {
    const key = 'ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAII/xxmzMB1uLMO9agIm19uZjQveYe9E70/g0nZHX75P8';
    await preview.open('key.b64', `${key} Jö at work\n`);
    await preview.shows('.tree .value', 'Jö at work');
  });

  it('says that input is cut off, is not Base64, or is empty', async () => {
    await preview.open('odd.b64', base64(png(64, 64, 'noise').subarray(0, 9000)));
    await preview.shows('.banner', /Partial.*cut off/);
    await preview.showsImage(64);
    preview.write('odd.b64', 'Hello there, this is a note.');
    await preview.shows('.placard', 'does not read as Base64');
    preview.write('odd.b64', '');
    await preview.shows('.placard', 'Empty');
  });
};
