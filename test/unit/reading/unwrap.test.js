const assert = require('node:assert/strict');
const { decoded, found, sourceOf } = require('../../reading');
const { base64, dataUri, png, seededBytes, wrapped } = require('../../samples');
const { indented, mimePart, pem, pgp } = require('../../spellings/parts');

const BYTES = seededBytes(300, 5);
const TEXT = base64(BYTES);
const LINES = wrapped(TEXT, 64);
const PLUSLESS = TEXT.replaceAll('+', '/');
const WORDY = 'b3ZlciB7ImlkIjogb3ZlciDkuJbnlYwgcXVpY2sg';
const NAME = 'whateverHappensTomorrow012345678';
const bytesOf = (text) => Buffer.from(text, 'base64');
const latin1 = (text) => Buffer.from(text, 'latin1');
const part = (content) => Buffer.from(content).toString('base64url');
const CLAIMS = '{"sub":"1234567890","name":"A"}';
const JWT = `${part('{"alg":"HS256","typ":"JWT"}')}.${part(CLAIMS)}.${part(seededBytes(32))}`;
const prefixed = (mark, text) => text.replace(/^(?=.)/gm, mark);

/** The input, its content, and the code of a note that it must come with. */
const READ = {
  'Basic credentials': ['Authorization: Basic dXNlcjpwYXNz', 'user:pass'],
  'Basic credentials alone': ['Basic dXNlcjpwYXNz', 'user:pass'],
  'Basic credentials for curl': ['curl -H "authorization: basic dXNlcjo_Pz8-" https://example.org', 'user:???>'],
  'Basic credentials that are not ASCII': [`{"Authorization":"Basic ${base64('jörg:pä')}"}`, 'jörg:pä'],
  'a JWT': [JWT, CLAIMS, 'jwt'],
  'a JWT in a header': [`Authorization: Bearer ${JWT}\r\n`, CLAIMS],
  'a JWT in a URL': [`https://example.org/#id_token=${JWT}&state=1`, CLAIMS],
  'a JWT with no signature': [JWT.replace(/\.[^.]*$/, ''), CLAIMS],
  'a JWT on several lines': [wrapped(JWT, 44), CLAIMS],
  'a JWT with a part on each line': [JWT.replaceAll('.', '\n.'), CLAIMS],
  'a JWT with padding': [`${base64('{"alg":"none"}')}.${base64(CLAIMS)}.`, CLAIMS],
  'a PowerShell command': [`powershell -NoP -enc ${base64(Buffer.from('dir', 'utf16le'))}`, 'd\0i\0r\0'],
  'a short value in an object': ['{"data": "SGk="}', 'Hi'],
  'a short value of a Secret': ['kind: Secret\ndata:\n  a: MQ==\nstringData:\n  b: text\n', '1'],
  'a key that is a padded block too': ['foo=SGk=', 'Hi', 'key'],
  'padded blocks that are no key': ['YWI=Y2Q=', 'abcd', 'joined-blocks'],
  'an unpadded value in a command, after a byte order mark': [Buffer.from(`\ufeffecho ${TEXT} | base64 -d`), BYTES],
  'blocks of 76 that each have padding': [
    [0, 56, 112].map((at) => base64(BYTES.subarray(at, at + 56))).join('\n'),
    BYTES.subarray(0, 168),
    'joined-blocks',
  ],
  'an iCalendar value after a byte order mark': [
    Buffer.from(`\ufeffATTACH;ENCODING=BASE64:${base64('Hi there')}\r\nEND:A`),
    'Hi there',
  ],
  'a list item': ['- SGk=', 'Hi'],
  'a value under a title': [`Attachment\n${LINES}`, BYTES, 'only-payload'],
  'a value in a letter': [`Here is the file\n\n${LINES}\n\nThanks\nBob`, BYTES],
  'a value after a word': [`Bearer ${TEXT}`, BYTES],
  'a last line that is a word': [
    `a: 1\nb: |\n  ${LINES.slice(0, 260).replaceAll('\n', '\n  ')}good\n`,
    Buffer.from(`${TEXT.slice(0, 256)}good`, 'base64'),
  ],
  'a last line of capitals': [
    `<a>\n${LINES.slice(0, 260)}AAAAAAA=\n</a><b/>`,
    Buffer.concat([BYTES.subarray(0, 192), Buffer.alloc(5)]),
  ],
  'a long LDIF value with padding': [
    `dn: a\n${wrapped(`photo:: ${base64(seededBytes(20_000))}`, 76, '\n ')}`,
    seededBytes(20_000),
  ],
  'a lost plus sign near the start': [
    `{"a":1,"b":"rV9 ${TEXT.replaceAll('+', ' ')}QQ=="}`,
    Buffer.from(`rV9+${TEXT}QQ==`, 'base64'),
    'plus',
  ],
  'a mail with a footer': [`Content-Transfer-Encoding: base64\n\n${LINES}\n\n________\nList\n`, BYTES],
  'a part with no closing boundary': [`--a\nContent-Transfer-Encoding: base64\n\n${LINES}\n`, BYTES, 'no-boundary'],
  'curly quotes in Windows-1252': [latin1(`\x93${TEXT}\x94`), BYTES],
  'a document in Shift JIS': [latin1(`{"name":"\x95\x5c\x83\x5c","file":"${TEXT}"}`), BYTES],
  'UTF-16 that has no mark and little ASCII': [Buffer.from(`${'世界'.repeat(400)}\n"${TEXT}"`, 'utf16le'), BYTES],
  'a percent-encoded link': ['<a href="data:,a%20b&amp;c">', 'a b&c'],
  'an SVG as it is': [`a{b:url("data:image/svg+xml;utf8,<svg fill='#fff'/>")}`, "<svg fill='#fff'/>"],
  'an SVG with CSS escapes': ['a{b:url("data:image/svg+xml,\\3c svg/\\3e ")}', '<svg/>'],
  'lost plus signs': [base64(BYTES.subarray(1)).replaceAll('+', ' '), BYTES.subarray(1), 'plus'],
  'lost plus signs that happen to stand evenly': [
    `tKBzHjXlUexbPJ8 FMyKtxN12snxizq ${TEXT.replaceAll('+', '/')}`,
    Buffer.from(`tKBzHjXlUexbPJ8+FMyKtxN12snxizq+${TEXT.replaceAll('+', '/')}`, 'base64'),
    'plus',
  ],
  'a lost plus sign before a last group that spells a word': [
    `a: data:image/png;base64,${TEXT.replaceAll('+', ' ')}QUJ txs=\nb: 1`,
    Buffer.from(`${TEXT}QUJ+txs=`, 'base64'),
  ],
  'lost plus signs in armor': [pem(TEXT).replaceAll('+', ' '), BYTES, 'plus'],
  'a doubled prefix': [`data:image/png;base64,${dataUri(BYTES)}`, BYTES, 'doubled-prefix'],
  'a prefix with a comma for its semicolon': [`data:image/png,base64,${TEXT}`, BYTES, 'prefix'],
  'a prefix that lost its punctuation': [`dataimage/pngbase64${TEXT}`, BYTES],
  'a prefix before Python bytes': [`data:image/png;base64,b'${TEXT}'`, BYTES, 'bytes-literal'],
  'a block whose first line is wordy': [`a: 1\nb: >-\n${indented(WORDY + TEXT, 40, '  ')}\n`, bytesOf(WORDY + TEXT)],
  'a block whose first line reads as a name': [`a: 1\nb: |\n${indented(NAME + TEXT, 32, ' ')}\n`, bytesOf(NAME + TEXT)],
  'a lost plus sign after a wordy piece': [
    `{"a":1,"b":"3b9BqBgEkWh0jXWJ1V oIePhzcGzbvmv72pxxXD ${PLUSLESS}QQ=="}`,
    bytesOf(`3b9BqBgEkWh0jXWJ1V+oIePhzcGzbvmv72pxxXD+${PLUSLESS}QQ==`),
    'plus',
  ],
  'a data URI before a word': [`Open data:image/png;base64,${PLUSLESS} now\n`, bytesOf(PLUSLESS)],
  'three unpadded lines that were joined by spaces': [
    wrapped(`${PLUSLESS.slice(0, 148)}QQ`, 64, ' '),
    bytesOf(`${PLUSLESS.slice(0, 148)}QQ`),
  ],
  'armor with an empty body': ['-----BEGIN PRIVATE KEY-----\n-----END PRIVATE KEY-----', ''],
  'armor with an empty label': [pem('YWJjZGVmZ2hpamts', ''), 'abcdefghijkl'],
  'armor with punctuation in its label': [pem('YWJjZGVm', '(A) KEY: v1-b!'), 'abcdef'],
  'armor with one padded group': [pem('QUI='), 'AB'],
  'a part inside a literal': ['mail = """\nContent-Transfer-Encoding: base64\n\nSGk=\n"""\nsend(mail)\n', 'Hi'],
  'a part with a footer of words': [mimePart(`${LINES}\n\nSent from my iPhone 12`), BYTES],
  'a data URI with ";base64" inside a quoted parameter': ['data:text/plain;a="x;base64;y",SGVsbG8h', 'SGVsbG8h'],
  'a data URI with an escaped comma in a parameter': ['data:text/plain;name=a%2Cb.txt;base64,SGVsbG8h', 'Hello!'],
  'a prefix with a parameter after ";base64"': ['data:text/plain;base64;charset=utf-8,SGVsbG8h', 'Hello!', 'prefix'],
  'a prefix with only its last semicolon escaped': [
    'data:text/plain;charset=utf-8%3Bbase64,SGVsbG8h',
    'Hello!',
    'prefix',
  ],
  'a percent-encoded URI with a fragment': ['url("data:image/svg+xml,%3Csvg/%3E#i")', '<svg/>', 'fragment'],
  'such a URI in a style sheet': ['a{b:url(data:image/svg+xml,%3Csvg/%3E#i)}', '<svg/>', 'fragment'],
  'a URI whose fragment has a "#" too': ['data:,a#b#c', 'a', 'fragment'],
  'a colour in an SVG': [`"data:image/svg+xml,%3Csvg fill='#fff'/%3E"`, "<svg fill='#fff'/>", 'raw-hash'],
  'a colour and a fragment': [`a{b:url("data:image/svg+xml,<svg fill='#fff'/>#i")}`, "<svg fill='#fff'/>", 'raw-hash'],
  'a reference at the end of a URI': ['data:text/html,a&#39;', 'a&#39;'],
  'a fragment after unpadded Base64': ['<img src="data:text/plain;base64,SGVsbG8#frag">', 'Hello', 'fragment'],
  'a part with a footer of numbers': [mimePart('SGVsbG8h\r\n\r\nTel 555 1234 56'), 'Hello!', 'no-boundary'],
  'a further block of a part, after a blank line': [mimePart('SGk=\r\n\r\nSGVs bG8h'), 'HiHello!'],
  'lines in comments': [indented(TEXT, 64, '// '), BYTES, 'margin'],
  'armor in a reply': [prefixed('> ', pem(TEXT)), BYTES, 'margin'],
  'armor in SQL comments': [prefixed('-- ', pem(TEXT)), BYTES, 'margin'],
  'lines of a web page': [`<p>${wrapped(TEXT, 76, '<br>\n')}</p><hr>`, BYTES, 'tag'],
  'a lost plus sign after a piece that might be a name': [
    `{"a":1,"b":"fiBvbi4gfiA ${PLUSLESS}QQ=="}`,
    bytesOf(`fiBvbi4gfiA+${PLUSLESS}QQ==`),
    'plus',
  ],
  'an image cut off between two groups': [base64(png()).slice(0, 60), png().subarray(0, 45), 'no-end-mark'],
};

/** The input, the error's code, and its line and column. */
const REFUSED = {
  'an ellipsis inside': [`${TEXT.slice(0, 80)}...${TEXT.slice(-20)}`, 'truncated', '1:81'],
  'an ellipsis in an attribute': [`<img src="${dataUri(BYTES).slice(0, 102)}&hellip;">`, 'truncated', '1:113'],
  'an ellipsis after the quote': [`'${TEXT.slice(0, 280)}'... 120 more characters`, 'truncated', '1:282'],
  'a log that says it left some out': [`got ${dataUri(BYTES).slice(0, 102)} [truncated]`, 'truncated', '1:107'],
  'a string that is not closed': [`{"a":"${TEXT.slice(0, 280)}`, 'truncated', '1:287'],
  'armor with no end': [pem(TEXT).replace(/-----END.*/, ''), 'truncated', '8:17'],
  'armor with another end': [pem(TEXT).replace('END CERTIFICATE', 'END KEY'), 'truncated', '8:17'],
  'armor with words for some lines': [pem(TEXT).replace(/\n.{64}\n/, '$&lines removed\n'), 'not-base64', '3:6'],
  'a wrong checksum': [pgp(TEXT, '', 'AAAA'), 'checksum-mismatch', '9:17'],
  'an encoded word that is cut off': ['=?utf-8?B?w6Q=?= =?utf-8?B?w7Y', 'truncated', '1:17'],
  'a Q word with a character beyond ASCII': ['=?utf-8?Q?5_€?=', 'invalid-character', '1:13'],
  'a mark at the end of the first line': [
    `a: !!binary |\n  ${LINES.replace(/.\n/, '!\n')}`,
    'invalid-character',
    '2:66',
  ],
  'a wide character in the second line': [
    Buffer.from(`x <<A\n${LINES.slice(0, 70)}€${LINES.slice(71)}`),
    'invalid-character',
    '3:6',
  ],
  'damaged credentials': ['Authorization: Basic dXNlcjpw*YXNz', 'invalid-character', '1:30'],
  'an encrypted token': [`${part('{"alg":"dir","enc":"A256GCM"}')}..${part(BYTES)}.YWJj.YWJj`, 'binary', '1:41'],
  'armor in a diff': [prefixed('+', pem(TEXT)), 'invalid-character', '2:1'],
  'armor that lost its lines and its plus signs': [pem(TEXT).replace(/[+\n]/g, ' '), 'ambiguous-spaces', '1:93'],
  'damage in a first line that escapes cut up': [
    wrapped(`${TEXT.slice(0, 60).replace(/(.{11})./g, '$1/')}*${TEXT}`, 76).replaceAll('/', '&#47;'),
    'invalid-character',
    '1:89',
  ],
  'damage in the literal after a wordy one': [
    wrapped(`${WORDY}NDJ*${TEXT}`, 40).replace(/.+/g, '"$&\\n"'),
    'invalid-character',
    '2:5',
  ],
  'damage among short runs between named references': [
    `H4sIAAAA&plus;M5Q3vbY&sol;2qVOqg1Q2vKKygvip@koV&sol;${TEXT}`,
    'invalid-character',
    '1:44',
  ],
  'a last group that may be a word, after other lost plus signs': [
    `a: data:image/png;base64,${TEXT.replaceAll('+', ' ')} rdz\nb: 1`,
    'ambiguous-spaces',
    '1:426',
  ],
  'a last group that may be a word, after groups that are not whole': [
    `a: data:image/png;base64,${PLUSLESS}QQ hello\nb: 1`,
    'ambiguous-spaces',
    '1:428',
  ],
  'two lost plus signs that stand evenly by chance': [
    `"${PLUSLESS.slice(0, 316).replace(/(.{119})./g, '$1 ')}"`,
    'ambiguous-spaces',
    '1:121',
  ],
  'armor that lacks its first line': ['SGVsbG8gd29ybGQ=\n-----END CERTIFICATE-----', 'not-base64', '2:1'],
  'long armor that lacks its first line': [pem(TEXT).replace(/.*\n/, ''), 'truncated', '7:17'],
  'armor that lost the spaces in its lines': [pem('YWJjZGVm').replaceAll(' ', ''), 'not-base64', '1:1'],
  'an armor line alone': ['-----BEGIN CERTIFICATE-----\n', 'not-base64', '1:1'],
  'a foreign character after padding in a part': [mimePart('SGk=!\r\nSGk='), 'invalid-character', '4:5'],
  'a quote between the blocks of a part': [mimePart('SGk="\r\nSGk='), 'invalid-character', '4:5'],
  'a part that starts with a foreign character': [mimePart('!SGVsbG8h'), 'invalid-character', '4:1'],
  'a "#" inside a short data URI': ['<img src="data:text/plain;base64,SGVsb#8hSGk1">', 'invalid-character', '1:39'],
  'a bracket before an unpadded block of a part': [mimePart('SGk=)\r\nSGVs'), 'invalid-character', '4:5'],
  'a sentence': ['these are just some words', 'not-base64', '1:6'],
};

describe('unwrapping', () => {
  for (const [name, [input, content, note]] of Object.entries(READ)) {
    it(`reads ${name}`, async () => {
      for (const cuts of [1, undefined]) {
        const { bytes, notes, error } = await decoded(input, { cuts });
        assert.deepEqual(error ?? bytes, Buffer.from(content));
        if (note)
          assert.ok(
            notes.some(({ code }) => code === note),
            JSON.stringify(notes),
          );
      }
    });
  }

  it('takes a file name once where both headers give it', async () => {
    const headers = 'Content-Type: a/b; filename=a.bin\nContent-Disposition: attachment; filename=a.bin';
    assert.equal((await found(`${headers}\nContent-Transfer-Encoding: base64\n\n${LINES}\n`))[0].name, 'a.bin');
  });

  it('refuses long text with no plus sign and spaces at odd places, though its length would fit', async () => {
    const { error } = await decoded(TEXT.replaceAll('+', '/').replace(/^(.{7})(.{50})/, '$1 $2 '));
    assert.equal(error?.code, 'ambiguous-spaces');
  });

  it('refuses a data URI whose only lost plus sign may stand before its last group', async () => {
    assert.equal((await decoded(`data:image/png;base64,${PLUSLESS} rdw`)).error?.code, 'ambiguous-spaces');
  });

  it('refuses the soft line breaks of quoted-printable', async () => {
    const { error } = await decoded(wrapped(TEXT, 75, '=\r\n'));
    assert.deepEqual([error?.code, error?.column], ['invalid-padding', 76]);
  });

  for (const [name, [input, code, place]] of Object.entries(REFUSED)) {
    it(`refuses ${name}, and finds no sound part in it`, async () => {
      for (const cuts of [1, undefined]) {
        const { error } = await decoded(input, { cuts });
        assert.deepEqual([error?.code, `${error?.line}:${error?.column}`], [code, place]);
      }
      assert.deepEqual(
        (await found(input)).filter(({ content }) => content),
        [],
      );
    });
  }

  it('refuses the signs of a diff and the numbers of a listing, which are digits too', async () => {
    const numbered = LINES.split('\n').map((line, index) => `${index + 9}\t${line}`);
    for (const input of [prefixed('+', LINES), numbered.join('\n')]) {
      assert.match((await decoded(input)).error.message, /Each line starts with/);
    }
  });

  it('does not pass one literal of several off as the payload', async () => {
    const lines = wrapped(base64(png(6, 6, 'noise')), 64).split('\n');
    for (const input of [JSON.stringify(lines), lines.map((line) => `list.add("${line}");`).join('\n')]) {
      assert.ok((await decoded(input)).error);
    }
  });

  it('counts the payloads where there are several', async () => {
    const { error } = await decoded(pem(TEXT).repeat(3));
    assert.deepEqual([error.code, /\d+ payloads/.exec(error.message)[0]], ['several-payloads', '3 payloads']);
  });

  it('gives no note for clean text', async () => {
    assert.deepEqual((await decoded(`${wrapped(base64(png()), 76, '\r\n')}\r\n`)).notes, []);
  });

  it('takes nothing off under the strict policy', async () => {
    assert.equal((await decoded('"SGk="', { policy: 'strict' })).error.code, 'invalid-character');
  });

  it('names UTF-32', async () => {
    await assert.rejects(sourceOf(latin1('\xff\xfe\0\0Q\0\0\0Q\0\0\0')), /UTF-32/);
  });
});
