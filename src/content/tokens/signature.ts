// Whether a token's signature holds, and if not, why.
import { counted } from '../../codec/notes';
import { latin1Bytes } from '../../platform/bytes';
import type { Outcome } from '../../platform/signature-check';
import { checkSignature } from '../../platform/signatures';
import { hasParts, INTEGER, parseDer } from '../kinds/asn1';
import { attempt as unlessMalformed } from '../kinds/kind';
import { algorithmOf, CURVE_LENGTHS, type Algorithm } from './algorithms';
import { withoutLeadingZeros, type Key } from './key-formats';
import { keysIn, type Keys } from './keys';
import type { Token } from './token';

export const VERIFIED = 'verified';

export interface Verdict {
  /** `VERIFIED`, or else why not. */
  text: string;
  /** The key that it was made with, unless that is a secret. */
  key?: Key;
}

/** One way in which the signature may have been made. */
interface Attempt {
  signed: string;
  signature: Uint8Array;
  saltLength?: number;
  /** How that departs from the standard. */
  departure?: string;
}

const unverified = (reason: string): Verdict => ({ text: `not verified: ${reason}` });
const invalid = (reason: string): Verdict => ({ text: `invalid: ${reason}` });

export const typeOfKey = ({ type, bits }: Key): string => (bits ? `${type}, ${bits} bits` : type);
const lengthWith = ({ type, bits }: Key): number => (bits ? Math.ceil(bits / 8) : CURVE_LENGTHS[type]);

export const isUnsigned = ({ header }: Token): boolean => String(header.alg).toLowerCase() === 'none';

/** What shows without a key: "cut off: …". Undefined where nothing does. */
export function cutOf({ header, signature }: Token): string | undefined {
  if (!signature) return 'cut off: the token ends before its signature';
  if (signature.length === 0) return 'cut off: nothing follows the last dot';
  const { lengths = [], keyTypes = [] } = algorithmOf(header.alg) ?? {};
  const whole = lengths.find((length) => length >= signature.length) ?? signature.length;
  if (whole === signature.length) return undefined;
  const size = counted(signature.length, 'byte');
  if (keyTypes.includes('RSA')) return `perhaps cut off: it has ${size}, which fits no usual RSA key`;
  return whole === lengths[0] ? `cut off: it has ${size} of ${whole}` : undefined;
}

/** OpenSSL, Java and cloud key services give ECDSA's two numbers in DER. Undefined for a signature that is not. */
function sideBySide(der: Uint8Array, length: number): Uint8Array | undefined {
  const value = der[0] === 0x30 ? unlessMalformed(() => parseDer(der)) : undefined;
  if (!hasParts(value, INTEGER, INTEGER) || value.parts.length > 2) return undefined;
  const numbers = value.parts.map(({ content }) => withoutLeadingZeros(content));
  if (numbers.some((number) => number.length > length / 2)) return undefined;
  const signature = new Uint8Array(length);
  numbers.forEach((number, at) => signature.set(number, ((at + 1) * length) / 2 - number.length));
  return signature;
}

/** The standard's way first, then the usual mistakes. Each has a signature of the right length. */
function attemptsAt(signed: string, signature: Uint8Array, { scheme, hashBits }: Algorithm, key?: Key): Attempt[] {
  const length = key ? lengthWith(key) : hashBits / 8;
  const attempts: Attempt[] = [{ signed, signature, saltLength: hashBits / 8 }];
  const plain = scheme === 'ECDSA' && sideBySide(signature, length);
  if (plain) attempts.push({ signed, signature: plain, departure: 'it is in DER, which a token may not use' });
  if (scheme === 'RSA-PSS' && key?.bits) {
    const saltLength = Math.max(0, Math.ceil((key.bits - 1) / 8) - hashBits / 8 - 2);
    attempts.push({
      signed,
      signature,
      saltLength,
      departure: 'its salt is not as long as its hash, as a token’s must be',
    });
  }
  return attempts.filter((attempt) => attempt.signature.length === length);
}

function checked(attempt: Attempt, { scheme, hashBits }: Algorithm, key: Key | Uint8Array): Promise<Outcome> {
  const check = { ...attempt, hashBits, signed: latin1Bytes(attempt.signed) };
  if (key instanceof Uint8Array) return checkSignature({ ...check, scheme: 'HMAC', secret: key });
  if (scheme === 'HMAC' || !key.data) return Promise.resolve('bad-key');
  return checkSignature({ ...check, scheme, keyType: key.type, key: key.data });
}

/** Why nothing that was given can have made a signature with this algorithm. */
function mismatchOf(name: string, { scheme, keyTypes }: Algorithm, { keys, obstacle }: Keys): string {
  if (scheme === 'HMAC' && keys.length > 0) {
    return keys.every(({ isPrivate }) => isPrivate)
      ? `${name} takes a secret, and that is a private key`
      : `${name} takes a secret, and that is a public key. Anyone could sign with it, so the token may be forged`;
  }
  if (obstacle) return obstacle;
  const given = [...new Set(keys.map(({ type }) => type))].join(' and ');
  return `${name} takes a key of the type ${keyTypes.join(' or ')}, and ${given ? `that is ${given}` : 'that text holds no key'}`;
}

/** Why the signature holds with none of the keys, which are all of the right type. */
function failureOf(token: Token, signature: Uint8Array, algorithm: Algorithm, keys: Key[]): Verdict {
  if (token.isDetached) return unverified('its payload is detached. Put that between the two dots');
  const lengths = keys.length > 0 ? keys.map(lengthWith) : algorithm.lengths;
  const isDer = algorithm.scheme === 'ECDSA' && sideBySide(signature, lengths[0]);
  const given = keys.length > 1 ? `any of these ${keys.length} keys` : 'this key';
  if (lengths.includes(signature.length) || isDer)
    return invalid(`it was not made with ${given}, or the token was changed afterwards`);
  const sizes = `it has ${counted(signature.length, 'byte')}, and one made with ${keys.length > 1 ? 'the first key' : given} has ${lengths[0]}`;
  if (signature.length > lengths[0]) return invalid(sizes);
  // A shorter key makes a shorter signature.
  return invalid(
    algorithm.lengths.includes(signature.length)
      ? `${sizes}. It is cut off, or from a shorter key`
      : `cut off: ${sizes}`,
  );
}

export async function verdictOn(token: Token, keyText: string): Promise<Verdict> {
  const { header, signed, signature } = token;
  const name = String(header.alg).slice(0, 40);
  const algorithm = algorithmOf(header.alg);
  if (!algorithm) return unverified(`the algorithm ${JSON.stringify(name)} is not supported`);
  if (!signature?.length) return invalid(cutOf(token) ?? '');
  const given = keysIn(keyText);
  const keys = given.keys.filter(({ type }) => algorithm.keyTypes.includes(type));
  const candidates = algorithm.scheme === 'HMAC' ? given.secrets : keys;
  if (candidates.length === 0) return unverified(mismatchOf(name, algorithm, given));

  const outcomes = new Set<Outcome>();
  for (const candidate of candidates) {
    const key = candidate instanceof Uint8Array ? undefined : candidate;
    for (const attempt of signed.flatMap((text) => attemptsAt(text, signature, algorithm, key))) {
      const outcome = await checked(attempt, algorithm, candidate);
      outcomes.add(outcome);
      if (outcome !== 'holds') continue;
      return {
        key,
        ...(attempt.departure ? invalid(`it was made with this key, but ${attempt.departure}`) : { text: VERIFIED }),
      };
    }
  }
  if (outcomes.has('unsupported'))
    return unverified(`${name} with such a key is not supported here. The command line can verify it`);
  if (outcomes.has('bad-key') && !outcomes.has('fails')) return unverified('the key is damaged');
  return failureOf(token, signature, algorithm, keys);
}
