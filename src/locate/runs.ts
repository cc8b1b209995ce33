// Finds runs of Base64 digits that are no words.
import { SHORTEST_REPORTED } from '../formats/bare';
import { lazily } from '../platform/libraries';
import { isPathOfNames } from '../syntax/url';
import { isHexLike, isRandomLike, isWordy, LEAST_CASE_SHARE, NAME_SHARE, WORDY_SHARE } from '../text/evidence';
import { CODES, PLANE_SIZE, PLANES, textKernel } from '../text/kernel';
import type { Window } from '../text/window';

const SHORTEST_RUN = 16;
/** So much of a run's start decides what it looks like. */
export const JUDGED_LENGTH = 256;

const SHORTEST_LINE = 32;
/** Layout, an escape or a joint, and then digits in both cases that are no word. */
const NEXT_PIECE = /(?:[\s\\%&]|["'`][\s,+.;)])[^]{0,100}?(?=[\w+/-]{0,7}[A-Z]{2})(?=[\w+/-]{0,15}[a-z])[\w+/-]{16}/y;

const MAY_START_GAP = new Uint8Array(256);
for (const character of ' \r\n\\%&"\'`') MAY_START_GAP[character.charCodeAt(0)] = 1;

const [DIGIT, SMALL, CAPITAL] = [0, 1, 2].map((plane) => PLANES + plane * PLANE_SIZE);
const kernelView = lazily<DataView>(() => new DataView(textKernel().memory.buffer));

export interface Run {
  place: number;
  /** As `wordShare` gives it. */
  share: number;
}

/** A plane's bits for the characters from `index` on. The lowest 25 hold. */
function bitsAt(view: DataView, plane: number, index: number): number {
  return view.getInt32(plane + (index >> 3), true) >> (index & 7);
}

/** Of the lowest 16. */
function countBits(bits: number): number {
  const pairs = bits - ((bits >> 1) & 0x5555);
  const fours = (pairs & 0x3333) + ((pairs >> 2) & 0x3333);
  const eights = (fours + (fours >> 4)) & 0x0f0f;
  return (eights + (eights >> 8)) & 0x1f;
}

/** Adds the starts of long runs in a range of the classified text, but for plain names. `origin` is that text's offset. */
export function listRuns(start: number, end: number, origin: number, runs: Run[]): void {
  const view = kernelView();
  for (let at = start, previous = bitsAt(view, DIGIT, start - 1) & 1; at < end; at += 16) {
    const digits = view.getInt32(DIGIT + (at >> 3), true);
    let long = digits & (digits >>> 1);
    long &= long >>> 2;
    long &= long >>> 4;
    long &= long >>> 8;
    // Sixteen characters hold at most one start of a run of sixteen.
    const first = long & ~((digits << 1) | previous) & 0xffff;
    previous = (digits >> 15) & 1;
    if (first === 0) continue;
    const index = at + 31 - Math.clz32(first);
    const run = index < end && unlessName(view, index, origin);
    if (run) runs.push(run);
  }
}

/** Counts sixteen characters at a time, which spares most names a closer look. */
function unlessName(view: DataView, start: number, origin: number): Run | undefined {
  let [length, small, capitals, inWords] = [0, 0, 0, 0];
  for (let own = 0xffff; own === 0xffff && length < JUDGED_LENGTH; length += countBits(own)) {
    const at = start + length;
    const digits = bitsAt(view, DIGIT, at);
    own = digits & ~(digits + 1) & 0xffff;
    const letters = bitsAt(view, SMALL, at - 2);
    const threes = letters & (letters >> 1) & (letters >> 2);
    small += countBits((letters >> 2) & own);
    capitals += countBits(bitsAt(view, CAPITAL, at) & own);
    inWords += countBits((threes | (threes >> 1) | (threes >> 2) | (threes >> 3)) & own);
  }
  const after = view.getUint8(CODES + start + length);
  const share = inWords / length;
  const isShort = length < SHORTEST_REPORTED && MAY_START_GAP[after] === 0;
  const isWords = share > WORDY_SHARE && (length < SHORTEST_LINE || capitals <= length * LEAST_CASE_SHARE);
  // Base64 has two small letters in five. With no letters, it is a number or a rule drawn in a comment.
  const isPlain = isShort || isWords || small >= length * 0.8 || small + capitals === 0;
  // One that is longer, or that the text ends with, has not been seen whole.
  return isPlain && length < JUDGED_LENGTH && after !== 0 ? undefined : { place: origin + start, share };
}

export function isData(window: Window, { place, share }: Run): boolean {
  const { text, base } = window;
  const start = place - base;
  const end = start + window.digitsAt(place);
  return (
    !isName(text, start, end, share) &&
    !isHash(text, start, end) &&
    isLongEnough(text, start, end) &&
    !isPathOfNames(text, start, end)
  );
}

/** Hex, and so a UUID. Zeros in Base64 are hex digits too. */
function isHash(text: string, start: number, end: number): boolean {
  const run = text.slice(start, Math.min(end, start + JUDGED_LENGTH));
  return isHexLike(run) && !run.startsWith('AAAAAAAA');
}

/** A run that is too short to report may be one line of several. */
function isLongEnough(text: string, start: number, end: number): boolean {
  NEXT_PIECE.lastIndex = end;
  return end - start >= SHORTEST_REPORTED || (end - start >= SHORTEST_RUN && NEXT_PIECE.test(text));
}

/** A line of Base64 may be wordy by chance, but then it has a digit, or two capitals in a row. */
function isName(text: string, start: number, end: number, share: number): boolean {
  if (share <= NAME_SHARE) return share === 0 && isWordy(text, start, end);
  const isWords = share > WORDY_SHARE;
  if (isWords && end - start < SHORTEST_LINE) return true;
  const run = text.slice(start, Math.min(end, start + JUDGED_LENGTH));
  if (isWords) return !isRandomLike(run) || !/[A-Z]{2}|[\d+]/.test(run);
  return !'=%\\&.:'.includes(text[end] ?? ' ') && !isRandomLike(run);
}
