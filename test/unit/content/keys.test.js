// Keys and certificates, against Node's crypto and the programs that make them.
const assert = require('node:assert/strict');
const { execFileSync, spawnSync } = require('node:child_process');
const { createHash, createHmac, generateKeyPairSync, sign, X509Certificate } = require('node:crypto');
const { rootCertificates } = require('node:tls');
const { inspect } = require('../../../dist');
const { cli, folderForEachTest, itIf } = require('../codec/support');
const { linesOf } = require('./content-samples');

const valueOf = ({ fields }, name) => fields.find((field) => field.name === name)?.value;
const has = (program) => !spawnSync(program, ['--version']).error;
const dateOf = (text) => `${new Date(text).toISOString().slice(0, 19).replace('T', ' ')} UTC`;

describe('certificates and keys', () => {
  const folder = folderForEachTest();
  const run = (program, line, ...more) =>
    execFileSync(program, [...line.split(' '), ...more], { cwd: folder.at(), encoding: 'utf8', stdio: 'pipe' });
  const shown = async (name) => JSON.parse((await cli(['inspect', folder.at(name), '--json'])).stdout);

  it("agrees with OpenSSL's reading of every root certificate in Node", async () => {
    assert.ok(rootCertificates.length > 50);
    for (const text of rootCertificates) {
      const { raw, fingerprint256, validFrom, validTo, subject, publicKey } = new X509Certificate(text);
      const own = await inspect(raw);
      assert.equal(valueOf(own, 'SHA-256'), fingerprint256);
      assert.deepEqual([valueOf(own, 'Valid from'), valueOf(own, 'Valid until')], [validFrom, validTo].map(dateOf));
      assert.ok(valueOf(own, 'Subject').includes(/^CN=[^\\\n]*/m.exec(subject)?.[0] ?? 'O='), subject);
      const { modulusLength } = publicKey.asymmetricKeyDetails;
      assert.match(valueOf(own, 'Key'), modulusLength ? RegExp(`^RSA, ${modulusLength} bits`) : /^EC, P-/);
    }
  });

  it('lists each certificate of a chain', async () => {
    const { title, fields } = await inspect(Buffer.from(rootCertificates.slice(0, 3).join('\n')));
    assert.deepEqual([title, fields.length], ['3 X.509 certificates', 3]);
  });

  const KEYS = [
    ['rsa', { modulusLength: 1024 }, ['pkcs1', 'pkcs8'], 'RSA, 1024 bits'],
    ['ec', { namedCurve: 'P-384' }, ['sec1', 'pkcs8'], 'EC, P-384'],
    ['ed25519', {}, ['pkcs8'], 'Ed25519'],
  ];
  for (const [algorithm, options, types, wanted] of KEYS) {
    it(`names a private ${algorithm} key, and shows nothing of its secret`, async () => {
      const { privateKey, publicKey } = generateKeyPairSync(algorithm, options);
      for (const type of types) {
        for (const format of ['der', 'pem']) {
          const { title, fields } = await inspect(Buffer.from(privateKey.export({ type, format })));
          assert.deepEqual([title, ...linesOf(fields)], ['Private key', `Type: ${wanted}`, 'Secret parts: not shown']);
        }
      }
      const der = publicKey.export({ type: 'spki', format: 'der' });
      const digest = valueOf(await inspect(der), 'SHA-256').replaceAll(':', '');
      assert.equal(digest.toLowerCase(), createHash('sha256').update(der).digest('hex'));
    });
  }

  it('gives the reason where a certificate is cut off', async () => {
    const { fields, problem } = await inspect(new X509Certificate(rootCertificates[0]).raw.subarray(0, 300));
    assert.deepEqual(fields, []);
    assert.match(problem, /^It does not read as DER: it is cut off after 300 of its [\d,]+ bytes\.$/);
  });

  it('says that the last certificate of a chain is cut off', async () => {
    const { fields } = await inspect(Buffer.from(`${rootCertificates[0]}\n${rootCertificates[1].slice(0, 400)}`));
    assert.equal(linesOf(fields).at(-1), 'CERTIFICATE/Not readable: it is cut off before its "END" line');
  });

  itIf(has('openssl'))('shows a request that openssl made', async () => {
    const key = 'req -new -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key';
    run('openssl', `${key} -subj /CN=a.test -addext subjectAltName=DNS:b.test -out request`);
    const lines = linesOf((await shown('request')).fields);
    assert.deepEqual(lines.slice(0, 3), ['Subject: CN=a.test', 'Names: b.test', 'Key: EC, P-256']);
  });

  itIf(has('ssh-keygen'))("gives ssh-keygen's fingerprints and principals", async () => {
    for (const type of ['ed25519', 'ecdsa']) run('ssh-keygen', `-q -t ${type} -f ${type} -N`, '');
    run('ssh-keygen', '-q -s ed25519 -I id -n web,db ecdsa.pub');
    for (const name of ['ed25519', 'ed25519.pub', 'ecdsa-cert.pub'])
      assert.equal(valueOf(await shown(name), 'Fingerprint'), run('ssh-keygen', `-lf ${name}`).split(' ')[1]);
    assert.equal(valueOf(await shown('ecdsa-cert.pub'), 'Principals'), 'web, db');
  });

  itIf(has('ssh-keygen'))("shows the values of an SSH certificate's options, and who made a signature", async () => {
    run('ssh-keygen', '-q -t ed25519 -f id -C me -N', '');
    const options = ['clear', 'permit-pty', 'extension:login@a.test=me', 'force-command=/bin/a, b'];
    run('ssh-keygen', '-q -s id -I x', ...options.flatMap((option) => ['-O', option]), 'id.pub');
    assert.deepEqual(linesOf((await shown('id-cert.pub')).fields).slice(-3), [
      'Critical options: force-command="/bin/a, b"',
      'Extensions: login@a.test="me", permit-pty',
      'Comment: me',
    ]);
    run('ssh-keygen', '-Y sign -f id -n release id.pub');
    const signature = await shown('id.pub.sig');
    assert.equal(valueOf(signature, 'Signed by'), run('ssh-keygen', '-lf id').split(' ')[1]);
    assert.equal(valueOf(signature, 'Namespace'), 'release');
  });
});

describe('a token', () => {
  const part = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
  const token = (alg, signer, claims = { sub: 'me', exp: 1_000_000_000 }) => {
    const signed = `${part({ alg })}.${part(claims)}`;
    return `${signed}.${signer(signed).toString('base64url')}`;
  };
  const withSecret = (secret) => (text) => createHmac('sha256', secret).update(text).digest();
  const verdict = async (text, key) => valueOf(await inspect(Buffer.from(text), { key }), 'Signature');
  const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const pem = publicKey.export({ type: 'spki', format: 'pem' });

  it('shows its header, and its times as dates', async () => {
    const text = linesOf((await inspect(Buffer.from(token('HS256', withSecret('s'))))).fields).join('\n');
    assert.match(text, /Header\/alg: "HS256"/);
    assert.match(text, /Claims\/exp: .*2001-09-09 01:46:40 UTC/);
    assert.match(text, /Signature: not verified/);
  });

  it('is verified by its secret, its PEM or its JWK, and by no other', async () => {
    const bySecret = token('HS256', withSecret('open sesame'));
    assert.equal(await verdict(bySecret, 'open sesame'), 'verified');
    assert.match(await verdict(bySecret, 'open barley'), /^invalid/);
    const byKey = token('ES256', (text) =>
      sign('sha256', Buffer.from(text), { key: privateKey, dsaEncoding: 'ieee-p1363' }),
    );
    assert.equal(await verdict(byKey, pem), 'verified');
    assert.equal(await verdict(byKey, JSON.stringify(publicKey.export({ format: 'jwk' }))), 'verified');
    assert.match(await verdict(byKey.replace(/\..*\./, `.${part({ sub: 'root' })}.`), pem), /^invalid/);
  });

  it('is not verified by a public key that stood in for a secret, nor without an algorithm', async () => {
    assert.match(await verdict(token('HS256', withSecret(pem)), pem), /^not verified/);
    assert.match(await verdict(`${part({ alg: 'none' })}.${part({ sub: 'me' })}.`, 's'), /^none/);
  });

  it('names a disclosure', async () => {
    const disclosure = part(['salt', 'city', 'Oslo']);
    const claims = { _sd: [createHash('sha256').update(disclosure).digest('base64url')] };
    const { fields } = await inspect(Buffer.from(`${token('HS256', withSecret('s'), claims)}~${disclosure}~`));
    assert.ok(linesOf(fields).includes('Disclosures/city: "Oslo"'), linesOf(fields).join('\n'));
  });
});
