// What may stand inside a Base64 body without being part of it. Locating, reading and writing back share it.
import { isWhitespace } from '../codec/alphabets';
import { JOINT, LONGEST_JOINT } from '../grammars/joints';

/** Which escapes a body has beyond those that any may have. */
export interface Escaping {
  /** In a URI, any character may be percent-encoded. Elsewhere "%41" is likelier to be damage. */
  uri?: boolean;
  /** Set where it goes on from one string literal into the next. */
  joined?: boolean;
  /** Set where dots stand for its padding. */
  dots?: boolean;
}

export type EscapeKind = 'backslash' | 'percent' | 'reference' | 'join' | 'tag' | 'dots' | 'invisible';

export interface Escape {
  kind: EscapeKind;
  length: number;
  /** One Base64 or whitespace character, or nothing. */
  value: string;
}

/** No escape is longer, so that this much look-ahead always decides. */
export const LONGEST_ESCAPE = LONGEST_JOINT;

export const INVISIBLE = String.raw`\u0085\u00a0\u00ad\u1680\u180e\u2000-\u200f\u2028-\u202f\u205f-\u2069\u3000\ufeff\uffff`;

/** How logs, consoles and people mark what they left out. */
export const SHORTENING = /…|\.\.\.|&hellip;|\\u2026|[[(<]\s?(?:…|\.\.\.|truncated|snip|\d+ more)/iy;
export const SHORTENED = {
  code: 'truncated',
  message: 'Truncated: the text was shortened with an ellipsis.',
  advice: 'copy-again',
} as const;

const INVISIBLE_CHARACTER = new RegExp(`[${INVISIBLE}]`);
const BACKSLASH =
  /\\{1,8}(?:u([\da-fA-F]{4})|u\{([\da-fA-F]{1,6})\}|x([\da-fA-F]{2})|(0[0-7]{2})|([nrt/=+ ])|[ \t]{0,8}(?=[\r\n]))/y;
const HL7_LINE_BREAK = /(?:\\(?:X(?:0[AD]){1,2}|\.br)\\){1,2}/y;
const PERCENT = /%(?:25){0,2}([\da-fA-F]{2})/y;
const REFERENCE = /&(?:amp;)?(?:#(\d{1,7})|#[xX]([\da-fA-F]{1,6})|([A-Za-z]{3,7}));/y;
const LINE_TAG = /<br ?\/?>(?:\r?\n)?/iy;
const NAMED = new Map(Object.entries({ plus: '+', sol: '/', equals: '=', nbsp: '\xa0', NewLine: '\n', Tab: '\t' }));
const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function characterOf(digits: string | undefined, radix: number): string | undefined {
  const point = digits === undefined ? Infinity : parseInt(digits, radix);
  return point < 0xffff ? String.fromCharCode(point) : undefined;
}

function escape(kind: EscapeKind, spelling: string, value: string | undefined): Escape | undefined {
  if (value === undefined) return undefined;
  if (value > '\x7f') return INVISIBLE_CHARACTER.test(value) ? { kind, length: spelling.length, value: '' } : undefined;
  return /^[\w+/=\s-]?$/.test(value) ? { kind, length: spelling.length, value } : undefined;
}

function lineBreak(kind: EscapeKind, pattern: RegExp, text: string, at: number): Escape | undefined {
  const length = matchAt(pattern, text, at)?.[0].length ?? Infinity;
  return length <= LONGEST_ESCAPE ? { kind, length, value: '\n' } : undefined;
}

function backslash(text: string, at: number): Escape | undefined {
  const match = matchAt(BACKSLASH, text, at);
  if (!match) return lineBreak('backslash', HL7_LINE_BREAK, text, at);
  const [whole, unit, point, byte, octal, letter] = match;
  const coded = characterOf(unit ?? point ?? byte, 16) ?? characterOf(octal, 8);
  return escape('backslash', whole, coded ?? (unit || point ? undefined : (CONTROLS[letter] ?? letter ?? '')));
}

function percent(text: string, at: number, { uri }: Escaping): Escape | undefined {
  const [whole = '', hex] = matchAt(PERCENT, text, at) ?? [];
  const value = characterOf(hex, 16);
  return value && (uri || /[\t-\r +/=_-]/.test(value)) ? escape('percent', whole, value) : undefined;
}

function reference(text: string, at: number): Escape | undefined {
  const [whole = '', decimal, hex, name = ''] = matchAt(REFERENCE, text, at) ?? [];
  return escape('reference', whole, characterOf(decimal, 10) ?? characterOf(hex, 16) ?? NAMED.get(name));
}

export function escapeAt(text: string, at: number, escaping: Escaping): Escape | undefined {
  const first = text[at];
  const joint = escaping.joined && '"\'`\\'.includes(first) && lineBreak('join', JOINT, text, at);
  if (joint) return joint;
  if (first === '\\') return backslash(text, at);
  if (first === '%') return percent(text, at, escaping);
  if (first === '&') return reference(text, at);
  if (first === '<') return lineBreak('tag', LINE_TAG, text, at);
  if (first === '.') return escaping.dots ? { kind: 'dots', length: 1, value: '=' } : undefined;
  return first > '\x7f' && INVISIBLE_CHARACTER.test(first) ? { kind: 'invisible', length: 1, value: '' } : undefined;
}

/** Whether an escape only lays the text out, and stands for no digit. */
export function isLayout({ value }: Escape): boolean {
  return value === '' || isWhitespace(value.charCodeAt(0));
}

export interface Piece {
  spelling: string;
  value: string;
}

/** Cuts a body into plain stretches and escapes. A foreign character stays as it is. */
export function* piecesOf(body: string, escaping: Escaping): Generator<Piece> {
  const special = /[^\w+/=\t-\r -]/g;
  let at = 0;
  for (let match = special.exec(body); match; match = special.exec(body)) {
    const found = escapeAt(body, match.index, escaping);
    if (!found) continue;
    const plain = body.slice(at, match.index);
    if (plain) yield { spelling: plain, value: plain };
    special.lastIndex = at = match.index + found.length;
    yield { spelling: body.slice(match.index, at), value: found.value };
  }
  if (at < body.length) yield { spelling: body.slice(at), value: body.slice(at) };
}

export function unescaped(body: string, escaping: Escaping): string {
  if (!/[^\w+/=\t-\r -]/.test(body)) return body;
  let text = '';
  for (const { value } of piecesOf(body, escaping)) text += value;
  return text;
}
