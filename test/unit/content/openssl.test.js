// Names, parameters, messages and keystores, against the programs that make them.
const assert = require('node:assert/strict');
const { execFileSync, spawnSync } = require('node:child_process');
const { generateKeyPairSync, getDiffieHellman, X509Certificate } = require('node:crypto');
const fs = require('node:fs');
const { inspect } = require('../../../dist');
const { sniff } = require('../../../src/content/media-type');
const { fileNameFor } = require('../../../src/content/names');
const { subjectName } = require('../../../src/preview/subject-name');
const { folderForEachTest, itIf } = require('../codec/support');
const { linesOf } = require('./content-samples');

const has = (program) => !spawnSync(program, ['--version']).error;

async function described(bytes) {
  const { title, fields } = await inspect(bytes);
  return [title, ...linesOf(fields)];
}

describe('a modulus with a small number after it', () => {
  const sized = (tag, bytes) =>
    Buffer.concat([
      Buffer.from(bytes.length < 128 ? [tag, bytes.length] : [tag, 0x82, bytes.length >> 8, bytes.length]),
      bytes,
    ]);
  const numbers = (...all) => sized(0x30, Buffer.concat(all.map((number) => sized(2, Buffer.from(number)))));
  const prime = [0, ...getDiffieHellman('modp14').getPrime()];
  const armored = (label, der) =>
    Buffer.from(`-----BEGIN ${label}-----\n${der.toString('base64')}\n-----END ${label}-----\n`);

  it('is a set of DH parameters where it is a prime', async () => {
    for (const generator of [2, 3, 5]) {
      const der = numbers(prime, [generator]);
      for (const bytes of [der, armored('DH PARAMETERS', der), numbers(prime, [generator], [0, 225])])
        assert.deepEqual(await described(bytes), ['DH parameters', 'Prime: 2048 bits', `Generator: ${generator}`]);
    }
  });

  it('is an RSA key where it is not, whatever its exponent', async () => {
    for (const publicExponent of [3, 65_537]) {
      const { publicKey } = generateKeyPairSync('rsa', { modulusLength: 1024, publicExponent });
      for (const format of ['der', 'pem']) {
        const bytes = Buffer.from(publicKey.export({ type: 'pkcs1', format }));
        assert.deepEqual(await described(bytes), ['Public key', 'Type: RSA, 1024 bits']);
      }
    }
  });
});

describe('a keystore', () => {
  it('keeps a name that tells of the other format, as many have', async () => {
    const jks = await sniff(Buffer.from('feedfeed0000000200000000', 'hex'), true);
    const pkcs12 = await sniff(Buffer.from('30820b1802010330820ace06092a864886f70d010701', 'hex'), false);
    const names = (type) =>
      [{ fileName: 'a.p12' }, { fileName: 'a.jks' }, { name: 'store' }].map((named) => fileNameFor(named, type).name);
    assert.deepEqual(
      [names(jks), names(pkcs12)],
      [
        ['a.p12', 'a.jks', 'store.jks'],
        ['a.p12', 'a.jks', 'store.p12'],
      ],
    );
  });
});

describe('what openssl and keytool make', () => {
  const folder = folderForEachTest();
  const run = (program, line, ...more) =>
    execFileSync(program, [...line.split(' '), ...more], { cwd: folder.at(), stdio: 'pipe' });
  const openssl = (...line) => run('openssl', ...line);
  const KEYS = { ec: 'ec -pkeyopt ec_paramgen_curve:P-256', rsa: 'rsa:1024' };

  function certificate(type, subject = `/CN=${type}`, ...more) {
    openssl(
      `req -x509 -newkey ${KEYS[type]} -nodes -keyout ${type}.key -out ${type} -multivalue-rdn -subj`,
      subject,
      ...more,
    );
    return new X509Certificate(fs.readFileSync(folder.at(type)));
  }

  itIf(has('openssl'))('has names that are escaped as OpenSSL escapes them', async () => {
    const { raw, subject } = certificate('ec', '/O=Shop, CN=bank/OU=#a"b<c>;d\\\\e +L=x\\+y/CN=shop, Inc.');
    assert.equal((await described(raw))[1], `Subject: ${subject.replaceAll('\n', ', ')}`);
    assert.equal(subjectName(raw), 'shop, Inc.');
  });

  itIf(has('openssl'))('has addresses in their short form, and the value of a UPN', async () => {
    const names = 'IP:::1,IP:2001:db8:0:0:1:0:0:10,IP:10.0.0.1,otherName:1.3.6.1.4.1.311.20.2.3;UTF8:me@a.test';
    const { raw } = certificate('ec', undefined, '-addext', `subjectAltName=${names}`);
    const wanted = 'Names: IP Address:::1, IP Address:2001:db8::1:0:0:10, IP Address:10.0.0.1, UPN:me@a.test';
    assert.equal((await described(raw))[2], wanted);
  });

  itIf(has('openssl'))('says what a certificate is trusted for, and takes nothing else for that', async () => {
    const { raw } = certificate('ec');
    const trusted = openssl('x509 -in ec -addtrust serverAuth -addreject emailProtection -setalias Mine');
    const trust = ['Trusted for: serverAuth', 'Rejected for: emailProtection', 'Alias: Mine'];
    assert.deepEqual(await described(trusted), [...(await described(raw)), ...trust]);
    assert.match((await inspect(Buffer.concat([raw, raw]))).problem, /more bytes follow/);
  });

  itIf(has('openssl'))('has the parameters of DSA, and those of DH in X9.42', async () => {
    assert.deepEqual((await described(openssl('dsaparam 1024'))).slice(0, 2), ['DSA parameters', 'Prime: 1024 bits']);
    const dh = openssl('genpkey -genparam -algorithm DHX -pkeyopt dh_rfc5114:2');
    assert.deepEqual((await described(dh)).slice(0, 2), ['DH parameters', 'Prime: 2048 bits']);
  });

  itIf(has('openssl'))('has every type of recipient', async () => {
    const serials = ['rsa', 'ec'].map(
      (type) => `serial ${certificate(type).serialNumber.match(/../g).join(':')} of CN=${type}`,
    );
    const ids = ['rsa', 'ec'].map(
      (type) => `key ${/\s(\S+)\s*$/.exec(openssl(`x509 -in ${type} -noout -ext subjectKeyIdentifier`))[1]}`,
    );
    const others = `-secretkey ${'00'.repeat(16)} -secretkeyid c0ffee -pwri_password x`;
    const CASES = {
      '-aes256': serials,
      '-aes-256-gcm -keyid': ids,
      [`-aes128 -stream ${others}`]: [...serials, 'shared key C0:FF:EE', 'whoever has the password'],
    };
    for (const [options, wanted] of Object.entries(CASES)) {
      const lines = await described(openssl(`cms -encrypt -in ec -outform DER ${options} rsa ec`));
      assert.deepEqual(lines.flatMap((line) => /^Recipient: (.*)/.exec(line)?.[1] ?? []).sort(), wanted.toSorted());
    }
  });

  itIf(has('openssl'))('is named as PKCS #12, with what needs no password', async () => {
    certificate('ec');
    const exported = (options) => openssl(`pkcs12 -export -in ec -inkey ec.key -passout pass:x -name ${options}`);
    const locked = await inspect(exported('mine'));
    assert.deepEqual([locked.title, locked.mediaType], ['PKCS #12 keystore', 'application/x-pkcs12']);
    assert.deepEqual(
      locked.fields.map(({ name }) => name),
      ['Encrypted part', 'Encrypted private key'],
    );
    const open = await described(exported('mine -keypbe NONE -certpbe NONE'));
    assert.ok(open.includes('X.509 certificate/Subject: CN=ec'));
    const key = ['Type: EC, P-256', 'Secret parts: not shown', 'Alias: mine'].map((line) => `Private key/${line}`);
    assert.deepEqual(open.slice(-3), key);
  });

  itIf(has('keytool') && has('openssl'))('is named as a Java keystore, with its entries', async () => {
    const { fingerprint256 } = certificate('ec');
    const store = '-storetype JKS -keystore store -storepass secret1';
    run('keytool', `-genkeypair -keyalg EC -alias web -dname CN=web -keypass secret1 ${store}`);
    run('keytool', `-importcert -noprompt -alias root -file ec ${store}`);
    const lines = await described(fs.readFileSync(folder.at('store')));
    assert.deepEqual(lines.slice(0, 3), ['Java keystore', 'Format: JKS', 'Entries: 2']);
    for (const line of [
      'web: private key',
      'web/Secret parts: not shown',
      'web/X.509 certificate/Subject: CN=web',
      'root: trusted certificate',
      `root/X.509 certificate/SHA-256: ${fingerprint256}`,
    ])
      assert.ok(lines.includes(`Entries/${line}`), line);
  });
});
