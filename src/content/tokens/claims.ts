// What a token's claims say: their times, and which disclosures belong to them.
import { encodeWhole } from '../../codec/encoder';
import { utf8Bytes } from '../../platform/bytes';
import { digestOf } from '../kinds/kind';
import { isDate, validityOf, type Validity } from '../times';
import { objectOf, textOfPart, type Json } from './token';

const TIME_CLAIMS = ['iat', 'nbf', 'exp', 'auth_time', 'updated_at', 'toe'];

/** In milliseconds. A claim counts seconds, may have a fraction, and is put in quotes by some issuers. */
export function timeOf(claim: string, value: unknown): number | undefined {
  const isNumber = typeof value === 'number' || (typeof value === 'string' && /^-?\d+(?:\.\d+)?$/.test(value));
  const time = isNumber && TIME_CLAIMS.includes(claim) ? Number(value) * 1000 : NaN;
  return isDate(time) ? time : undefined;
}

export function validityOfClaims(claims: Json, now: number): Validity {
  const limits = ['nbf', 'exp'];
  const [from, until] = limits.map((claim) => timeOf(claim, claims[claim]));
  const validity = validityOf(from, until, now);
  const unread = limits.find((claim) => claims[claim] !== undefined && timeOf(claim, claims[claim]) === undefined);
  if (!unread) return validity;
  const known = validity.isValid ? '' : `${validity.text} `;
  return { text: `${known}Its "${unread}" claim is not a time.`, isValid: false };
}

export interface Disclosure {
  /** The JSON of [salt, name, value], or of [salt, value] for an element of an array. */
  text: string;
  digest: string;
  /** Whether the signed claims hold its digest, directly or through other disclosures. Undefined for an unknown hash. */
  isBound?: boolean;
}

export function disclosuresOf(parts: string[], claimsText: string): Disclosure[] {
  const isKnown = (objectOf(claimsText)?._sd_alg ?? 'sha-256') === 'sha-256';
  const all = parts.map((part): Disclosure => ({
    text: textOfPart(part),
    digest: encodeWhole(digestOf('SHA-256', utf8Bytes(part)), { alphabet: 'url', padding: false }),
    isBound: isKnown ? false : undefined,
  }));
  const byDigest = new Map(all.map((each) => [each.digest, each]));
  const boundTexts = new Set(isKnown ? [claimsText] : []);
  for (const text of boundTexts) {
    for (const [, digest] of text.matchAll(/"([\w-]{43})"/g)) {
      const disclosure = byDigest.get(digest);
      if (!disclosure) continue;
      disclosure.isBound = true;
      boundTexts.add(disclosure.text);
    }
  }
  return all;
}

/** The claims, with those that are disclosed at their top level. Undefined where the text is no JSON object. */
export function claimsOf(text: string, disclosures: Disclosure[] = []): Json | undefined {
  const claims = objectOf(text);
  if (!claims || Array.isArray(claims)) return undefined;
  const digests = new Set(Array.isArray(claims._sd) ? claims._sd : []);
  const disclosed = disclosures.filter(({ digest }) => digests.has(digest)).map((each) => objectOf(each.text) ?? {});
  const named = disclosed.flatMap(({ 1: name, 2: value }) =>
    typeof name === 'string' ? [[name, value] as const] : [],
  );
  return { ...Object.fromEntries(named), ...claims };
}
