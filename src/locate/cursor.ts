// Whether a cursor is at something that could be a value, though too short or too damaged to be reported unasked.
import { canEndValue, decodeLeniently, isConvincingText, isKeyName, isWordy } from '../text/evidence';

/** So much of the text on each side of a cursor is looked at. */
export const TOKEN_REACH = 4096;

const TOKEN = /(?:&#\w{1,6};|[^\s"'`<>(){}[\],;:?&“”‘’])+/g;

/** Where to point the locator: the start of the unbroken value round the offset, after any key. A word is none. */
export function tokenStart(text: string, offset: number): number | undefined {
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
    const isValue = isText || value.endsWith('=') || (value.length >= 4 && (isQuoted || !isWordy(value)));
    return !isKey && isValue && /[A-Za-z\d]/.test(value) ? start : undefined;
  }
  return undefined;
}
