// Tokens and keys that Node's crypto, openssl and ssh-keygen make, on Node and in the browser's build.
const assert = require('node:assert/strict');
const { execFileSync, spawnSync } = require('node:child_process');
const { constants, createHash, createHmac, generateKeyPairSync, sign } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { rootCertificates } = require('node:tls');
const { pathToFileURL } = require('node:url');
const { deflateRawSync, deflateSync, gzipSync } = require('node:zlib');
const library = require('../../../dist');
const { base64, seededBytes, wrapped } = require('../../samples');
const { cli, folderForEachTest, itIf } = require('../codec/support');
const { linesOf } = require('./content-samples');

const has = (program) => !spawnSync(program, ['--version']).error;
const bytesOf = (value) =>
  Buffer.isBuffer(value) ? value : Buffer.from(typeof value === 'string' ? value : JSON.stringify(value));
const part = (value) => bytesOf(value).toString('base64url');

function signatureOf(alg, key, signed, options) {
  const hash = `sha${/\d{3}/.exec(alg)}`;
  if (alg.startsWith('HS')) return createHmac(hash, key).update(signed).digest();
  const pss = alg.startsWith('PS') && { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: alg.slice(2) / 8 };
  const signer = { key, dsaEncoding: 'ieee-p1363', ...pss, ...options };
  return sign(alg.startsWith('Ed') ? null : hash, Buffer.from(signed), signer);
}

const withSignature = (signed, alg, key, options) => `${signed}.${part(signatureOf(alg, key, signed, options))}`;
const token = (alg, key, { header, claims = { sub: 'me' }, ...options } = {}) =>
  withSignature(`${part({ alg, ...header })}.${part(claims)}`, alg, key, options);

const pairs = new Map();
function pairOf(type) {
  const made = () =>
    type.startsWith('RSA')
      ? generateKeyPairSync('rsa', { modulusLength: Number(type.slice(4) || 2048) })
      : type.startsWith('Ed')
        ? generateKeyPairSync(type.toLowerCase())
        : generateKeyPairSync('ec', { namedCurve: type });
  return pairs.get(type) ?? pairs.set(type, made()).get(type);
}
const pemOf = (type) => pairOf(type).publicKey.export({ type: 'spki', format: 'pem' });
const signedBy = (alg, type, options) => token(alg, pairOf(type).privateKey, options);

/** The ways in which people hold one PEM. */
function spellingsOf(pem) {
  const body = pem.replace(/-----.*\n/g, '');
  const der = Buffer.from(body, 'base64');
  return [
    pem,
    pem.replaceAll('\n', '\r\n'),
    pem.replaceAll('\n', ' '),
    pem.replaceAll('\n', ''),
    pem.replaceAll('\n', '\\n'),
    `Bag Attributes\n    friendlyName: CERTIFICATE\n${pem}`,
    `key: |\n${pem.replace(/^/gm, '  ')}`,
    JSON.stringify({ key: pem }).replaceAll('/', '\\/'),
    pem
      .trim()
      .split('\n')
      .map((line) => `"${line}\\n"`)
      .join(' +\n'),
    base64(pem),
    body,
    base64(der),
    `JWT_KEY="${base64(der)}"\n`,
    der.toString('base64url'),
    der.toString('hex'),
    wrapped(der.toString('hex').toUpperCase().replace(/../g, '$&:'), 45),
  ];
}

function formsOf(key, types) {
  const jwk = key.export({ format: 'jwk' });
  const jwks = [jwk, { keys: [{ kty: 'AKP', d: jwk.d }, jwk] }].map((each) => JSON.stringify(each));
  return [...types.flatMap((type) => spellingsOf(key.export({ type, format: 'pem' }))), ...jwks, base64(jwks[0])];
}

const KEYS = [
  ['RS256', 'RSA', ['spki', 'pkcs1'], ['pkcs8', 'pkcs1']],
  ['ES256', 'P-256', ['spki'], ['pkcs8', 'sec1']],
  ['ES512', 'P-521', ['spki'], ['pkcs8', 'sec1']],
  ['EdDSA', 'Ed25519', ['spki'], ['pkcs8']],
];

for (const host of ['Node', 'the browser']) {
  describe(`a token’s signature, in ${host}`, () => {
    let { inspect } = library;
    const lines = async (text, key) => linesOf((await inspect(Buffer.from(text), { key })).fields);
    const verdict = async (text, key) => (await lines(text, key))[0].replace('Signature: ', '');
    before(async () => {
      if (host !== 'Node')
        ({ inspect } = await import(pathToFileURL(path.join(__dirname, '../../../dist/web/index.mjs'))));
    });

    it('holds with each algorithm, and not once the claims are changed', async () => {
      const cases = [
        ...[256, 384, 512].flatMap((bits) => [[`HS${bits}`], [`RS${bits}`, 'RSA'], [`PS${bits}`, 'RSA']]),
        ...Object.entries({ ES256: 'P-256', ES384: 'P-384', ES512: 'P-521', EdDSA: 'Ed25519', Ed25519: 'Ed25519' }),
        ...(host === 'Node' ? Object.entries({ ES256K: 'secp256k1', EdDSA: 'Ed448' }) : []),
      ];
      for (const [alg, type] of cases) {
        const [text, key] = type ? [signedBy(alg, type), pemOf(type)] : [token(alg, 'sesame'), 'sesame'];
        assert.equal(await verdict(text, key), 'verified', alg);
        const changed = text.replace(/\..*\./, `.${part({ sub: 'root' })}.`);
        assert.match(await verdict(changed, key), /^invalid: it was not made with this key/, alg);
      }
    });

    for (const [alg, type, publicTypes, privateTypes] of KEYS) {
      it(`takes every form of a key for ${alg}, and none of them for a secret`, async () => {
        const { publicKey, privateKey } = pairOf(type);
        const text = signedBy(alg, type);
        for (const [key, types] of [
          [publicKey, publicTypes],
          [privateKey, privateTypes],
        ]) {
          for (const form of formsOf(key, types)) {
            assert.equal(await verdict(text, form), 'verified', form);
            assert.match(
              await verdict(token('HS256', form), form),
              RegExp(`^not verified: .* a ${key.type} key`),
              form,
            );
          }
        }
      });
    }

    it('takes no key for a secret that is cut off, in another format, or inside a JWK', async () => {
      const der = pairOf('RSA').publicKey.export({ type: 'spki', format: 'der' });
      const point = pairOf('P-256').publicKey.export({ type: 'spki', format: 'der' }).subarray(-65);
      for (const [key, secret = key] of [
        [base64(der).slice(0, 200)],
        [pemOf('RSA').slice(0, 200)],
        ['<RSAKeyValue><Modulus>AQAB</Modulus></RSAKeyValue>'],
        ["{'kty': 'RSA', 'n': 'AQAB'}"],
        [rootCertificates[0]],
        [encodeURIComponent(pemOf('RSA'))],
        [der.toString('latin1')],
        [base64(der), der],
        [part(point), point],
        [JSON.stringify({ kty: 'oct', k: part(der) }), der],
      ])
        assert.match(await verdict(token('HS256', secret), key), /^not verified: .*public key/, key);
    });

    it('takes a secret as it stands, as Base64, as hex and in a JWK', async () => {
      for (const secret of ['{s3cret', '{"a":1}', ' spaced ', 'back\\nslash', 'pässwörd', 'BEGIN here', 'MIIsecret'])
        for (const end of ['', '\n', '\r\n'])
          assert.equal(await verdict(token('HS256', secret), secret + end), 'verified');
      const bytes = seededBytes(32);
      const set = { keys: [pairOf('RSA').publicKey.export({ format: 'jwk' }), { kty: 'oct', k: part(bytes) }] };
      for (const key of [base64(bytes), part(bytes), bytes.toString('hex'), JSON.stringify(set)])
        assert.equal(await verdict(token('HS256', bytes), key), 'verified', key);
      assert.equal(await verdict(token('HS256', ''), '\n'), 'not verified: the key is empty');
      assert.match(await verdict(token('HS256', Buffer.from('ab+c', 'base64')), 'ab+c-and-much-more'), /^invalid/);
    });

    it('holds with padded parts, a short key, "crit" and "b64"', async () => {
      const padded = withSignature(`${base64('{"alg": "HS256"}')}.${base64('{"sub": "ab"}')}`, 'HS256', 's');
      assert.deepEqual([await verdict(padded, 's'), await verdict(`${padded}=`, 's')], ['verified', 'verified']);
      assert.equal(await verdict(token('HS256', 's').replace(/\.(?=[^.]*$)/, '==.'), 's'), 'verified');
      const [short, remark] = await lines(signedBy('RS256', 'RSA-1024'), pemOf('RSA-1024'));
      assert.deepEqual(
        [short, remark],
        ['Signature: verified', 'Key: RSA, 1024 bits, though a token’s must have at least 2048'],
      );
      const critical = await lines(token('HS256', 's', { header: { crit: ['tan'], tan: 1 } }), 's');
      assert.match(critical.join('\n'), /^Signature: verified\nCritical headers: "tan"/);
      for (const payload of ['abcd', '$0 2', '{"sub": "me"}']) {
        const text = withSignature(`${part({ alg: 'HS256', b64: false, crit: ['b64'] })}.${payload}`, 'HS256', 's');
        const all = await lines(text, 's');
        assert.equal(all[0], 'Signature: verified');
        assert.match(await verdict(text.replace(`${payload}.`, `${payload}=.`), 's'), /^invalid/);
        assert.equal(all.at(-1), payload[0] === '{' ? 'Claims/sub: "me"' : `Payload: "${payload}"`);
      }
    });

    it('gives the true reason where it does not hold', async () => {
      const { privateKey, publicKey } = pairOf('P-256');
      const locked = (type) => privateKey.export({ type, format: 'pem', cipher: 'aes-128-cbc', passphrase: 'p' });
      const jwk = publicKey.export({ format: 'jwk' });
      const [byRsa, byCurve, bySecret] = [signedBy('RS256', 'RSA'), signedBy('ES256', 'P-256'), token('HS256', 's')];
      for (const [text, key, reason] of [
        [bySecret.slice(0, -3), 's', /^invalid: cut off: it has 30 bytes, and one made with this key has 32$/],
        [byRsa.slice(0, -42), pemOf('RSA'), /^invalid: cut off: it has 225 bytes/],
        [bySecret.replace(/[^.]*$/, ''), 's', /^invalid: cut off/],
        [bySecret.replace(/\.[^.]*$/, ''), 's', /^invalid: cut off/],
        [bySecret.replace(/\..*\./, '..'), 's', /^not verified: its payload is detached/],
        [byRsa, pemOf('RSA-1024'), /it has 256 bytes, and one made with this key has 128$/],
        [byRsa, rootCertificates.slice(0, 20).join('\n'), /not made with any of these \d+ keys/],
        [byRsa, pemOf('P-256'), /RS256 takes a key of the type RSA, and that is P-256$/],
        [byRsa, 'sesame', /that text holds no key$/],
        [byRsa, pemOf('RSA').slice(0, 200), /cut off, damaged/],
        [byCurve, pemOf('P-384'), /ES256 takes a key of the type P-256, and that is P-384$/],
        [byCurve, locked('pkcs8'), /the private key is encrypted/],
        [byCurve, locked('sec1'), /the private key is encrypted/],
        [byCurve, locked('sec1').replaceAll('\n', ' '), /the private key is encrypted/],
        [byCurve, JSON.stringify({ ...jwk, y: undefined }), /its "y" is missing/],
        [byCurve, JSON.stringify({ ...jwk, y: jwk.x }), /the key is damaged$/],
        [byCurve, 'x'.repeat(2 ** 20 + 1), /over the limit of 1 MiB$/],
        [signedBy('ES256', 'P-256', { dsaEncoding: 'der' }), pemOf('P-256'), /made with this key, but it is in DER/],
        [signedBy('ES512', 'P-521', { dsaEncoding: 'der' }), pemOf('P-521'), /made with this key, but it is in DER/],
        [
          signedBy('PS256', 'RSA', { saltLength: constants.RSA_PSS_SALTLEN_MAX_SIGN }),
          pemOf('RSA'),
          /this key, but its salt/,
        ],
        [token('HS256', 's', { header: { alg: 'ML-DSA-44' } }), 's', /the algorithm "ML-DSA-44" is not supported$/],
        [token('HS256', 's', { header: { alg: 'NoNe' } }), 's', /^none/],
        [`${part({ alg: 'dir', enc: 'A128GCM' })}..YWJj.YWJj.YWJj`, 's', /the token is encrypted/],
        ...(host === 'Node'
          ? []
          : [[signedBy('ES256K', 'secp256k1'), pemOf('secp256k1'), /ES256K .*not supported here/]]),
      ])
        assert.match(await verdict(text, key), reason);
    });
  });
}

describe('a token’s claims', () => {
  const shown = async (text) => linesOf((await library.inspect(Buffer.from(text))).fields).join('\n');
  const withClaims = (claims, header) => shown(token('HS256', 's', { claims, header }));

  it('give a time with a fraction, an exponent or quotes as a date', async () => {
    for (const written of ['1700000000.5', '1700000000.1234567', '1.7e9', '"1700000000"', '"1700000000.25"']) {
      for (const claim of ['exp', 'nbf', 'iat', 'auth_time', 'updated_at']) {
        const text = await withClaims(`{"${claim}":${written}}`);
        assert.ok(text.endsWith(`Claims/${claim}: ${written} (2023-11-14 22:13:20 UTC)`), text);
        assert.match(text, claim === 'exp' ? /Status: Expired/ : /Status: Never expires/);
      }
    }
    assert.match(await withClaims({ nbf: '32503680000' }), /Status: Not valid yet/);
  });

  it('say so where a limit is no time', async () => {
    for (const value of ['soon', '', null, true, [1], 1e300])
      for (const claim of ['exp', 'nbf'])
        assert.match(await withClaims({ [claim]: value }), RegExp(`Status: Its "${claim}" claim is not a time\\.\n`));
  });

  it('keep their digits, their order and a repeated name', async () => {
    const text = await withClaims('{"b":12345678901234567890,"1":["\\u00001",{}],"b":null}');
    assert.match(text, /Claims\/b: 12345678901234567890\nClaims\/1\/0: "\\u00001"\n(?:.*\n)?Claims\/b: null$/);
  });

  it('are unpacked, up to a limit', async () => {
    const claims = '{"sub":"harbour","exp":1}';
    for (const [zip, pack] of [
      ['DEF', deflateRawSync],
      ['DEF', deflateSync],
      ['GZIP', gzipSync],
    ])
      assert.match(await withClaims(pack(claims), { zip }), /Status: Expired[^]*Claims\/sub: "harbour"/);
    for (const [bytes, zip, reason] of [
      [deflateRawSync(Buffer.alloc(2 ** 24 + 1)), 'DEF', /over the limit of 16 MiB/],
      [gzipSync(claims).subarray(0, 20), 'GZIP', /compressed, and cut off/],
      [claims, 'GZIP', /compressed, and damaged/],
      [claims, 'LZ4', /not supported/],
    ]) {
      const text = await withClaims(bytes, { zip });
      assert.match(text, reason);
      assert.doesNotMatch(text, /Status/);
    }
  });

  it('take in what is disclosed, and only what the signed digests lead to', async () => {
    const digest = (text) => createHash('sha256').update(text).digest('base64url');
    const [expiry, forged] = [part(['salt', 'exp', 1]), part(['salt', 'role', 'root'])];
    const voucher = part(['salt', 'more', { _sd: [digest(forged)] }]);
    const signed = token('HS256', 's', { claims: { _sd: [digest(expiry)] } });
    const odd = part(['salt', { toString: 1 }, 2]);
    assert.match(await shown(`${token('HS256', 's', { claims: { _sd: [digest(odd)] } })}~${odd}~`), /element: 2/);
    const text = await shown([signed, expiry, forged, voucher, expiry.slice(0, 12)].join('~'));
    assert.match(
      text,
      /Status: Expired[^]*Disclosures\/exp: 1 \(1970[^]*role \(not among[^]*Not readable: it is cut off/,
    );
  });
});

describe('a token on the command line', () => {
  const folder = folderForEachTest();
  const run = (program, line, input) =>
    execFileSync(program, line.split(' '), { cwd: folder.at(), input, stdio: 'pipe' });
  const read = (name) => fs.readFileSync(folder.at(name));
  async function outcome(text, key, { command = 'inspect', name = 'token.txt' } = {}) {
    fs.writeFileSync(folder.at(name), text);
    if (key !== undefined) fs.writeFileSync(folder.at('key'), key);
    const { status, stdout, stderr } = await cli([
      command,
      folder.at(name),
      ...(key === undefined ? [] : ['--key', folder.at('key')]),
    ]);
    return `${status} ${stdout}${stderr}`;
  }
  const verdict = async (text, key) => (await library.inspect(Buffer.from(text), { key })).fields[0].value;
  const VERIFIED = /^0 .*\n {2}Signature: verified\n/;
  const FORGED = /^1 .*\n {2}Signature: not verified: .*public key/;

  it('reads a key file of DER, of random bytes, or in UTF-16', async () => {
    const der = pairOf('P-256').publicKey.export({ type: 'spki', format: 'der' });
    for (const file of [der, Buffer.from(`\ufeff${pemOf('P-256')}`, 'utf16le')]) {
      assert.match(await outcome(signedBy('ES256', 'P-256'), file), VERIFIED);
      assert.match(await outcome(token('HS256', file), file), FORGED);
    }
    assert.match(await outcome(token('HS256', seededBytes(32)), seededBytes(32)), VERIFIED);
    assert.match(await outcome(base64('no token at all'), 's'), /^1 [^]*--key verifies a JWT, and this is not one/);
  });

  it('verifies a token that is wrapped, joined from literals, or signed in standard Base64', async () => {
    const text = token('HS256', 's', { claims: { sub: 'me', name: 'Somebody Else' } });
    assert.match(await outcome(`${wrapped(text, text.length - 5)}\n`, 's'), VERIFIED);
    assert.match(await outcome(`${wrapped(text, 36)}\n`, 's'), VERIFIED);
    assert.match(
      await outcome(`const t = "${text.slice(0, 40)}" +\n  "${text.slice(40)}";\n`, 's', { name: 'a.js' }),
      VERIFIED,
    );
    const standard = text.replace(/[^.]*$/, (signature) => base64(Buffer.from(signature, 'base64url')));
    assert.match(standard, /[+/]/);
    assert.match(await outcome(standard, 's'), VERIFIED);
  });

  it('verifies a token with padding, with a part on each line, or with a chain in its header', async () => {
    const padded = withSignature(`${base64('{"alg": "HS256"}')}.${base64('{"sub": "ab"}')}`, 'HS256', 's');
    const chained = token('HS256', 's', { header: { x5c: rootCertificates.slice(0, 6) } });
    for (const text of [padded, token('HS256', 's').replaceAll('.', '\n.'), chained])
      assert.match(await outcome(text, 's'), VERIFIED);
  });

  it('says that a token is cut off, wherever after its header that is', async () => {
    const text = token('HS256', 's', { claims: { sub: 'me', name: 'Somebody Else', exp: 1 } });
    for (const cut of [
      text.slice(0, 41),
      `Bearer ${text.slice(0, 42)}... sent`,
      text.slice(0, -44),
      text.slice(0, -9),
    ]) {
      const said = await outcome(cut);
      assert.match(said, /Signature: cut off/);
      assert.doesNotMatch(said, /Never/);
    }
    assert.match(await outcome(text.slice(0, 41), undefined, { command: 'decode' }), /^1 [^]*cut off/);
  });

  it('finds a detached token whole, and gives an unencoded payload as it stands', async () => {
    const detached = token('HS256', 's').replace(/\..*\./, '..');
    const found = [];
    for await (const { kind, start, end, damaged } of library.findPayloads(`{"jws": "${detached}"}`))
      found.push([kind, end - start, Boolean(damaged)]);
    assert.deepEqual(found, [['jwt', detached.length, false]]);
    assert.match(await outcome(detached), /^0 [^]*Payload: detached/);
    const unencoded = withSignature(`${part({ alg: 'HS256', b64: false, crit: ['b64'] })}.abcd`, 'HS256', 's');
    assert.match(await outcome(unencoded, undefined, { command: 'decode' }), /^0 abcd/);
    assert.match(await outcome(unencoded, 's'), VERIFIED);
  });

  it('shows the header of an encrypted token', async () => {
    const said = await outcome(`${part({ alg: 'dir', enc: 'A128GCM' })}..YWJj.YWJj.YWJj`);
    assert.match(said, /^0 Encrypted JWT \(JWE\)[^]*enc: "A128GCM"\n {2}Claims: encrypted\n/);
  });

  it('lists an encrypted token as encrypted, and not as damaged', async () => {
    const text = `${part({ alg: 'dir', enc: 'A128GCM' })}..YWJj.YWJj.YWJj\n\n${token('HS256', 's').slice(0, 30)}...`;
    assert.match(await outcome(text, undefined, { command: 'scan' }), /token {2}\(encrypted\)\n.*\(damaged\)\n$/);
    const listed = (await cli(['scan', '--json', folder.at('token.txt')])).stdout.toString().trim().split('\n');
    assert.deepEqual(
      listed.map((line) => JSON.parse(line)).map(({ encrypted, damaged }) => [encrypted, damaged]),
      [
        [true, undefined],
        [undefined, true],
      ],
    );
  });

  const padded = (text) => text.padEnd(Math.ceil(text.length / 4) * 4, '=');
  function paddedToken(claims, kid = 'ab') {
    const signed = `${padded(part({ alg: 'HS256', kid }))}.${padded(part(claims))}`;
    return `${signed}.${padded(part(signatureOf('HS256', 's', signed)))}`;
  }

  it('finds a padded token whole, wherever its lines break', async () => {
    for (const kid of ['a', 'ab'])
      for (const sub of ['u', 'uv', 'uvw'])
        for (let width = 24; width <= 80; width++) {
          const whole = paddedToken({ sub }, kid);
          const text = wrapped(whole, width);
          const found = [];
          for await (const { kind, start, end, damaged } of library.findPayloads(text))
            found.push([kind, text.slice(start, end).replace(/\n|=*\s*$/g, ''), damaged]);
          assert.deepEqual(found, [['jwt', whole.replace(/=+$/, ''), undefined]], text);
        }
  });

  it('verifies a token that has escapes before it or for its padding', async () => {
    const text = paddedToken({ sub: 'uvw!' });
    for (const written of [
      `https://a.test/back?token=${encodeURIComponent(text)}&state=1`,
      `Cookie: a=1; jwt=${text.replaceAll('=', '%3d')}; b=2`,
      `GET /in?next=${encodeURIComponent(`/back?t=${encodeURIComponent(text)}`)} HTTP/1.1`,
      `Cookie: auth=${encodeURIComponent(`Bearer ${text}`)}; b=2`,
      `https://a.test/?state=${encodeURIComponent(JSON.stringify({ token: text }))}`,
      `INFO got a reply: OK\\n${text} in 3 ms`,
      `{"token":"${text.replaceAll('=', '\\u003d')}"}`,
      `<input value="${text.replaceAll('=', '&#x3D;')}">`,
    ]) {
      assert.match(await outcome(written, 's', { name: 'text' }), VERIFIED, written);
      assert.match(await outcome(written, undefined, { command: 'decode', name: 'text' }), /^0 \{"sub":"uvw!"\}/);
    }
  });

  itIf(has('openssl'))('verifies what openssl signs, by a certificate, a chain or a request', async () => {
    fs.writeFileSync(folder.at('own'), pairOf('RSA').privateKey.export({ type: 'pkcs8', format: 'pem' }));
    const signed = `${part({ alg: 'RS256' })}.${part({ sub: 'me' })}`;
    const text = `${signed}.${part(run('openssl', 'dgst -sha256 -sign own', signed))}`;
    run('openssl', 'req -x509 -key own -subj /CN=a.test -out certificate');
    const forms = [
      'x509 -in certificate -text',
      'x509 -in certificate -outform DER',
      'x509 -in certificate -addtrust clientAuth',
      'req -new -key own -subj /CN=a.test',
      'crl2pkcs7 -nocrl -certfile certificate',
    ];
    for (const key of [
      `${rootCertificates[0]}\n${read('certificate')}`,
      ...forms.map((line) => run('openssl', line)),
    ]) {
      const given = key[0] === 0x30 ? base64(key) : String(key);
      assert.equal(await verdict(text, given), 'verified');
      assert.match(await verdict(token('HS256', key), given), /^not verified: .*public key/);
    }
  });

  itIf(has('ssh-keygen'))('verifies by the files of ssh-keygen, and takes none for a secret', async () => {
    for (const [alg, type] of [
      ['RS256', 'RSA'],
      ['ES256', 'P-256'],
    ]) {
      fs.writeFileSync(folder.at(type), pairOf(type).privateKey.export({ type: 'pkcs8', format: 'pem' }), {
        mode: 0o600,
      });
      const line = String(run('ssh-keygen', `-y -f ${type}`));
      const keys = [`${line.trim()} me@host\n`, line.split(' ')[1], String(run('ssh-keygen', `-e -f ${type}`))];
      run('ssh-keygen', `-q -p -N locked -f ${type}`);
      for (const key of [...keys, String(read(type))]) {
        assert.equal(await verdict(signedBy(alg, type), key), 'verified', key);
        assert.match(await verdict(token('HS256', key), key), /^not verified: HS256 takes a secret/);
      }
    }
  });
});
