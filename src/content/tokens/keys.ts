// What the user gives to verify a token with: keys, however they are wrapped, or else a secret.
import { formatSize } from '../../codec/limits';
import { latin1Text, utf8Bytes } from '../../platform/bytes';
import { decodeLeniently } from '../../text/evidence';
import { readText } from '../../text/reading';
import { Malformed } from '../kinds/kind';
import { bytesInJwk, keyOfJwk, keysInBytes, type Key } from './key-formats';
import { isObject, objectOf, type Json } from './token';

export const LONGEST_KEY_TEXT = 1024 * 1024;
/** A Secret holds a PEM as Base64, and that may hold Base64 in turn. */
const DEEPEST_WRAPPING = 3;

/** Key material in a text that gave no key: `-----BEGIN PUBLIC KEY-----`, `'kty': 'RSA'`, `<RSAKeyValue>`. */
const KEY_WORDS = /-{4} ?(?:BEGIN|END)[ +%]|\bkty\W{0,3}:|<(?:\w+:)?(?:RSAKeyValue|Modulus)>|PuTTY-User-Key-File/;
/** The same in bytes: the identifier of an RSA, EC or Edwards key, the start of PKCS #1, or an SSH key's type. */
const KEY_BYTES =
  // eslint-disable-next-line no-control-regex
  /\x2a\x86\x48(?:\x86\xf7\r\x01\x01|\xce\x3d\x02\x01)|\x30\x05\x06\x03\x2b\x65|^\x30\x82..\x02(?:\x82..|\x01\0)|\0\0\0.(?:ssh|ecdsa)-/s;
/** The identifier of a cipher that takes a password (PKCS #5, PKCS #12), or the header of OpenSSL's older form. */
// eslint-disable-next-line no-control-regex
const ENCRYPTED = /\x2a\x86\x48\x86\xf7\r\x01[\x05\x0c]|DEK-Info:/;
/** A block's body, after `-----BEGIN CERTIFICATE-----` or `---- BEGIN SSH2 PUBLIC KEY ----`. */
const BLOCK = /BEGIN [A-Z\d ]{1,60}-{4,5}((?:[^-]|-(?!---))*)/g;
/** Where DER or an SSH key starts amid other text: `KEY=MIIBIjAN…`, `ssh-rsa AAAAB3Nz… me@host`. */
const KEY_DIGITS = /(?<![\w+/-])(?:M[A-I]|AAAA)[\w+/-]{16}(?:[\w+/-]|\s(?!ssh-|ecdsa-)){24,}/g;

export interface Keys {
  keys: Key[];
  /** The bytes that it may stand for as a secret. None of them is a key. */
  secrets: Uint8Array[];
  /** Why key material in it cannot be used. It completes "not verified: …". */
  obstacle?: string;
}

/** Takes off what JSON, `.env` and source code put round a key's lines: `"MIIB\/\n" +`. */
function unescaped(text: string): string {
  return text
    .replace(/\\{1,4}(?:([rnt])|u([\da-fA-F]{4})|(?=[/\s"]))/g, (_, space?: string, code?: string) =>
      space ? '\n' : code ? String.fromCharCode(parseInt(code, 16)) : '',
    )
    .replace(/["'][\s+,]*["']/g, '\n');
}

/** The bytes of a text that is all Base64, or all hex as in `30 82`, `30:82` and `0x3082`. */
function decodingsOf(text: string): Uint8Array[] {
  // In one alphabet, so that decoding cannot stop early and give a secret that is short enough to guess.
  const digits = text
    .replace(/[\s"']/g, '')
    .replaceAll('-', '+')
    .replaceAll('_', '/');
  const hex = digits.replace(/0x|\\x|[:,]/g, '');
  return [
    ...(/^[\w+/]+=*$/.test(digits) ? [decodeLeniently(digits).bytes] : []),
    ...(/^[\da-f]+$/i.test(hex) && hex.length % 2 === 0
      ? [Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16))]
      : []),
  ];
}

function jwksIn(value: unknown): Json[] {
  const jwks: Json[] = [];
  const values = [value];
  for (const each of values) {
    if (isObject(each) && typeof each.kty === 'string') jwks.push(each);
    else if (isObject(each)) for (const inner of Object.values(each)) values.push(inner);
  }
  return jwks;
}

class KeyFinder implements Keys {
  readonly keys: Key[] = [];
  readonly secrets: Uint8Array[] = [];
  obstacle: string | undefined;
  /** How often it has met key material, whether that could be read or not. */
  private finds = 0;

  /** Anyone may know a public key, so a forger could sign with one that passed for a secret. */
  takeSecrets(search: () => void, secrets: Uint8Array[]): void {
    const before = this.finds;
    search();
    if (this.finds === before) this.secrets.push(...secrets.filter(({ length }) => length > 0));
  }

  searchText(text: string, depth: number): void {
    const jwks = jwksIn(objectOf(text.trim()));
    if (jwks.length > 0) return jwks.forEach((jwk) => this.readJwk(jwk, depth));
    const before = this.finds;
    const plain = unescaped(text);
    const bodies = [...plain.matchAll(BLOCK)].map(([, body]) => body.replace(/^[ \t]*[\w-]+: .*\r?\n/gm, ''));
    for (const body of bodies.length > 0 ? bodies : [plain]) this.searchDigits(body, depth);
    if (this.finds === before) for (const [digits] of plain.matchAll(KEY_DIGITS)) this.searchDigits(digits, depth);
    if (this.finds === before && (KEY_WORDS.test(plain) || KEY_BYTES.test(text))) this.refuse(plain);
  }

  private searchDigits(text: string, depth: number): void {
    for (const bytes of decodingsOf(text)) this.searchBytes(bytes, depth);
  }

  private searchBytes(bytes: Uint8Array, depth: number): void {
    const before = this.finds;
    this.add(() => keysInBytes(bytes));
    if (this.finds > before) return;
    const raw = latin1Text(bytes);
    if (KEY_BYTES.test(raw) || (bytes[0] === 0x30 && ENCRYPTED.test(raw))) return this.refuse(raw);
    const text = depth < DEEPEST_WRAPPING ? (readText(bytes)?.text ?? raw) : undefined;
    if (text) this.searchText(text, depth + 1);
  }

  private readJwk(jwk: Json, depth: number): void {
    const fault = this.add(() => {
      if (jwk.kty !== 'oct') return [keyOfJwk(jwk)];
      const secret = bytesInJwk(jwk, 'k');
      this.takeSecrets(() => this.searchBytes(secret, depth), [secret]);
      return [];
    });
    if (fault) this.obstacle ??= `the JWK cannot be read, since ${fault}`;
    this.finds++;
  }

  /** Gives the fault of what does not parse. */
  private add(read: () => Key[]): string | undefined {
    try {
      const keys = read();
      this.keys.push(...keys);
      this.finds += keys.length;
      return undefined;
    } catch (error) {
      if (error instanceof Malformed) return error.message;
      throw error;
    }
  }

  private refuse(material: string): void {
    this.finds++;
    this.obstacle ??= ENCRYPTED.test(material)
      ? 'the private key is encrypted. Give its public key, or decrypt it first'
      : 'that looks like a private or public key, but it is cut off, damaged or in a format that is not supported';
  }
}

export function keysIn(text: string): Keys {
  const none = { keys: [], secrets: [] };
  if (text.length > LONGEST_KEY_TEXT)
    return { ...none, obstacle: `the key is over the limit of ${formatSize(LONGEST_KEY_TEXT)}` };
  if (text.trim() === '') return { ...none, obstacle: 'the key is empty' };
  const finder = new KeyFinder();
  const spellings = [text, text.replace(/\r?\n$/, ''), text.trim()].map(utf8Bytes);
  finder.takeSecrets(() => finder.searchText(text, 0), [...spellings, ...decodingsOf(text)]);
  return finder;
}
