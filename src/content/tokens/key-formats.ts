// The public half of a key in DER, in OpenSSH's format or in a JWK. Each reader throws `Malformed`.
import { encodeWhole } from '../../codec/encoder';
import { concatBytes } from '../../codec/output';
import { latin1Text } from '../../platform/bytes';
import type { KeyData } from '../../platform/signature-check';
import { decodeLeniently } from '../../text/evidence';
import { BITS, CONTEXT, hasParts, INTEGER, nameOf, OCTETS, OID, parseDer, SEQUENCE, type Value } from '../kinds/asn1';
import { bitLength, expect, Reader } from '../kinds/kind';
import type { Json } from './token';

export interface Key {
  /** "RSA", a curve as a JWK names it, or another name for a type that signs no tokens. */
  type: string;
  /** For RSA. */
  bits?: number;
  /** Absent for a type that signs no tokens. */
  data?: KeyData;
  isPrivate?: boolean;
}

const OPENSSH_PRIVATE = 'openssh-key-v1\0';
/** By the bytes of a point: 4, then x and y. */
const CURVES: Record<number, string | undefined> = { 65: 'P-256', 97: 'P-384', 133: 'P-521' };
/** id-ecPublicKey, with its tag and length. */
const EC_KEY = Uint8Array.of(6, 7, 0x2a, 0x86, 0x48, 0xce, 0x3d, 2, 1);

const digitsOf = (bytes: Uint8Array): string => encodeWhole(bytes, { alphabet: 'url', padding: false });

export function withoutLeadingZeros(number: Uint8Array): Uint8Array {
  return number.subarray(number.length - Math.ceil(bitLength(number) / 8));
}

function rsaKey(modulus: Uint8Array, exponent: Uint8Array): Key {
  const [n, e] = [modulus, exponent].map((number) => digitsOf(withoutLeadingZeros(number)));
  return { type: 'RSA', bits: bitLength(modulus), data: { format: 'jwk', data: { kty: 'RSA', n, e } } };
}

function curveKey(crv: string, x: Uint8Array, y?: Uint8Array): Key {
  const point: Record<string, string> = y ? { kty: 'EC', y: digitsOf(y) } : { kty: 'OKP' };
  return { type: crv, data: { format: 'jwk', data: { ...point, crv, x: digitsOf(x) } } };
}

/** A bare point, which is how Web Push gives its keys. */
function pointKeys(point: Uint8Array): Key[] {
  const [curve, middle] = [CURVES[point.length], (point.length + 1) / 2];
  return curve && point[0] === 4 ? [curveKey(curve, point.subarray(1, middle), point.subarray(middle))] : [];
}

function derOf(tag: number, ...parts: Uint8Array[]): Uint8Array {
  const content = concatBytes(parts);
  const { length } = content;
  const size = length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length];
  return concatBytes([Uint8Array.of(tag, ...size), content]);
}

/** What follows the first value is left off: a line end, or a trusted certificate's settings. */
function firstValueOf(bytes: Uint8Array): Value {
  const reader = new Reader(bytes, 1);
  const size = reader.number(1);
  reader.take(size < 0x80 ? size : reader.number(size - 0x80));
  return parseDer(bytes.subarray(0, reader.at));
}

/** SubjectPublicKeyInfo and PKCS #8 both name an algorithm, and then hold a key of its own layout. */
function wrappedKeys(algorithm: Value, inner: Uint8Array, data: KeyData): Key[] {
  const name = nameOf(algorithm);
  if (name === 'rsaEncryption' || name === 'rsassaPss') return keysInValue(parseDer(inner));
  const type = name === 'id-ecPublicKey' ? nameOf(algorithm.parts[1]) || 'EC on its own curve' : name;
  return [{ type: type.replace('dsaEncryption', 'DSA'), data, isPrivate: data.format === 'pkcs8' }];
}

function keysInValue(value: Value): Key[] {
  const { raw, parts } = value;
  const [first, second, third] = parts;
  if (hasParts(value, SEQUENCE, BITS) && hasParts(first, OID))
    return wrappedKeys(first, second.content.subarray(1), { format: 'spki', data: raw });
  if (hasParts(value, INTEGER, SEQUENCE, OCTETS) && hasParts(second, OID))
    return wrappedKeys(second, third.content, { format: 'pkcs8', data: raw });
  // SEC 1, which Web Crypto takes only inside PKCS #8.
  if (hasParts(value, INTEGER, OCTETS, CONTEXT) && third.parts.length === 1) {
    const algorithm = derOf(0x30, EC_KEY, third.content);
    return keysInValue(parseDer(derOf(0x30, Uint8Array.of(INTEGER, 1, 0), algorithm, derOf(OCTETS, raw))));
  }
  // PKCS #1: a public key is its two numbers, and a private one has them after its version.
  if (hasParts(value, INTEGER, INTEGER) && parts.length === 2 && first.content.length >= 64)
    return [rsaKey(first.content, second.content)];
  if (hasParts(value, INTEGER, INTEGER, INTEGER) && parts.length >= 6)
    return [{ ...(parts.length > 6 ? rsaKey(second.content, third.content) : { type: 'DSA' }), isPrivate: true }];
  // A certificate, a request and PKCS #7 have theirs further in.
  return parts.flatMap(keysInValue);
}

function sshKeys(bytes: Uint8Array): Key[] {
  const isPrivate = latin1Text(bytes.subarray(0, OPENSSH_PRIVATE.length)) === OPENSSH_PRIVATE;
  const reader = new Reader(bytes, isPrivate ? OPENSSH_PRIVATE.length : 0);
  const next = (): Uint8Array => reader.take(reader.number(4));
  if (isPrivate) {
    // Its public half follows the cipher's settings, and is never encrypted.
    const publicHalf = [next(), next(), next(), reader.take(4), next()][4];
    return sshKeys(publicHalf).map((key) => ({ ...key, isPrivate }));
  }
  const name = latin1Text(next());
  // A certificate has a nonce before its key.
  if (name.includes('-cert-')) next();
  const first = next();
  if (name.startsWith('ssh-rsa')) return [rsaKey(next(), first)];
  if (name.startsWith('ssh-ed25519')) return [curveKey('Ed25519', first)];
  return name.startsWith('ecdsa-') ? pointKeys(next()) : [{ type: name.slice(0, 40) }];
}

export function keysInBytes(bytes: Uint8Array): Key[] {
  const start = latin1Text(bytes.subarray(0, 16));
  if (/^(?:openssh-key-v1\0|\0\0\0.(?:ssh|ecdsa|sk)-)/s.test(start)) return sshKeys(bytes);
  return bytes[0] === 0x30 ? keysInValue(firstValueOf(bytes)) : pointKeys(bytes);
}

export function bytesInJwk(jwk: Json, name: string): Uint8Array {
  const digits = jwk[name];
  expect(typeof digits === 'string' && /^[\w+/-]+=*$/.test(digits), `its "${name}" is missing, or not Base64`);
  return decodeLeniently(digits.replaceAll('+', '-').replaceAll('/', '_')).bytes;
}

export function keyOfJwk(jwk: Json): Key {
  const { kty, crv, d } = jwk;
  const isPrivate = d !== undefined;
  if (kty === 'RSA') return { ...rsaKey(bytesInJwk(jwk, 'n'), bytesInJwk(jwk, 'e')), isPrivate };
  if (kty !== 'EC' && kty !== 'OKP') return { type: String(kty).slice(0, 40), isPrivate };
  expect(typeof crv === 'string', 'its "crv" is missing');
  // An early draft's name, which Azure Key Vault keeps.
  const curve = crv === 'P-256K' ? 'secp256k1' : crv.slice(0, 40);
  return { ...curveKey(curve, bytesInJwk(jwk, 'x'), kty === 'EC' ? bytesInJwk(jwk, 'y') : undefined), isPrivate };
}
