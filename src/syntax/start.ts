// Where a value starts, given a place inside it. Its first lines may be too short to notice, or be words by chance.
import { enclosureAt } from '.';
import { isWhitespace } from '../codec/alphabets';
import { decodeLeniently, isKeyLine, isLabel } from '../text/evidence';
import { matchEnd, type Window } from '../text/window';
import type { Enclosure } from './enclosure';
import { escapeAt, INVISIBLE, unescaped } from './escapes';
import { jointBefore } from './joints';
import { valueInUrl } from './url';

export const LONGEST_WAY_BACK = 2048;

export interface Start {
  start: number;
  /** Undefined where the value begins in the middle of something else. */
  enclosure: Enclosure | undefined;
  /** Where the enclosure's text begins, if a word or a short line stands there that may belong to the value. */
  lead?: number;
}

const ESCAPED_DIGIT = String.raw`\\{1,8}(?:/|(?:u00|x)2[bBfF]|05[37])|%(?:25){0,2}2[bBfF]|&(?:amp;)?(?:#[xX]0*2[bBfF]|#0*4[37]|plus|sol);`;
/** A character that no syntax puts before a value is damage, if digits stand before it. */
const DAMAGE = String.raw`(?<=[\w+/;-])(?:[*!@?$\u0100-\u2017\u2020-\ufffd]\uffff*|\.{1,3})`;
const PIECE = new RegExp(String.raw`(?<=((?:${ESCAPED_DIGIT}|[\w+/-]|${DAMAGE}|(?<=[\w+/-])[${INVISIBLE}]+)*))`, 'y');
/** An escape whose tail is made of digits, and so opens a run. */
const ESCAPE_TAIL = /(?<=\\)(?:[nrt]|u[\da-f]{4}|x[\da-f]{2})|(?<=%)(?:25){0,2}[\da-f]{2}/iy;
const LAYOUT = new RegExp(
  String.raw`(?<=((?:[\s${INVISIBLE}]|\\{1,4}[nrt]|\\(?=[\r\n])|&#(?:1[03]|x[AaDd]);|%0[AaDd]|%20|<br ?/?>)*))`,
  'y',
);

/** The start of the unbroken stretch that ends at, or holds, the offset. */
function pieceStart(window: Window, end: number, floor: number): number {
  // An escaped digit may reach past the offset.
  const reach = end + Math.max(0, window.lengthOf(/(?<=[\\%])[\w/]{1,6}/y, end));
  const start = reach - (matchEnd(PIECE, window.slice(floor, reach))?.[1].length ?? 0);
  const tail = window.lengthOf(ESCAPE_TAIL, start);
  const isDigit = tail > 0 && /[+/]/.test(escapeAt(window.text, start - 1 - window.base, {})?.value ?? '');
  return tail > 0 && !isDigit ? start + tail : start;
}

/** A short padded block, and the line end after it: the header "yAAAAA==" before its data. */
const SHORT_BLOCK = /(?<=(?<![\w+/=-])([A-Za-z\d+/]{2,18}={1,2})(\r?\n[ \t]{0,80})?)/y;

/** Goes back over such a block, which is too short to be noticed by itself. */
function blockBefore(window: Window, at: number, floor: number): number {
  const [, block, gap = ''] = (window.lengthOf(/(?<=[=\s])/y, at) === 0 && window.match(SHORT_BLOCK, at)) || [];
  if (block === undefined) return at;
  const start = at - gap.length - block.length;
  const isBlock = gap ? !isKeyLine(block, true) : block.includes('AAA');
  return start >= floor && isBlock && block.length % 4 === 0 && decodeLeniently(block).sound ? start : at;
}

interface Above {
  start: number;
  text: string;
  gap: 'joint' | 'break' | 'space';
  enclosure: Enclosure | undefined;
}

/** The pieces that a way back has met, by where the one after them starts. */
export type Way = Map<number, Above | undefined>;

function pieceBefore(window: Window, at: number, floor: number): Above | undefined {
  const joint = '"\'`'.includes(window.behind(1, at)) ? jointBefore(window, at) : 0;
  const layout = matchEnd(LAYOUT, window.slice(floor, at - joint))?.[1] ?? '';
  const end = at - joint - layout.length;
  if (end === at || end <= floor || (isWhitespace(layout.charCodeAt(0)) && layout === '\t')) return undefined;
  const start = pieceStart(window, end, floor);
  const gap = joint > 0 ? 'joint' : /^(?:[ \t\xa0\uffff]|%20)*$/.test(layout) ? 'space' : 'break';
  if (start >= end) return undefined;
  return { start, text: unescaped(window.slice(start, end), {}), gap, enclosure: enclosureAt(window, start) };
}

/** Whether a piece is surely data, given the one after it. The reading that follows decides whether they are one value. */
function isData({ text, gap, enclosure: opener }: Above, next: string): boolean {
  if (gap === 'joint') return true;
  if (isLabel(text)) return text.length === next.length && text.length >= 16;
  const isLine = text.length >= Math.min(16, next.length);
  if (gap === 'break') return isLine || opener?.place === 'keyed' || opener?.quote !== undefined;
  const mayBeLostPlus = !/[+_-]/.test(text + next) && /[a-z]/.test(text) && /.[A-Z\d]/.test(text);
  return text.length === next.length || mayBeLostPlus;
}

const opens = (enclosure: Enclosure | undefined): boolean =>
  enclosure?.place === 'enclosed' || enclosure?.place === 'keyed';

function pieceOnWay(window: Window, at: number, floor: number, way: Way | undefined): Above | undefined {
  const known = way?.get(at);
  if (known && known.start > floor) return known;
  const above = pieceBefore(window, at, floor);
  way?.set(at, above);
  return above;
}

/** A caller that asks again and again from one place, as its floor rises, keeps the `way`. */
export function startOfValue(window: Window, inside: number, way?: Way): Start {
  if (inside === window.value?.start && window.floor <= inside)
    return { start: inside, enclosure: enclosureAt(window, inside) };
  const inUrl = inside === window.selection ? undefined : valueInUrl(window, inside);
  if (inUrl) return inUrl;
  const floor = Math.max(window.floor, Math.min(inside, window.selection), inside - LONGEST_WAY_BACK);
  let at = blockBefore(window, pieceStart(window, inside, floor), floor);
  let enclosure = enclosureAt(window, at);
  let sure: Start = { start: at, enclosure };
  let next: string | undefined;
  /** Whether all that is not sure is lines that are no words. In quotes, they are data however short. */
  let isLines = true;
  for (;;) {
    const above = enclosure?.quote || !opens(enclosure) ? pieceOnWay(window, at, floor, way) : undefined;
    if (!above || (enclosure?.quote && above.gap !== 'joint')) break;
    ({ enclosure } = above);
    next ??= window.match(/[\w+/=-]{0,2048}/y, inside)?.[0] ?? '';
    if (sure.start === at && isData(above, next)) sure = { start: above.start, enclosure };
    else isLines &&= above.gap === 'break' && !isLabel(above.text);
    [at, next] = [above.start, above.text];
  }
  if (sure.start === at) return sure;
  if (enclosure?.quote && isLines) return { start: at, enclosure };
  if (enclosure?.place === 'enclosed') return { start: sure.start, enclosure, lead: at };
  const isTop = enclosure?.place === 'keyed' || !window.behind(8, at).trim();
  return isTop && sure.enclosure?.place === 'line' ? { ...sure, lead: at } : sure;
}
