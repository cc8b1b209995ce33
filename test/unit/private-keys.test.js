const assert = require('node:assert/strict');
const { execFileSync, spawnSync } = require('node:child_process');
const { generateKeyPairSync, X509Certificate } = require('node:crypto');
const fs = require('node:fs');
const { rootCertificates } = require('node:tls');
const { gzipSync } = require('node:zlib');
const { inspect } = require('../../dist');
const { holdsPrivateKey, withoutPrivateKeys } = require('../../src/content/private-keys');
const { explain } = require('../../src/inline/explanation');
const { KEY_NOT_SHOWN } = require('../../src/inline/keys');
const { findPayloads } = require('../../src/locate/find');
const { KeyHidden } = require('../../src/preview/key-guard');
const { stringSource } = require('../../src/text/source');
const { base64, jwt, seededBytes, wrapped } = require('../samples');
const { folderForEachTest, itIf } = require('./codec/support');
const { readingOf, tilesFor } = require('./preview-reading');

const pairs = [
  generateKeyPairSync('rsa', { modulusLength: 1024 }),
  generateKeyPairSync('ec', { namedCurve: 'P-256' }),
  generateKeyPairSync('ed25519'),
];
const [rsa, ec] = pairs.map(({ privateKey }) => privateKey);
const pem = rsa.export({ type: 'pkcs8', format: 'pem' });
const der = rsa.export({ type: 'pkcs8', format: 'der' });
const jwk = rsa.export({ format: 'jwk' });
const secretLine = pem.split('\n')[5];
const [certificate] = rootCertificates;
const secret = seededBytes(96).toString('base64');
const putty = [
  'PuTTY-User-Key-File-3: ssh-rsa\nEncryption: none\nComment: mine\nPublic-Lines: 2',
  wrapped(base64(Buffer.concat([Buffer.from('\0\0\0\x07ssh-rsa'), seededBytes(85, 2)])), 64).trim(),
  `Private-Lines: 4\n${wrapped(base64(Buffer.concat([seededBytes(96), seededBytes(96, 3)])), 64).trim()}`,
  'Private-MAC: 1e62bcc2\n',
].join('\n');
const serviceAccount = JSON.stringify({ type: 'service_account', private_key: pem, client_email: 'robot@example.com' });

/** Each with a piece of its secret. */
const TEXTS = {
  PEM: [pem, secretLine],
  'cut-off PEM': [pem.slice(0, 500), secretLine],
  'PEM below a certificate': [`${certificate}\n${pem}`, secretLine],
  'PEM in a query': [`key=${encodeURIComponent(pem)}`, encodeURIComponent(secretLine)],
  'a service account': [serviceAccount, secretLine],
  'an encoded service account': [`data: ${base64(serviceAccount)}`, base64(serviceAccount).slice(400, 440)],
  'a kubeconfig': [`client-key-data: ${base64(pem)}\n`, base64(pem).slice(400, 440)],
  'encoded DER': [JSON.stringify({ key: `mine\n${wrapped(base64(der), 64)}` }), secretLine],
  SSH2: [`---- BEGIN SSH2 ENCRYPTED PRIVATE KEY ----\nComment: "mine"\n${secret}\n`, secret],
  OpenPGP: [`-----BEGIN PGP PRIVATE KEY BLOCK-----\n\n${secret}\n-----END PGP PRIVATE KEY BLOCK-----`, secret],
  PuTTY: [putty, secret.slice(0, 64)],
  'PuTTY in JSON': [JSON.stringify({ putty }), secret.slice(0, 64)],
  JWK: [JSON.stringify({ keys: [jwk] }, undefined, 2), jwk.dq],
  'JWK in a string': [JSON.stringify({ key: JSON.stringify(jwk) }), jwk.d],
  'JWK as YAML': [`d: ${jwk.d}\nkty: RSA\n`, jwk.d],
  '.NET XML': [`<RSAKeyValue><D>${secret}</D></RSAKeyValue>`, secret],
  WireGuard: [`[Interface]\nPrivateKey = ${secret.slice(0, 43)}=\n`, secret.slice(0, 43)],
  age: ['# mine\nAGE-SECRET-KEY-1QQPQZRFR7ZZ2WCV\n', 'QQPQZRFR7ZZ2WCV'],
};

describe('a private key', () => {
  const folder = folderForEachTest();
  const has = (program) => !spawnSync(program, ['--version']).error;
  const among = (bytes) => Buffer.concat([seededBytes(500), bytes, seededBytes(500)]);

  for (const [name, [text, piece]] of Object.entries(TEXTS)) {
    it(`is found in ${name}, and left out of the text`, () => {
      assert.ok(text.includes(piece));
      for (const charset of ['utf8', 'utf16le']) assert.ok(holdsPrivateKey(Buffer.from(text, charset)), charset);
      assert.ok(!withoutPrivateKeys(text).includes(piece));
    });
  }

  it('leaves the text round it', () => {
    const { private_key, client_email } = JSON.parse(withoutPrivateKeys(serviceAccount));
    assert.equal(private_key, '-----BEGIN PRIVATE KEY-----…-----END PRIVATE KEY-----\n');
    assert.equal(client_email, 'robot@example.com');
    // This one has no padding to end it.
    assert.equal(withoutPrivateKeys(ec.export({ type: 'pkcs8', format: 'pem' })), private_key);
  });

  it('is found in each layout of DER, also cut off or among other bytes', () => {
    for (const key of [
      ...pairs.map(({ privateKey }) => privateKey.export({ type: 'pkcs8', format: 'der' })),
      rsa.export({ type: 'pkcs1', format: 'der' }),
      ec.export({ type: 'sec1', format: 'der' }),
      ec.export({ type: 'pkcs8', format: 'der', cipher: 'aes-128-cbc', passphrase: 'p' }),
    ]) {
      for (const bytes of [key, key.subarray(0, 40), among(key)]) assert.ok(holdsPrivateKey(bytes), base64(key));
    }
  });

  itIf(has('ssh-keygen'))('is found in what ssh-keygen writes', () => {
    const file = folder.at('key');
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', file]);
    assert.ok(holdsPrivateKey(Buffer.from(fs.readFileSync(file, 'utf8').replace(/-----.*/g, ''), 'base64')));
    assert.ok(!holdsPrivateKey(fs.readFileSync(`${file}.pub`)));
  });

  it('is told from a public key by the tag of its OpenPGP packet', () => {
    for (const [secretHeader, publicHeader, body] of [
      ['950558', '99018d', '04 6553f100 01 0c00'],
      ['9458', '9833', '04 6553f100 16 09 2b06010401da470f01'],
      ['c54b', 'c62a', '06 6553f100 1b 00000020'],
    ]) {
      const packet = (header) => Buffer.from((header + body).replaceAll(' ', ''), 'hex');
      assert.ok(holdsPrivateKey(among(packet(secretHeader))), body);
      assert.ok(!holdsPrivateKey(among(packet(publicHeader))), body);
    }
  });

  it('is not seen in certificates, public keys, code or noise', () => {
    for (const content of [
      ...rootCertificates.flatMap((each) => [each, new X509Certificate(each).raw]),
      ...pairs.flatMap(({ publicKey }) => [
        publicKey.export({ type: 'spki', format: 'der' }),
        JSON.stringify(publicKey.export({ format: 'jwk' })),
      ]),
      // The start of a revocation list.
      Buffer.from('3082010a3081f3020101300d06092a864886f70d01010b05003010', 'hex'),
      'if (text.startsWith("-----BEGIN PRIVATE KEY-----")) return parse(text);',
      '{"d":"Monday","privateKey":"keys/server.pem"}',
      seededBytes(4_000_000),
      base64(seededBytes(4_000_000)),
    ]) {
      assert.ok(!holdsPrivateKey(Buffer.from(content)), String(content).slice(0, 80));
    }
  });
});

describe('a private key in a hover', () => {
  const lastHoverIn = async (text) => {
    let last;
    for await (const found of findPayloads(stringSource(text))) last = found;
    return explain(stringSource(text), last, { showsText: true, textLength: 10_000, now: 0 });
  };

  it('is left out of text', async () => {
    for (const [text, piece] of Object.values(TEXTS)) {
      const { markdown, remarks } = await lastHoverIn(`"data:;base64,${base64(gzipSync(text))}"`);
      assert.ok(!markdown.includes(piece) && remarks.includes(KEY_NOT_SHOWN), text);
    }
  });

  it('keeps back bytes, a token, and a payload that is part of a key', async () => {
    const bytes = `"data:;base64,${base64(Buffer.concat([Buffer.alloc(3), der]))}"`;
    for (const text of [bytes, jwt({ jwk }), jwt({ sub: 'me' }, { alg: 'HS256', jwk }), putty, JSON.stringify(jwk)]) {
      const { markdown, remarks } = await lastHoverIn(text);
      assert.deepEqual([markdown, remarks], [undefined, [KEY_NOT_SHOWN]], text);
    }
  });
});

describe('a private key in the preview', () => {
  const isHidden = ({ guard }, start = 0) =>
    guard.checkBytes(start, 1024).then(
      () => false,
      (error) => error instanceof KeyHidden || Promise.reject(error),
    );

  it('is hidden in every layer until it is asked for', async () => {
    for (const layer of [0, 1, 2]) {
      const reading = await readingOf(base64(gzipSync(base64(pem))), { layer });
      assert.equal(reading.inspection.chosen, layer);
      assert.ok(await isHidden(reading));
      reading.guard.isLifted = true;
      assert.ok(!(await isHidden(reading)));
    }
  });

  it('is hidden far into large content, from the middle of the key too', async () => {
    const before = 'Nothing to see.\n'.repeat(40_000);
    const reading = await readingOf(base64(before + pem + before));
    assert.deepEqual([await isHidden(reading), await isHidden(reading, before.length + 300)], [false, true]);
  });

  it('is looked for in all that a reading covers, past a very long run of letters', async () => {
    const { guard } = await readingOf(base64(`Notes: ${'A'.repeat(12_000_000)}\n${pem}`));
    assert.ok(await guard.hidesTree({ kind: 'cbor', fields: [{ name: 'Value', value: '1' }] }));
  });

  it('is hidden where only the text round the payload marks it', async () => {
    const unknown = `-----BEGIN PRIVATE KEY-----\n${secret}\n-----END PRIVATE KEY-----\n`;
    for (const [text, expected] of [
      [`${unknown}${certificate}`, [true, false]],
      [putty, [false, true]],
      [JSON.stringify({ kty: 'RSA', n: jwk.n, d: jwk.d }), [false, true]],
    ]) {
      const hidden = [0, 1].map(async (item) => isHidden(await readingOf(text, { item })));
      assert.deepEqual(await Promise.all(hidden), expected, text);
    }
  });

  it('is hidden again for the next payload', async () => {
    const reading = await readingOf(pem + pem, { item: 0 });
    reading.guard.isLifted = true;
    await reading.show(1);
    assert.ok(await isHidden(reading));
  });

  it('is described, and hidden in each reading that would give it', async () => {
    const hides = async (content, as, text = base64(content)) =>
      (await readingOf(text)).guard.hidesTree(await inspect(Buffer.from(content), { as }));
    assert.equal(await hides(der), false);
    assert.equal(await hides(`${certificate}\n${pem}`), false);
    assert.equal(await hides(der, 'uint8'), true);
    assert.equal(await hides(new X509Certificate(certificate).raw, 'uint8'), false);
    // A byte string in CBOR.
    assert.equal(await hides(Buffer.concat([Buffer.from([0x59, der.length >> 8, der.length]), der]), 'cbor'), true);
    // ASN.1 in no known layout, which only its armor calls a key.
    const odd = Buffer.concat([Buffer.from('30250201070420', 'hex'), seededBytes(32)]);
    assert.equal(
      await hides(odd, 'der', `-----BEGIN PRIVATE KEY-----\n${base64(odd)}\n-----END PRIVATE KEY-----`),
      true,
    );
    const token = jwt({ sub: 'me' }, { alg: 'HS256', jwk });
    assert.equal(await hides(token, undefined, token), true);
  });

  it('is in no excerpt, whatever the filter matches', async () => {
    const far = `${'Nothing to see.\n'.repeat(20_000)}${pem}`;
    const inDer = Buffer.concat([Buffer.from('openssh-key-v1\0\0\0\0\x04none\0'), Buffer.from(secretLine)]);
    const cases = [...Object.values(TEXTS), [gzipSync(pem), secretLine], [far, secretLine], [inDer, secretLine]];
    for (const [content, piece] of cases) {
      const uris = [content, 'Another payload'].map((each) => `"data:;base64,${base64(each)}"\n`);
      const reading = await readingOf(uris.join(''));
      for (const query of ['', piece.slice(0, 12)]) {
        const [{ item, excerpt = '' }] = await tilesFor(reading, query);
        assert.equal(item, 0);
        assert.ok(!excerpt.includes(piece.slice(0, 12)), excerpt);
      }
    }
  });

  it('leaves an excerpt of what stands beside it', async () => {
    const reading = await readingOf(`a="${base64(serviceAccount)}"\nb="${base64(pem)}"`);
    assert.match((await tilesFor(reading, 'robot@'))[0].excerpt, /"client_email":"robot@example\.com"/);
  });
});
