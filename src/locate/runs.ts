// Finds runs of Base64 digits that are no words. It looks at less than half of ordinary text.
import { ALPHABETS } from '../codec/alphabets';
import { SHORTEST_REPORTED } from '../formats/bare';
import { DIGITS } from '../syntax/body';
import { isRandomLike, isWordy, NAME_SHARE, wordShare, WORDY_SHARE } from '../text/evidence';
import type { Window } from '../text/window';

const SHORTEST_RUN = 16;
/** So much of a run's start decides what it looks like. */
const JUDGED_LENGTH = 256;

const SHORTEST_LINE = 32;
/** Layout, an escape or a joint, and then digits in both cases that are no word. */
const NEXT_PIECE = /(?:[\s\\%&]|["'`][\s,+.;)])[^]{0,100}?(?=[\w+/-]{0,7}[A-Z]{2})(?=[\w+/-]{0,15}[a-z])[\w+/-]{16}/y;

const IS_FOREIGN = new Uint8Array(256).fill(1);
for (const digit of `${ALPHABETS.standard}-_`) IS_FOREIGN[digit.charCodeAt(0)] = 0;
const MAY_START_GAP = new Uint8Array(256);
for (const character of ' \r\n\\%&"\'`') MAY_START_GAP[character.charCodeAt(0)] = 1;
const IS_SMALL = new Uint8Array(256).fill(1, 0x61, 0x7b);

/** Gives an index into the window's text, or -1. */
export function nextRun({ text, codes }: Window, from: number): number {
  for (let start = nextStretch(codes, from, text.length); start >= 0;) {
    const last = Math.min(text.length, start + JUDGED_LENGTH);
    let end = start;
    let small = 0;
    for (; end < last && IS_FOREIGN[codes[end]] === 0; end++) small += IS_SMALL[codes[end]];
    // Base64 has two small letters in five. This spares most names a closer look.
    const mayGoOn = end - start >= SHORTEST_REPORTED || MAY_START_GAP[codes[end]] === 1;
    if ((mayGoOn && small < (end - start) * 0.8) || end === last) {
      DIGITS.lastIndex = start;
      DIGITS.test(text);
      end = DIGITS.lastIndex;
      const isTail = start > 0 && IS_FOREIGN[text.charCodeAt(start - 1)] === 0;
      if (!isTail && !isName(text, start, end) && isLongEnough(text, start, end)) return start;
    }
    start = nextStretch(codes, end + 1, text.length);
  }
  return -1;
}

/** A run that is too short to report may be one line of several. */
function isLongEnough(text: string, start: number, end: number): boolean {
  NEXT_PIECE.lastIndex = end;
  return end - start >= SHORTEST_REPORTED || (end - start >= SHORTEST_RUN && NEXT_PIECE.test(text));
}

/** A line of Base64 may be wordy by chance, but then it has a digit, or two capitals in a row. */
function isName(text: string, start: number, end: number): boolean {
  const share = wordShare(text, start, end);
  if (share <= NAME_SHARE) return share === 0 && isWordy(text, start, end);
  const isWords = share > WORDY_SHARE;
  if (isWords && end - start < SHORTEST_LINE) return true;
  const run = text.slice(start, Math.min(end, start + JUDGED_LENGTH));
  if (isWords) return !isRandomLike(run) || !/[A-Z]{2}|[\d+]/.test(run);
  return !'=%\\&.:'.includes(text[end] ?? ' ') && !isRandomLike(run);
}

/** Tries each stretch from its end, so that a foreign character there lets it jump. */
function nextStretch(codes: Uint8Array, from: number, length: number): number {
  for (let start = from; start + SHORTEST_RUN <= length;) {
    let at = start + SHORTEST_RUN - 1;
    while (at >= start && IS_FOREIGN[codes[at]] === 0) at--;
    if (at < start) return start;
    start = at + 1;
  }
  return -1;
}
