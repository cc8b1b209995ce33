// Whether a value goes on after a space: a lost "+", or a line break that an attribute or a log turned into one.
import { isLabel, isRandomLike, isWords, isWordy, USUAL_WIDTHS } from '../text/evidence';
import type { Gap, Progress } from './enclosure';
import { unescaped } from './escapes';
import { AMBIGUOUS_EDGE } from './lost-plus';

const SPACED_DIGITS = /^[\w+/=\s-]*(?:(?:[*!@?$\u0100-\ufffd]\uffff*|\.(?: ?\.){2})[\w+/= -]{8,})?/;
const SPACED_TO_PADDING = /[A-Za-z\d/ ]{1,400}==?(?![^\s&),;<])/y;
const LAST_WORD = /(?: {1,2}[A-Za-z\d/]{1,12}){1,2}(?=[\r\n"'`<),;&]|$)/y;
const SRCSET_SIZE = /\d{1,5}(?:\.\d{1,5})?[xw]\s{0,80}(?:[,"')]|$)/y;
const NEXT_KEY = /([\w-]{1,15})=[\w+/-]/y;
const REACH = 400;

export function goesOnAfterSpace(body: Progress, gap: Gap): boolean {
  const { window, enclosure, escaping } = body;
  const next = window.position + gap.length;
  if (isLabel(window.match(NEXT_KEY, next)?.[1] ?? '')) return false;
  const text = unescaped(window.slice(next, next + REACH), { uri: escaping.uri });
  // The space may stand inside an ellipsis.
  const dots = (window.behind(1) === '.' && /^\.{1,2}/.exec(text)?.[0]) || '';
  const ahead = dots + (SPACED_DIGITS.exec(text.slice(dots.length))?.[0] ?? '');
  const pieces = ahead
    .split(/[\r\n]/, 1)[0]
    .split(/\s+/)
    .filter(Boolean);
  if (pieces.length === 0 || (body.spaces === 0 && window.lengthOf(SRCSET_SIZE, next) > 0)) return false;
  const goesOn =
    enclosure.place === 'enclosed'
      ? isEnclosedData(body, pieces)
      : window.ahead(1) !== '\t' && isLooseData(body, pieces, next);
  if (!goesOn && mayBeLastGroup(body)) body.flaw ??= { ...AMBIGUOUS_EDGE, at: window.position - body.start };
  return goesOn;
}

/** Inside delimiters a space ends the value only where words follow whole groups. */
function isEnclosedData(body: Progress, pieces: string[]): boolean {
  const [first] = pieces;
  const inLabels = pieces.filter((piece) => piece.length < 3 || isLabel(piece)).join('').length;
  const length = pieces.join('').length;
  if (body.spaces > 0 || first.length === body.lineLength || inLabels * 2 <= length) return true;
  const isCut = body.digits % 4 !== 0 && !isWords(body.head());
  const mayBeGroup = length < 8 && (!/[+_-]/.test(body.head()) || (body.digits + length) % 4 === 0);
  return isCut || mayBeGroup;
}

/** With no delimiters, only what cannot be words goes on after a space. */
function isLooseData(body: Progress, pieces: string[], next: number): boolean {
  const { window, digits, spaces, enclosure } = body;
  const rest = pieces.join(' ');
  const run = pieces.join('');
  // Damage may stand beside a digit, or in its place.
  const isAsWide = [digits, body.lineLength].includes(pieces[0].length);
  if (isAsWide && USUAL_WIDTHS.includes(pieces[0].length) && !isLabel(pieces[0])) return true;
  const isLayout = spaces > 0 && USUAL_WIDTHS.includes(body.head().indexOf(' ')) && !isLabel(pieces[0]);
  if (isLayout || /[+_-]/.test(body.head() + pieces[0])) return isLayout;
  const isPadded = window.lengthOf(SPACED_TO_PADDING, next) > 0;
  if (!(isPadded && spaces > 0) && isWordy(run) && isWords(rest.replace(/=.*/, ''))) return false;
  const isDense = run.length >= 24 && run.length > rest.length * 0.85 && isRandomLike(run);
  return isPadded || (isDense && (enclosure.place !== 'prose' || spaces > 0 || digits % 4 !== 0));
}

/** Whether the word that a body stopped at would make its groups whole, were the spaces lost "+" signs. */
function mayBeLastGroup(body: Progress): boolean {
  const { window, digits, spaces } = body;
  const length = window.lengthOf(LAST_WORD);
  // With whole groups and no space so far, nothing hints at a loss.
  const hints = spaces > 0 || digits % 4 !== 0;
  return length > 0 && hints && (digits + spaces + length) % 4 === 0 && !/[+_-]/.test(body.head());
}
