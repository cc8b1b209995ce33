const assert = require('node:assert/strict');
const zlib = require('node:zlib');
const fc = require('fast-check');
const { findPayloads } = require('../../src/locate/find');
const { KINDS } = require('../../src/formats');
const { contentFor, editorTextOf, savedText, withLineEndsOf } = require('../../src/pipeline/editor-text');
const { rewrapFile } = require('../../src/pipeline/from-file');
const { takeApart } = require('../../src/pipeline/parts');
const { rewrap } = require('../../src/pipeline/rewrap');
const { stringSource } = require('../../src/text/source');
const { payloadOf } = require('../../src/locate/asked');
const { base64, dataUri, png, seededBytes, svg, wrapped } = require('../samples');
const { DOCUMENTS, PASTED } = require('../spellings');
const { pem } = require('../spellings/parts');

/** Opens the text's first payload, or what «…» marks. `save` gives the whole new text, and can be repeated. */
async function open(marked, { isYaml, ...options } = {}) {
  let text = marked.replace(/[«»]/g, '');
  let payload;
  let start = marked.indexOf('«');
  let source = stringSource(text);
  if (start < 0) payload = (await findPayloads(source).next()).value;
  else payload = await payloadOf((source = stringSource(text.slice(start, marked.indexOf('»') - 1))), options);
  start = Math.max(0, start) + payload.start;
  const value = { parts: await takeApart(source, payload, options) };
  const put = async (write) => {
    const [before, after] = [text.slice(0, start), text.slice(start + value.parts.text.length)];
    const rewrapped = await write({ before, after, lineEnd: marked.includes('\r\n') ? '\r\n' : '\n', isYaml });
    Object.assign(value, { parts: rewrapped.parts, notes: rewrapped.notes.map(({ code }) => code) });
    start += rewrapped.offset;
    return (text = before + rewrapped.text + after);
  };
  value.save = (content) => put((round) => rewrap(value.parts, Buffer.from(content), round));
  value.replace = (content, name = 'file') =>
    put((round) => rewrapFile(value.parts, Buffer.from(content), name, round));
  return value;
}

const saved = async (marked, content, options) => (await open(marked, options)).save(content);
const secret = (entry) => `apiVersion: v1\nkind: Secret\ndata:\n  ${entry}\n  other: eA==\n`;
const utf16 = (text) => Buffer.from(text, 'utf16le');

/** Invisible characters are damage, and are dropped. The last two are written anew, and have their own tests. */
const NOT_REPEATED = /line separators|soft hyphens|zero-width|percent-encoded bytes|encoded word/;

/** Each writes bytes as some other program would. */
const WRAPPINGS = Object.fromEntries([
  ...DOCUMENTS.map(({ name, spell }) => [name, (bytes) => spell(base64(bytes))]),
  ...PASTED.filter(({ name }) => !NOT_REPEATED.test(name)).map(({ name, spell }) => [
    name,
    (bytes) => `«${spell(base64(bytes))}»`,
  ]),
  ['URL-safe with padding', (bytes) => `token = "${base64(bytes).replaceAll('+', '-').replaceAll('/', '_')}"`],
  ['standard without padding', (bytes) => `token = "${base64(bytes).replaceAll('=', '')}"`],
  ['an integrity hash', (bytes) => `«sha384-${base64(bytes)}»`],
  ['an HL7 field', (bytes) => `OBX|1|ED|scan||^application^pdf^Base64^${base64(bytes)}|||F\r`],
  ['SASL credentials', (bytes) => `C: AUTH PLAIN ${base64(bytes)}\r\n`],
  ['Basic credentials', (bytes) => `Authorization: Basic ${base64(bytes)}\n`],
]);

/** The same, for wrappings round text. */
const TEXT_WRAPPINGS = {
  gzip: (t) => `{"blob": "${base64(zlib.gzipSync(t))}"}`,
  'gzip at its best': (t) => `{"blob": "${base64(zlib.gzipSync(t, { level: 9 }))}"}`,
  zlib: (t) => `«${base64(zlib.deflateSync(t, { level: 1 }))}»`,
  'raw deflate': (t) => `«${base64(zlib.deflateRawSync(t))}»`,
  'a Helm release': (t) => secret(`release: ${base64(base64(zlib.gzipSync(t)))}`),
  'wrapped Base64 inside Base64': (t) => secret(`key: ${base64(`${wrapped(base64(t), 76)}\n`)}`),
  'a BOM': (t) => secret(`key: ${base64(`\ufeff${t}`)}`),
  'UTF-16BE with a BOM': (t) => secret(`key: ${base64(utf16(`\ufeff${t}`).swap16())}`),
  'a PowerShell command': (t) => `powershell -EncodedCommand ${base64(utf16(t))} -NoExit`,
  'a declared charset': (t) => `url(${dataUri(Buffer.from(t, 'latin1'), 'text/plain;charset=iso-8859-1')})`,
  'percent escapes': (t) => `url("data:text/plain,${encodeURIComponent(t)}")`,
  'encoded words': (t) => `Subject: =?UTF-8?B?${base64(t.slice(0, 20))}?=\r\nTo: a\r\n`,
};

const seeded = { seed: 7, numRuns: 12 };

describe('rewrapping', () => {
  // It starts with every sign and needs padding, and fills three lines, so that its text shows every habit.
  const telling = fc
    .tuple(fc.integer({ min: 60, max: 200 }), fc.integer({ min: 1, max: 2 }), fc.nat())
    .map(([groups, rest, seed]) =>
      Buffer.concat([Buffer.from('+/+/', 'base64'), seededBytes(groups * 3 + rest, seed)]),
    );
  const any = fc.tuple(fc.integer({ min: 60, max: 900 }), fc.nat()).map(([size, seed]) => seededBytes(size, seed));
  const prose = fc
    .array(fc.constantFrom('alpha', 'beta ', 'café', '\n', '1 + 2?', '~', '<a>'), { minLength: 40, maxLength: 120 })
    .map((words) => `Some ${words.join('')}`);

  it('writes other bytes as each wrapping’s own author would, and the old ones as they were', () =>
    fc.assert(
      fc.asyncProperty(telling, any, async (bytes, other) => {
        for (const [name, write] of Object.entries(WRAPPINGS)) {
          const value = await open(write(bytes), { depth: 0 });
          for (const content of [bytes, other, seededBytes(3), bytes]) {
            const text = await value.save(content);
            if (content.length > 3) assert.equal(text, write(content).replace(/[«»]/g, ''), name);
          }
        }
      }),
      { ...seeded, numRuns: 8, endOnFailure: true },
    ));

  for (const [name, write] of Object.entries(TEXT_WRAPPINGS)) {
    it(`does the same for text: ${name}`, () =>
      fc.assert(
        fc.asyncProperty(prose, prose, async (first, second) => {
          const plain = (text) => write(text).replace(/[«»]/g, '');
          const [text, other] = name === 'encoded words' ? [first.slice(0, 20), second.slice(0, 20)] : [first, second];
          const value = await open(write(text));
          const save = (edited) => value.save(contentFor(edited, editorTextOf(value.parts), value.parts));
          assert.equal(editorTextOf(value.parts).text, text);
          assert.equal(await save(text), plain(text));
          assert.equal(await save(other), plain(other));
          assert.equal(await save(text), plain(text));
        }),
        seeded,
      ));
  }

  it('has a wrapping above for every kind of payload that can be written', async () => {
    const texts = [
      ...Object.values(WRAPPINGS).map((write) => write(seededBytes(200))),
      ...Object.values(TEXT_WRAPPINGS).map((write) => write('Some words, '.repeat(9))),
    ];
    texts.push(`ssh-ed25519 ${base64(`\0\0\0\vssh-ed25519\0\0\0 ${'k'.repeat(32)}`)} me@example.org\n`);
    const kinds = new Set(Object.keys(KINDS).filter((kind) => KINDS[kind].readOnly));
    for (const text of texts) kinds.add((await open(text)).parts.payload.kind);
    assert.deepEqual([...kinds].sort(), Object.keys(KINDS).sort());
  });

  it('leaves even an untidy value as it is while its content is', async () => {
    for (const text of ['aGVsbG8gd29ybGR===', 'aGVs\nbG8gd2\n\n 9y\u200bbGQ', 'aGVsbG8=IHdvcmxk'])
      assert.equal(await saved(`«${text}»`, 'hello world'), text);
  });

  it('puts back Brotli, and percent escapes under deflate', async () => {
    const [old, next] = ['old', 'new (ü)'].map((word) => `<cell value="${word} text"/>`.repeat(5));
    for (const pack of [zlib.brotliCompressSync, (text) => zlib.deflateRawSync(encodeURIComponent(text))]) {
      const value = await open(`«${base64(pack(old))}»`);
      assert.equal(await value.save(next), base64(pack(next)));
    }
  });

  it('keeps the name and time in a gzip header', async () => {
    const header = Buffer.from('1f8b08080102030400036100', 'hex');
    const packed = Buffer.concat([header, zlib.gzipSync('old text').subarray(10)]);
    const bytes = Buffer.from(await saved(`«${base64(packed)}»`, 'new text'), 'base64');
    assert.deepEqual([bytes.subarray(0, 12), String(zlib.gunzipSync(bytes))], [header, 'new text']);
  });

  it('refuses a JWT, a damaged value, and literals with different quotes', async () => {
    const jwt = ['{"alg":"none"}', '{"sub":"a"}', 'sig'].map((part) => Buffer.from(part).toString('base64url'));
    await assert.rejects(saved(jwt.join('.'), '{}'), { code: 'read-only' });
    await assert.rejects(open('«aGVs*bG8=»'), { code: 'invalid-character' });
    await assert.rejects(saved(`«"aGVsbG8g" + 'd29ybGQ='»`, 'x'), { code: 'unencodable' });
  });

  describe('a value that grows', () => {
    const long = seededBytes(150);

    it('stays on one line where it had one', async () => {
      assert.equal(await saved(secret('key: YQ=='), long), secret(`key: ${base64(long)}`));
      assert.equal(await saved('dn: a\ncn:: w6k=\nsn: b\n', long), `dn: a\ncn:: ${base64(long)}\nsn: b\n`);
    });

    it('gets further lines in armor and in mail', async () => {
      for (const name of ['pem: indented', 'pem: inside JSON', 'pem: in Java', 'pgp: headers', 'mime: a mail'])
        assert.equal(await saved(WRAPPINGS[name](seededBytes(30)), long), WRAPPINGS[name](long));
    });

    it('learns the width of a folded value from two lines', async () => {
      const ldif = (bytes) => `dn: cn=a\nj${wrapped(`pegPhoto:: ${base64(bytes)}`, 75, '\n ')}\nsn: b\n`;
      assert.equal(await saved(ldif(seededBytes(61)), long), ldif(long));
    });

    it('is cut into encoded words of whole characters', async () => {
      const text = 'Grüße 😀 '.repeat(12);
      for (const word of ['=?utf-8?B?w6k=?=', '=?utf-8?Q?=C3=A9?=']) {
        const header = await saved(`Subject: ${word}\n`, text);
        for (const each of header.trim().split(' ').slice(1))
          assert.ok(each.length <= 75 && editorTextOf((await open(each)).parts), each);
        assert.equal(editorTextOf((await open(header)).parts).text, text);
      }
    });
  });

  describe('a value that becomes empty', () => {
    it('is quoted in YAML, as is one that would read as a number or a truth value', async () => {
      assert.equal(await saved(secret('key: YQ=='), ''), secret('key: ""'));
      assert.equal(await saved(secret('key: "YQ=="'), ''), secret('key: ""'));
      assert.equal(await saved(secret('key: |\n    YQ=='), ''), secret('key: |\n    '));
      for (const word of ['1234', 'true', '1e10'])
        assert.equal(await saved('- «YQ==»\n', Buffer.from(word, 'base64'), { isYaml: true }), `- "${word}"\n`);
    });

    it('can be filled again', async () => {
      const value = await open(secret('key: YQ=='));
      await value.save('');
      assert.equal(await value.save('b'), secret('key: "Yg=="'));
    });

    it('stays bare in other files', async () => {
      assert.equal(await saved('KEY=«YQ==»\n', ''), 'KEY=\n');
    });

    it('is refused where the next word would take its place, and in armor', async () => {
      for (const text of [
        TEXT_WRAPPINGS['a PowerShell command']('Get-Date'),
        WRAPPINGS['pem: inside JSON'](seededBytes(40)),
      ])
        await assert.rejects(saved(text, ''), { code: 'unencodable' });
    });
  });

  describe('a value that shows little', () => {
    const signs = Buffer.from('+/+/YQ==', 'base64');
    const outcome = async (text, options) => {
      const value = await open(text, options);
      return [await value.save(signs), ...value.notes];
    };

    it('is standard and padded, and says so unless its format prescribes that', async () => {
      assert.deepEqual(await outcome('«YWJj»'), ['+/+/YQ==', 'assumed-alphabet', 'assumed-padding']);
      assert.deepEqual(await outcome(secret('key: YWJj')), [secret('key: +/+/YQ==')]);
    });

    it('is URL-safe if it lacks its padding, and the other way round', async () => {
      assert.deepEqual(await outcome('«YWJjZA»'), ['-_-_YQ', 'assumed-alphabet']);
      assert.deepEqual(await outcome('«YW-j»'), ['-_-_YQ', 'assumed-padding']);
    });

    it('takes the alphabet that the caller names', async () => {
      assert.deepEqual(await outcome('«YWJjZA==»', { alphabet: 'url' }), ['-_-_YQ==']);
    });

    it('is percent-encoded in a query', async () => {
      assert.equal(await saved('/login?next=«YWJj»', signs), '/login?next=%2B%2F%2B%2FYQ%3D%3D');
      assert.equal(await saved('«YQ%3d%3d»', signs), '%2b%2f%2b%2fYQ%3d%3d');
    });
  });

  describe('a percent-encoded data URI', () => {
    const css = (body) => `a { background: url("data:image/svg+xml,${body}"); }`;

    it('changes only where its content did, and escapes what could end it', async () => {
      const value = await open(css("%3csvg fill='%23f00' x='1'%3E%3C/svg%3E"));
      assert.equal(
        await value.save(`<svg fill='#f00' id="a b#%41\\\n" x='1'></svg>`),
        css("%3csvg fill='%23f00' id=%22a b%23%2541%5C%0A%22 x='1'%3E%3C/svg%3E"),
      );
    });

    it('is found whole, and reads back, after any edit', () => {
      const hosts = [
        css('%3csvg%20a=%221%22/%3e'),
        css("<svg a='100%' b='(1)'>é</svg>"),
        'a { background: url(data:image/svg+xml,%3Csvg%20a=%22f(1)%22/%3E); }',
        '<img src="data:image/svg+xml,&lt;svg a=&quot;1&quot;&gt;&amp;&lt;/svg&gt;">',
        '{"icon": "data:image/svg+xml,<svg a=\\"1\\">\\n<\\/svg>"}',
      ];
      const piece = fc.constantFrom(...'"\'()%#&\\ <>\n\r;é😀', '41', 'lt;', 'n');
      const edit = [fc.constantFrom(...hosts), fc.nat(16), fc.nat(4), fc.array(piece, { maxLength: 6 })];
      return fc.assert(
        fc.asyncProperty(...edit, async (host, at, removed, pieces) => {
          const value = await open(host);
          const { text } = editorTextOf(value.parts);
          const edited = text.slice(0, at) + pieces.join('') + text.slice(at + removed);
          const again = await open(await value.save(edited));
          assert.deepEqual([again.parts.text, editorTextOf(again.parts).text], [value.parts.text, edited]);
        }),
        { ...seeded, numRuns: 250 },
      );
    });
  });

  describe('line ends', () => {
    it('come back on each line that had them', () => {
      assert.equal(withLineEndsOf('a\r\nb\nc\rd\n', 'a\nB\nc\nd\n'), 'a\r\nB\nc\rd\n');
      assert.equal(withLineEndsOf('a\nb\r\nc\nd\n', 'new\nA\nb\nC\nd\n'), 'new\nA\nb\r\nC\nd\n');
      assert.equal(withLineEndsOf('a\rb', 'a\nb\nc'), 'a\rb\rc');
    });

    it('are the user’s to switch where they were all alike', () => {
      assert.equal(savedText({ text: 'a\r\nb' }, 'a\nb', '\n').text, 'a\nb');
    });

    it('are LF in a value that had none, through every save, whatever the editor has', () => {
      const first = savedText({ text: 'a' }, 'a\r\nb', '\r\n');
      assert.deepEqual([first.text, savedText(first, 'a\r\nb\r\nc', '\r\n').text], ['a\nb', 'a\nb\nc']);
      assert.equal(savedText({ text: 'a' }, 'a\nb', '\n', '\r\n').text, 'a\r\nb');
    });

    it('change nothing else', () => {
      const text = fc.array(fc.constantFrom('a', 'b', '\n', '\r', '\r\n')).map((parts) => parts.join(''));
      const inEditor = (each) => each.replace(/\r\n?/g, '\n');
      fc.assert(
        fc.property(text, text, (old, edited) => {
          if (!/^[^\r\n]*(?:\r\n[^\r\n]*)+$/.test(old)) assert.equal(withLineEndsOf(old, inEditor(old)), old);
          assert.equal(inEditor(withLineEndsOf(old, inEditor(edited))), inEditor(edited));
        }),
        { ...seeded, numRuns: 1000 },
      );
    });
  });

  describe('a file in a payload’s place', () => {
    const replaced = async (text, content, name) => (await open(text)).replace(content, name);

    it('changes the type that a data URI declares, and nothing else', async () => {
      const json = (content, type) => `{"icon": "${dataUri(content, type).replaceAll('/', '\\/')}"}`;
      assert.equal(await replaced(json(svg(), 'image/svg+xml;charset=utf-8'), png()), json(png()));
      assert.equal(await replaced(json(png(), 'image/png;name=a'), png(4)), json(png(4), 'image/png;name=a'));
    });

    it('keeps a declared charset only where it can be that of the file', async () => {
      const file = Buffer.from('café', 'latin1');
      const uri = (content, charset) => dataUri(Buffer.from(content), `text/plain${charset}`);
      const latin1 = ';charset=iso-8859-1';
      assert.equal(await replaced(uri('old', latin1), file, 'a.txt'), uri(file, latin1));
      assert.equal(await replaced(uri('old', ';charset=utf-8'), file, 'a.txt'), uri(file, ''));
    });

    it('turns percent escapes into Base64 for binary only', async () => {
      const old = 'url("data:image/svg+xml,%3Csvg/%3E")';
      assert.equal(await replaced(old, png()), `url("${dataUri(png())}")`);
      assert.equal(await replaced(old, '<svg id/>'), 'url("data:image/svg+xml,%3Csvg%20id/%3E")');
    });

    it('is packed, armored and transcoded as the old content was, but not twice', async () => {
      const { gzip, 'a PowerShell command': command } = TEXT_WRAPPINGS;
      const old = 'Some words, '.repeat(9);
      assert.equal(await replaced(gzip(old), 'new'), gzip('new'));
      assert.equal(await replaced(gzip(old), zlib.gzipSync('new')), gzip('new'));
      assert.equal(await replaced(command(old), '\ufeffGet-Date'), command('Get-Date'));
      const inYaml = WRAPPINGS['pem: indented'];
      const file = (label) => pem(base64(seededBytes(99, 2)), label);
      assert.equal(await replaced(inYaml(seededBytes(200)), file('CERTIFICATE')), inYaml(seededBytes(99, 2)));
      await assert.rejects(replaced(inYaml(seededBytes(200)), file('PRIVATE KEY')), { code: 'unencodable' });
    });

    it('warns of a declared type that it cannot change', async () => {
      const value = await open(WRAPPINGS['notebook: string'](png()));
      await value.replace('GIF89a\x01\0\x01\0\0\0\0;');
      assert.deepEqual(value.notes, ['declared-type']);
    });
  });
});
