const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const { decoded, found } = require('../../reading');
const { base64, dataUri, png, seededBytes, wrapped } = require('../../samples');
const { mimePart, pem } = require('../../spellings/parts');

const URI = dataUri(png());
const TEXT = base64(png());
const digest = (algorithm, encoding) => createHash(algorithm).update('a').digest(encoding);
const attachment = (header) => `Content-Type: image/png\nContent-Transfer-Encoding: base64\n${header}\n\n${TEXT}\n`;

describe('the finder', () => {
  const NAMED = {
    logo: [`{"logo": "${TEXT}"}`, `logo: ${TEXT}`, `<logo>${TEXT}</logo>`, `.logo { background: url(${URI}) }`],
    'A logo': [`![A logo](${URI})`, `<img alt="A logo" src="${URI}">`],
    'Größe.png': [
      attachment(`Content-Disposition: attachment; filename="=?utf-8?B?${base64('Größe.png')}?="`),
      attachment("Content-Disposition: attachment;\n filename*0*=utf-8''Gr%C3%B6;\n filename*1*=%C3%9Fe.png"),
      `"${dataUri(png(), 'image/png;name=Gr%C3%B6%C3%9Fe.png')}"`,
    ],
  };
  for (const [name, documents] of Object.entries(NAMED)) {
    it(`takes the name "${name}" from the surroundings`, async () => {
      for (const text of documents) assert.equal((await found(Buffer.from(text))).at(-1).name, name, text);
    });
  }

  it('gives ranges with the prefix or armor, and without the quotes', async () => {
    const text = `a = "${URI}";\n${pem(TEXT)}b: '${TEXT}'\n`;
    const ranges = (await found(text)).map(({ start, end }) => text.slice(start, end));
    assert.deepEqual(ranges, [URI, pem(TEXT).trim(), TEXT]);
  });

  it('keeps the lines of a .env file apart, however long their keys', async () => {
    const values = ['secretpassword1234567', 'anothersecretvalue123'];
    for (let length = 10; length < 60; length++) {
      const key = 'SERVICE_ACCOUNT_TOKEN_'.repeat(3).slice(0, length);
      const text = values.map((value, index) => `${key}${index}=${base64(value)}\n`).join('');
      assert.deepEqual(
        (await found(text)).map(({ content }) => String(content)),
        values,
        text,
      );
    }
  });

  it('keeps a last line that spells a word, where it is indented under a key', async () => {
    const digits = `${base64(seededBytes(57 * 6))}together`;
    const [{ content }] = await found(`file: >-\n  ${wrapped(digits, 76, '\n  ')}\nsize: 3\n`);
    assert.equal(base64(content), digits);
  });

  it('finds a Secret that was copied with no-break spaces', async () => {
    const text = 'kind: Secret\ndata:\n  user: YWRtaW4=\n  pin: MTIz\n'.replaceAll(' ', '\xa0');
    for (const input of [text, Buffer.from(text)]) {
      assert.deepEqual(
        (await found(input)).map(({ name, content }) => `${name} ${content}`),
        ['user admin', 'pin 123'],
      );
    }
  });

  it('keeps ragged lines in quotes together, though some are short or spell a word', async () => {
    const digits = base64(seededBytes(300));
    const cases = [
      [digits.slice(0, 6), digits.slice(6, 9), digits.slice(9, 20), digits.slice(20, 90), digits.slice(90)],
      [digits.slice(0, 80), digits.slice(80, 140), digits.slice(140, 188), 'Word', digits.slice(192)],
      [digits.slice(0, 40), digits.slice(40, 120), digits.slice(120, 189), 'Ehm', digits.slice(192)],
    ];
    for (const lines of cases) {
      const contents = (await found(`logo = """\n${lines.join('\n')}\n"""\n`)).map(({ content }) => content);
      assert.deepEqual(contents, [Buffer.from(lines.join(''), 'base64')]);
    }
  });

  it('keeps the line that opens a comment, where that line is wordy by chance', async () => {
    const content = Buffer.from(`dogs, dogs, ${'{"id": lazy {"id": over jumps 42} '.repeat(4)}`);
    const lines = base64(content).match(/.{1,16}/g);
    for (const text of [`/* ${lines.join('\n * ')}\n */\n`, `run(); // ${lines.join('\n// ')}\n`])
      assert.deepEqual((await decoded(text)).bytes, content);
  });

  it('keeps a block whose line ends became spaces together, where its first line is damaged', async () => {
    const text = base64(seededBytes(300))
      .match(/.{1,64}/g)
      .join(' ');
    const payloads = await found(`${text.slice(0, 50)}!${text.slice(51)}`);
    assert.deepEqual(
      payloads.filter(({ content }) => content),
      [],
    );
  });

  it('keeps a damaged last line that is wordy by chance', async () => {
    const last = 'uJbnlYwgfiBxdWljayB7ImlkIjog$anVtcHMgZG9ncywgfiBicm93biB7ImlkIjogfiBzbyB+';
    const payloads = await found(`Output\n\n${wrapped(base64(seededBytes(57 * 6)), 76)}\n${last}\n\nDone\n`);
    assert.deepEqual(
      payloads.map(({ error }) => error?.code),
      ['invalid-character'],
    );
  });

  it('takes "*/" at the end of a full line for damage, unless the block ends there', async () => {
    const lines = wrapped(dataUri(png(12, 12, 'noise')), 76).split('\n');
    const errorsIn = async (all) => (await found(all.join('\n'))).map(({ error }) => error?.code);
    assert.deepEqual(await errorsIn(lines.with(3, `${lines[3].slice(0, -2)}*/`)), ['invalid-character']);
    assert.deepEqual(await errorsIn([...lines.slice(0, 3), `${lines[3].slice(0, -2)}*/`, 'a { color: red }']), [
      undefined,
    ]);
  });

  it('goes by the bytes, not by the declared type', async () => {
    assert.equal((await found(dataUri(png(), 'image/jpeg')))[0].mediaType.mime, 'image/png');
  });

  it('finds each value of a Secret, and none of a ConfigMap beside it', async () => {
    const text = 'kind: ConfigMap\ndata:\n  a: test\n---\ndata:\n  pin: MTIz\n  on: eQ==\n  none: ""\nkind: Secret\n';
    assert.deepEqual(
      (await found(text)).map(({ name, content }) => `${name}=${content}`),
      ['pin=123', 'on=y'],
    );
  });

  it('finds the values of the largest Secret, whose kind comes last', async () => {
    const data = { a: base64(seededBytes(1_000_000)), b: 'MQ==' };
    for (const text of [JSON.stringify({ data, kind: 'Secret' }), `data:\n  a: ${data.a}\n  b: MQ==\nkind: Secret\n`]) {
      assert.deepEqual(
        (await found(text)).map(({ kind, bytes }) => `${kind} ${bytes}`),
        ['secret 1000000', 'secret 1'],
      );
    }
  });

  it('counts the size of a long wrapped body exactly', async () => {
    const text = `<a>${wrapped(base64(seededBytes(200_000)), 76, '\r\n')}</a>`;
    assert.deepEqual(
      (await found(text, { cuts: 5000 })).map(({ bytes }) => bytes),
      [200_000],
    );
  });

  it('joins encoded words only over folding whitespace', async () => {
    const contents = async (gap) =>
      (await found(`=?utf-8?Q?a?=${gap}=?utf-8?Q?b?=`)).map(({ content }) => `${content}`);
    for (const gap of ['', ' ', '\n ', ' \r\n\t']) assert.deepEqual(await contents(gap), ['ab']);
    for (const gap of ['\n', '\r\n', '\n\n', '\n\n ']) assert.deepEqual(await contents(gap), ['a', 'b']);
  });

  it('undoes the escapes in the parameters of a data URI, however often it is escaped as a whole', async () => {
    let text = dataUri(png(), 'image/png;name=a%3Bb%2C%20%C3%A4.png;charset=iso%2D8859%2D2');
    for (let depth = 0; depth < 3; depth++, text = encodeURIComponent(text)) {
      const [{ name, charset, content }] = await found(text);
      assert.deepEqual([name, charset, content], ['a;b, ä.png', 'iso-8859-2', png()]);
    }
  });

  it('marks a damaged payload, and goes on', async () => {
    const payloads = await found(`["${URI.slice(0, 50)}*${URI.slice(50)}", "${URI}"]`);
    assert.deepEqual(
      payloads.map(({ damaged }) => damaged),
      [true, false],
    );
  });

  const ORDINARY = [
    'import { AbstractSingletonProxyFactoryBean } from "org/springframework/aop/framework";',
    `commit = "${digest('sha1', 'hex')}"; sum = "${digest('sha512', 'hex').toUpperCase()}"`,
    `"integrity": "sha512-${digest('sha512', 'base64')}"`,
    `example.org/mod v1.0.0 h1:${digest('sha256', 'base64')}`,
    'id: 550e8400-e29b-41d4-a716-446655440000',
    'gl.getParameter(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS); "getHTMLElementByXPathV2OrNull"',
    'const uri = `data:image/png;base64,${encoded}`; other = "data:image/png;base64," + text;',
    'if (pem.startsWith("-----BEGIN CERTIFICATE-----")) return "-----END CERTIFICATE-----";',
    'pem = `-----BEGIN ${type}-----\n${body}\n-----END ${type}-----`; /-----BEGIN (.*)-----(.*)-----END (.*)-----/',
    'printf("-----BEGIN %s-----\\n%s\\n-----END %s-----\\n"); "-----BEGIN A-----\\n" + "-----END A-----"',
    'data:;base64,'.repeat(20) + ' ',
    'Basic usage: see Basic authentication.',
    'main:: Monad\nstd::vector\n',
    `// ${'-'.repeat(100)}\n${'/'.repeat(300)}\n${'='.repeat(80)}`,
    '{"data": {"name": "test", "kind": "Secret"}}',
  ];
  for (const text of ORDINARY) {
    it(`finds nothing in ${text.slice(0, 40).replaceAll('\n', ' ')}`, async () =>
      assert.deepEqual(await found(text), []));
  }
});

describe('the end of a damaged body', () => {
  const BYTES = seededBytes(300, 5);
  const DIGITS = base64(BYTES);

  it('takes neither armor lines nor mail headers for data under the mime policy', async () => {
    const codeOf = async (input) => (await decoded(input, { policy: 'mime' })).error?.code;
    assert.equal(await codeOf('SGVsbG8h\n-----END KEY-----\n'), 'not-base64');
    assert.equal(await codeOf('--b\nContent-Transfer-Encoding: base64\n\n--b--\n'), 'no-payload');
  });

  it('skips any number of foreign characters in a part under the mime policy', async () => {
    const marked = wrapped(DIGITS, 12, '!\r\n');
    const bodies = [
      ['!SGVsbG8h', 'Hello!'],
      ['SGk=!\r\nSGk=', 'HiHi'],
      [marked, BYTES],
    ];
    for (const [body, content] of bodies) {
      assert.deepEqual((await decoded(mimePart(body), { policy: 'mime' })).bytes, Buffer.from(content));
    }
  });

  it('does not cut another value with many foreign characters short under the mime policy', async () => {
    const uri = `data:image/png;base64,${wrapped(DIGITS, 12, '!')}`;
    assert.deepEqual((await decoded(uri, { policy: 'mime' })).bytes, BYTES);
    const { error } = await decoded(`<p><img src="${uri}">`, { policy: 'mime' });
    assert.deepEqual([error?.code, error?.column], ['invalid-character', 48]);
  });

  it('reads on over a blank line and a line with a space, in armor and in a part', async () => {
    const lines = wrapped(DIGITS, 64).split('\n');
    for (const at of [1, 3, lines.length - 1]) {
      const body = lines.with(at, `\n${lines[at].slice(0, 8)} ${lines[at].slice(8)}`).join('\n');
      for (const text of [mimePart(body), `-----BEGIN A-----\n${body}\n-----END A-----\n`]) {
        assert.deepEqual(
          (await found(text)).map(({ content }) => content),
          [BYTES],
        );
      }
    }
  });
});
