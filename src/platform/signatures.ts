// Checks a signature with Node's crypto, which knows more curves than its Web Crypto does.
import { Buffer } from 'node:buffer';
import type { KeyObject } from 'node:crypto';
import { sameBytes } from './bytes';
import { crypto } from './node-modules';
import type { KeyData, Outcome, SignatureCheck } from './signature-check';

function publicKeyOf({ format, data }: KeyData): KeyObject {
  const { createPrivateKey, createPublicKey } = crypto();
  if (format === 'jwk') return createPublicKey({ key: data, format });
  const der = { key: Buffer.from(data), format: 'der' } as const;
  return createPublicKey(format === 'spki' ? { ...der, type: format } : createPrivateKey({ ...der, type: format }));
}

function outcomeOf(check: SignatureCheck): Outcome {
  const { constants, createHmac, getCurves, verify } = crypto();
  const { hashBits, signed, signature } = check;
  const hash = `sha${hashBits}`;
  if (check.scheme === 'HMAC')
    return sameBytes(createHmac(hash, check.secret).update(signed).digest(), signature) ? 'holds' : 'fails';
  const { scheme, keyType, saltLength } = check;
  try {
    const padding = scheme === 'RSA-PSS' ? { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength } : {};
    const key = { key: publicKeyOf(check.key), dsaEncoding: 'ieee-p1363', ...padding } as const;
    return verify(scheme === 'EdDSA' ? null : hash, signed, key, signature) ? 'holds' : 'fails';
  } catch {
    // Desktop VS Code has BoringSSL, which lacks both of these curves.
    return ['secp256k1', 'Ed448'].includes(keyType) && !getCurves().includes('secp256k1') ? 'unsupported' : 'bad-key';
  }
}

export function checkSignature(check: SignatureCheck): Promise<Outcome> {
  return Promise.resolve(outcomeOf(check));
}
