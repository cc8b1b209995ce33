const assert = require('node:assert/strict');
const fc = require('fast-check');
const { formatText } = require('../../../src/content/pretty');
const { fileType } = require('../../../src/platform/libraries');
const { JSON_TYPE, sniff } = require('../../../src/content/media-type');
const { pictureOf } = require('../../../src/content/picture');
const { IMAGES } = require('../../images');

const typeOf = async (text) => (await sniff(Buffer.from(text), true)).mime;

describe('text that starts with a bracket', () => {
  const NOT_JSON = {
    'a log': '[2024-01-01 12:00:00] INFO the disk is full\n',
    dmesg: '[    0.000000] Linux version 6.1\n',
    TOML: '[[package]]\nname = "a b"\n',
    'a printed matrix': '[[1 2 3]\n [4 5 6]]\n',
    'JSON Lines': '{"a": 1}\n',
    'an object that goes on as prose': '{"a": 1} was sent\n',
  };
  for (const [name, line] of Object.entries(NOT_JSON)) {
    it(`is not JSON in ${name}, and keeps its whitespace`, async () => {
      const text = line.repeat(1000);
      assert.equal(await typeOf(text), 'text/plain');
      assert.equal(formatText(text, JSON_TYPE), text);
    });
  }

  it('is JSON wherever JSON is cut, and is laid out', async () => {
    const json = String.raw`[-1.5e+10,true,null,{"a\"\u00e9":[],"":{},"b":false}]`;
    for (let cut = 1; cut <= json.length; cut++) {
      const start = `[0,${json.slice(0, cut)}`;
      assert.equal((await sniff(Buffer.from(start), false)).mime, JSON_TYPE.mime, start);
      assert.match(formatText(start, JSON_TYPE), /^\[\n {2}0,\n/);
    }
    const isLaidOut = (value) => formatText(JSON.stringify([value]), JSON_TYPE) === JSON.stringify([value], null, 2);
    fc.assert(fc.property(fc.jsonValue(), isLaidOut), { seed: 1 });
  });

  it('is left as it is where it stops being JSON after the sample', async () => {
    const text = `[${'1, '.repeat(5000)}2 3]`;
    assert.equal(await typeOf(text), JSON_TYPE.mime);
    assert.equal(formatText(text, JSON_TYPE), text);
  });
});

describe('an animated AVIF', () => {
  const box = (type, ...parts) => {
    const bytes = Buffer.concat([Buffer.from(`size${type}`), ...parts]);
    bytes.writeUInt32BE(bytes.length);
    return bytes;
  };
  const movie = (width, height) => {
    const header = Buffer.alloc(84);
    header.writeUInt16BE(width, 76);
    header.writeUInt16BE(height, 80);
    return box('moov', box('mvhd', Buffer.alloc(100)), box('trak', box('tkhd', header)));
  };
  const brand = box('ftyp', Buffer.from('avis\0\0\0\0avismsf1miaf'));
  const still = IMAGES['image/avif'].subarray(brand.length);
  const look = async (...parts) => {
    const bytes = Buffer.concat([brand, ...parts]);
    const { refusal, dimensions } = pictureOf({ bytes, mediaType: await sniff(bytes, true), complete: true });
    return refusal ?? dimensions;
  };

  it('is measured by its still picture or by its track', async () => {
    assert.deepEqual(await look(still), { width: 24, height: 16 });
    assert.deepEqual(await look(movie(48, 32)), { width: 48, height: 32 });
  });

  it('cannot hide a huge track behind a small picture', async () =>
    assert.match(await look(still, movie(60_000, 60_000)), /megapixels/));

  it('is damaged with neither', async () => assert.match(await look(box('mdat')), /damaged/));
});

describe('an image that is told without file-type', () => {
  const still = IMAGES['image/png'];
  const HEADER_END = 33;
  const animation = Buffer.concat([Buffer.from('\0\0\0\x08acTL', 'latin1'), Buffer.alloc(12)]);
  const animated = Buffer.concat([still.subarray(0, HEADER_END), animation, still.subarray(HEADER_END)]);

  it('gets the type that file-type gives it', async () => {
    const images = [...['png', 'jpeg', 'gif', 'webp'].map((name) => IMAGES[`image/${name}`]), animated];
    for (const bytes of images) {
      const [own, theirs] = await Promise.all([sniff(bytes, true), fileType().fileTypeFromBuffer(bytes)]);
      assert.deepEqual([own.mime, own.extension], [theirs.mime, theirs.ext]);
    }
    assert.equal((await sniff(animated, true)).extension, 'apng');
  });
});
