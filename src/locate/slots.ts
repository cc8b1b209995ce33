// Ties a payload to the value that it was found in: its place there, its name, and what the value's end says of it.
import type { Candidate } from '../formats/format';
import { quotedInText } from '../grammars/plain';
import { FIELD_REACH } from '../grammars/records';
import { isJoinedAt } from '../syntax/joints';
import { namesOfValue } from '../syntax/names';
import type { Quoting, Slot, Value } from '../text/value';
import type { Window } from '../text/window';

const LONGEST_LAYOUT = 256;
/** Whitespace, or what is written for it. */
export const LAYOUT = /(?:[\s\uffff]|\\[nrt\r\n]|&#(?:1[03]|x[AaDd]);){0,256}/y;

/** `first` is the offset of the value's first character after any layout. Returns whether the payload is all of it. */
export function placeInValue(candidate: Candidate, window: Window, value: Value, first: number): boolean {
  const { start, end, innerQuote } = candidate;
  const { quoting, indent, margin, header = value.start } = value;
  const isFirst = start <= first;
  const isLast = value.end - end <= LONGEST_LAYOUT && end + window.lengthOf(LAYOUT, end) >= value.end;
  const slot: Slot = { quoting, indent, margin, isFirst };
  if (isFirst && isLast) slot.whole = { before: start - header, after: value.to - end };
  addSlot(candidate, slot, isJoinedAt(window, start) ? undefined : innerQuote);
  if (value.within) addSlot(candidate, { quoting: value.within, isFirst: false }, undefined);

  if (quoting.between && candidate.joints) candidate.emptyLines = { text: quoting.between, count: candidate.joints };
  candidate.key ??= value.key;
  if (candidate.name === undefined) Object.assign(candidate, namesOfValue(value, end + FIELD_REACH));
  if (isLast && value.isUnclosed && !candidate.sample.endsWith('=')) candidate.missing ??= 'closing quote';
  if (isLast && value.isGuessed && candidate.label === undefined) candidate.isGuessed = true;
  return isFirst && isLast;
}

/** For a payload outside the values, as in a comment. */
export function placeBetweenValues(candidate: Candidate, quoting: Quoting): void {
  addSlot(candidate, { quoting, isFirst: false }, candidate.innerQuote);
}

/** `quote` is one that plain text shows round the payload, inside the slot. */
function addSlot(candidate: Candidate, slot: Slot, quote: string | undefined): void {
  const inner = candidate.slots ?? (quote ? [{ quoting: quotedInText(quote), isFirst: true }] : []);
  candidate.slots = [...inner, slot];
}
