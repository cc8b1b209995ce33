const assert = require('node:assert/strict');
const { lossNotes, typeOfFile, typeToSave } = require('../../../src/content/type-of-file');
const { dataUriHeader } = require('../../../src/formats/data-uri-header');
const { dataUriPrefix } = require('../../../src/library/data-uri');
const { png, seededBytes } = require('../../samples');

const latin1 = (text) => Buffer.from(text, 'latin1');
const utf8 = (text) => Buffer.from(text);
const SVG = '<svg xmlns="http://www.w3.org/2000/svg"><text>café</text></svg>';
const LATIN_1 = 'charset=iso-8859-1';

describe('a data URI that is moved to a file and embedded again', () => {
  for (const [declared, bytes, extension, embedded, lost] of [
    [`text/plain;${LATIN_1}`, latin1('café'), 'txt', 'text/plain', LATIN_1],
    [`text/plain;${LATIN_1}`, latin1('cafe'), 'txt', 'text/plain;charset=utf-8'],
    [`text/plain;${LATIN_1}`, latin1('cafÃ©'), 'txt', 'text/plain;charset=utf-8', LATIN_1],
    [`text/plain;${LATIN_1}`, latin1(`${'a'.repeat(9000)}é.`), 'txt', 'text/plain', LATIN_1],
    ['text/plain', latin1('café'), 'txt', 'text/plain'],
    ['text/plain;charset=shift_jis', latin1('\x93\xfa\x96\x7b'), 'txt', 'text/plain', 'charset=shift_jis'],
    ['text/plain;charset=utf-16', Buffer.from('\ufeffcafé', 'utf16le'), 'txt', 'text/plain;charset=utf-16le'],
    ['text/csv;charset=utf-16', Buffer.from('\ufeffa,é', 'utf16le').swap16(), 'csv', 'text/csv;charset=utf-16be'],
    [`text/csv;header=present;${LATIN_1}`, latin1('a,é\n'), 'csv', 'text/csv', `${LATIN_1} and header=present`],
    ['text/tab-separated-values', utf8('a\tb'), 'tsv', 'text/tab-separated-values;charset=utf-8'],
    ['text/vtt', utf8('WEBVTT\n'), 'vtt', 'text/vtt;charset=utf-8'],
    ['text/css;charset=utf-8', utf8('a{content:"é"}'), 'css', 'text/css;charset=utf-8'],
    [`text/css;${LATIN_1}`, latin1('@charset "ISO-8859-1";/*é*/'), 'css', `text/css;${LATIN_1}`],
    ['text/css', latin1('@charset "utf-8";/*é*/'), 'css', 'text/css'],
    [`application/javascript;${LATIN_1}`, latin1('f("é")'), 'js', 'text/javascript', LATIN_1],
    ['text/html;charset=koi8-r', latin1('<meta charset=koi8-r>\xf0\xd2'), 'html', 'text/html;charset=koi8-r'],
    [`image/svg+xml;${LATIN_1}`, latin1(SVG), 'svg', 'image/svg+xml', LATIN_1],
    [`image/svg+xml;${LATIN_1}`, latin1(`<?xml version="1.0" encoding="latin1"?>${SVG}`), 'svg', 'image/svg+xml'],
    ['image/svg+xml;utf8', utf8(SVG), 'svg', 'image/svg+xml'],
    ['application/json;charset=utf-8', utf8('["é"]'), 'json', 'application/json'],
    [
      'application/ld+json',
      utf8('{}'),
      'json',
      'application/json',
      'the type application/ld+json (it reads as application/json)',
    ],
    ['image/x-png;name=a.png', png(), 'png', 'image/png'],
    ['application/octet-stream', png(), 'png', 'image/png'],
    [
      'audio/L16;rate=8000',
      seededBytes(99),
      'bin',
      'application/octet-stream',
      'the type audio/l16 (it reads as application/octet-stream) and rate=8000',
    ],
  ]) {
    it(`goes from ${declared} to ${embedded}, and loses ${lost ?? 'nothing'}`, async () => {
      const { fields, otherParameters } = dataUriHeader(`data:${declared};base64,`);
      const name = `a.${(await typeToSave(bytes, fields)).extension}`;
      const notes = await lossNotes(bytes, name, fields, otherParameters);
      assert.deepEqual(
        [name, dataUriPrefix(await typeOfFile(bytes, true, name)), notes.map(({ message }) => message)],
        [`a.${extension}`, `data:${embedded};base64,`, lost ? [`The file does not keep ${lost}.`] : []],
      );
    });
  }

  it('is text only where its name and its bytes agree', async () => {
    const mimeOf = async (bytes, name) => (await typeOfFile(bytes, true, name)).mime;
    assert.equal(await mimeOf(latin1('café'), 'a.dat'), 'application/octet-stream');
    assert.equal(await mimeOf(seededBytes(99), 'a.txt'), 'application/octet-stream');
    assert.equal(await mimeOf(png(), 'a.css'), 'image/png');
    assert.equal(await mimeOf(utf8('f()'), 'a.mjs'), 'text/javascript');
  });
});
