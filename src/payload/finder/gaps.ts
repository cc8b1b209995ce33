// Whether a body goes on after whitespace. Stopping early and going too far both give wrong bytes without a word.
import { isWhitespace } from '../../codec/alphabets';
import { escapeAt, isLayout, LONGEST_ESCAPE, unescaped, type Escaping } from '../../syntax/escapes';
import { isKeyName, isRandomLike, isWords, isWordy } from '../../text/evidence';
import { FILLER } from '../../text/source';
import type { Opening } from './context';
import type { Window } from './window';

const LONGEST_GAP = 1024;
export const WIDEST_WRAP = 256;
const USUAL_WIDTHS = [60, 64, 70, 72, 76, 80];

export interface BodyShape extends Escaping {
  opening: Opening;
  /** `free`: armor or MIME, where all up to the closer is body. `folded`: a line goes on if it starts with a space. */
  lines?: 'free' | 'folded';
}

export interface Gap {
  length: number;
  breaks: number;
  /** Since the last break. */
  spaces: number;
  /** Whether the syntax says that the text goes on: joined literals, or a continued line. */
  joined: boolean;
}

/** A body as far as it has been read. The window stands at its end. */
export interface Progress {
  readonly window: Window;
  readonly shape: BodyShape;
  digits: number;
  padding: number;
  damage: number;
  lines: number;
  /** The length of the last line, and of the longest before it. */
  lineDigits: number;
  width: number;
  /** The gap before the last line. */
  lineGap?: Gap;
  /** Whether it has gone on after a space. */
  spaced: boolean;
  /** The count of spaces inside its lines. */
  spaces: number;
}

export const DIGITS = /[\w+/-]*/y;
const WHOLE_LINE = /[^\s"'`<>(),;\]\\&]{1,1000}(?=[ \t]{0,80}(?:[\r\n"'`<),;\]\\&]|$))/y;
const ESCAPED_LINE = /[^\s\\&%]{0,256}[\\&%].{0,512}/y;
const NOT_A_LINE = /^(?:---|--\w|#)|:$|^[A-Z\d]+_[A-Z_\d]+=$|^[\w.-]{1,40}[=:][^=]/;
const LONG_KEY = /^[\w.-]{16,}(?==[^=])/;
const SPACED_DIGITS = /[A-Za-z\d+/= ]{0,400}(?:(?:[*!@?$\u0100-\ufffd]\uffff*|\.\.\.)[A-Za-z\d+/= ]{8,400})?/y;
const SPACED_TO_PADDING = /[A-Za-z\d/ ]{1,400}==?(?![^\s&),;<])/y;
const LAST_WORD = /(?: {1,2}[A-Za-z\d/]{1,12}){1,2}(?=[\r\n"'`<),;&]|$)/y;
const RULE = /^[_=*-]{3}/;
const TWO_LINES = /([^\r\n]{1,1000})(?:\s{1,80}([A-Za-z\d+/]{16,256})(?!\S))?/y;
const LINE_AND_GAP = /[^\r\n]{1,1000}\s{0,200}/y;
/** The rest of a literal that is a key or a data URI, and so not joined to the value before it. */
const KEY = /data:|[^"'`\r\n]{0,200}["'`] {0,40}(?::|=>? )/y;

export function gapAhead(progress: Progress): Gap {
  const { text, base, position } = progress.window;
  const start = position - base;
  const gap = { length: 0, breaks: 0, spaces: 0, joined: false };
  for (let previous = ''; gap.length < LONGEST_GAP - LONGEST_ESCAPE && start + gap.length < text.length;) {
    const at = start + gap.length;
    const code = text.charCodeAt(at);
    let escape = isWhitespace(code) ? undefined : escapeAt(text, at, progress.shape);
    if (escape?.kind === 'join' && !joins(progress, base + at, base + at + escape.length)) {
      escape = escapeAt(text, at, {});
    }
    if (escape ? !isLayout(escape) : !isWhitespace(code)) break;
    const value = escape?.value ?? text[at];
    if (value === '\r' || (value === '\n' && previous !== '\r')) {
      gap.breaks++;
      gap.spaces = 0;
    } else if (value === ' ' || value === '\t') gap.spaces++;
    gap.joined ||= escape?.kind === 'join' || (escape?.kind === 'backslash' && value === '');
    gap.length += escape?.length ?? 1;
    previous = value;
  }
  return gap;
}

/** Two literals with no operator between them may as well be two values. */
function joins({ window, shape, padding, lineDigits, width }: Progress, start: number, end: number): boolean {
  if (shape.lines === 'free') return true;
  if (padding > 0 || window.lengthOf(KEY, end) > 0) return false;
  const spelling = window.slice(start, end);
  if (/[+.&|<~]/.test(spelling)) return true;
  return lineDigits <= WIDEST_WRAP && (spelling.includes(',') ? lineDigits >= width : /[\r\n]/.test(spelling));
}

export function goesOn(progress: Progress, gap: Gap): boolean {
  const { window, shape, digits, padding } = progress;
  const next = window.position + gap.length;
  if (shape.lines === 'folded') return gap.breaks === 0 ? gap.spaces === 0 : gap.breaks === 1 && gap.spaces > 0;
  if (shape.lines === 'free') return gap.breaks < 2 || goesOnAfterBlankLine(progress, next);
  if (gap.breaks === 0 && gap.spaces === 0) return true;

  const enclosed = shape.opening.style === 'enclosed';
  const run = Math.min(window.lengthOf(DIGITS, next), WIDEST_WRAP);
  if (padding > 0) {
    // Some encoders pad every line, and a line may break between two "=".
    if (enclosed) return gap.breaks > 0 && (run >= 16 || isLastLine(progress, next));
    return (digits + padding) % 4 === 3 && window.lengthOf(/=(?![^\s"'])/y, next) > 0;
  }
  if (gap.joined) return true;
  if (digits === 0) return run >= 16 || enclosed;
  if (gap.breaks === 0) return (enclosed || window.ahead(1) !== '\t') && goesOnAfterSpace(progress, next);
  return enclosed ? run >= 16 || isEnclosedLine(progress, next) : isNextLine(progress, gap, next);
}

/** The next line with its escapes undone, if it is a single token. */
function lineAt({ window, shape }: Progress, next: number): string | undefined {
  const escaped = window.match(ESCAPED_LINE, next)?.[0];
  if (!escaped) return window.match(WHOLE_LINE, next)?.[0].replaceAll(FILLER, '');
  WHOLE_LINE.lastIndex = 0;
  return WHOLE_LINE.exec(unescaped(escaped, { uri: shape.uri }))?.[0];
}

/** A mailing list adds its footer to a body in Base64 as to any other. */
function goesOnAfterBlankLine(progress: Progress, next: number): boolean {
  const { window, shape, padding, lineDigits, width } = progress;
  const ended = padding > 0 || lineDigits < width;
  const line = lineAt(progress, next);
  if (line) return !RULE.test(line) && (!isWords(line) || (!ended && line.length === 4));

  // The line has spaces or foreign characters, as a footer has. It is body if it looks so, or if the next line does.
  const [, first = '', second = ''] = window.match(TWO_LINES, next) ?? [];
  const text = unescaped(first, {});
  const digits = text.replace(/[^A-Za-z\d+/=]/g, '');
  if (!digits || RULE.test(text)) return false;
  if (!ended && second.length === lineDigits && !isWordy(second)) return true;
  if (foreignCount(text.replace(/\s/g, '')) > 3 || isWords(text)) return false;
  if (digits.length >= 24 && isRandomLike(digits) && !isWordy(text)) return true;
  if (text.split(/\s+/).some((token) => isWords(token) || /^\d+$/.test(token))) return false;
  if (/[^=]==?$/.test(digits) || (!ended && digits.length === lineDigits)) return true;
  const { closer } = shape.opening;
  const isLast = closer !== undefined && window.lengthOf(closer, next + window.lengthOf(LINE_AND_GAP, next)) >= 0;
  return isLast && digits.length % 4 === 0 && isRandomLike(digits);
}

function isLastLine({ window, shape }: Progress, next: number): boolean {
  const { closer } = shape.opening;
  const length = window.lengthOf(/[\w+/=-]{1,256}\s{0,200}/y, next);
  return length > 0 && closer !== undefined && window.lengthOf(closer, next + length) >= 0;
}

/** A space may be a lost "+", or a line break that an attribute or a log turned into one. */
function goesOnAfterSpace(progress: Progress, next: number): boolean {
  const { window, shape } = progress;
  const rest = window.match(SPACED_DIGITS, next)?.[0] ?? '';
  const digits = rest.replaceAll(' ', '');
  if (!digits || /^\d+(?:\.\d+)?[xw]$/.test(rest)) return false;
  const { closer, style } = shape.opening;
  const closes = closer !== undefined && window.lengthOf(closer, next + rest.length) >= 0;
  if (closes) return (progress.spaced ||= progress.digits % 4 !== 0 || digits.length < 8 || !isWords(rest));
  if (closer && (progress.spaced || (digits.length >= 24 && !isWordy(digits) && isRandomLike(digits))))
    return (progress.spaced = true);
  const padded = window.lengthOf(SPACED_TO_PADDING, next) > 0;
  if (!(padded && progress.spaced) && isWordy(digits) && isWords(rest.replace(/=.*/, ''))) return false;
  const wasLine = USUAL_WIDTHS.includes(progress.digits) && rest.indexOf(' ') === progress.digits;
  const dense = digits.length >= 24 && digits.length > rest.length * 0.85 && isRandomLike(digits);
  return (progress.spaced ||= padded || wasLine || (dense && (style !== 'loose' || progress.digits % 4 !== 0)));
}

/** Whether the word that a body stopped at would make its groups whole, were the spaces lost "+" signs. */
export function mayBeLastGroup({ window, shape, digits, padding, spaces }: Progress, gap: Gap): boolean {
  if (shape.lines || padding > 0 || gap.breaks > 0 || window.ahead(1) !== ' ') return false;
  const length = window.lengthOf(LAST_WORD);
  if (length < 0 || (digits + spaces + length) % 4 !== 0) return false;
  // With whole groups and no space so far, nothing hints at a loss.
  return (spaces > 0 || digits % 4 !== 0) && !/[+_-]/.test(window.behind(Math.min(digits + spaces, WIDEST_WRAP)));
}

function foreignCount(line: string): number {
  return line.replace(/[\w+/=-]/g, '').length;
}

function isEnclosedLine(progress: Progress, next: number): boolean {
  const line = lineAt(progress, next);
  if (!line || foreignCount(line) > 3) return false;
  return isLastLine(progress, next) || line.length === progress.lineDigits || !NOT_A_LINE.test(line);
}

/** With nothing to close the body, only the layout tells its last line from a word that follows it. */
function isNextLine(progress: Progress, gap: Gap, next: number): boolean {
  const { shape, digits, damage, lineDigits, width, lineGap } = progress;
  const line = lineAt(progress, next);
  if (!line || lineDigits < width || foreignCount(line) > 3) return false;
  const key = LONG_KEY.exec(line)?.[0];
  if (key && isKeyName(key)) return false;
  if (line.length === lineDigits) return gap.breaks === 1 || lineDigits <= WIDEST_WRAP;
  if (Math.max(lineDigits, line.length) > WIDEST_WRAP) return false;

  const whole = (digits + damage + line.length) % 4 === 0;
  // Under a key, what is indented like the lines above belongs to the value, even if it spells a word.
  const isUnderKey = shape.opening.style === 'keyed' && gap.spaces > 0 && gap.spaces === lineGap?.spaces;
  if (line.length >= 8 && isWords(line) && !(whole && isUnderKey)) return false;
  const padded = /[^=]={1,2}$|^==?$/.test(line);
  if (lineGap ? gap.breaks !== lineGap.breaks || gap.spaces < lineGap.spaces : gap.breaks > 1 && !padded) return false;
  if (NOT_A_LINE.test(line) && !(whole && line.length > 5 && /^--\w/.test(line) && isRandomLike(line))) return false;
  if (damage > 0) return !isWords(line);
  if (padded) return whole || (lineGap !== undefined && !/^[A-Z]+=$/.test(line));
  // Encoded text is rich in small letters, so a line of it may be wordy by chance.
  const couldBeCut = isWordy(line) ? line.length >= 32 && isRandomLike(line) : !/^[A-Z]{3,}$/.test(line);
  if (lineGap) return whole || couldBeCut || (line.length < 4 && !/^(?:EOF|EOT|END|end|fi)$/.test(line));
  // The first line is shorter than the next where a key or prefix stands before it.
  if (line.length > lineDigits) return shape.opening.style !== 'line' && line.length >= 40 && couldBeCut;
  return USUAL_WIDTHS.includes(lineDigits) || gap.spaces > 0
    ? whole || couldBeCut
    : whole && couldBeCut && lineDigits >= 32;
}
