// A value in a URL's path, query or fragment. A path's "/" is a Base64 digit too.
import { decodeLeniently, hasFileSignature, isConvincingText, isHexLike, isWordy } from '../text/evidence';
import { matchEnd, type Window } from '../text/window';
import type { Enclosure } from './enclosure';

const URL_SO_FAR = /(?<=(?:[a-z\d]:\/\/|(?:GET|POST|PUT|HEAD|PATCH|DELETE) \/)([^\s"'<>`()\\]*))/y;
const PARAMETER_SO_FAR = /(?<=(?:=|[#?][\w-]{1,20}:)((?!\/\/)[\w+/%*!-]*))/y;
const SEGMENT_SO_FAR = /(?<=([\w+%-]*))/y;
const HOST_END = /(?<=:\/\/[\w.-]{1,100}\.)[a-z]+\//y;
const RUN = /(?:[\w+/-]|%2[BF]){1,3000}/iy;
const SHORTEST_SEGMENT = 16;

const PARAMETER: Enclosure = { place: 'keyed', separator: /[&#]/y };
const PATH: Enclosure = { place: 'keyed', separator: /[?#&.:@;]/y, inPath: 'path' };
const SEGMENT: Enclosure = { ...PATH, separator: /[/?#&.:@;]/y, inPath: 'segment' };

const mayBeValue = (segment: string): boolean =>
  segment.length >= SHORTEST_SEGMENT && !isWordy(segment) && !isHexLike(segment);

/** Whether a run of digits is the end of a host's name, and then a path that holds only names. */
export function isPathOfNames(text: string, start: number, end: number): boolean {
  HOST_END.lastIndex = start;
  return HOST_END.test(text) && text[end] !== '%' && !text.slice(start, end).split('/').some(mayBeValue);
}

/** Whether the slashes in a path are digits of one value. */
function isOneValue(path: string): boolean {
  if (/[_-]/.test(path)) return false;
  const { bytes } = decodeLeniently(decodeURIComponent(path), false);
  return isConvincingText(bytes, false) || (hasFileSignature(path) && !/\/[a-z]*$/.test(path));
}

/** Where the value starts, if `at` is the start of a run of digits in a URL. */
export function valueInUrl(window: Window, at: number): { start: number; enclosure: Enclosure } | undefined {
  const run = at + (window.slice(at - 1, at + 2) === '://' ? 2 : window.slice(at - 1, at + 1) === ' /' ? 1 : 0);
  const url = matchEnd(URL_SO_FAR, window.behind(2048, run))?.[1];
  if (url === undefined) return undefined;
  // An escape cuts a value into runs.
  const parameter = /[?#]/.test(url) ? matchEnd(PARAMETER_SO_FAR, url)?.[1] : undefined;
  const from = Math.max(window.floor, run - (parameter ?? matchEnd(SEGMENT_SO_FAR, url)?.[1] ?? '').length);
  if (parameter !== undefined) return { start: from, enclosure: PARAMETER };

  const segments = (window.match(RUN, from)?.[0] ?? '').split('/');
  const first = segments.findIndex(mayBeValue);
  const skipped = segments.slice(0, Math.max(0, first));
  const path = segments.slice(skipped.length).join('/');
  const start = from + skipped.reduce((sum, { length }) => sum + length + 1, 0);
  return { start, enclosure: isOneValue(path) ? PATH : SEGMENT };
}
