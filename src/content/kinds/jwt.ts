// A JSON Web Token (RFC 7519), with an SD-JWT's disclosures (RFC 9901).
import { encodeWhole } from '../../codec/encoder';
import { latin1Text, utf8Bytes, utf8Text } from '../../platform/bytes';
import { jose } from '../../platform/libraries';
import { decodeLeniently } from '../../text/evidence';
import { dateOf, isDate } from '../times';
import type { Field } from '../tree';
import { Budget, digestOf, expect, Malformed, quoted, validityFields, type WholeKind } from './kind';

const TIMES = ['iat', 'nbf', 'exp', 'auth_time', 'updated_at'];

type Json = Record<string, unknown>;

const isObject = (value: unknown): value is Json => typeof value === 'object' && value !== null;

function jsonOf(part: string): Json {
  try {
    // A long number is an identifier, and must keep its digits.
    const text = utf8Text(decodeLeniently(part).bytes).replace(
      /"(?:[^"\\]|\\.)*"|(-?\d[\d.eE+-]{15,})/g,
      (token, long) => (long ? `"\\u0000${token}"` : token),
    );
    const value: unknown = JSON.parse(text);
    if (isObject(value)) return value;
  } catch {
    // It gets the same words as JSON that is no object.
  }
  throw new Malformed('a part of it is not JSON');
}

function fieldsOf(object: Json, budget: Budget, depth = 0): Field[] {
  return Object.entries(object).map(([name, value]): Field => {
    budget.spend(depth);
    if (isObject(value)) return { name, children: fieldsOf(value, budget, depth + 1) };
    if (typeof value === 'string') return { name, value: value.startsWith('\0') ? value.slice(1) : quoted(value) };
    const isTime = TIMES.includes(name) && typeof value === 'number' && isDate(value * 1000);
    return { name, value: String(value) + (isTime ? ` (${dateOf(value * 1000)})` : '') };
  });
}

/** A key is never taken for a secret: that is how a forger gets a public key to sign. */
async function keysFor(
  text: string,
  { alg, kid }: Json,
): Promise<Parameters<ReturnType<typeof jose>['compactVerify']>[1][]> {
  const { importJWK, importSPKI, importX509 } = jose();
  const key = text.trim();
  const algorithm = String(alg);
  if (key.startsWith('{')) {
    const jwk = JSON.parse(key) as Json;
    const all = (Array.isArray(jwk.keys) ? (jwk.keys as Json[]) : [jwk]).filter(
      (each) => !kid || !each.kid || each.kid === kid,
    );
    const publicParts = all.map(({ d, p, q, dp, dq, qi, key_ops: uses, ...rest }) => importJWK(rest, algorithm));
    return (await Promise.allSettled(publicParts)).flatMap((result) =>
      result.status === 'fulfilled' ? [result.value as never] : [],
    );
  }
  if (key.includes('-----BEGIN'))
    return [await (key.includes('CERTIFICATE') ? importX509 : importSPKI)(key, algorithm)];
  const { bytes, sound } = decodeLeniently(key);
  return algorithm.startsWith('HS') ? ([utf8Bytes(text), utf8Bytes(key), ...(sound ? [bytes] : [])] as never[]) : [];
}

async function signatureOf(token: string, header: Json, key: string | undefined): Promise<Field> {
  const warning = (value: string): Field => ({ name: 'Signature', value, isWarning: true });
  if (String(header.alg).toLowerCase() === 'none') return warning('none, so it cannot be verified');
  if (key === undefined) return { name: 'Signature', value: 'not verified' };
  const keys = await keysFor(key, header).catch(() => []);
  if (keys.length === 0)
    return warning(`not verified: that is no secret, public key or certificate for ${String(header.alg)}`);
  const results = await Promise.allSettled(keys.map((each) => jose().compactVerify(token, each)));
  return results.some(({ status }) => status === 'fulfilled')
    ? { name: 'Signature', value: 'verified' }
    : warning('invalid: it was not made with this key');
}

export const jwt: WholeKind = {
  kind: 'jwt',
  title: 'JWT',
  signature: /^\s*e[wy][\w=\s-]{8,}\.\s*e[wy3][\w=.~\s-]*$/,
  async describe(bytes, { now, key }) {
    const [token, ...rest] = latin1Text(bytes).replace(/\s/g, '').split('~');
    const [header, claims] = token.split('.', 2).map(jsonOf);
    expect(claims && header.alg, 'it lacks its claims or its algorithm');
    const budget = new Budget();
    const [from, until] = [claims.nbf, claims.exp].map((time) =>
      typeof time === 'number' && isDate(time * 1000) ? time * 1000 : undefined,
    );
    const parts = rest.filter((part) => part && !part.includes('.'));
    const signed = JSON.stringify([claims, ...parts.map(jsonOf)]);
    const disclosures = parts.map((part): Field => {
      const [, ...own] = Object.values(jsonOf(part));
      const [shown] = fieldsOf({ [own.length > 1 ? String(own[0]) : 'element']: own.at(-1) }, budget);
      const digest = encodeWhole(digestOf('SHA-256', utf8Bytes(part)), { alphabet: 'url', padding: false });
      const isBound = (claims._sd_alg ?? 'sha-256') !== 'sha-256' || signed.includes(digest);
      return isBound ? shown : { ...shown, name: `${shown.name} (not among the token’s digests)`, isWarning: true };
    });
    const fields = [
      await signatureOf(token, header, key),
      ...validityFields(from, until, now).filter(({ name }) => name === 'Status'),
      { name: 'Header', children: fieldsOf(header, budget) },
      { name: 'Claims', children: fieldsOf(claims, budget) },
      ...(rest.length > 0 ? [{ name: 'Disclosures', children: disclosures }] : []),
    ];
    return { title: rest.length > 0 ? 'SD-JWT' : 'JWT', fields };
  },
};
