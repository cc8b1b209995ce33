// Words are made of Base64 digits too. Read with the value beside them, they would add bytes or shift all of them.
import type { Flaw, Payload } from '../formats/payload';
import { isWords } from '../text/evidence';
import { matchEnd } from './finder/window';

export interface Stray {
  flaw: Flaw;
  /** What lies between the words. */
  restStart: number;
  restEnd: number;
}

/** No encoder writes a first line that is short beside the next. */
const LEADING = /^((?:[\w+/=-]{1,24}\s+){1,40}?)(?=[\w+/-]{25}|[\w+/-]{6,}=*\s*$)/;
const TRAILING = /(?<=([\w+/-]{16,})(=*)(\s+)((?:[\w-]{1,15}\s+){0,40}[\w-]{1,15}))/y;
const LINE_ABOVE = /(?<=([\w+/-]{16,})(\s+))/y;
const RULE = /^(?:[-_=]{3,}|--|\/\/+)$/;

const FRAMINGS: [RegExp, Omit<Flaw, 'at'>][] = [
  [
    /(?:-{4,5}|[–—]\uffff{0,2}) ?(?:BEGIN|END)[^\r\n]{0,100}?(?:-{4}|[–—])/,
    {
      code: 'not-base64',
      message: 'This is a line of armor, but its block is cut off or damaged. Select it whole, from BEGIN to END.',
    },
  ],
  [
    /Content-Transfer-Encoding:/i,
    { code: 'no-payload', message: 'This is a mail header, but no Base64 body follows it after a blank line.' },
  ],
];

/** `head` and `tail` are the two ends of a text of this length. */
export function strayWords(head: string, tail: string, length: number, peeled: Payload): Stray | undefined {
  const { bodyStart, bodyEnd } = peeled;
  const tailStart = Math.max(bodyStart, length - tail.length);
  const before = peeled.kind === 'plain' ? leadingWords(head.slice(bodyStart, bodyEnd)) : 0;
  const after = trailingWords(tail.slice(tailStart - (length - tail.length), bodyEnd - (length - tail.length)));
  if (before === 0 && after === '') return undefined;
  const at = before > 0 ? 0 : bodyEnd - after.trimStart().length - bodyStart;
  const message = 'This reads as ordinary words beside the Base64. Select only the encoded text.';
  return { flaw: { code: 'not-base64', message, at }, restStart: bodyStart + before, restEnd: bodyEnd - after.length };
}

/** Armor lines and mail headers are mostly digits too. This is for text in which no whole block or part was found. */
export function strayFraming(head: string, tail: string, length: number, peeled: Payload): Flaw | undefined {
  if (peeled.spelling) return undefined;
  for (const [pattern, flaw] of FRAMINGS) {
    const [inHead, inTail] = [head.search(pattern), tail.search(pattern)];
    const at = inHead >= 0 ? inHead : inTail >= 0 ? length - tail.length + inTail : -1;
    if (at >= 0) return { ...flaw, at: Math.max(0, at - peeled.bodyStart) };
  }
  return undefined;
}

/** A diff's signs and line numbers are digits too. A sign makes each line one longer than whole groups. */
export function hasMargin(body: string): boolean {
  const lines = body.split(/\r?\n/, 3);
  const [first, second] = lines.map((line) => Number(/^\s*(\d{1,9})[ \t]+[\w+/-]{16,}={0,2}$/.exec(line)?.[1]));
  const signed = lines.length === 3 && lines[0].length >= 32 && lines[0].length % 4 === 1;
  const isListing = second === first + 1 && !lines[0].endsWith('=');
  return isListing || (signed && /^[+-]/.test(body) && lines.every((line) => line[0] === body[0]));
}

/** Quoted-printable ends a full line with "=", which then passes for padding. Real padding follows no spare bits. */
export function softBreakFlaw(body: string): Flaw | undefined {
  if (!/^[\w+/-]{75}=\r?\n\S/.test(body)) return undefined;
  if (!/[^AEIMQUYcgkosw048=]=\r?\n\S|=3D\s*$/.test(body)) return undefined;
  const message = 'This "=" is a soft line break of quoted-printable mail. Undo that encoding first.';
  return { code: 'invalid-padding', message, at: 75 };
}

function leadingWords(body: string): number {
  const lead = LEADING.exec(body)?.[1] ?? '';
  const tokens = lead.trim().split(/\s+/);
  const next = /^\S*/.exec(body.slice(lead.length))?.[0] ?? '';
  if (!lead || isWords(next) || (next.length < 25 && tokens[0].length >= next.length)) return 0;
  const isWord = (token: string): boolean =>
    RULE.test(token) || (token.length >= 4 && isWords(token.replace(/(?<=[a-z]{4})\d\d?$/, '')));
  const inWords = tokens.filter(isWord).join('').length;
  const isTitle = /[\r\n]/.test(lead) && /^(?:[A-Z]{4,}|[a-z]+\d\d?|[a-z]+(?:_[a-z\d]+)+)$/.test(tokens[0]);
  return inWords * 2 > tokens.join('').length || (isTitle && next.length >= 25) ? lead.length : 0;
}

/** A last line may look like a word by chance, so the layout has to show that the Base64 ended before it. */
function trailingWords(body: string): string {
  const match = matchEnd(TRAILING, body);
  if (!match) return '';
  const [, lastRun, padding, gap, words] = match;
  const spaced = words.replace(/\s+/g, ' ');
  if (!isWords(spaced) && !/^(?:EO[FT]|END)$/.test(words)) return '';
  const above = matchEnd(LINE_ABOVE, body.slice(0, -(lastRun + padding + gap + words).length));
  const isShortLine = above !== null && /[\r\n]/.test(above[2]) && lastRun.length < above[1].length;
  const isSetOff = /\t|\n\s*\n/.test(gap) && gap !== above?.[2];
  const isLong = words.length >= 8 && (spaced.includes(' ') || words.length >= 12);
  return (padding && words.length !== 4) || isShortLine || isSetOff || isLong || words === 'EOF' ? gap + words : '';
}
