// Whether a foreign character is damage inside a value, or what follows the value. In doubt it is damage, which gets an
// error where a shorter value would pass for the whole.
import { isWordy, looksLikeData } from '../text/evidence';
import { matchEnd } from '../text/window';
import type { Flaw, Progress } from './enclosure';
import { INVISIBLE, SHORTENING } from './escapes';
import { gapAt, tokenAt } from './gaps';

const STRUCTURE = /["'`()<>[\]{},;|^“”‘’»]|\\["'\\]|&(?:quot|apos|lt|gt|#3[49]|#x27);/y;
const NEXT_PARAMETER = /&(?:amp;)?[a-z_][\w.-]{0,30}=(?![=\s"'])/iy;
const FRAGMENT = /\??#[a-z][\w-]{0,30}(?:=\d{1,4})?(?![\w+/=-])/iy;
const NAMED_FRAGMENT = /\??#[a-z]{1,20}(?:-[a-z]{1,20}){0,3}(?:=\d{1,4})?(?=["')>]|\s{0,80}$)/y;
/** It ends no comment where it fills a line of a block that goes on. */
const COMMENT_END = /\*\/(?!\S)(\s{1,80}(?:[\w+/-]{16}|[\w+/-]{2,15}=))?/y;
const DIGITS_AFTER_MARK = /[\w+/-]{16}|[\w+/-]{0,15}=(?![\w"'])/y;
const DIGITS_NEARBY = /[^\s\w"'`<>(),;]{0,3}[\w+/=-]/y;
const DIGITS_BELOW = new RegExp(String.raw`[\s\\.${INVISIBLE}]{1,80}([\w+/-]{16,256}|[\w+/-]{2,15}(?==))`, 'y');
/** zsh shows output that lacks its line end with a "%" after it. */
const SHELL_MARK = /%(?= *$| *[\r\n](?![\w+/]{4}[\w+/=]*(?:[\r\n]|$)))/y;
const DOTS = /\.{1,2}(?![\w+/.-])/y;

/** How many characters at the window's position are damage; 0 where they follow the value. */
export function damageAt(body: Progress): number {
  const { window, enclosure, digits, padding } = body;
  if (digits === 0 || padding > 0) return Number(enclosure.holds?.(body) ?? false);
  const ellipsis = window.lengthOf(SHORTENING);
  if (ellipsis > 0) return ellipsis;
  return Number(enclosure.claims !== undefined || !(startsSuffix(body) || isPunctuation(body)));
}

function startsSuffix({ window, escaping, digits, lines, lineLength, width }: Progress): boolean {
  const comment = window.match(COMMENT_END);
  if (comment) return digits % 4 === 0 && !(comment[1] && lines > 1 && lineLength + 2 >= width);
  if (window.lengthOf(NEXT_PARAMETER) > 0 || (digits % 4 === 0 && window.lengthOf(SHELL_MARK) > 0)) return true;
  // Browsers take a URI without its padding, so a fragment may follow an unfinished group.
  return (
    window.lengthOf(digits % 4 === 0 ? FRAGMENT : NAMED_FRAGMENT) > 0 && (digits % 4 === 0 || escaping.uri === true)
  );
}

function isPunctuation({ window, enclosure, lines }: Progress): boolean {
  const after = window.position + 1;
  const isEnclosed = enclosure.place === 'enclosed';
  if (window.lengthOf(STRUCTURE) > 0) return !isEnclosed || window.lengthOf(DIGITS_AFTER_MARK, after) < 0;
  if (isEnclosed || window.lengthOf(DIGITS_NEARBY, after) > 0) return false;
  return (
    '.:!?*\\'.includes(window.ahead(1)) && lines === 1 && isWordy(window.match(DIGITS_BELOW, after)?.[1] ?? 'none')
  );
}

/** How many dots stand for padding here. One dot in prose ends the sentence. */
export function paddingDotsAt(body: Progress): number {
  const { window, enclosure, digits, padding } = body;
  const dots = padding === 0 ? window.lengthOf(DOTS) : 0;
  const isClosed = enclosure.closer !== undefined || window.lengthOf(/\.["'&;]/y) > 0;
  const fits = dots > 0 && (digits + dots) % 4 === 0 && (dots === 2 || isClosed);
  return fits && !goesOnAt(body, window.position + dots) ? dots : 0;
}

/** Any layout may cut an ellipsis, and dots pad only a value's last line. */
function goesOnAt(body: Progress, offset: number): boolean {
  const { length, breaks } = gapAt(body, offset);
  const { text } = tokenAt(body, offset + length);
  return text.startsWith('.') || (breaks > 0 && body.enclosure.place === 'enclosed' && looksLikeData(text));
}

const NUMBERED_LINES = /^\s*(\d{1,9})[ \t]+[\w+/-]{16,}\r?\n\s*(\d{1,9})[ \t]+[\w+/-]{16,}={0,2}(?:[\r\n]|$)/;
const SIGNED_LINES = /^([+-]|\/\/(?!\/))([\w+/-]{32,})\r?\n\1[\w+/-]+={0,2}\r?\n\1/;
const SOFT_BREAK = /(?<=(?:^|\n)[^\r\n]{68,75}=)/y;

export const MARKED_LINES = {
  code: 'invalid-character',
  message: 'Each line starts with a line number or the mark of a diff.',
  advice: 'remove-marks',
} as const;

/** A diff's signs and line numbers are digits too. A sign makes each line longer than whole groups. */
export function markedLinesFlaw(text: string): Flaw | undefined {
  const [, first, second] = NUMBERED_LINES.exec(text) ?? [];
  const signed = SIGNED_LINES.exec(text)?.[2];
  const isMarked = (first !== undefined && Number(second) === Number(first) + 1) || (signed && signed.length % 4 === 0);
  return isMarked ? { ...MARKED_LINES, at: 0 } : undefined;
}

/** Quoted-printable ends a full line with "=", which then passes for padding. Real padding follows no spare bits. */
export function softBreakFlaw({ window, start, digits }: Progress): Flaw | undefined {
  if (window.lengthOf(/\r?\n[\w+/=]/y) < 0 || !matchEnd(SOFT_BREAK, window.behind(80))) return undefined;
  const below = window.ahead(1000);
  const isPadding = digits % 4 === 3 && !/[^AEIMQUYcgkosw048=]=\r?\n\S|=3D/.test(window.behind(2) + below);
  const message = 'This "=" is a soft line break of quoted-printable, but the mail header that declares it is missing.';
  return isPadding || !/^\r?\n(?:[\w+/]{16}|[\w+/]*=3D)/.test(below)
    ? undefined
    : { code: 'invalid-padding', message, at: window.position - 1 - start };
}
