const assert = require('node:assert/strict');
const { collect } = require('../../../src/codec/chunks');
const { Decoding } = require('../../../src/pipeline/decoding');
const { payloadOf } = require('../../../src/locate/asked');
const { decoded, sourceOf } = require('../../reading');

/** The text, and the codes of its repairs. */
async function outcome(input, options) {
  const { bytes, notes, error } = await decoded(input, options);
  return error?.code ?? [String(bytes), ...notes.filter(({ kind }) => kind === 'repair').map(({ code }) => code)];
}

describe('escapes round a percent-encoded data URI', () => {
  const json = (body) => `{"u":"data:text/plain,${body}"}`;
  const css = (body) => `a { background: url("data:image/svg+xml,${body}") }`;
  const READ = {
    'any JSON escape': [json(String.raw`a\u2014b\u00e9\/\f\n`), 'a—bé/\f\n'],
    'a surrogate pair': [json(String.raw`a\ud83d\uDE00b`), 'a😀b'],
    'JavaScript’s and Python’s escapes': [json(String.raw`a\u{1F600}\U0001F600\x3c`), 'a😀😀<'],
    'an escaped backslash': [json(String.raw`a\\u2014\\e9 b`), String.raw`a\u2014\e9 b`],
    'any CSS escape': [css(String.raw`\3c svg\3e\a x\e9 \fcr\2014 \01F600a`), '<svg>\nxéür—😀a'],
    'half a pair': [json(String.raw`a\ud83db`), String.raw`a\ud83db`, 'kept-escape'],
    'a number beyond Unicode': [css(String.raw`\3c a\ffffff`), String.raw`<a\ffffff`, 'kept-escape'],
    'a path in HTML': [String.raw`<a href="data:text/plain,C:\data">`, String.raw`C:\data`, 'kept-escape'],
    'no quotes, and so no escapes': [String.raw`data:text/css,a\e9 b`, String.raw`a\e9 b`],
  };
  for (const [name, [input, ...expected]] of Object.entries(READ)) {
    it(`are read rightly with ${name}`, async () => assert.deepEqual(await outcome(input), expected));
  }

  it('are read alike wherever a long body is cut', async () => {
    const input = json(String.raw`a\ud83d\ude00`.repeat(6000));
    assert.deepEqual(await outcome(input, { cuts: 101 }), ['a😀'.repeat(6000)]);
  });
});

describe('encoded words', () => {
  it('tell of their repairs, once for all words', async () => {
    assert.deepEqual(await outcome('=?utf-8?B?SGVsbG9?='), ['Hello', 'missing-padding', 'spare-bits']);
    assert.deepEqual(await outcome('=?utf-8?B?YQ?= =?latin1?B?Yg?= =?utf-8?B?Yw==?='), ['abc', 'missing-padding']);
    assert.deepEqual(await outcome('=?utf-8?Q?a=b=4?='), ['a=b=4', 'kept-equals']);
    assert.deepEqual(await outcome('=?utf-8?Q?a=3Db?='), ['a=b']);
  });

  it('follow the policy', async () => {
    assert.equal(await outcome('=?utf-8?B?SGV!sbG8=?='), 'invalid-character');
    assert.deepEqual(await outcome('=?utf-8?B?SGV!sbG8=?=', { policy: 'mime' }), ['Hello', 'skipped']);
    for (const [input, code, offset] of [
      ['=?utf-8?B?YQ?=', 'invalid-padding', 12],
      ['=?utf-8?Q?a=b?=', 'invalid-character', 11],
    ]) {
      const source = await sourceOf(input);
      await assert.rejects(collect(new Decoding(source, await payloadOf(source), { policy: 'strict' })), {
        code,
        offset,
      });
    }
  });

  it('keep the plain text before and after them', async () => {
    const word = '=?US-ASCII?Q?Keith_Moore?=';
    const headers = ['From: # <moore@example.org>', 'From: "#" <moore@example.org>', '# <moore@example.org>'];
    for (const header of [...headers, 'To: #<moore@example.org>', 'Subject: Re: #', 'Subject: # !', 'Dear #'])
      assert.deepEqual(await outcome(header.replace('#', word)), [header.replace('#', 'Keith Moore')]);
    for (const labelled of ['Subject: #', 'subject = #', '- #', '{"from": "# <moore@example.org>"}'])
      assert.deepEqual(await outcome(labelled.replace('#', word)), ['Keith Moore']);
  });
});
