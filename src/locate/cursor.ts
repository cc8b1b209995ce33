// The payload at a cursor: the one that is reported there, or else a value that is too short or too damaged to be.
import type { Payload } from '../formats/payload';
import { canEndValue, decodeLeniently, isConvincingText, isKeyName, isWordy } from '../text/evidence';
import { textBetween, type TextSource } from '../text/source';
import { findPointed, type Found } from './find';
import type { Checkpoint } from './scanner';

/** So much of the text on each side of a cursor is looked at. */
export const TOKEN_REACH = 4096;

const TOKEN = /(?:&#\w{1,6};|[^\s"'`<>(){}[\],;:?&“”‘’])+/g;

/** A text, and what is known of its payloads. The editor has an index for this, and the command line scans. */
export interface Searched {
  source: TextSource;
  /** Those that overlap or touch the range, in order. */
  within(start: number, end: number): Promise<Found[]>;
  checkpointBefore?(offset: number): Checkpoint | undefined;
}

/** Where to point the locator: the start of the unbroken value round the offset, after any key. */
export function tokenStart(text: string, offset: number, takesWords = false): number | undefined {
  for (const { 0: run, index } of text.matchAll(TOKEN)) {
    if (index > offset) break;
    const end = index + run.length - Number(/[^.]\.$/.test(run));
    if (end < offset) continue;
    const key = /^([\w.-]+)=(?=[^=])/.exec(run)?.[1];
    const isBlock = key !== undefined && key.length % 4 === 3 && canEndValue(3, key.at(-1)) && !isKeyName(key);
    const start = index + (key === undefined || isBlock ? 0 : key.length + 1);
    const value = text.slice(start, end);
    const isKey = /^["']? ?:/.test(text.slice(end, end + 3));
    const isQuoted = /["'`]/.test(text[start - 1] ?? '');
    const isText = isConvincingText(decodeLeniently(value).bytes);
    const isValue = takesWords || isText || value.endsWith('=') || (value.length >= 4 && (isQuoted || !isWordy(value)));
    return !isKey && isValue && /[A-Za-z\d/]/.test(value) ? start : undefined;
  }
  return undefined;
}

/** The value at the offset, whether or not it is reported. A word is none, unless `takesWords` is set. */
export async function valueAt(searched: Searched, offset: number, takesWords = false): Promise<Found | undefined> {
  const { source } = searched;
  const from = Math.max(0, offset - TOKEN_REACH);
  const start = tokenStart(await textBetween(source, from, offset + TOKEN_REACH), offset - from, takesWords);
  if (start === undefined) return undefined;
  const pointed = from + start;
  return findPointed(source, { resume: searched.checkpointBefore?.(pointed), pointed, keepsContent: true });
}

/** For an explicit command. Where one payload ends and the next starts, the next. */
export async function payloadAtCursor(
  searched: Searched,
  offset: number,
  takesWords = false,
): Promise<Payload | undefined> {
  const near = await searched.within(offset - 1, offset + 1);
  const found = near.findLast(({ start, end }) => start <= offset && offset <= end) ?? near.find(({ quote }) => quote);
  if (found) return { ...found };
  const value = await valueAt(searched, offset, takesWords);
  return value?.kind === 'bare' ? { ...value, kind: 'plain' } : value;
}
