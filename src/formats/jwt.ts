// JSON Web Tokens (RFC 7519). The payload is the claims.
import { unwrapNote } from '../codec/notes';
import { isJson } from '../content/json-syntax';
import { latin1Text, utf8Text } from '../platform/bytes';
import { isJoinedAt } from '../syntax/joints';
import { Naming } from '../syntax/names';
import { decodeLeniently } from '../text/evidence';
import { LOOK_AHEAD, type Window } from '../text/window';
import type { Candidate, Format } from './format';

const LONGEST_TOKEN = 64 * 1024;

// Documents show tokens with line breaks, and some issuers pad the parts.
const BREAK = String.raw`(?:\r{0,2}\n[ \t]{0,40})`;
const PART = String.raw`[\w-]+(?:${BREAK}[\w-]+)*={0,2}`;
const DOT = String.raw`${BREAK}?\.${BREAK}?`;
/** What a look-ahead took is never given back, which spares each value that is no token the backtracking. */
const HEADER = new RegExp(String.raw`^(?=(${PART}))\1${DOT}(?=[\w.-])`);
/** All Base64 of JSON starts as a token does. */
const AFTER_FIRST_RUN = new RegExp(String.raw`={0,2}${DOT}|${BREAK}[\w-]`, 'y');
/** A further line of a signature holds nothing else, and is neither a key nor the next token. */
const MORE = String.raw`${BREAK}(?!eyJ|[A-Z\d_]+\b|[a-z_-]+\b)[\w-]{16,}(?![\w=:.-])`;
const SIGNED = new RegExp(String.raw`^(${PART})${BREAK}?\.(?:[\w-]{16,}={0,2}|[\w-]*)`);
const REST_OF_SIGNATURE = new RegExp(`(?:${MORE})+`, 'y');
const UNSIGNED = /^([\w-]+)(?![\w.-])/;
const ENCRYPTED = /^([\w-]*(?:\.[\w-]*){3})/;

const textOf = (part: string): string => latin1Text(decodeLeniently(part).bytes);

const READ_ONLY = 'A JWT is read-only, since a change would void its signature.';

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
function frameOf(header: string, rest: string): Candidate['frame'] {
  return { header: `${utf8Text(decodeLeniently(header).bytes)}.`, signature: rest.replace(/\s/g, '') };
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
    starts: ['eyJ', 'eyA', 'ewo', 'ew0'],
    pattern: /(?:eyJ|eyAi|ewo|ew0K)(?=[\w-]{5})(?<=(?:^|[^\w-]|%\w\w|\\n)\w{3,4})/,
  },
  *read(window, finder) {
    // Code cuts a long token into literals, which have to be joined first.
    const { value, position } = window;
    if (
      value &&
      isJoinedAt(window, position + LOOK_AHEAD / 2) &&
      /^[^\s"']*(?:["'][^.]*)?\.["'\w]/.test(window.ahead(LOOK_AHEAD / 2))
    )
      return yield* finder.searchRegion({ envelope: { name: 'escapes', quoting: value.quoting } });
    if (window.lengthOf(AFTER_FIRST_RUN, window.position + window.digitsAt()) < 0) return [];
    const [label, header] = HEADER.exec(window.ahead(4000)) ?? [];
    if (!label || !/^\{[^]*"alg"/.test(textOf(header)) || (/\s/.test(header) && !isJson(textOf(header)))) return [];
    yield* window.need(LONGEST_TOKEN);
    const rest = window.ahead(LONGEST_TOKEN).slice(label.length);
    const encrypted = textOf(header).includes('"enc"') ? ENCRYPTED.exec(rest) : null;
    const unsigned = UNSIGNED.exec(rest);
    const [parts, sample] = encrypted ?? (unsigned && isJson(textOf(unsigned[1])) ? unsigned : SIGNED.exec(rest)) ?? [];
    if (!parts) return [];

    const start = window.position;
    const { key } = new Naming(window, start);
    const bodyStart = start + label.length;
    window.position = bodyStart + parts.length;
    // Only a token that is wrapped anyway goes on below.
    if (/\s/.test(label + parts) && !parts.endsWith('=')) window.take(REST_OF_SIGNATURE);
    const span = { start, end: window.position, bodyStart, bodyEnd: bodyStart + sample.length };
    const token: Candidate = {
      kind: 'jwt',
      ...span,
      frame: frameOf(header, window.slice(span.bodyEnd, span.end)),
      sample,
      digits: sample.replace(/[\s=]/g, '').length,
      key,
      name: key ?? 'token',
      delimited: true,
    };
    const message = 'This token is encrypted (JWE), so its claims cannot be read without the key.';
    return encrypted
      ? [{ ...token, flaw: { code: 'binary', message, at: 0 } }]
      : [token, ...disclosuresAt(window, start + LONGEST_TOKEN / 2)];
  },
};
