// What may stand inside a Base64 body without being part of it. The finder, the reader and the rewrapping share it.
import { isWhitespace } from '../codec/alphabets';

export interface Escaping {
  /** The quote of the literal that the body stands in. */
  quote?: string;
  /** In a URI, any character may be percent-encoded. Elsewhere "%41" is likelier to be damage. */
  uri?: boolean;
  /** Armor marks its own end, so its lines may be a list of literals. */
  armor?: boolean;
}

export type EscapeKind = 'backslash' | 'percent' | 'reference' | 'join' | 'invisible';

export interface Escape {
  kind: EscapeKind;
  length: number;
  /** One Base64 or whitespace character, or nothing. */
  value: string;
}

/** No escape is longer, so that this much look-ahead always decides. */
export const LONGEST_ESCAPE = 512;

export const QUOTES = `"'\`“”‘’„«»`;
export const INVISIBLE = String.raw`\u0085\u00a0\u00ad\u1680\u180e\u2000-\u200f\u2028-\u202f\u205f-\u2069\u3000\ufeff\uffff`;

/** How logs, consoles and people mark what they left out. */
export const SHORTENING = /…|\.\.\.|&hellip;|\\u2026|[[(<]\s?(?:…|\.\.\.|truncated|snip|\d+ more)/iy;
export const SHORTENED_FLAW = {
  code: 'truncated',
  message: 'The text was shortened with an ellipsis, so part of it is missing. Copy the whole value from its source.',
} as const;

const INVISIBLE_CHARACTER = new RegExp(`[${INVISIBLE}]`);
const BACKSLASH =
  /\\{1,8}(?:u([\da-fA-F]{4})|u\{([\da-fA-F]{1,6})\}|x([\da-fA-F]{2})|(0[0-7]{2})|([nrt/=+ ])|[ \t]{0,8}(?=[\r\n]))/y;
const PERCENT = /%(?:25){0,2}([\da-fA-F]{2})/y;
const REFERENCE = /&(?:amp;)?(?:#(\d{1,7})|#[xX]([\da-fA-F]{1,6})|([A-Za-z]{3,7}));/y;
const NAMED = new Map(Object.entries({ plus: '+', sol: '/', equals: '=', nbsp: '\xa0', NewLine: '\n', Tab: '\t' }));
const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

const BETWEEN = String.raw`(?:\s|\\(?=[\r\n])|\\[nrt]|_(?=\s))`;
/** From one literal's end to the next one's start: `" + "`, `' . '`, `" & _ "`, `" || "`, or only whitespace. */
export const JOIN = new RegExp(
  String.raw`\\?["'\x60](?:${BETWEEN}{0,200}(?:\+\+?|\.\.?|&|\|\||<[<>]|~)${BETWEEN}{0,200}|${BETWEEN}{1,200})[bBrRuUL@]?\\?["'\x60]`,
  'y',
);
/** Notebooks keep lines as a list of strings. Outside armor, only after a line end does a comma join. */
const LISTED_LINE = /\\n",\s{0,200}"/y;
const LISTED_IN_ARMOR = /["'],\s{0,200}["']/y;

const DIGITS_TO_JOIN = new RegExp(String.raw`^[\w+/-]{1,256}(?=${JOIN.source}\S)`);

/** The quote of text that starts inside a literal which is joined to another, as a selection may. */
export function quoteOfJoin(text: string): string | undefined {
  const digits = DIGITS_TO_JOIN.exec(text)?.[0];
  return digits && text[digits.length];
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function characterOf(digits: string | undefined, radix: number): string | undefined {
  const point = digits === undefined ? Infinity : parseInt(digits, radix);
  return point < 0xffff ? String.fromCharCode(point) : undefined;
}

export function escapeAt(text: string, at: number, escaping: Escaping): Escape | undefined {
  const first = text[at];
  if (first === '\\') {
    const listed = escaping.quote && (matchAt(LISTED_LINE, text, at) ?? matchAt(JOIN, text, at));
    if (listed) return { kind: 'join', length: listed[0].length, value: '\n' };
    const match = matchAt(BACKSLASH, text, at);
    if (!match) return undefined;
    const [whole, unit, point, byte, octal, letter] = match;
    const coded = characterOf(unit ?? point ?? byte, 16) ?? characterOf(octal, 8);
    if (!coded && point) return undefined;
    return escape('backslash', whole, coded ?? CONTROLS[letter] ?? letter ?? '');
  }
  if (first === '%') {
    const match = matchAt(PERCENT, text, at);
    const value = characterOf(match?.[1], 16);
    return match && value && (escaping.uri || /[\t-\r +/=_-]/.test(value))
      ? escape('percent', match[0], value)
      : undefined;
  }
  if (first === '&') {
    const match = matchAt(REFERENCE, text, at);
    const value = match && (characterOf(match[1], 10) ?? characterOf(match[2], 16) ?? NAMED.get(match[3]));
    return value ? escape('reference', match[0], value) : undefined;
  }
  if (first > '\x7f') return INVISIBLE_CHARACTER.test(first) ? { kind: 'invisible', length: 1, value: '' } : undefined;
  const join = escaping.quote && (matchAt(JOIN, text, at) ?? (escaping.armor && matchAt(LISTED_IN_ARMOR, text, at)));
  return join ? { kind: 'join', length: join[0].length, value: '\n' } : undefined;
}

function escape(kind: EscapeKind, spelling: string, value: string): Escape | undefined {
  if (value > '\x7f') return INVISIBLE_CHARACTER.test(value) ? { kind, length: spelling.length, value: '' } : undefined;
  return /^[\w+/=\s-]?$/.test(value) ? { kind, length: spelling.length, value } : undefined;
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
  let text = '';
  for (const { value } of piecesOf(body, escaping)) text += value;
  return text;
}
