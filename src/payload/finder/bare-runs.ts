// Base64 with no label: only its looks, its surroundings and its content speak for it.
import { quoteOfJoin, unescaped } from '../../syntax/escapes';
import { AMBIGUOUS_WORD_FLAW } from '../../syntax/lost-plus';
import { isHexLike, isRandomLike, isWords, isWordy, wordShare } from '../../text/evidence';
import { withoutFillers } from '../../text/source';
import { END_BELOW } from './armor';
import { readBody, spanOf, type Body } from './body';
import { CONTEXT_LENGTH, nameBefore, openingOf, type Opening } from './context';
import { DIGITS, WIDEST_WRAP } from './gaps';
import { JUDGED_LENGTH, SHORTEST_RUN } from './runs';
import { matchEnd, type Candidate, type Scan, type Window } from './window';

const RUN_START = new RegExp(String.raw`[\w+/-]{1,${JUDGED_LENGTH}}`, 'y');
/** The digits and escaped digits before an offset. */
const ESCAPED_RUN =
  /(?<=((?:\\+(?:\/|(?:u00|x)2[bf]|05[37])|%(?:25){0,2}2[bf]|&(?:amp;)?(?:#x0*2[bf]|#0*4[37]|plus|sol);|[\w+/-])*))/iy;
/** An escape whose tail is made of digits, and so opens the run. */
const ESCAPE_TAIL = /(?<=\\)(?:[nrt]|u00[\da-f]{2})|(?<=%)[\da-f]{2}/iy;
const VALUE_END = /[ \t]{0,80}(?:[\r\n,;|&#})\]"']|\\n|$)|\t| [a-z_]{2,20}[= @]/y;
const WORD_BEFORE = /(?<=(?:^|\s)(?:[A-Z]?[a-z]{2,12}|-[a-z]|<<<|ssh-\w+|ecdsa-[\w-]+) )/y;
const BETWEEN_LITERALS = String.raw`["'](?:[^"':=]|[+.]=){1,60}["']`;
const NEXT_LITERAL = new RegExp(String.raw`${BETWEEN_LITERALS}([\w+/=-]{2,256})["'](?! ?[:=])`, 'y');
const PREVIOUS_LITERAL = new RegExp(String.raw`(?<=([\w+/-]{32})${BETWEEN_LITERALS})`, 'y');
const LINE_ABOVE = /(?<=(\S{0,120})[ \t]*(?:\r\n?|\n|&#(?:10|xA);)[ \t]*)/y;
const SHORT_PIECES = /(?<=(^|["'=>,\n]|: )([A-Za-z\d/]{1,31} (?:[A-Za-z\d/]{0,31} ){0,10}))/y;
const DIGEST_NAME = /hash|integrity|checksum|digest|sha\d|md5|etag|nonce|fingerprint|^h1$|(?:^|[_.-])id$|[a-z]Id$/i;

export function* readBareRun(window: Window): Scan<Candidate[]> {
  const first = window.match(RUN_START)?.[0] ?? '';
  const isKey =
    (first.length < 40 || !/[a-z]/.test(first)) &&
    window.lengthOf(/=[^=\s"'&<),;\\]/y, window.position + first.length) > 0;
  if (isKey || isIdentifier(first) || (isHexLike(first) && !first.startsWith('AAAAAAAA')) || /^sha\d+-/.test(first)) {
    do {
      window.position += window.lengthOf(DIGITS);
      if (window.lacks()) yield* window.need();
    } while (window.lengthOf(DIGITS) > 0);
    return [];
  }

  const start = startOfValue(window, first);
  const context = withoutFillers(window.behind(CONTEXT_LENGTH, start));
  const opening = openingOf(context);
  window.position = start;
  const quote = opening?.quote ?? (context.trim() ? undefined : quoteOfJoin(window.ahead(1024)));
  const body = yield* readBody(window, { opening: opening ?? { style: 'loose' }, quote });
  // The tail of something else, or of damaged Base64: reporting it would pass a part off as the whole.
  if (!opening || (opening.style === 'line' && isUnderEscapedLine(context))) return [];

  if (opening.style === 'loose' && mayHaveLostStart(body, context)) body.flaw ??= { ...AMBIGUOUS_WORD_FLAW, at: 0 };
  const name = opening.style === 'enclosed' || opening.style === 'keyed' ? nameBefore(context) : undefined;
  const cutOff = opening.quote !== undefined && !body.closed && window.lengthOf(/\s{0,80}$/y) >= 0;
  const delimited = cutOff || isDelimited(window, opening, body, context);
  const missing = cutOff ? 'closing quote' : window.lengthOf(END_BELOW) > 0 ? '"BEGIN" line' : undefined;
  const needsProof = !looksEncoded(body, first, delimited, name);
  if (needsProof && body.padding === 0 && !isRandomLike(first) && wordShare(first) > 0.4) return [];
  return [{ kind: 'bare', start, ...spanOf(body), quote, name, delimited, missing, needsProof }];
}

/** A constant, or a rule drawn in a comment. */
function isIdentifier(run: string): boolean {
  return run.length < JUDGED_LENGTH && /^[A-Z\d]*_[A-Z\d_]*$|^[_/-]+$/.test(run);
}

/** An escape or a lost "+" cuts a value into runs, and the first of them may have been too short to notice. */
function startOfValue(window: Window, run: string): number {
  const { position } = window;
  if (window.behind(1) === ' ') return /[+_-]/.test(run) ? position : position - piecesBefore(window).length;
  if (!/[\\%;]/.test(window.behind(1))) return position;
  const reach = position + SHORTEST_RUN;
  const start = reach - (matchEnd(ESCAPED_RUN, window.behind(CONTEXT_LENGTH * 4, reach))?.[1].length ?? 0);
  return start + Math.max(0, window.lengthOf(ESCAPE_TAIL, start));
}

function piecesBefore(window: Window): string {
  const [, opener, pieces] = matchEnd(SHORT_PIECES, window.behind(CONTEXT_LENGTH)) ?? [];
  if (!pieces || isWords(pieces.replace(/\d+ $/, ''))) return '';
  const digits = pieces.replaceAll(' ', '');
  if (isWordy(pieces) && !(digits.length >= SHORTEST_RUN && isRandomLike(digits))) return '';
  // A longer piece has had its turn, unless it was passed over as a name.
  if (pieces.split(' ').some((piece) => piece.length >= SHORTEST_RUN && !isWordy(piece))) return '';
  return /["']/.test(opener) || (/[a-z]/.test(pieces) && /.[A-Z]/.test(pieces.replaceAll(/ [A-Z]/g, ''))) ? pieces : '';
}

/** What opens a literal may be a name, or the value's own start before a lost "+" if it makes the groups whole. */
function mayHaveLostStart({ start, end, sample }: Body, context: string): boolean {
  const [, opener, pieces] = matchEnd(SHORT_PIECES, context) ?? [];
  if (!pieces || !/["']/.test(opener) || isWords(pieces.replace(/\d+ $/, ''))) return false;
  return (pieces.length + end - start) % 4 === 0 && !/[+_-]/.test(sample);
}

/** Escapes can cut a block's first line into runs that are all too short to notice. */
function isUnderEscapedLine(context: string): boolean {
  const above = matchEnd(LINE_ABOVE, context)?.[1] ?? '';
  const digits = unescaped(above, {}).trim();
  return digits.length >= 32 && above.length - digits.length >= 8 && !/[=,:"']/.test(digits) && isRandomLike(digits);
}

function isDelimited(window: Window, opening: Opening, body: Body, context: string): boolean {
  if (opening.style === 'enclosed') return body.closed && !isOneOfLines(window, body, context);
  const ends = window.lengthOf(VALUE_END) >= 0;
  if (opening.style === 'loose') {
    if (body.spaced) return false;
    return (
      (body.digits + body.padding) % 4 === 0 && (body.padding > 0 || (ends && matchEnd(WORD_BEFORE, context) !== null))
    );
  }
  if (opening.style !== 'line') return ends || body.padding > 0;
  // A line of a damaged block has Base64 above it.
  const above = matchEnd(LINE_ABOVE, context)?.[1] ?? '';
  return ends && (above.length < 16 || isWordy(above) || above.includes(','));
}

/** Code may put a value together from literals in ways that are no plain join: a list, or one call for each line. */
function isOneOfLines(window: Window, body: Body, context: string): boolean {
  if (body.digits > WIDEST_WRAP) return false;
  const next = body.padding === 0 ? window.match(NEXT_LITERAL)?.[1] : undefined;
  const previous = matchEnd(PREVIOUS_LITERAL, context)?.[1];
  return (
    (next !== undefined && !isWords(next) && !/^(?:base64|utf-?8)/i.test(next)) ||
    (previous !== undefined && !isWordy(previous))
  );
}

/** Whether the characters alone are evidence enough, whatever they decode to. */
function looksEncoded(body: Body, first: string, delimited: boolean, name: string | undefined): boolean {
  const { digits, padding, damage, sample } = body;
  const whole = (digits + padding + damage) % 4 === 0;
  if (/[+/]/.test(first) && /[_-]/.test(first)) return false;
  if (damage > 1) return false;
  if (digits >= 256)
    return delimited
      ? isRandomLike(sample) ||
          (whole && (/[a-z]/.test(sample) ? /[A-Z]/.test(sample) : name !== undefined && sample.includes('AAAA')))
      : isRandomLike(sample) && !damage;
  if (!delimited || damage > 0 || !isRandomLike(first)) return false;
  return digits >= 128 || (digits >= 40 && padding > 0 && whole && name !== undefined && !DIGEST_NAME.test(name));
}
