// Values with a prefix, a suffix or a label that is no data.
const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const { deflateSync } = require('node:zlib');
const { decoded, found } = require('../../reading');
const { base64, png, seededBytes } = require('../../samples');

const url = (content) => Buffer.from(content).toString('base64url');
const SESSION = '{"user":"ann","roles":["admin","editor"],"visits":12}';
const SIGNATURE = url(seededBytes(20));

async function assertDecodes(text, content, note) {
  const { bytes, error, notes } = await decoded(text);
  assert.deepEqual(error ?? bytes, Buffer.from(content), text);
  if (note) assert.ok(notes.map(({ code }) => code).includes(note), JSON.stringify(notes));
}

const contentsOf = async (text) => (await found(text)).map(({ content }) => content?.toString('latin1'));

describe('an integrity hash', () => {
  it('is read without its prefix, and never reported unasked', async () => {
    for (const name of ['sha1', 'sha256', 'sha384', 'sha512']) {
      for (let seed = 0; seed < 20; seed++) {
        const digest = createHash(name).update(String(seed)).digest();
        const hash = `${name}-${base64(digest)}`;
        for (const text of [hash, `"integrity": "${hash}",`, `'${hash}'`]) await assertDecodes(text, digest, 'prefix');
        assert.deepEqual(await found(`<script integrity="${hash}"></script>`), []);
      }
    }
  });
});

describe('a prefix or suffix', () => {
  for (const [name, text] of Object.entries({
    'a scheme': `vmess://${base64(SESSION)}`,
    'base64-': `base64-${url(SESSION)}`,
    'dots as padding': base64(SESSION).replaceAll('=', '.'),
    'a Rails signature': `${encodeURIComponent(base64(SESSION))}--${seededBytes(20).toString('hex')}`,
    'a Flask signature': `${url(SESSION)}.ZyXw1A.${SIGNATURE}`,
    'a Django signature': `${url(SESSION)}:1tAbCd:${SIGNATURE}`,
  })) {
    it(`is no data: ${name}`, async () => {
      await assertDecodes(text, SESSION);
      assert.deepEqual(await contentsOf(`Cookie: theme=dark; session=${text}\n`), [SESSION]);
    });
  }

  it('says that a cookie is compressed', async () => {
    const { bytes } = await decoded(`.${url(deflateSync(SESSION))}.ZyXw1A.${SIGNATURE}`, { unpack: true });
    assert.equal(String(bytes), SESSION);
  });

  it('is not taken from an ellipsis that a line end cuts', async () => {
    const digits = base64(seededBytes(300));
    const text = `cat <<END\n${digits.slice(0, 60)}\n${digits.slice(60, 118)}..\n.${digits.slice(121, 180)}\nEND\n`;
    assert.equal((await decoded(text)).bytes, undefined);
  });

  it('is not taken from dots that end a line in the middle of a value, whatever the layout', async () => {
    const digits = base64(seededBytes(300));
    for (const layout of ['\n', '\\n', '&#13;&#10;', '" .\n"', '" \\\n  "', '" +\n"']) {
      for (const rest of ['..', '']) {
        const lines = [digits.slice(0, 60), `${digits.slice(60, 119)}.`, rest + digits.slice(120 + rest.length, 180)];
        const text = `"${lines.join(layout)}"`;
        assert.equal((await decoded(text)).bytes, undefined, text);
        assert.deepEqual((await contentsOf(text)).filter(Boolean), [], text);
      }
    }
  });
});

describe('a labelled value', () => {
  const login = '\0ann\0hunter2';
  const key = `\0\0\0\vssh-ed25519\0\0\0 ${seededBytes(32).toString('latin1')}`;
  const image = png(6, 6, 'noise').toString('latin1');
  const encoded = (content) => base64(Buffer.from(content, 'latin1'));

  for (const [name, text, content] of [
    ['AUTH PLAIN', `250-AUTH PLAIN LOGIN\r\nC: AUTH PLAIN ${encoded(login)}\r\n235 Accepted\r\n`, login],
    ['an SSH key', `no-pty ssh-ed25519 ${encoded(key)} Ann Work laptop\n`, key],
    ['an HL7 field', `MSH|^~\\&|LAB\rOBX|1|ED|scan||^image^png^Base64^${encoded(image)}|||F\r`, image],
    ['a URL’s path', `GET https://example.org/render/${url(SESSION)}/thumb.png\n`, SESSION],
    ['a data URI that does not say so', `<img src="data:image/png,${encoded(image)}">`, image],
    ['a data URI with a bytes literal', `<img src="data:image/png;base64,b'${encoded(image)}'">`, image],
  ]) {
    it(`is found in ${name}`, async () => assert.deepEqual(await contentsOf(text), [content]));
  }

  it('is found in each disclosure of an SD-JWT', async () => {
    const disclosures = ['["c2FsdA","given_name","Ann"]', '["cGVwcGVy","age",41]'];
    const token = `${url('{"alg":"ES256"}')}.${url(SESSION)}.${SIGNATURE}~${disclosures.map(url).join('~')}~`;
    assert.deepEqual(await contentsOf(token), [SESSION, ...disclosures]);
  });
});

describe('what only looks like one value', () => {
  it('is refused where each line is text alone, and not together', async () => {
    const text = ['admin', 'hunter2 is mine', 'db.example.org'].map(url).join('\n');
    const { error } = await decoded(text);
    assert.deepEqual([error.code, error.line], ['several-payloads', 2]);
  });

  it('stays separate values in a list that nothing joins', async () => {
    const values = ['The first of the values', 'and the second of them.'].map((text) => `${text}!`);
    assert.deepEqual(await contentsOf(`names = [\n${values.map((v) => `  "${base64(v)}",\n`).join('')}]\n`), values);
  });

  it('stays separate values where a program printed a string on each line', async () => {
    const values = [300, 24, 900].map((size) =>
      png(1)
        .toString('latin1')
        .padEnd(size * 3, 'a'),
    );
    const lines = values.map((value) => `"${base64(Buffer.from(value, 'latin1'))}"\n`);
    const [long, short] = [seededBytes(300), Buffer.from(SESSION)];
    assert.deepEqual(await contentsOf(lines.join('')), values);
    assert.deepEqual(await contentsOf(`"${base64(long)}"\n"${base64(short)}"\n`), [long.toString('latin1'), SESSION]);
  });

  it('is decoded as asked where it looks like hex or Base32, with a note', async () => {
    for (const text of [seededBytes(16).toString('hex'), 'JBSWY3DPEHPK3PXPJBSWY3DP'])
      await assertDecodes(text, Buffer.from(text, 'base64'), 'lookalike');
  });

  it('keeps a piece that reads as a size between two lost "+" signs', async () => {
    const digits = `${base64(seededBytes(300)).slice(0, 399)}+54x+${base64(seededBytes(301, 2))}`;
    const [{ bodyStart, bodyEnd }] = await found(`<img src="data:;base64,${digits.replaceAll('+', ' ')}">`);
    assert.equal(bodyEnd - bodyStart, digits.length);
  });
});
