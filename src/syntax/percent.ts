// The body of a data URI that is not Base64, read and written back.
import { counted, repairNote, type Note } from '../codec/notes';
import { Output } from '../codec/output';
import { latin1Bytes, latin1Text, utf8Bytes } from '../platform/bytes';
import { sharedEnds } from '../text/shared-ends';
import { withoutFillers } from '../text/source';
import type { BodyReader, Bookmark } from './base64-reader';

/** The escapes that the text round a percent-encoded data URI adds to it. */
export interface HostEscapes {
  backslashes?: boolean;
  /** Whether a backslash before hex digits is an escape, as it is in CSS alone. */
  css?: boolean;
  references?: boolean;
}

/** So much of a body's start decides how its spaces and escapes are read. */
export const BODY_SAMPLE_LENGTH = 64 * 1024;

/** A surrogate pair. */
const LONGEST_ESCAPE = 12;
const REFERENCES: Record<string, string> = { lt: '<', gt: '>', quot: '"', apos: "'", amp: '&' };
const BACKSLASHED: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', '\n': '', '\r\n': '' };

/** Hex escapes that no string literal or Windows path is likely to hold: ended by a space, filled up, or punctuation. */
const SURELY_CSS = /\\(?:(?![bf] )[\da-f]{1,6} |0[\da-f]{5}|[23][\da-f](?![\da-f]))/i;
const CSS_ESCAPE = /[\da-fA-F]{1,6}(?:\r\n|[ \t\n])?/;
/** Beyond ASCII, "\x" is a character in one language and a byte in another. */
const NUMBERED_ESCAPE =
  /u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}|u[\da-fA-F]{4}|u\{[\da-fA-F]{1,6}\}|U00[\da-fA-F]{6}|x[0-7][\da-fA-F]/;
const LETTER_ESCAPE = /\r?\n|[nrt"'`/\\()]|[bf](?![\da-fA-F])/;

/** An SVG may hold references of its own. They belong to the page round it only if its first tag is one too. */
export function hostEscapesOf(bodyHead: string, quote: string | undefined): HostEscapes {
  return {
    backslashes: quote !== undefined,
    css: quote !== undefined && SURELY_CSS.test(bodyHead.replaceAll('\\\\', '/')),
    references:
      /^\s*&lt;|^[^>]*=&(?:quot|apos|#3[49]|#x2[27]);/.test(bodyHead) ||
      (quote !== undefined && /^(?!\s*%3C)[^<]*&amp;/i.test(bodyHead)),
  };
}

function percentEscapes(host: HostEscapes): RegExp {
  const patterns = [/(?:%[\da-fA-F]{2})/.source];
  const escapes = [...(host.css ? [CSS_ESCAPE] : []), NUMBERED_ESCAPE, LETTER_ESCAPE].map(({ source }) => source);
  // A backslash that starts none of them is matched too, to be counted.
  if (host.backslashes) patterns.push(String.raw`\\(?:${escapes.join('|')})?`);
  if (host.references) patterns.push(/&(?:lt|gt|quot|apos|amp|#\d{1,6}|#x[\da-fA-F]{1,5});/.source);
  return new RegExp(patterns.join('|'), 'g');
}

/** Undefined where it stands for no character. */
function undo(escape: string, host: HostEscapes): string | undefined {
  const rest = escape.slice(1);
  if (escape[0] === '&') {
    const name = rest.slice(0, -1);
    return REFERENCES[name] ?? characterOf(Number(name.replace('#', '0')));
  }
  if (host.css && /^[\da-f]/i.test(rest)) return characterOf(parseInt(rest, 16));
  if (!/^[uUx]/.test(rest)) return rest ? (BACKSLASHED[rest] ?? rest) : undefined;
  const numbers = (rest.match(/[\da-f]+/gi) ?? []).map((hex) => parseInt(hex, 16));
  return numbers.length > 1 ? String.fromCharCode(...numbers) : characterOf(numbers[0]);
}

function characterOf(point: number): string | undefined {
  return point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff) ? undefined : String.fromCodePoint(point);
}

/** Reads the body of a data URI that is not Base64. As in browsers, a "%" that starts no escape is itself. */
export class PercentBodyReader implements BodyReader {
  private readonly escapes: RegExp;
  private held = '';
  private unread = 0;

  constructor(
    private readonly host: HostEscapes,
    private readonly output: Output,
    private offset: number,
  ) {
    this.escapes = percentEscapes(host);
  }

  get notes(): Note[] {
    const message = `Left ${counted(this.unread, 'unknown escape')} as written.`;
    return this.unread > 0 ? [repairNote('kept-escape', message)] : [];
  }

  write(text: string): void {
    const whole = this.held + text;
    let end = Math.max(0, whole.length - LONGEST_ESCAPE);
    if (/[\udc00-\udfff]/.test(whole[end] ?? '')) end = Math.max(0, end - 1);
    this.read(whole, end);
  }

  end(): void {
    this.read(this.held, this.held.length);
  }

  bookmark(): Bookmark {
    return { offset: this.offset };
  }

  private undone(escape: string): string {
    const value = undo(escape, this.host);
    if (value === undefined) this.unread++;
    return value ?? escape;
  }

  private read(text: string, end: number): void {
    const { output } = this;
    const add = (plain: string): void => void (plain && output.append(utf8Bytes(withoutFillers(plain))));
    let at = 0;
    for (const { 0: escape, index } of text.matchAll(this.escapes)) {
      if (index >= end) break;
      add(text.slice(at, index));
      if (escape[0] === '%') output.reserve(1)[output.length++] = parseInt(escape.slice(1), 16);
      else add(this.undone(escape));
      at = index + escape.length;
    }
    add(text.slice(at, end));
    at = Math.max(at, end);
    this.held = text.slice(at);
    this.offset += at;
  }
}

/** In content read as Latin-1: a line end, one UTF-8 character, or a byte that is not always safe. */
const UNIT = /\r\n|[\xc2-\xf4][\x80-\xbf]{1,3}|[^\w.~-]/g;
/** These are safe only in certain company: as a pair, or where they start no escape, fragment or template. */
const TREACHEROUS = /^[%#\\&${()]$/;

/** Each character stands for a byte. */
export function percentEscaped(unit: string): string {
  return Array.from(latin1Bytes(unit), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');
}

/** Safe in any host, and never misread. */
export function plainPercentBody(bytes: Uint8Array): string {
  return latin1Text(bytes).replace(UNIT, percentEscaped);
}

/** Authors escape what they please, so only the changed part is written anew. */
export function percentBody(
  bytes: Uint8Array,
  old: { body: string; bytes: Uint8Array; quote?: string },
  lineEnd: string,
): string {
  const host = hostEscapesOf(old.body.slice(0, BODY_SAMPLE_LENGTH), old.quote);
  const { head, tail } = sharedEnds(old.bytes, bytes);
  const values = new Map<string, string>();
  const spellings = new Map<string, string>();
  const keptHead = { characters: 0, bytes: 0 };
  let keptTail: typeof keptHead | undefined;
  let offset = 0;
  const token = new RegExp(`${percentEscapes(host).source}|\\r\\n|[\\ud800-\\udbff]?[^]`, 'g');
  for (const { 0: spelling, index } of old.body.matchAll(token)) {
    const value = values.get(spelling) ?? valueOf(spelling, host);
    values.set(spelling, value);
    if (spelling.length > (spellings.get(value)?.length ?? 0)) spellings.set(value, spelling);
    if (offset + value.length <= head)
      Object.assign(keptHead, { characters: index + spelling.length, bytes: offset + value.length });
    else if (offset >= old.bytes.length - tail) keptTail ??= { characters: index, bytes: old.bytes.length - offset };
    offset += value.length;
  }

  const spell = (unit: string): string => {
    const seen = spellings.get(unit);
    const isQuotedBracket = old.quote !== undefined && /[()]/.test(unit);
    const isRisky = (TREACHEROUS.test(unit) && !isQuotedBracket) || (/[\r\n]/.test(unit) && unit !== lineEnd);
    return seen === undefined || (seen === unit && isRisky) ? percentEscaped(unit) : seen;
  };
  const changed = latin1Text(bytes.subarray(keptHead.bytes, bytes.length - (keptTail?.bytes ?? 0)));
  const [start, end] = [old.body.slice(0, keptHead.characters), old.body.slice(keptTail?.characters ?? Infinity)];
  // These tags would end the element of an HTML page that the value stands in.
  const body = (start + changed.replace(UNIT, spell) + end).replace(/<(?=\/(?:style|script))/gi, percentEscaped);
  // In url(…) without quotes, a bracket whose partner was changed would end the value.
  return old.quote === undefined && /[()]/.test(body) ? body.replace(/[()]/g, percentEscaped) : body;
}

function valueOf(spelling: string, host: HostEscapes): string {
  const output = new Output();
  const reader = new PercentBodyReader(host, output, 0);
  reader.write(spelling);
  reader.end();
  return latin1Text(output.take());
}

export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
