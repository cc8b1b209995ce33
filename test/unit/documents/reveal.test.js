const assert = require('node:assert/strict');
const { gzipSync } = require('node:zlib');
const fc = require('fast-check');
const YAML = require('yaml');
const { replacePayload } = require('../../../src');
const { reveal } = require('../../../src/documents/reveal');
const { sourceOf } = require('../../reading');
const { base64, dataUri, png, seededBytes, wrapped } = require('../../samples');
const { cli } = require('../codec/support');

async function revealed(text, name, cuts) {
  const values = [];
  let view = '';
  const onValue = (value) => values.push(value);
  for await (const piece of reveal(await sourceOf(text, cuts, name), { onValue })) view += piece;
  return { view, values };
}

const SCRAPS = [
  ...'"\'\\#:-|>&*!%@`,[]{}<\t\n\n\r é😀\x1b\x85\u2028',
  ': ',
  ' #',
  '---',
  ']]>',
  '-->',
  'no',
  '007',
  'word',
];
const hostile = fc.array(fc.constantFrom(...SCRAPS), { minLength: 1, maxLength: 12 }).map((parts) => parts.join(''));
const seeded = { seed: 13, numRuns: 150 };
const uri = (text) => dataUri(Buffer.from(text), 'text/plain;charset=utf-8');

describe('the decoded view', () => {
  it('gives JSON whose strings are the texts', () =>
    fc.assert(
      fc.asyncProperty(hostile, fc.constantFrom('a.json', '-'), async (start, name) => {
        const text = `${start} and some words after it`;
        const json = (value) => ({ a: value, b: [`see ${value} here`, 1], c: JSON.stringify({ d: value }) });
        const { a, b, c } = JSON.parse((await revealed(JSON.stringify(json(uri(text)), null, 1), name)).view);
        assert.deepEqual([a, b, JSON.parse(c)], [text, [`see ${text} here`, 1], { d: text }]);
      }),
      seeded,
    ));

  const WHOLE_SCALARS = {
    plain: (value) => `a:\n  b: ${value}\nz: 1\n`,
    'with a comment': (value) => `a:\n  b: ${value}  # why\n\n# more\nz: 1\n`,
    'in double quotes': (value) => `a:\n  b: "${value}"\nz: 1`,
    'in single quotes': (value) => `z: 1\na:\n  b: '${value}'`,
    'below its key': (value) => `a:\n  b:\n    ${value}\nz: 1\n`,
    'in a block': (value) => `a:\n  b: |-\n    ${value}\nz: 1\n`,
    'with an anchor': (value) => `a:\n  b: &b ${value}\nz: 1\n`,
    'in a flow mapping': (value) => `a: {b: ${value}}\nz: 1\n`,
    'in a flow mapping of several lines': (value) => `a: {\n  b: ${value}\n }\nz: 1\n`,
    'with CRLF': (value) => `a:\r\n  b: ${value}\r\nz: 1\r\n`,
  };
  const value = (text) => base64(`Some words that come first ${text}`);
  for (const [name, write] of Object.entries(WHOLE_SCALARS)) {
    it(`gives YAML whose value is the text: ${name}`, () =>
      fc.assert(
        fc.asyncProperty(hostile, async (text) => {
          const { view } = await revealed(write(value(text)), 'a.yaml');
          assert.deepEqual(
            YAML.parse(view, { version: '1.1' }),
            { a: { b: `Some words that come first ${text}` }, z: 1 },
            view,
          );
        }),
        seeded,
      ));
  }

  it('gives a Secret’s strings, however they start', () =>
    fc.assert(
      fc.asyncProperty(hostile, async (text) => {
        const { view } = await revealed(`items:\n- data:\n    a: ${base64(text)}\n  kind: Secret\n`, '-');
        assert.deepEqual(
          YAML.parse(view, { version: '1.1' }),
          { items: [{ data: { a: text }, kind: 'Secret' }] },
          view,
        );
      }),
      seeded,
    ));

  it('keeps text inside a YAML value of which it is a part', () =>
    fc.assert(
      fc.asyncProperty(hostile, async (text) => {
        const own = value(text);
        const yaml = `a: echo ${own} done\nb: |\n  run: ${own}\n  ${own}\n\n  end\nc: "x ${own}"\nd: 'x ${own}'\ne: [x ${own}, y]\n# ${own}\nf:\n- ${own}\n- 1\n`;
        const { view } = await revealed(yaml, 'a.yaml');
        const { a, b, c, d, e, f, ...rest } = YAML.parse(view);
        assert.deepEqual([typeof a, typeof d, e.length, rest], ['string', 'string', 2, {}], view);
        assert.deepEqual(
          [b.endsWith('\nend\n'), c, f],
          [true, `x Some words that come first ${text}`, [`Some words that come first ${text}`, 1]],
          view,
        );
      }),
      seeded,
    ));

  it('uses a block scalar for several lines, and keeps the comment', async () => {
    const { view } = await revealed(`kind: Secret\ndata:\n  a: ${base64('x = 1\n\ny = 2\n')} # why\n`, 'a.yaml');
    assert.equal(view, 'kind: Secret\ndata:\n  a: | # why\n    x = 1\n\n    y = 2\n');
  });

  it('escapes text for markup, a table, a literal and a log', async () => {
    const own = base64('a <b> & "c",\n\'d\' and more');
    for (const [name, text, expected] of [
      ['a.xml', `<a>${own}</a>`, `<a>a &lt;b&gt; &amp; "c",\n'd' and more</a>`],
      ['a.xml', `<a b='${own}'/>`, `<a b='a &lt;b&gt; &amp; &quot;c&quot;,\n&#39;d&#39; and more'/>`],
      ['a.csv', `1,${own},2\n`, `1,"a <b> & ""c"",\\n'd' and more",2\n`],
      ['a.py', `a = '${own}'\n`, `a = 'a <b> & "c",\\n\\'d\\' and more'\n`],
      ['a.log', `1 body=${own} ok\n`, `1 body=a <b> & "c",\\n'd' and more ok\n`],
    ])
      assert.equal((await revealed(text, name)).view, expected);
  });

  it('describes binary so that a change shows, and unpacks every layer', async () => {
    const views = [png(4, 4, [1, 1, 1, 255]), png(4, 4, [1, 1, 2, 255])].map(
      async (image) => (await revealed(`a ${dataUri(image)} b`, '-')).view,
    );
    const [one, other] = await Promise.all(views);
    assert.match(one, /^a \[image\/png, \d+ bytes, sha256:[\da-f]{8}\] b$/);
    assert.notEqual(one, other);
    assert.equal((await revealed(`"${base64(gzipSync('The inner text'))}"`, '-')).view, '"The inner text"');
    assert.match(
      (await revealed(`"${base64(base64(gzipSync('The inner text')))}"`, '-')).view,
      /^"\[text encoded twice, sha256:[\da-f]{8}\] The inner text"$/,
    );
  });

  it('leaves a damaged payload as it is, with a mark', async () => {
    const damaged = dataUri(png()).replace('AAAA', 'AA*A');
    const { view, values } = await revealed(`{"a": "${damaged}"}`, 'a.json');
    assert.deepEqual([view, values[0].error.code], [`{"a": "${damaged} (damaged)"}`, 'invalid-character']);
  });

  it('says where each value is, and is the same wherever the text is cut', async () => {
    const texts = Array.from({ length: 3000 }, (_, at) => `The value with the number ${at}`);
    const yaml = texts.map((text, at) => `key${at}: ${base64(text)}\n`).join('');
    const { view, values } = await revealed(yaml, 'a.yaml');
    assert.deepEqual(
      values.map(({ start, end }) => view.slice(start, end)),
      texts,
    );
    assert.equal((await revealed(yaml, 'a.yaml', 77)).view, view);
  });

  it('streams a text that is too long to hold, and takes one for binary that ends as such', async () => {
    const text = 'A "line" of é\n'.repeat(200_000);
    assert.equal(JSON.parse((await revealed(`["${base64(text)}"]`, 'a.json')).view)[0], text);
    const mixed = Buffer.concat([Buffer.from(text), seededBytes(99)]);
    assert.match((await revealed(`["${base64(mixed)}"]`, 'a.json')).view, /^\["\[text\/plain, 2\.9 MiB, sha256:/);
  });
});

describe('payloads whose bytes differ', () => {
  const inSecret = async (content) =>
    YAML.parse((await revealed(`kind: Secret\ndata:\n  p: ${base64(content)}\n`, 'a.yaml')).view).data.p;

  async function checkApart(write, name, contents) {
    const seen = new Map();
    for (const content of contents) {
      const { view, values } = await revealed(write(content), name);
      assert.equal(values.length, 1, view);
      const shown = view.replaceAll('\r\n', '\n');
      assert.ok(!seen.has(shown), `${JSON.stringify([seen.get(shown), content])} both give ${shown}`);
      seen.set(shown, content);
    }
  }

  const PIECES = ['', '\n', '\r', '\\', 'n', 'r', '\x1b', 'u001b', "'", 'u0027', '=', '\t', '\ufeff'];
  const PAIRS = PIECES.flatMap((one) => PIECES.map((other) => one + other));
  const SOME = [...PAIRS, ...PAIRS.flatMap((pair) => [`\\${pair}`, `\r\n${pair}`])];
  const TEXTS = [...new Set(SOME.flatMap((odd) => [`Some words${odd}`, `${odd}Some words`]))];
  const PLACES = [
    ['a.json', (value) => `{"a": "${value}"}`],
    ['a.yaml', (value) => `a: ${value}\n`],
    ['a.yaml', (value) => `a: |\n  first\n  ${value}\n  last\n`],
    ['a.yaml', (value) => `a: 'see ${value} here'\n`],
    ['a.xml', (value) => `<a b="${value}"/>`],
    ['a.csv', (value) => `1,"${value}",2\n`],
    ['a.tsv', (value) => `1\t${value}\t2\n`],
    ['.env', (value) => `A='${value}'\n`],
    ['a.sh', (value) => `cat <<END\n${value}\nEND\n`],
    ['a.go', (value) => `var a = \`${value}\`\n`],
    ['a.log', (value) => `12:00 body=${value} ok\n`],
    ['a.txt', (value) => `Before\r\n\r\n${value}\r\n\r\nAfter\r\n`],
  ];
  for (const [name, write] of PLACES)
    it(`never look alike in ${name}: ${JSON.stringify(write('…'))}`, () =>
      checkApart((text) => write(uri(text)), name, TEXTS));

  it('never look alike for a further encoding, a charset or a label of their own', async () => {
    const twice = base64('hunter2');
    const label = await inSecret(twice);
    assert.match(label, /^\[text encoded twice, sha256:[\da-f]{8}\] hunter2$/);
    const image = png(2, 2);
    const wide = Buffer.from('hunter2', 'utf16le');
    assert.equal(await inSecret(wide), '[text in utf-16le] hunter2');
    assert.equal(await inSecret('\ufeffhunter2'), '\ufeffhunter2');
    const contents = ['hunter2', twice, `${twice}\n`, base64(twice), label, wide, Buffer.from(wide).swap16()];
    contents.push(image, base64(image), await inSecret(image), '[text in utf-16le] hunter2');
    await checkApart((content) => `kind: Secret\ndata:\n  p: ${base64(content)}\n`, 'a.yaml', contents);
  });

  it('need no label where the document shows the charset', async () => {
    const mail = `Content-Type: text/plain; charset=iso-8859-1\nContent-Transfer-Encoding: base64\n\n`;
    const { view } = await revealed(`${mail}${base64(Buffer.from('Viele Grüße', 'latin1'))}\n`, 'a.eml');
    assert.equal(view, `${mail}Viele Grüße\n`);
  });

  it('show a token’s header and signature, and a cookie’s signature', async () => {
    const [header, claims, signature] = ['{"alg":"HS256","kid":"ü"}', '{"sub":"a"}', 'A'.repeat(43)];
    const token = [header, claims].map((part) => Buffer.from(part).toString('base64url')).join('.');
    const cookie = `${base64('{"user":"a name","role":"b"}')}--${'0a'.repeat(20)}`;
    const { view } = await revealed(JSON.stringify([`${token}.${signature}`, cookie]), 'a.json');
    assert.deepEqual(JSON.parse(view), [
      `${header}.${claims}.${signature}`,
      `{"user":"a name","role":"b"}--${'0a'.repeat(20)}`,
    ]);
  });
});

describe('a key file that is Base64 text', () => {
  const key = `${wrapped(base64(seededBytes(756)), 64)}\n`;
  const secret = (content) => `kind: Secret\ndata:\n  keyfile: ${base64(content)}\n`;

  it('is shown and replaced as that text', async () => {
    assert.equal(YAML.parse((await revealed(secret(key), 'a.yaml')).view).data.keyfile, key);
    const other = `${base64(seededBytes(300))}\n`;
    assert.equal(await replacePayload(secret(key), { name: 'keyfile' }, Buffer.from(other)), secret(other));
  });

  it('is found by its text, as is each text of a value that is encoded twice', async () => {
    const found = async (content, query) => (await cli(['grep', '-F', query], secret(content))).stdout;
    assert.equal(await found(key, key.slice(70, 90)), `<stdin>:3:12: ${key.slice(65, 129)}\n`);
    assert.equal(await found(base64('hunter2'), 'aHVudGVy'), '<stdin>:3:12: aHVudGVyMg==\n');
    assert.equal(await found(base64('hunter2'), 'u'), '<stdin>:3:12: hunter2\n');
  });
});

describe('reveal on the command line', () => {
  const document = (value) => `Grüße 😀\r\nvalue: ${value}\nend\r`;
  const text = 'héllo, and some more words';

  it('keeps every other byte, however the file is saved', async () => {
    for (const save of [
      (own) => Buffer.from(`\ufeff${own}`),
      (own) => Buffer.concat([Buffer.from([0xe9, 0xff, 0x20]), Buffer.from(own)]),
      (own) => Buffer.from(`\ufeff${own}`, 'utf16le'),
      (own) => Buffer.from(`\ufeff${own}`, 'utf16le').swap16(),
    ]) {
      const { status, bytes } = await cli(['reveal'], save(document(base64(text))));
      assert.deepEqual([status, bytes], [0, save(document(text))]);
    }
  });

  it('names a damaged payload, and ends well, as git’s textconv must', async () => {
    const { status, stderr } = await cli(
      ['reveal'],
      `\n-----BEGIN A-----\n${wrapped(base64(seededBytes(99)), 64)}*\n-----END A-----\n`,
    );
    assert.deepEqual([status, stderr.split(': ', 2)], [0, ['<stdin>:2:1', 'note']]);
  });
});
