// What a wrapping says of its content must stay true when the content changes.
const assert = require('node:assert/strict');
const { findPayloads } = require('../../src/locate/find');
const { contentFor, editorTextOf } = require('../../src/pipeline/editor-text');
const { rewrapFile } = require('../../src/pipeline/from-file');
const { takeApart } = require('../../src/pipeline/parts');
const { rewrap } = require('../../src/pipeline/rewrap');
const { stringSource } = require('../../src/text/source');
const { SAVED } = require('../reading');
const { base64, seededBytes } = require('../samples');
const { pem } = require('../spellings/parts');

const ROUND = { before: '', after: '', lineEnd: '\n' };
const told = ({ text, notes }) => [text, ...notes.map(({ code }) => code)];

async function partsOf(text) {
  const source = stringSource(text);
  return takeApart(source, (await findPayloads(source).next()).value);
}

describe('edited text under a declared charset', () => {
  const edit = (parts, text, chosen) => rewrap(parts, contentFor(text, editorTextOf(parts, chosen), parts), ROUND);
  const edited = async (old, text, chosen) => told(await edit(await partsOf(old), text, chosen));
  const part = (charset) => `Content-Type: text/plain; charset=${charset}\nContent-Transfer-Encoding: base64\n\nYQ==\n`;

  it('makes words UTF-8 once their label no longer holds', async () => {
    assert.deepEqual(await edited('=?US-ASCII?B?YQ==?=', 'b'), ['=?US-ASCII?B?Yg==?=']);
    assert.deepEqual(await edited('=?x-odd?Q?a?=', 'ü'), ['=?utf-8?Q?=C3=BC?=', 'new-charset']);
    const first = await edit(await partsOf('=?us-ascii?B?YQ==?='), 'ü');
    assert.deepEqual(told(first), ['=?utf-8?B?w7w=?=', 'new-charset']);
    assert.deepEqual(told(await edit(first.parts, 'ä')), ['=?utf-8?B?w6Q=?=']);
  });

  it('warns of a label that it does not change', async () => {
    assert.deepEqual(await edited(part('us-ascii'), 'ü'), ['w7w=', 'declared-charset']);
    assert.deepEqual(await edited(part('us-ascii'), 'b'), ['Yg==']);
    assert.deepEqual(await edited(part('latin1'), 'ü'), ['/A==']);
    assert.deepEqual(await edited('=?us-ascii?Q?a?=', 'ü', 'latin1'), ['=?us-ascii?Q?=FC?=', 'declared-charset']);
  });

  it('keeps the byte order of UTF-16', async () => {
    assert.deepEqual(await edited('=?utf-16?B?Ti1lhw==?=', '文'), ['=?utf-16?B?ZYc=?=']);
    const [text] = await edited('"data:text/plain;base64,/v8ASABp"', 'Ho', 'utf-16');
    assert.equal(text, 'data:text/plain;base64,/v8ASABv');
  });

  it('keeps the CSS escapes that it does not touch', async () => {
    const uri = (letter) => String.raw`data:image/svg+xml,\3c svg\3e\a ${letter}\e9 `;
    assert.deepEqual(await edited(`url("${uri('x')}")`, '<svg>\nyé'), [uri('y')]);
  });
});

describe('a file in the place of an armored block', () => {
  const block = (seed, label = 'CERTIFICATE') => pem(base64(seededBytes(99, seed)), label).trim();
  const replaced = async (file) => told(await rewrapFile(await partsOf(block(1)), Buffer.from(file), 'file', ROUND));
  const BAG = 'Bag Attributes\n    localKeyID: 01 00 00 00\nsubject=/CN=Müller\n';

  it('gives its block, whatever stands round it and however it was saved', async () => {
    const listing = `Certificate:\n    Data:\n        Modulus:\n            ${'00:c3:'.repeat(8)}\n    pin: "${base64('some other value, in Base64')}"\n`;
    for (const save of [...Object.values(SAVED), (text) => Buffer.from(text, 'latin1')]) {
      assert.deepEqual(await replaced(save(`${block(2)}\n`)), [block(2)]);
      for (const lead of [BAG, listing])
        assert.deepEqual(await replaced(save(`${lead}${block(2)}\n`)), [block(2), 'only-block']);
    }
  });

  it('is refused with another label, or with several blocks', async () => {
    for (const blocks of [block(2, 'PRIVATE KEY'), `${block(2)}\n${BAG}${block(3)}`])
      await assert.rejects(replaced(BAG + blocks), { code: 'unencodable' });
  });

  it('is encoded as it is without armor, with a warning if it is text', async () => {
    assert.deepEqual(await replaced(seededBytes(99, 2)), [block(2)]);
    assert.equal((await replaced(base64(seededBytes(99, 2))))[1], 'text-in-armor');
  });
});
