// Finds runs of Base64 digits that are no words. It looks at less than half of ordinary text.
import { ALPHABETS } from '../../codec/alphabets';
import { isRandomLike, isWordy } from '../../text/evidence';
import { DIGITS } from './gaps';
import type { Window } from './window';

export const SHORTEST_RUN = 20;
/** So much of a run's start decides what it looks like. */
export const JUDGED_LENGTH = 256;

const SHORTEST_LINE = 32;
/** A line break, as it is or between two literals, and the line after it. */
const NEXT_LINE =
  /(?:["' ]| [+.&]){0,4}(?:[\r\n]|\\[rn]|&#\w{2};)(?:[\s"']|\\[rn]?|&#\w{2};|[+.&] ){0,80}([\w+/-]{20,256})/y;

const IS_FOREIGN = new Uint8Array(256).fill(1);
for (const digit of `${ALPHABETS.standard}-_`) IS_FOREIGN[digit.charCodeAt(0)] = 0;
const IS_SMALL = new Uint8Array(256).fill(1, 0x61, 0x7b);

/** Gives an index into the window's text, or -1. */
export function nextRun({ text, codes }: Window, from: number): number {
  for (let start = nextStretch(codes, from, text.length); start >= 0;) {
    const last = Math.min(text.length, start + JUDGED_LENGTH);
    let end = start;
    let small = 0;
    for (; end < last && IS_FOREIGN[codes[end]] === 0; end++) small += IS_SMALL[codes[end]];
    // Base64 has two small letters in five. This spares most names a closer look.
    if (small < (end - start) * 0.8 || end === last) {
      DIGITS.lastIndex = start;
      DIGITS.test(text);
      end = DIGITS.lastIndex;
      const isTail = start > 0 && IS_FOREIGN[text.charCodeAt(start - 1)] === 0;
      if (end - start >= SHORTEST_RUN && !isTail && !isName(text, start, end)) return start;
    }
    start = nextStretch(codes, end + 1, text.length);
  }
  return -1;
}

/** A line of Base64 may be wordy by chance. Passing over a block's first line would report the rest as the whole. */
function isName(text: string, start: number, end: number): boolean {
  if (!isWordy(text, start, end)) return false;
  if (end - start < SHORTEST_LINE) return true;
  NEXT_LINE.lastIndex = end;
  const next = NEXT_LINE.exec(text)?.[1];
  if (next?.length === end - start && !isWordy(next)) return false;
  return !isRandomLike(text.slice(start, end));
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
