const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const { isPageMessage } = require('../../src/preview/page-messages');
const { matchingHash } = require('../../src/webview/hash-match');

describe('messages from the preview’s page', () => {
  const accepts = (request) => isPageMessage({ id: 1, scene: 1, request });

  it('are accepted when well formed', () => {
    for (const request of [
      { type: 'start', position: { item: 2, anchor: { start: 1, end: 9, fingerprint: 'ab12cd' } } },
      { type: 'start', position: { item: 2, filter: 'eve' } },
      { type: 'read', start: 2 ** 40, length: 65_536 },
      { type: 'text', charset: 'shift_jis', formatted: false },
      { type: 'pdfAsset', name: 'cmaps/UniJIS-UTF16-H.bcmap' },
      { type: 'save' },
    ]) {
      assert.ok(accepts(request), JSON.stringify(request));
    }
  });

  it('are refused when a type, a number or a name is out of bounds', () => {
    for (const request of [
      ...[null, 'save', {}, { type: 'constructor' }, { type: ['save'] }, { type: 'start' }],
      ...[-1, 0.5, '0', null, 2 ** 60].map((start) => ({ type: 'read', start, length: 1 })),
      { type: 'read', start: 0, length: 2 ** 30 },
      { type: 'hex', start: 0, length: 2 ** 30 },
      { type: 'start', position: { filter: 'two\nlines' } },
      { type: 'tiles', start: 0, count: 100_000 },
      { type: 'show', item: '__proto__' },
      { type: 'text', charset: '[a](command:b)', formatted: true },
      { type: 'start', position: { anchor: { start: 0 } } },
      ...['../../extension.js', 'cmaps/../../main.js', '/etc/a.js', 'cmaps\\..\\a.js', 'worker.js\n'].map((name) => ({
        type: 'pdfAsset',
        name,
      })),
    ]) {
      assert.equal(accepts(request), false, JSON.stringify(request));
    }
    assert.equal(isPageMessage({ id: '1', scene: 1, request: { type: 'save' } }), false);
    assert.equal(isPageMessage(undefined), false);
  });
});

describe('a hash pasted into the preview', () => {
  const hashes = ['md5', 'sha1', 'sha256'].map((name) => {
    const digest = createHash(name).update('abc').digest();
    return { name, hex: digest.toString('hex'), base64: digest.toString('base64') };
  });
  const [md5, sha1, sha256] = hashes;

  it('matches in the spellings that tools print', () => {
    for (const [pasted, hash] of [
      [` ${md5.hex.toUpperCase()}\n`, md5],
      [`Content-MD5: ${md5.base64}`, md5],
      [`${sha256.hex}  abc.txt`, sha256],
      [`SHA256 (abc.txt) = ${sha256.hex}`, sha256],
      [`integrity="sha256-${sha256.base64}"`, sha256],
      [`sha256:${sha256.hex}`, sha256],
      [Buffer.from(sha256.hex, 'hex').toString('base64url'), sha256],
      [`SHA1 Fingerprint=${sha1.hex.match(/../g).join(':')}`, sha1],
      [sha1.hex.match(/../g).join(' '), sha1],
    ]) {
      assert.equal(matchingHash(pasted, hashes), hash, pasted);
    }
  });

  it('does not match in part, with more, or in the wrong case of Base64', () => {
    for (const pasted of ['', md5.hex.slice(1), `${md5.hex}0`, sha256.base64.toLowerCase()]) {
      assert.equal(matchingHash(pasted, hashes), undefined, pasted);
    }
  });
});
