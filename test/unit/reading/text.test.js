const assert = require('node:assert/strict');
const { encodeText } = require('../../../src/text/charsets');
const { possibleReadings } = require('../../../src/text/reading');
const { whyReadOnly } = require('../../../src/pipeline/rewrap');
const { payloadOf } = require('../../../src/locate/asked');
const { decoded, SAVED, sourceOf } = require('../../reading');
const { base64, dataUri, png } = require('../../samples');

const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const word = (bytes) => `=?UTF-8?b?${base64(latin1(bytes))}?=`;

describe('decoded text', () => {
  const READ = {
    'UTF-8': [base64('Grüße 😀'), 'Grüße 😀'],
    'UTF-16LE': [base64(utf16('Get-Date')), 'Get-Date'],
    'UTF-16LE with little ASCII': [base64(utf16('echo 你好世界你好')), 'echo 你好世界你好'],
    'UTF-16BE with a mark': [base64(utf16('\ufeff世界').swap16()), '世界'],
    'UTF-16 that is declared without its order': [dataUri(utf16('hi').swap16(), 'text/plain;charset=utf-16'), 'hi'],
    'the charset of a data URI': ['data:text/plain;charset=iso-8859-1,caf%E9%80', 'café€'],
    'the charset of a MIME part': [
      'Content-Type: text/plain; charset="koi8-r"\nContent-Transfer-Encoding: base64\n\n8NLJ18XU\n',
      'Привет',
    ],
    'the charset of an XML declaration': [
      base64(latin1('<?xml version="1.0" encoding="latin1"?>é')),
      '<?xml version="1.0" encoding="latin1"?>é',
    ],
    'a Q word with a language': ['=?iso-8859-1*fr?Q?caf=E9_noir?=', 'café noir'],
    'words that are cut inside a character': [`Subject: ${word('a\xc3')}\r\n ${word('\xbc')}`, 'aü'],
    'words in two charsets': [`=?latin1?B?5A==?= ${word('\xc3\xbc')}`, 'äü'],
    'words in UTF-16, each with its mark': ['=?UTF-16?B?/v8AYQ==?= =?UTF-16?B?/v8AYg==?=', 'ab'],
    'words in ISO-2022-JP': ['=?ISO-2022-JP?B?GyRCJDMkcxsoQg==?=\n =?ISO-2022-JP?B?GyRCJEskQSRPGyhC?=', 'こんにちは'],
  };
  for (const [name, [input, text]] of Object.entries(READ)) {
    it(`is read in ${name}`, async () => {
      const { bytes, error } = await decoded(input, { text: true, cuts: 1 });
      assert.equal(error ?? String(bytes), text);
    });
  }

  it('is read in a named charset', async () => {
    assert.equal(String((await decoded('xOO6ww==', { charset: 'GBK' })).bytes), '你好');
  });

  const REFUSED = {
    'an image': [png(), /PNG image/],
    'a code page that nothing declares': [latin1('café au lait'), /name that charset/],
    'UTF-8 that ends inside a character': [Buffer.from('abc€').subarray(0, -1), /not Unicode/],
    'a list of 16-bit numbers': [Buffer.from(Uint16Array.of(200, 150, 90, 140, 33).buffer), /binary/],
    'text that goes on as binary': [Buffer.concat([Buffer.alloc(70_000, 'a'), Buffer.alloc(9)]), /goes on as binary/],
    'bytes that the named charset lacks': [latin1('a\x81 '), /not text in shift_jis/, 'shift_jis'],
  };
  for (const [name, [content, message, charset]] of Object.entries(REFUSED)) {
    it(`is not made up for ${name}`, async () => {
      assert.match((await decoded(base64(content), { text: true, charset })).error.message, message);
    });
  }

  it('is not offered as UTF-16 first just because its length is even', () => {
    assert.equal(possibleReadings(latin1('caf\xe9 cr\xe8me'), true)[0].text.slice(0, 4), 'café');
  });

  it('is offered in each charset that can read it, with no replacement character', () => {
    const readings = possibleReadings(latin1('\xcf\xf0\xe8\xe2\xe5\xf2!'), true);
    assert.equal(readings.find(({ charset }) => charset === 'windows-1251').text, 'Привет!');
    assert.deepEqual(
      readings.filter(({ charset, text }) => charset === 'utf-8' || text.includes('\ufffd')),
      [],
    );
  });
});

describe('a mail header with plain text between its words', () => {
  const [a, u] = ['=?latin1?Q?=E4?=', word('\xc3\xbc')];
  const HEADER = `To: ${a} ${a} <a@example.org>,\r\n b@example.org (${u})\r\n`;

  it('is decoded whole, however it was saved', async () => {
    for (const input of [HEADER, ...Object.values(SAVED).map((save) => save(HEADER))]) {
      const { bytes, error } = await decoded(input);
      assert.equal(error ?? String(bytes), 'To: ää <a@example.org>, b@example.org (ü)');
    }
  });

  it('is not written back', async () =>
    assert.match(whyReadOnly({ payload: await payloadOf(await sourceOf(HEADER)) }), /read-only/));

  it('is not seen in two headers, in YAML or JSON, or round a damaged word', async () => {
    const inputs = [`To: ${a}\nCc: ${u}`, `mail:\n  to: ${a}\n  cc: ${u}`, `["${a}", "${u}"]`];
    for (const input of [...inputs, `To: ${a} =?utf-8?B?w7 ${u}`]) {
      assert.equal((await decoded(input)).error?.code, 'several-payloads', input);
    }
  });
});

describe('encoding text', () => {
  it('writes the bytes of the charset', () => assert.deepEqual([...encodeText('é€', 'windows-1252')], [0xe9, 0x80]));

  it('refuses a character that the charset cannot hold, at its place', () => {
    assert.throws(() => encodeText('a?世', 'latin1'), { code: 'unencodable', offset: 2, message: /U\+4E16/ });
    assert.throws(() => encodeText('a\ud800'), { code: 'unencodable', offset: 1 });
  });

  it('refuses what is no charset', () => assert.throws(() => encodeText('a', 'base64'), { code: 'unknown-charset' }));
});
