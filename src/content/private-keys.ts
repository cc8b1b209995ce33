// Tells whether content holds a private key. It goes by marks and parses nothing, so a damaged or cut-off key counts too.
import { latin1Text } from '../platform/bytes';
import { decodeLeniently } from '../text/evidence';
import { textBetween, type TextSource } from '../text/source';

/** No key is longer, so one that reaches into some bytes has its marks within this distance of them. */
export const LONGEST_KEY = 64 * 1024;
/** A key's members, such as a JWK's "kty" and "d", stand within this distance of each other. */
const NEARBY = 8 * 1024;
const DEEPEST_ENCODING = 4;

type Span = [start: number, end: number];

/** In each, the first group is the mark and the rest is secret. A form that `needs` something counts only beside it. */
const TEXT_FORMS: { secret: RegExp; needs?: RegExp }[] = [
  // -----BEGIN RSA PRIVATE KEY-----, also with %20 for a space. Code that only names the line has no Base64 after it.
  {
    secret:
      /(-{4} ?BEGIN[A-Z\d %+]{1,50}(?:PRIVATE|SECRET)(?: |%20|\+)KEY[A-Z ]{0,10}-{4,5})(?=[^]{0,1000}?[a-zA-Z\d+/]{24})[^]*?(?=-{4,5} ?END|$)/g,
  },
  // Private-Lines: 14, as PuTTY has it
  { secret: /(Private-Lines: )\d[^]*?(?=Private-MAC|$)/g },
  // "d": "870MB6gf" in a JSON Web Key, also with escaped quotes or as YAML
  { secret: /(\b(?:d|p|q|dp|dq|qi|k|priv)\\*["']?\s*:\s*\\*["']?)[\w+/=-]+/g, needs: /\bkty\\*["']?\s*:/ },
  // <D>cgYh5Q==</D> in .NET's XML
  { secret: /(<(?:D|P|Q|DP|DQ|InverseQ)>)[^<]+/g, needs: /<RSAKeyValue/ },
  // AGE-SECRET-KEY-1QQPQZRFR
  { secret: /(AGE-SECRET-KEY-1)\w+/g },
  // PrivateKey = yAnz5TF+lXXJte14tji3zlMNq+hd2rYUIgJBgB3fBmk=, as WireGuard has it
  { secret: /(private[-_]?key\\*["']? *[:=] *\\*["']?)[\w+/-]{43}[\w+/=-]*/gi },
];

/**
 * A run of Base64 with its further lines, whose line ends may be escaped: MIGHAgEAMBMG\nqGSM49AwEH
 * An open count such as {60,} would overflow the stack on a long run.
 */
const ENCODED =
  /(?:(?<=\\n)|(?<![\w+/\\-]))[\w+/-]{60}[\w+/-]*(?:(?:\r?\n|(?:\\r)?\\n)[ \t]*(?!-{4})[\w+/-]+){0,20000}=*/g;

const SEQUENCE = String.raw`\x30(?:[\0-\x7f]|\x81.|\x82..)`;
/** The header of OpenPGP's packet for a secret key or subkey, in the old format or the new. */
const SECRET_PACKET = String.raw`(?:[\x94\x9c].|[\x95\x9d]..|[\xc5\xc7](?:[\0-\xbf]|[\xc0-\xdf].|\xff....))`;

/** Over bytes as Latin-1. They are looked for anywhere, as an archive, a key store or a message may hold a key. */
const BINARY_FORMS = [
  String.raw`openssh-key-v1\0`,
  // PKCS #1 and DSA: a version, and a long number.
  String.raw`${SEQUENCE}\x02\x01[\0\x01]\x02(?:[\x40-\x7f]|\x81.|\x82..)`,
  // SEC 1: version 1, and the key's bytes.
  String.raw`${SEQUENCE}\x02\x01\x01\x04[\x14-\x42]`,
  // Encrypted PKCS #8: it starts with a scheme of PKCS #5, of PKCS #12 or of Java's key stores.
  String.raw`${SEQUENCE}${SEQUENCE}\x06[\x09\x0a](?:\x2a\x86\x48\x86\xf7\x0d\x01(?:\x05[^\x0c\x0e]|\x0c\x01)|\x2b\x06\x01\x04\x01\x2a\x02)`,
  // OpenPGP: a version, a time and an algorithm. Chance gives those too often, so a usual size or curve must follow.
  String.raw`${SECRET_PACKET}\x04....(?:[\x01\x10\x11][\x04\x08\x0c\x10]\0|[\x12\x13\x16][\x05-\x0a][\x2a\x2b][\x06\x24\x81\x86])`,
  String.raw`${SECRET_PACKET}[\x05\x06]....[\x01\x12\x13\x16\x19-\x1c]\0\0[\0-\x04]`,
  // At the very start, RSA of any size will do, and so will the algorithms that have no size.
  String.raw`^${SECRET_PACKET}\x04[\x30-\x7f]...(?:[\x01-\x03][\x02-\x20]|[\x1b\x1c])`,
].map((source) => new RegExp(source, 's'));

/** A version and an algorithm. A revocation list starts alike, and only what follows tells them apart. */
const PKCS8_START = new RegExp(String.raw`${SEQUENCE}\x02\x01[\0\x01]\x30([\0-\x7f]|\x81.|\x82..)(?=\x06)`, 'gs');

function holdsPkcs8(latin1: string): boolean {
  return [...latin1.matchAll(PKCS8_START)].some(({ 0: start, 1: length, index }) => {
    const digits = [...(length.length > 1 ? length.slice(1) : length)];
    const algorithmSize = digits.reduce((size, digit) => size * 256 + digit.charCodeAt(0), 0);
    return latin1[index + start.length + algorithmSize] === '\x04';
  });
}

function writtenSecrets(text: string): Span[] {
  return TEXT_FORMS.filter(({ needs }) => needs?.test(text) ?? true)
    .flatMap(({ secret }) => [...text.matchAll(secret)])
    .map(({ 0: all, 1: mark, index }) => [index + mark.length, index + all.length]);
}

/** Keys that are encoded once more, as in a kubeconfig. */
function encodedSecrets(text: string, depth: number): Span[] {
  if (depth === DEEPEST_ENCODING) return [];
  return [...text.matchAll(ENCODED)]
    .filter(([run]) => holdsKey(decodeLeniently(run.replace(/\\[rn]|\s/g, '')).bytes, depth + 1))
    .map(({ 0: run, index }) => [index, index + run.length]);
}

function holdsKey(bytes: Uint8Array, depth: number): boolean {
  const latin1 = latin1Text(bytes);
  if (BINARY_FORMS.some((form) => form.test(latin1)) || holdsPkcs8(latin1)) return true;
  // Without its zeros, the ASCII in UTF-16 reads as it does in any other charset.
  const text = latin1.replaceAll('\0', '');
  return writtenSecrets(text).length > 0 || encodedSecrets(text, depth).length > 0;
}

/** The bytes are any stretch of any content. */
export function holdsPrivateKey(bytes: Uint8Array): boolean {
  return holdsKey(bytes, 0);
}

/** Puts "…" in the place of each secret. */
export function withoutPrivateKeys(text: string): string {
  let [kept, at] = ['', 0];
  for (const [start, end] of [...writtenSecrets(text), ...encodedSecrets(text, 0)].sort(([a], [b]) => a - b)) {
    if (start >= at) kept += `${text.slice(at, start)}…`;
    at = Math.max(at, end);
  }
  return kept + text.slice(at);
}

/** Whether the text round a payload marks it as a key's secret, as armor or a JWK does. Its bytes may not show that. */
export async function isMarkedAsPrivateKey(source: TextSource, { bodyStart }: { bodyStart: number }): Promise<boolean> {
  const from = Math.max(0, bodyStart - NEARBY);
  const at = bodyStart - from;
  const around = await textBetween(source, from, bodyStart + NEARBY);
  return writtenSecrets(around).some(([start, end]) => start <= at && at < end);
}
