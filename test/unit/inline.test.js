const assert = require('node:assert/strict');
const { generateKeyPairSync, X509Certificate } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { gzipSync } = require('node:zlib');
const { explain } = require('../../src/inline/explanation');
const { hoverFrame, thumbnailFrame } = require('../../src/inline/frames');
const { codeBlock, commandLink, literal } = require('../../src/inline/markdown');
const { fixOf, problemsOf } = require('../../src/inline/problems');
const { parseDataUri } = require('../../src/library/data-uri');
const { findPayloads } = require('../../src/locate/find');
const { stringSource } = require('../../src/text/source');
const { IMAGES, pngClaiming, svgBomb } = require('../images');
const { base64, dataUri, jwt, png, seededBytes, svg, wrapped } = require('../samples');

const NOW = Date.UTC(2030, 0, 1);
const certificate = fs.readFileSync(path.join(__dirname, '../../examples/certificate.pem'), 'utf8');
const noisy = png(12, 12, 'noise');

async function firstIn(text) {
  const { value } = await findPayloads(stringSource(text)).next();
  return value;
}

async function explained(text, options = {}) {
  const all = { showsText: true, textLength: 2000, now: NOW, ...options };
  const explanation = await explain(stringSource(text), await firstIn(text), all);
  return { ...explanation, said: explanation.remarks.map((remark) => remark.text).join(' ') };
}

const quoted = (content) => `value = "${base64(content)}"`;
const inSecret = (content) => `kind: Secret\ndata:\n  item: ${base64(content)}\n`;

describe('a hover’s explanation', () => {
  for (const [type, bytes] of Object.entries(IMAGES)) {
    it(`takes the picture and its dimensions from the bytes of ${type}`, async () => {
      const { picture, facts } = await explained(dataUri(bytes, 'application/octet-stream'));
      assert.deepEqual([picture.mime, Buffer.from(picture.bytes), facts[0]], [type, bytes, '24 × 16']);
    });
  }

  it('unpacks, names the layers, and lays JSON out without rounding it', async () => {
    const { title, facts, markdown } = await explained(quoted(gzipSync('{"id":12345678901234567890,"tags":[]}')));
    assert.deepEqual([title, facts], ['JSON', ['37 bytes', 'Base64 → gzip → JSON']]);
    assert.equal(markdown, '```json\n{\n  "id": 12345678901234567890,\n  "tags": []\n}\n```');
  });

  it('draws a large image that only unpacking reveals', async () => {
    const image = png(400, 400, 'noise');
    assert.equal((await explained(quoted(gzipSync(image)))).picture.bytes.length, image.length);
  });

  it('says that a picture is cut off, though its Base64 is sound', async () => {
    assert.equal((await explained(quoted(noisy.subarray(0, 300)))).said, 'It is cut off: its end is missing.');
  });

  it('lays XML out, and cuts long text', async () => {
    assert.match((await explained(quoted('<list><item>one</item></list>'))).markdown, /^```xml\n<list>\n {2}<item>one/);
    const { markdown } = await explained(quoted('Many words. '.repeat(100_000)), { textLength: 90 });
    assert.equal(markdown, `\`\`\`plaintext\n${'Many words. '.repeat(8).slice(0, 90)}…\n\`\`\``);
  });

  it('reports a repair, and gives other bytes as hex', async () => {
    const { title, facts, markdown } = await explained(
      `${quoted(Buffer.concat([Buffer.from([1, 2, 3]), seededBytes(298)])).replaceAll('==', '')}`,
    );
    assert.deepEqual([title, facts], ['Binary data', ['301 bytes', 'the padding at the end is missing or short']]);
    assert.match(markdown, /^```plaintext\n0000 {2}01 02 03 .*(\n00[1-7]0 .*){7}\n…\n```$/);
  });

  it('gives a token’s header, claims and times, and never calls it verified', async () => {
    const at = NOW / 1000;
    const { said, markdown, facts } = await explained(jwt({ sub: 'me', exp: at - 3 * 86_400 }));
    assert.equal(said, 'Expired 3 days ago. The signature was not verified.');
    assert.match(markdown, /"alg": "HS256"[^]*"sub": "me"[^]*"exp": \d+ \/\/ 2029-12-29 00:00:00 UTC/);
    assert.deepEqual(facts, ['29 bytes']);
    for (const [claims, expected] of [
      [{ exp: at + 600 }, /^Expires in 10 minutes\./],
      [{ exp: at }, /^Expired/],
      [{ nbf: at + 7200, exp: at + 9000 }, /^Not valid yet: starts in 2 hours\./],
      [{ sub: 'me' }, /^Never expires\./],
      [{ exp: String(at + 600) }, /^Expires in 10 minutes\./],
      [{ exp: at - 0.123456 }, /^Expired/],
      [{ nbf: 'soon' }, /"nbf" claim is not a time/],
      [{ exp: 'soon' }, /not a time/],
      [{ exp: 1e300 }, /not a time/],
    ]) {
      assert.match((await explained(jwt(claims))).said, expected);
    }
    assert.match((await explained(jwt({ sub: 'me' }, { alg: 'none' }))).said, /no signature/);
  });

  it('says of a token that it is cut off or detached, and unpacks its claims', async () => {
    const whole = jwt({ sub: 'me' });
    assert.match((await explained(whole.slice(0, -3))).said, /Its signature is cut off: it has 30 bytes of 32\.$/);
    const detached = await explained(whole.replace(/\..*\./, '..'));
    assert.deepEqual([detached.error, /HS256/.test(detached.markdown)], [undefined, true]);
    assert.match(detached.said, /^Its payload is detached/);
    const packed = `.${gzipSync('{"exp":1}').toString('base64url')}.`;
    const { said, markdown } = await explained(jwt({}, { alg: 'HS256', zip: 'GZIP' }).replace(/\..*\./, packed));
    assert.match(`${said}${markdown}`, /^Expired[^]*"exp": 1 \/\/ 1970/);
  });

  it('describes a certificate in armor, as DER, and inside a Secret', async () => {
    const { raw, fingerprint256, validTo } = new X509Certificate(certificate);
    for (const text of [certificate, quoted(raw), inSecret(certificate)]) {
      const { markdown, said } = await explained(text, { now: Date.parse(validTo) + 5 * 86_400_000 });
      const plain = markdown.replaceAll('\\', '');
      assert.match(plain, /Subject.*CN=shop\.example\.com[^]*Issuer[^]*Valid.* UTC to \d{4}-/);
      assert.ok(plain.includes(fingerprint256.slice(0, 48)) && plain.includes(fingerprint256.slice(48)));
      assert.equal(said, 'Expired 5 days ago.');
    }
    assert.match((await explained(inSecret(certificate.repeat(3)))).said, /^The first of 3 certificates\./);
  });

  it('names a private key and shows none of it, however it is wrapped', async () => {
    const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
    const [pem, sec1] = ['pkcs8', 'sec1'].map((type) => privateKey.export({ type, format: 'pem' }));
    const jwk = privateKey.export({ format: 'jwk' });
    const encrypted = privateKey.export({ type: 'pkcs8', format: 'pem', cipher: 'aes-128-cbc', passphrase: 'p' });
    for (const [text, title] of [
      [pem, 'Private key'],
      [sec1, 'EC private key'],
      [encrypted, 'Encrypted private key'],
      [quoted(privateKey.export({ type: 'pkcs8', format: 'der' })), 'Private key'],
    ]) {
      const explanation = await explained(text);
      assert.deepEqual([explanation.title, explanation.markdown], [title, undefined]);
    }
    const holders = [
      pem,
      pem.slice(0, 150),
      certificate + pem,
      JSON.stringify({ private_key: pem }),
      JSON.stringify(jwk),
      `key-data: ${base64(pem)}`,
    ];
    for (const holder of holders) {
      const { markdown, said } = await explained(inSecret(holder));
      assert.match(said, /private key is not shown/);
      for (const secret of [pem.split('\n')[1], jwk.d, base64(pem).slice(60, 100)])
        assert.ok(!markdown.includes(secret), holder);
    }
  });

  it('keeps back all text, claims and bytes when asked to, and still gives facts and pictures', async () => {
    for (const text of [inSecret('hunter2'), jwt({ exp: 1 }), certificate, quoted(seededBytes(300))]) {
      const { markdown, said, facts } = await explained(text, { showsText: false });
      assert.equal(markdown, undefined);
      assert.match(said, /^(The signature was not verified\.)?$/);
      assert.match(facts[0], /bytes$/);
    }
    assert.ok((await explained(dataUri(noisy), { showsText: false })).picture);
  });

  it('refuses to draw what could take the window down', async () => {
    const holding = svg().replace('<rect', `<image href="${dataUri(pngClaiming(60_000, 60_000))}"/>$&`);
    for (const [content, reason] of [
      [pngClaiming(60_000, 60_000), /250 megapixels/],
      [holding, /250 megapixels/],
      [svgBomb(), /limit of 100,000 elements/],
      [svg().replace('<rect', `${'<g>'.repeat(50_000)}$&`), /limit of 100,000 elements/],
      ['<svg width="16" height="16"><rect width="16" height="16"/></svg>', /xmlns/],
    ]) {
      const { picture, said } = await explained(dataUri(content));
      assert.equal(picture, undefined);
      assert.match(said, reason);
    }
    for (const content of [svgBomb(4), svg(1e6, 1e6)]) assert.ok((await explained(dataUri(content))).picture);
  });

  it('stops a gzip bomb at the limit', async () => {
    const member = gzipSync(Buffer.alloc(16 << 20));
    const { error } = await explained(quoted(Buffer.concat(Array(64).fill(member))));
    assert.match(error.message, /limit of 256 MiB/);
  });
});

describe('Markdown for a hover', () => {
  it('fences text with more backticks than it holds, and spells out what is invisible', () => {
    assert.equal(codeBlock('a\n   ````\r\n\u202eb\rc', 'xml'), '`````xml\na\n   ````\n\\u{202e}b\\u{d}c\n`````');
  });

  it('escapes every mark in a literal', () => {
    assert.equal(literal('[a](b) <i> www.c\n|'), '\\[a\\]\\(b\\) \\<i\\> www\\.c\\\\u\\{a\\}\\|');
  });

  it('makes a link whose argument survives being unescaped twice', () => {
    const argument = { source: 'file:///a%22%2C (1)%23.txt' };
    const query = /\?([^\s()]+) "/.exec(commandLink('Go', 'Go', 'name', argument))[1];
    assert.deepEqual(JSON.parse(decodeURIComponent(decodeURIComponent(query))), [argument]);
  });
});

describe('a picture’s frame', () => {
  const sized = (width, height) => ({ mime: 'image/png', dimensions: { width, height } });

  it('keeps the proportions within the line, and within four heights across', () => {
    const shown = [sized(1, 1), sized(600, 300), sized(800, 100), sized(1, 5000)].map(
      (each) => thumbnailFrame(each, 16).shown,
    );
    assert.deepEqual(shown.map(Object.values), [
      [16, 16],
      [32, 16],
      [64, 8],
      [3, 16],
    ]);
  });

  it('enlarges an icon by whole steps in a hover, and shrinks a photograph', () => {
    const shown = [sized(20, 10), sized(100, 100), sized(4000, 2000), sized(2000, 4000)].map(
      (each) => hoverFrame(each, 256).shown,
    );
    assert.deepEqual(shown.map(Object.values), [
      [80, 40],
      [100, 100],
      [256, 128],
      [92, 184],
    ]);
  });
});

describe('the problems of a data URI', () => {
  async function problemsIn(text) {
    const found = await firstIn(text);
    return found ? problemsOf(stringSource(text), found) : [];
  }

  const codesIn = async (text) => (await problemsIn(text)).map(({ code }) => code);

  async function fixed(text) {
    const [problem] = await problemsIn(text);
    assert.ok(problem.fix, problem.message);
    const fix = await fixOf(stringSource(text), await firstIn(text), problem);
    return text.slice(0, fix.start) + fix.text + text.slice(fix.end);
  }

  for (const [type, bytes] of Object.entries(IMAGES)) {
    it(`tells a whole ${type} from one that is cut off`, async () => {
      assert.deepEqual(await codesIn(`url(${dataUri(bytes, type)})`), []);
      for (const lost of [3, 8]) {
        assert.deepEqual(
          await codesIn(`url(${dataUri(bytes.subarray(0, -lost), type)})`),
          ['cut-off'],
          `${lost} bytes`,
        );
      }
    });
  }

  it('points at damage, and offers no fix for it', async () => {
    const uri = dataUri(noisy);
    assert.deepEqual(await problemsIn(`"${uri.slice(0, 200)}*${uri.slice(200)}"`), [
      { code: 'damaged', message: 'This data URI is damaged. "*" is not a Base64 character.', at: 200 },
    ]);
    assert.deepEqual(await codesIn(`"${uri.slice(0, 200)}..."`), ['cut-off']);
  });

  it('corrects a declared type, in the spelling that it had', async () => {
    const body = `;base64,${base64(noisy)}"`;
    assert.equal(await fixed(`"data:image/jpeg;name=a${body}`), `"data:image/png;name=a${body}`);
    assert.equal(await fixed(`"data:image\\/gif${body}`), `"data:image\\/png${body}`);
    assert.equal(await fixed(`"data:image&#x2F;gif${body}`), `"data:image&#x2F;png${body}`);
    assert.equal(await fixed(dataUri(svg(), 'image/svg')), dataUri(svg(), 'image/svg+xml'));
  });

  it('offers no type for content that could be several things', async () => {
    for (const content of [seededBytes(90), '<html><body>404 Not Found</body></html>', base64(noisy)]) {
      const [{ code, fix }] = await problemsIn(dataUri(content));
      assert.deepEqual([code, fix], ['wrong-type', undefined]);
    }
  });

  it('rewrites what we can read and browsers cannot', async () => {
    const uri = dataUri(Buffer.concat([noisy, Buffer.alloc((4 - (noisy.length % 3)) % 3)]));
    const urlSafe = uri.replace(/,.*/, (body) => body.replaceAll('+', '-').replaceAll('/', '_'));
    const invisible = `${uri.slice(0, 99)}\u200b${uri.slice(99)}`;
    for (const flawed of [
      urlSafe,
      invisible,
      uri.replaceAll('+', ' '),
      `${uri}=`,
      uri.slice(0, -1),
      `data:image/png;base64,${uri}`,
    ]) {
      assert.notDeepEqual(parseDataUri(flawed)?.bytes, parseDataUri(uri).bytes);
      assert.equal(await fixed(`"${flawed}"`), `"${uri}"`);
    }
  });

  it('leaves alone what is sound, and what only stands for an image', async () => {
    for (const text of [
      '`data:image/png;base64,${data}`',
      '"data:image/png;base64,{{ logo }}"',
      '"data:image/png;base64," + data',
      '"data:image/png;base64,%s"',
      '"data:image/png;base64,iVBORw0KGgo..."',
      '"data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAAB..."',
      '"data:image/png;base64,abc123"',
      '"data:image/png;base64,<BASE64_DATA>"',
      `"data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' fill='" + colour + "'/>"`,
      '"data:image/gif;base64,R0lGODlhAQABAAAAACw="',
      `"${dataUri(noisy).replace(/=+$/, '')}"`,
      `"${wrapped(dataUri(noisy), 76)}"`,
      dataUri(Buffer.concat([noisy, seededBytes(50)])),
      dataUri(IMAGES['image/jpeg'], 'image/jpg'),
      dataUri(IMAGES['image/x-icon'], 'image/vnd.microsoft.icon'),
      dataUri(noisy, 'application/octet-stream'),
      dataUri(noisy, 'image/*'),
      `"${dataUri(png(1)).replace(/=+$/, '')}"\n"${dataUri(png(1))}"`,
      dataUri(svg(), 'text/xml'),
    ]) {
      assert.deepEqual(await problemsIn(text), [], text);
    }
  });
});
