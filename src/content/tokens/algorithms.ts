// What a token's "alg" can name (RFC 7518, RFC 8037, RFC 8812).
import type { SignatureCheck } from '../../platform/signature-check';

export interface Algorithm {
  scheme: SignatureCheck['scheme'];
  hashBits: number;
  /** "RSA", or curves. HMAC has none: it takes a secret. */
  keyTypes: string[];
  /** The bytes of a whole signature. RSA's are as many as its key has, so these are only the usual ones. */
  lengths: number[];
}

/** The bytes of a signature on each curve. */
export const CURVE_LENGTHS: Record<string, number> = {
  'P-256': 64,
  'P-384': 96,
  'P-521': 132,
  secp256k1: 64,
  Ed25519: 64,
  Ed448: 114,
};
const RSA_LENGTHS = [512, 1024, 1536, 2048, 3072, 4096, 6144, 8192].map((bits) => bits / 8);

function onCurves(scheme: 'ECDSA' | 'EdDSA', hashBits: number, ...keyTypes: string[]): Algorithm {
  return { scheme, hashBits, keyTypes, lengths: keyTypes.map((curve) => CURVE_LENGTHS[curve]) };
}

const ALGORITHMS = new Map<unknown, Algorithm>([
  ...[256, 384, 512].flatMap((hashBits): [string, Algorithm][] => [
    [`HS${hashBits}`, { scheme: 'HMAC', hashBits, keyTypes: [], lengths: [hashBits / 8] }],
    [`RS${hashBits}`, { scheme: 'RSASSA-PKCS1-v1_5', hashBits, keyTypes: ['RSA'], lengths: RSA_LENGTHS }],
    [`PS${hashBits}`, { scheme: 'RSA-PSS', hashBits, keyTypes: ['RSA'], lengths: RSA_LENGTHS }],
  ]),
  ['ES256', onCurves('ECDSA', 256, 'P-256')],
  ['ES384', onCurves('ECDSA', 384, 'P-384')],
  ['ES512', onCurves('ECDSA', 512, 'P-521')],
  ['ES256K', onCurves('ECDSA', 256, 'secp256k1')],
  ['EdDSA', onCurves('EdDSA', 512, 'Ed25519', 'Ed448')],
  ['Ed25519', onCurves('EdDSA', 512, 'Ed25519')],
  ['Ed448', onCurves('EdDSA', 512, 'Ed448')],
]);

/** Undefined for one that is not supported. */
export function algorithmOf(name: unknown): Algorithm | undefined {
  return ALGORITHMS.get(name);
}
