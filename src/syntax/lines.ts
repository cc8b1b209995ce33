// Whether a value goes on in the next line. Stopping early and going too far both give wrong bytes.
import { repairNote } from '../codec/notes';
import { isJson } from '../content/json-syntax';
import { latin1Text } from '../platform/bytes';
import {
  canEndValue,
  decodeLeniently,
  hasFileSignature,
  isConvincingText,
  isKeyLine,
  isLabel,
  isWords,
  looksLikeData,
  USUAL_WIDTHS,
} from '../text/evidence';
import { readText } from '../text/reading';
import type { Gap, Progress } from './enclosure';
import { unescaped } from './escapes';
import { gapAt, JUDGED_LENGTH, mayBeData, tokenAt, type Token } from './gaps';

/** A wider line is not compared with the next, since both would have to be held. */
export const WIDEST_COMPARED = 1024 * 1024;
const LINES_AHEAD = 8;
/** API_KEY=   S3BUCKET=   password=   dbPassword= */
const NAME_AND_SIGN = /^(?:[A-Z][A-Z\d_]{2,}|[a-z][a-z\d_-]+(?:[A-Z][a-z]{2,})*)=$/;

const TAKEN_IN_DOUBT = repairNote(
  'uncertain-end',
  'The last line may be other text. It was read as part of the value.',
);
const LEFT_IN_DOUBT = repairNote('uncertain-end', 'The next line may be part of the value. It was left out.');
const SEPARATE_VALUES = {
  code: 'several-payloads',
  message: 'Each line is a value of its own.',
  advice: 'line-by-line',
} as const;

export function goesOnAfterBreak(body: Progress, gap: Gap): boolean {
  const { window, enclosure, lineLength } = body;
  const isEnclosed = enclosure.place === 'enclosed' || gap.joins !== undefined || isIndented(body, gap);
  const longest = isEnclosed ? JUDGED_LENGTH : Math.max(JUDGED_LENGTH, Math.min(lineLength, WIDEST_COMPARED) + 1);
  const line = tokenAt(body, window.position + gap.length, longest);
  if (!mayBeData(line) || (!isEnclosed && isNextEntry(body, line))) return false;
  if (body.lines === 1 && line.isAlone && areSeparateValues(body, gap)) {
    if (enclosure.isSelection) body.flaw ??= { ...SEPARATE_VALUES, at: window.position + gap.length - body.start };
    return false;
  }
  return isEnclosed
    ? isEnclosedLine(body, gap, line)
    : line.isAlone || /=$/.test(line.text)
      ? isBlockLine(body, gap, line)
      : false;
}

/** `API_KEY=` is made of digits too. A value that could end here does not go on into it. */
function isNextEntry(body: Progress, line: Token): boolean {
  const { digits, damage, lines, before, window } = body;
  const { text } = line;
  if (!NAME_AND_SIGN.test(text) || text.includes('AAA') || damage > 0 || !canEndValue(digits, window.behind(1)))
    return false;
  // Below one line of KEY=value, even a name that an encoder could have written is the next key.
  return isKeyLine(text) && (!endsValue(body, line) || text.includes('_') || (lines === 1 && before.endsWith('=')));
}

function isIndented({ enclosure: { indent } }: Progress, { spaces }: Gap): boolean {
  return indent !== undefined && spaces > indent;
}

/** Inside delimiters every line belongs to the value, whatever its width. Only other text that they hold does not. */
function isEnclosedLine(body: Progress, gap: Gap, line: Token): boolean {
  const { window, enclosure, lineLength, width, lineGap } = body;
  if (!line.isAlone) return isSpacedData(body, line);
  if (line.text.length === lineLength || !(isLabel(line.text) || isForeignText(line))) return true;

  const isSetOff = gap.breaks > (lineGap?.breaks ?? 1) && !(body.isRagged && dataFollows(body, gap, line));
  const hasEnded = !body.isRagged && body.lines > 2 && lineLength < width;
  if (isSetOff || isForeignText(line)) return false;
  // Lines of uneven width show no end of their own, so the quote is their end.
  if (body.isRagged && enclosure.quote) return true;
  const mayGoOn = !hasEnded || !body.isEven || body.escaping.uri || !canEndValue(body.digits, window.behind(1));
  if (mayGoOn && dataFollows(body, gap, line)) return true;
  if (hasEnded) return false;
  const after = gapAt(body, line.end);
  const isClosed = !enclosure.isSelection && window.lengthOf(enclosure.closer ?? /(?:)/y, line.end + after.length) >= 0;
  return isClosed && body.lines > 1 ? endsValue(body, line) : isLastLine(body, line);
}

/** Whether data goes on below a line, perhaps after more that are too short to tell. */
function dataFollows(body: Progress, gap: Gap, first: Token): boolean {
  for (let line = first, count = 0; count < LINES_AHEAD; count++) {
    const after = gapAt(body, line.end);
    line = tokenAt(body, line.end + after.length);
    const isAlike = body.isRagged || after.breaks === gap.breaks;
    if (!isAlike || after.length > 200 || !line.isAlone || !mayBeData(line)) break;
    if (line.text.length >= 16 || line.text.endsWith('=')) return !isLabel(line.text);
  }
  return false;
}

/** Foreign characters at a line's edge, or beside a word, make it a name or a mark. Any others are damage. */
function isForeignText({ text, foreign }: Token): boolean {
  const hasName = text.split(/[^\w+/-]/).some((piece) => piece === '' || isLabel(piece));
  return foreign > 0 && hasName && !looksLikeData(text) && !text.endsWith('=');
}

/** A line with spaces in it is data that has lost its "+" signs or is grouped, unless it is words. */
function isSpacedData({ window }: Progress, { text, end }: Token): boolean {
  const rest = window.match(/[\w+/= \t-]{0,400}/y, end)?.[0] ?? '';
  const pieces = [text, ...rest.split(/[ \t]+/).filter(Boolean)];
  const inLabels = pieces.filter((piece) => piece.length < 3 || isLabel(piece)).join('').length;
  return text.endsWith('=') || inLabels * 2 < pieces.join('').length;
}

/** With no delimiters, lines of one width and one shorter line after them are a block. */
function isBlockLine(body: Progress, gap: Gap, line: Token): boolean {
  const { lineLength, width, lineGap, enclosure } = body;
  const { length } = line.text;
  const isLaidOutAlike = lineGap ? gap.breaks === lineGap.breaks && gap.spaces >= lineGap.spaces : true;
  if (!isLaidOutAlike) return false;
  if (length === lineLength || lineLength > WIDEST_COMPARED) return length >= lineLength || leftInDoubt(body, line);
  if (gap.breaks > 1 && !lineGap && !(line.text.endsWith('=') && USUAL_WIDTHS.includes(lineLength))) return false;

  // The first line is shorter than the rest where a key or prefix stands before it.
  const isAfterPrefix =
    body.lines === 1 && length > lineLength && (enclosure.place !== 'line' || body.escaping.uri === true);
  if (looksLikeData(line.text) && (body.isRagged || isAfterPrefix || isRagged(body, gap))) return true;
  const isFull = body.lines === 1 || lineLength >= width;
  return (isFull && length < lineLength) || body.isRagged ? isLastLine(body, line) : leftInDoubt(body, line);
}

function leftInDoubt({ notes }: Progress, { text }: Token): false {
  if (looksLikeData(text)) notes.push(LEFT_IN_DOUBT);
  return false;
}

/** Lines of several widths are one value if one of them stops where no value could. */
function isRagged(body: Progress, gap: Gap): boolean {
  if (!looksLikeData(body.head())) return false;
  const last = body.window.behind(1);
  const others = linesAhead(body, gap).slice(0, -1);
  const cannotEnd = !canEndValue(body.digits, last) || others.some((line) => !canEndValue(line.length, line.at(-1)));
  return cannotEnd && (body.lines > 1 || others.length > 0) && (body.isRagged = true);
}

/** Whether an encoder could have written the line as the value's last. */
function endsValue({ digits, damage }: Progress, { text, foreign }: Token): boolean {
  const rest = text.replace(/=+$/, '');
  const isPaddedRightly = rest === text || (digits + damage + text.length) % 4 === 0;
  return foreign === 0 && isPaddedRightly && canEndValue(digits + damage + rest.length, rest.at(-1));
}

/** A short line after the last full one may as well be a word that follows the value. */
function isLastLine(body: Progress, line: Token): boolean {
  const { text } = line;
  const { window, digits, lines, lineLength, enclosure, notes } = body;
  const decided = (isLast: boolean, isInDoubt: boolean): boolean => {
    if (isInDoubt) notes.push(isLast ? TAKEN_IN_DOUBT : LEFT_IN_DOUBT);
    return isLast;
  };
  if (!canEndValue(digits, window.behind(1)) && line.foreign === 0) return true;
  const isName = isLabel(text.replace(/=$/, ''));
  // Two long values, each on a line, look like a block of two lines.
  if (looksLikeData(text) || (!isName && text.endsWith('=')))
    return decided(true, lines === 1 && lineLength >= JUDGED_LENGTH);
  if (/[_-]/.test(text) && /[+/]/.test(body.head())) return false;
  if (line.foreign > 0) return !isForeignText(line);
  if (!endsValue(body, line)) return decided(!isName && body.damage > 0, !isName);

  const isWhole = (digits + text.length) % 4 === 0;
  const isWrapped = lines > 1 || enclosure.place === 'enclosed' || USUAL_WIDTHS.includes(lineLength);
  const isLast = isName ? isWrapped && (isWhole || text.length < 4) : isWrapped || isWhole;
  return decided(isLast, !isLast || isWords(text));
}

/** The next few lines that hold only digits, up to one with padding. One that runs out of sight is left out. */
function linesAhead({ window, escaping, lineLength }: Progress, gap: Gap): string[] {
  const from = window.position + gap.length;
  const reach = Math.min(2048, (lineLength + gap.length + 64) * LINES_AHEAD);
  const text = unescaped(window.slice(from, from + reach), { ...escaping, joined: gap.isJoint });
  const all =
    /^(?:[\w+/-]+[ \t]*(?:\r{0,2}\n|\r){1,2}[ \t]*){0,8}(?:[\w+/-]+=*(?=[\r\n"'`<]|$))?/.exec(text)?.[0] ?? '';
  const lines = all.split(/\s+/).filter(Boolean);
  const isCut = all.length === text.length && from + reach < window.end;
  const label = lines.findIndex((line) => line.length < 16 && isLabel(line));
  return lines.slice(0, label >= 0 ? label : isCut ? -1 : undefined);
}

/** Each line is a file, a JSON document, or text that the lines together are not. */
function areSeparateValues(body: Progress, gap: Gap): boolean {
  if (gap.joins === 'surely') return false;
  const { window, digits } = body;
  const first = body.head();
  const next = window.slice(window.position + gap.length, window.position + gap.length + 16);
  if (hasFileSignature(first) && hasFileSignature(next)) return true;
  if (first.length < digits)
    return first.startsWith('eyJ') && next.startsWith('eyJ') && /(?:fQ|[0-9n]0|9)$/.test(window.behind(2));

  const textOf = (line: string): string | undefined => {
    const { bytes, sound } = decodeLeniently(line);
    return sound && isConvincingText(bytes) ? latin1Text(bytes) : undefined;
  };
  const text = textOf(first);
  if (text === undefined) return false;
  if (/^[[{]/.test(text) && /^(?:e[wy]|W)/.test(next) && isJson(text)) return true;
  const lines = [first, ...linesAhead(body, gap)];
  if (lines.slice(0, -1).every(({ length }) => length % 4 === 0)) return false;
  return lines.every(textOf) && !isConvincingText(decodeLeniently(lines.join(''), false).bytes, false);
}

/** In armor or mail all lines are body. After a blank line, a mailing list's footer is not. */
export function goesOnInBody(body: Progress, gap: Gap): boolean {
  if (gap.breaks < 2) return true;
  const line = tokenAt(body, body.window.position + gap.length);
  if (!mayBeData(line) || isForeignText(line)) return false;
  if (!line.isAlone) return isSpacedData(body, line);
  const hasEnded = body.padding > 0 || body.lineLength < body.width;
  return !isLabel(line.text) || (!hasEnded && /^[A-Za-z\d]{4}$/.test(line.text));
}

/** Some encoders pad every line, and a line may break between two "=". */
export function goesOnAfterPadding(body: Progress, gap: Gap): boolean {
  const { window, enclosure, digits, padding } = body;
  const line = tokenAt(body, window.position + gap.length);
  if (line.text === '=') return (digits + padding) % 4 === 3;
  if (gap.isJoint) return false;
  if (enclosure.place !== 'enclosed' || enclosure.holdsLines) return isNextBlock(body, gap, line);
  if (gap.breaks === 0 && !enclosure.isSelection) return false;
  const isData = mayBeData(line) && !isForeignText(line) && (line.isAlone || line.text.endsWith('='));
  return isData && (!isLabel(line.text) || (line.text.length === 4 && !isWords(line.text)));
}

/** A dump may be encoded a buffer at a time. Text, and what starts as a file does, is a value of its own. */
function isNextBlock(body: Progress, gap: Gap, line: Token): boolean {
  const { enclosure, lineGap } = body;
  const { text } = line;
  const isAligned = enclosure.place === 'line' || enclosure.holdsLines || isIndented(body, gap);
  if (gap.breaks !== (lineGap?.breaks ?? 1) || !isAligned || !line.isAlone || line.foreign > 0) return false;
  const isBlock = text.endsWith('=')
    ? text.length % 4 === 0 && !isKeyLine(text, true)
    : looksLikeData(text) && text.length % 4 === 0;
  const head = body.head();
  const startsAlike = head.startsWith(text.slice(0, 3)) && !head.startsWith('AAA');
  if (!isBlock || startsAlike || hasFileSignature(text)) return false;
  const isText = (digits: string): boolean =>
    readText(decodeLeniently(digits, false).bytes, undefined, false) !== undefined;
  return !isText(head) && !(text.length >= 16 && isText(text));
}
