const assert = require('node:assert/strict');
const { gzipSync } = require('node:zlib');
const { encodeText } = require('../../../src/text/charsets');
const { readContent } = require('../../../src/pipeline/content');
const { decodeJson } = require('../../../src/library/json');
const { payloadOf } = require('../../../src/locate/asked');
const { decoded, sourceOf } = require('../../reading');
const { base64, dataUri } = require('../../samples');

const little = (text) => Buffer.from(text, 'utf16le');
const big = (text) => little(text).swap16();
const word = (bytes, charset) => `=?${charset}?B?${base64(bytes)}?=`;
const uri = (bytes, charset) => dataUri(bytes, `text/plain;charset=${charset}`);
const part = (bytes, charset) =>
  `Content-Type: text/plain; charset=${charset}\nContent-Transfer-Encoding: base64\n\n${base64(bytes)}\n`;

async function textOf(input, options) {
  const { bytes, error } = await decoded(input, { text: true, ...options });
  return error?.code ?? String(bytes);
}

describe('the byte order of UTF-16', () => {
  it('is taken from the bytes where the chosen name leaves it open', async () => {
    for (const bytes of [big('\ufeff中文'), little('\ufeff中文'), little('中文')])
      assert.equal(await textOf(base64(bytes), { charset: 'UTF-16' }), '中文');
    assert.equal(await textOf(base64(big('Hi')), { charset: 'utf16' }), 'Hi');
    assert.deepEqual(decodeJson(base64(big('\ufeff[1]')), { charset: 'utf-16' }), [1]);
  });

  it('is little-endian in writing', () => assert.deepEqual(Buffer.from(encodeText('中', 'utf-16')), little('中')));

  it('is not read against its mark', async () =>
    assert.equal(await textOf(base64(big('\ufeffHi')), { charset: 'utf-16le' }), 'binary'));

  it('is big-endian in mail and little-endian on the web, unless the bytes show it', async () => {
    for (const mail of [word, part]) {
      assert.equal(await textOf(mail(big('中文'), 'utf-16')), '中文');
      assert.equal(await textOf(mail(big('一'), 'utf-16')), '一');
      assert.equal(await textOf(mail(little('\ufeff中文'), 'utf-16')), '中文');
      assert.equal(await textOf(mail(little('Hello'), 'utf-16')), 'Hello');
    }
    assert.equal(await textOf(`${word(big('中文'), 'UTF-16')} ${word('ü', 'utf-8')}`), '中文ü');
    assert.equal(await textOf(uri(little('中文'), 'utf-16')), '中文');
  });
});

describe('a declared charset', () => {
  it('means Windows-1252 under every name of Latin-1', async () => {
    for (const name of ['ISO_8859-1', 'iso_8859-1:1987', 'l1', 'IBM819', 'csISOLatin1', 'iso8859_1'])
      assert.equal(await textOf(word(Buffer.of(0x80, 0xe9), name)), '€é', name);
  });

  it('gets a note if it is unknown', async () => {
    const isNoted = ({ notes }) => notes.some(({ kind, code }) => kind === 'repair' && code === 'unknown-charset');
    const xml = base64('<?xml version="1.0" encoding="x-odd"?><a/>');
    const words = `${word('a', 'x-odd')} ${word('ü', 'utf-8')}`;
    for (const input of [word('ü', 'x-odd'), part('ü', 'x-odd'), uri('ü', 'hex.'), xml, words]) {
      const source = await sourceOf(input);
      assert.ok(isNoted(await decoded(input, { text: true })), input);
      assert.ok(isNoted(await readContent(source, await payloadOf(source), { keep: 99 })), input);
    }
    assert.equal(await textOf(uri('ü', 'hex.')), 'ü');
    assert.ok(!isNoted(await decoded(part('a', 'us-ascii'), { text: true })));
  });

  it('says nothing of what is inside a layer', async () =>
    assert.equal(await textOf(part(gzipSync('Grüße'), 'iso-8859-1'), { unpack: true }), 'Grüße'));

  it('is never hex or Base64, however that is spelled', () => {
    for (const name of ['hex.', 'base 64', 'hex:2000', 'con.structor'])
      assert.throws(() => encodeText('ab', name), { code: 'unknown-charset' }, name);
  });
});
