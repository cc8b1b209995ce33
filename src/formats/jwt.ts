// JSON Web Tokens (RFC 7519). The payload is the claims.
import { unwrapNote } from '../codec/notes';
import { isJson, isJsonStart } from '../content/json-syntax';
import { algorithmOf } from '../content/tokens/algorithms';
import { objectOf, type Json } from '../content/tokens/token';
import { latin1Text, utf8Text } from '../platform/bytes';
import type { Flaw } from '../syntax/enclosure';
import { isJoinedAt } from '../syntax/joints';
import { Naming } from '../syntax/names';
import { decodeLeniently } from '../text/evidence';
import { LOOK_AHEAD, type Scan, type Window } from '../text/window';
import type { Candidate, Finder, Format } from './format';

const LONGEST_TOKEN = 64 * 1024;
const USUAL_HEADER = 3900;

// Documents show tokens with line breaks, and some issuers pad the parts.
const BREAK = String.raw`(?:\r{0,2}\n[ \t]{0,40})`;
/** `=`, also as a URL, Gson or HTML writes it: `%3D`, `\u003d`, `&#61;`. */
const EQUALS = String.raw`(?:=|%(?:25){0,2}3[Dd]|\\{1,8}u003[Dd]|&#(?:61|x3[Dd]);)`;
const PADDING = `(?:${BREAK}?${EQUALS}){0,2}`;
const PART = String.raw`[\w-]+(?:${BREAK}[\w-]+)*${PADDING}`;
const DOT = String.raw`${BREAK}?\.${BREAK}?`;
/** What a look-ahead took is never given back, which spares each value that is no token the backtracking. */
const HEADER = new RegExp(String.raw`^(?=(${PART}))\1${DOT}(?=[\w.-])`);
/** All Base64 of JSON starts as a token does. */
const AFTER_FIRST_RUN = new RegExp(String.raw`${PADDING}${DOT}|${BREAK}[\w-]`, 'y');
/** A further line of a signature holds nothing else, and is neither a key nor the next token. */
const MORE = String.raw`${BREAK}(?!eyJ|[A-Z\d_]+\b|[a-z_-]+\b)[\w-]{16,}(?![\w=:.-])`;
const SIGNED = new RegExp(String.raw`^(${PART})${BREAK}?\.(?:[\w-]{16,}${EQUALS}{0,2}|[\w-]*)`);
const REST_OF_SIGNATURE = new RegExp(`(?:${MORE})+`, 'y');
const UNSIGNED = new RegExp(String.raw`^([\w-]+)(?![\w-]|${PADDING}${BREAK}?\.)`);
const ENCRYPTED = /^([\w-]*(?:\.[\w-]*){3})/;
/** Nothing stands between the dots: `.c2lnbmF0dXJlIG9mIGl0`. */
const DETACHED = new RegExp(String.raw`^()\.[\w-]{16,}${EQUALS}{0,2}`);
/** With `"b64": false` (RFC 7797), any printable text but a dot does: `{"a":1}.c2lnbmF0dXJlIG9mIGl0`. */
const UNENCODED = /^([ -\-/-~]+)\.[\w-]{16,}={0,2}/;
/** Claims that stop at a space, a quote, an ellipsis or the end: `eyJzdWIiOiJh...`. */
const CUT = /^([\w-]+)(?=$|\.\.|[^\w+/=%\\.\s-]|\s(?!\s*[\w.-]{16}))/;
/** Digits that may belong to a signature: the rest of a line in standard Base64, or a line of their own. */
const PIECE = new RegExp(String.raw`(?:[+/][\w+/-]*|${BREAK}[\w-]+(?![\w:.-]| +\w|=[^=\s]))={0,2}`, 'y');
/** `Bearer%20eyJhbGci`: the end of such an escape would pass for the first digits of a value. */
const ESCAPE_BEFORE = /%\w\w|\\n/y;

const ANY_EQUALS = new RegExp(EQUALS, 'g');

/** A token is signed with plain padding, however the text round it writes that. */
export const withPlainPadding = (text: string): string => text.replace(ANY_EQUALS, '=');
const digitsIn = (text: string): number => withPlainPadding(text).replace(/[\s=]/g, '').length;
const bytesOf = (part: string): Uint8Array => decodeLeniently(withPlainPadding(part)).bytes;
const textOf = (part: string): string => latin1Text(bytesOf(part));

const READ_ONLY = 'A JWT is read-only, since a change would void its signature.';

const ENCRYPTED_FLAW: Flaw = {
  code: 'binary',
  message: 'This token is encrypted (JWE), so its claims cannot be read without the key.',
  at: 0,
};
const UNENCODED_FLAW: Flaw = {
  code: 'not-base64',
  message: 'The payload of this token is not encoded ("b64": false), so it reads as it stands.',
  at: 0,
};
const DETACHED_NOTE = unwrapNote('signature', 'The token holds no payload: that is detached, and sent apart from it.');

/** What follows the header: the text of the other parts, that of the payload, and what sets this form of token apart. */
type Rest = [parts: string, payload: string, own?: Partial<Candidate>];

function restOf(text: string, header: Json): Rest | undefined {
  const read = (pattern: RegExp, own?: Partial<Candidate>): Rest | undefined => {
    const match = pattern.exec(text);
    return match ? [match[0], match[1], own] : undefined;
  };
  const special =
    (header.enc !== undefined && read(ENCRYPTED, { flaw: ENCRYPTED_FLAW })) ||
    read(DETACHED, { notes: [DETACHED_NOTE] });
  if (special) return special;
  if (header.b64 === false) {
    // Text without a "%" is its own percent-encoding.
    return read(UNENCODED, /^[^.]*[%\\&]/.test(text) ? { flaw: UNENCODED_FLAW } : { spelling: 'percent' });
  }
  const unsigned = read(UNSIGNED);
  if (unsigned && isJson(textOf(unsigned[1]))) return unsigned;
  // Past the limit, it is our view of the text that ends.
  const cut = read(CUT, { missing: 'end' });
  const isCut = cut && cut[0].length < LONGEST_TOKEN / 2 && startsClaims(textOf(cut[1]), header);
  const signed = read(SIGNED);
  return isCut && (!signed || signed[0].endsWith('.')) ? cut : signed;
}

function startsClaims(text: string, header: Json): boolean {
  return header.zip !== undefined || (text.startsWith('{') && isJsonStart(text) && !isJson(text));
}

/** Takes what else would be too short or too odd to trust, where it gives the signature just the length that is due. */
function completeSignature(window: Window, signature: string, header: Json): void {
  const due = algorithmOf(header.alg)?.lengths.map((bytes) => Math.ceil((bytes * 4) / 3)) ?? [];
  for (let [end, digits] = [window.position, digitsIn(signature)]; digits < Math.max(...due);) {
    const [piece] = window.match(PIECE, end) ?? [];
    if (!piece) return;
    [end, digits] = [end + piece.length, digits + digitsIn(piece)];
    if (due.includes(digits)) window.position = end;
  }
}

/** SD-JWT (RFC 9901) lists them after the token, each behind a "~". */
function disclosuresAt(window: Window, limit: number): Candidate[] {
  const found: Candidate[] = [];
  for (let match; window.position < limit && (match = window.take(/~(W[\w-]{10,})(?![\w.-])/y));) {
    const [, sample] = match;
    const [start, end] = [window.position - sample.length, window.position];
    found.push({
      kind: 'disclosure',
      start,
      end,
      bodyStart: start,
      bodyEnd: end,
      sample,
      digits: sample.length,
      name: 'disclosure',
      delimited: true,
    });
  }
  return found;
}

/** A view shows all three parts: `{"alg":"HS256"}.{"sub":"a"}.c2lnbmF0dXJl`. */
function frameOf(header: Uint8Array, rest: string): Candidate['frame'] {
  return { header: `${utf8Text(header)}.`, signature: withPlainPadding(rest).replace(/\s/g, '') };
}

function* readAt(window: Window, finder: Finder): Scan<Candidate[]> {
  // Code cuts a long token into literals, which have to be joined first.
  const { value, position } = window;
  if (
    value &&
    isJoinedAt(window, position + LOOK_AHEAD / 2) &&
    /^[^\s"']*(?:["'][^.]*)?\.["'\w]/.test(window.ahead(LOOK_AHEAD / 2))
  )
    return yield* finder.searchRegion({ envelope: { name: 'escapes', quoting: value.quoting } });
  // A header may hold a chain of certificates.
  const isLong = window.digitsAt() >= USUAL_HEADER;
  if (isLong) yield* window.need(LONGEST_TOKEN);
  if (window.lengthOf(AFTER_FIRST_RUN, window.position + window.digitsAt()) < 0) return [];
  const [label, header] = HEADER.exec(window.ahead(isLong ? LONGEST_TOKEN / 2 : USUAL_HEADER + 100)) ?? [];
  if (!label) return [];
  const headerBytes = bytesOf(header);
  const headerText = latin1Text(headerBytes);
  if (!/^\{[^]*"alg"/.test(headerText) || (/\s/.test(header) && !isJson(headerText))) return [];
  yield* window.need(LONGEST_TOKEN);
  const fields = objectOf(headerText) ?? {};
  const [parts, sample = '', own] = restOf(window.ahead(LONGEST_TOKEN).slice(label.length), fields) ?? [];
  if (!parts) return [];

  const start = window.position;
  const { key } = new Naming(window, start);
  const bodyStart = start + label.length;
  window.position = bodyStart + parts.length;
  // Only a token that is wrapped anyway goes on below.
  if (/\n/.test(label + parts) && !parts.endsWith('=')) window.take(REST_OF_SIGNATURE);
  const [, signature] = window.slice(bodyStart + sample.length, window.position).split('.');
  if (signature !== undefined && !own?.flaw) completeSignature(window, signature, fields);
  const span = { start, end: window.position, bodyStart, bodyEnd: bodyStart + sample.length };
  const token: Candidate = {
    kind: 'jwt',
    ...span,
    frame: frameOf(headerBytes, window.slice(span.bodyEnd, span.end)),
    sample,
    digits: digitsIn(sample),
    key,
    name: key ?? 'token',
    delimited: true,
    ...own,
  };
  return [token, ...disclosuresAt(window, start + LONGEST_TOKEN / 2)];
}

export const jwt: Format = {
  kinds: {
    jwt: {
      title: 'a JWT',
      readOnly: READ_ONLY,
      note: unwrapNote('jwt', 'These are its claims. The signature was not verified.'),
      unpadded: true,
    },
    disclosure: { title: 'an SD-JWT disclosure', readOnly: READ_ONLY, unpadded: true },
  },
  marker: {
    starts: ['eyJ', 'eyA', 'ewo', 'ew0', '%20e', '%22e', '%3De', '%3Ae', '\\ney'],
    pattern: /(?:eyJ|eyAi|ewo|ew0K)(?=[\w-]{5})(?<=(?:^|[^\w-]|%\w\w|\\n)\w{3,4})|(?:%\w\w|\\n)eyJ/,
  },
  *read(window, finder) {
    const { position } = window;
    const start = position + (window.take(ESCAPE_BEFORE)?.[0].length ?? 0);
    const found = yield* readAt(window, finder);
    if (window.position === start) window.position = position;
    return found;
  },
};
