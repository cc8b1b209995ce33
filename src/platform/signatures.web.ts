// Checks a signature with Web Crypto.
import type { KeyData, Outcome, SignatureCheck } from './signature-check';

async function publicKeyOf({ format, data }: KeyData, algorithm: Algorithm): Promise<CryptoKey> {
  const { subtle } = crypto;
  if (format === 'jwk') return subtle.importKey(format, data, algorithm, false, ['verify']);
  if (format === 'spki') return subtle.importKey(format, new Uint8Array(data), algorithm, false, ['verify']);
  const whole = await subtle.importKey(format, new Uint8Array(data), algorithm, true, ['sign']);
  const { kty, crv, x, y } = await subtle.exportKey('jwk', whole);
  return subtle.importKey('jwk', { kty, crv, x, y }, algorithm, false, ['verify']);
}

export async function checkSignature(check: SignatureCheck): Promise<Outcome> {
  // A page that is served over plain HTTP has none.
  if (!crypto.subtle) return 'unsupported';
  const { keyType, saltLength } = check.scheme === 'HMAC' ? {} : check;
  const name = check.scheme === 'EdDSA' ? check.keyType : check.scheme;
  const algorithm = { name, hash: `SHA-${check.hashBits}`, namedCurve: keyType, saltLength };
  try {
    const key = await (check.scheme === 'HMAC'
      ? crypto.subtle.importKey('raw', new Uint8Array(check.secret), algorithm, false, ['verify'])
      : publicKeyOf(check.key, algorithm));
    const holds = await crypto.subtle.verify(
      algorithm,
      key,
      new Uint8Array(check.signature),
      new Uint8Array(check.signed),
    );
    return holds ? 'holds' : 'fails';
  } catch (error) {
    return error instanceof DOMException && error.name === 'NotSupportedError' ? 'unsupported' : 'bad-key';
  }
}
