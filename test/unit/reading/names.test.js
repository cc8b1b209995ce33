const assert = require('node:assert/strict');
const { keyBefore } = require('../../../src/syntax/names');
const { decoded, found } = require('../../reading');
const { base64, png, seededBytes, wrapped } = require('../../samples');

const IMAGE = base64(png(4, 4, 'noise'));
const part = (headers, body = IMAGE) => `--b\n${headers}\nContent-Transfer-Encoding: base64\n\n${body}\n--b--\n`;

describe('a payload’s name', () => {
  for (const [from, text, name] of [
    ['Content-Location', part('Content-Location: https://example.org/img/logo%201.png?v=2'), 'logo 1.png'],
    ['an attribute', `<file filename="logo.png" size="3">${IMAGE}</file>`, 'logo.png'],
    ['a sibling before it', `[{"name": "a.txt"}, {"fileName": "logo.png", "content": "${IMAGE}"}]`, 'logo.png'],
    ['a sibling with escapes', `{"name": "Gr\\u00fc\\u00dfe.png", "data": "${IMAGE}"}`, 'Grüße.png'],
    ['its key, where the sibling is null', `{"name": null, "data": "${IMAGE}"}`, 'data'],
    ['a sibling after it', `- data: ${IMAGE}\n  path: logo.png\n- path: other.png\n`, 'logo.png'],
    ['a field of its own log line', `t=1 filename=a.png\nt=2 filename=logo.png size=3 data=${IMAGE}\n`, 'logo.png'],
    ['its key, where only other log lines name a file', `t=1 path=a.png\nt=2 data=${IMAGE}\nt=3 path=b.png\n`, 'data'],
    ['a property list’s key', `<key>Logo</key>\n<data>\n${IMAGE}\n</data>`, 'Logo'],
    ['a variable', `static const char kLogo[] =\n    "${IMAGE}";`, 'kLogo'],
    [
      'a HAR entry’s URL',
      JSON.stringify({
        request: { url: 'https://example.org/logo.png?v=2' },
        response: { content: { mimeType: 'image/png', text: IMAGE } },
      }),
      'logo.png',
    ],
    [
      'RFC 2231 parts out of order',
      part("Content-Disposition: attachment;\n filename*1*=%C3%9Fe.png;\n filename*0*=utf-8''Gr%C3%BC"),
      'Grüße.png',
    ],
    ['encoded words', part(`Content-Type: image/png; name="=?utf-8?B?${base64('Grüße.png')}?="`), 'Grüße.png'],
  ]) {
    it(`comes from ${from}`, async () =>
      assert.deepEqual(
        (await found(text)).map((payload) => payload.name),
        [name],
      ));
  }

  it('is looked for in linear time after a run of spaces', async () =>
    assert.equal((await found(`a = ?${' '.repeat(200)}"${IMAGE}"`)).length, 1));

  // The fingerprints of stored tabs hold these.
  it('has the key before it that stored tabs know', () => {
    const keys = {
      '  password: ': 'password',
      '{"a": {"tls.crt": "': 'tls.crt',
      '![The logo](': 'The logo',
      '.icon-home:hover { background: url("': 'icon-home',
      '@font-face { font-family: "Fira Code"; src: url(': 'Fira Code',
      '  --mask: url(': 'mask',
      '<img alt="Sunset" src="': 'Sunset',
      '<ds:X509Certificate>\n': 'X509Certificate',
      '<key>Logo</key>\n<data>\n': 'data',
      'char logo[] = "': undefined,
      'Some words\n': undefined,
    };
    assert.deepEqual(Object.keys(keys).map(keyBefore), Object.values(keys));
  });
});

describe('a payload’s type', () => {
  const extensionOf = async (...pieces) => {
    const content = Buffer.concat(pieces.map((piece) => Buffer.from(piece, 'latin1')));
    return (await found(part('X: y', wrapped(base64(content), 76))))[0].mediaType.extension;
  };
  const entry = (name, content) => {
    const header = Buffer.from('PK\x03\x04\x14'.padEnd(30, '\0'), 'latin1');
    header.writeUInt32LE(content.length, 18);
    header.writeUInt32LE(content.length, 22);
    header.writeUInt16LE(name.length, 26);
    return Buffer.concat([header, Buffer.from(name), content]);
  };
  const listed = (name) => {
    const header = Buffer.from('PK\x01\x02'.padEnd(46, '\0'), 'latin1');
    header.writeUInt16LE(name.length, 28);
    return Buffer.concat([header, Buffer.from(name)]);
  };

  for (const [main, extension] of [
    ['word/document.xml', 'docx'],
    ['xl/workbook.xml', 'xlsx'],
    ['notes/document.xml', 'zip'],
  ]) {
    it(`is ${extension} for a large archive that lists ${main}`, async () => {
      const names = ['thumbnail.bin', '[Content_Types].xml', main];
      const entries = names.map((name, at) => entry(name, seededBytes(at === 0 ? 300_000 : 10)));
      assert.equal(await extensionOf(...entries, ...names.map(listed)), extension);
    });
  }

  it('is no icon for a buffer of indices that starts as one', async () =>
    assert.equal(await extensionOf(Buffer.from(Uint16Array.from({ length: 90 }, (_, at) => at).buffer)), 'bin'));

  it('reads gb2312 as GB18030, as browsers do', async () => {
    const text = part('Content-Type: text/plain; charset=gb2312', base64(Buffer.from('c4e3bac395328236', 'hex')));
    assert.equal(String((await decoded(text, { text: true })).bytes), '你好𠀀');
  });
});
