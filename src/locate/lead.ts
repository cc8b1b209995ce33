// What people take along when they select or paste a value: a key, quotes, brackets. It says where to point the locator.
import { unwrapNote, type Note } from '../codec/notes';
import { BLANK } from '../syntax';
import { canEndValue, isLabel, isWordy } from '../text/evidence';
import { withoutFillers } from '../text/source';

const QUOTE = String.raw`\\*["'\x60“”‘’„«»]\uffff*|&quot;`;
const NAME = String.raw`(?:(?:export|const|let|var|set) +)?(?:["']([^"'\r\n]{1,200})["']|([A-Za-z_$.][\w.$/-]{0,80}))`;

const SPACE = new RegExp(`${BLANK}*`, 'y');
/** Of a list item, a comment or a reply; or the brace of an object. */
const MARK = /(?:--?|\/\/[/!]?|#+|;+|\*) +|(?:> ?)+|\{\s*(?=")/y;
const KEY = new RegExp(
  String.raw`(?!data(?::\S|%3A))${NAME}(?: *(?::=|=>|[:=]) *(?=[bru@]{0,2}(?:${QUOTE}))|(?:::? +(?:[|>][+-]?\s+)?| += +|(=))(?=[\w+/%-]{2}))`,
  'iy',
);
const USUAL_KEY = /key|token|secret|pass|data|cert|value|image|payload|saml|auth|content|b64|base64/i;
const OPENER = new RegExp(
  String.raw`(?:url\(|[([]|<!\[CDATA\[|<(?=data:)|<[A-Za-z][^<>]*>|begin-base64 \d+ .+|\x60{3}\w*(?=[\r\n])|(?:[bruL@]{1,2}|u8|r#+)?(?:${QUOTE}))${BLANK}*`,
  'iy',
);
/** What is left of a data URI's prefix when its start was not selected, Laravel's mark for a key, and a scheme. */
const PREFIX =
  /(?:(?:[\w.+-]{1,40}\/[\w.+-]{1,100})?(?:;[\w=-]{1,40})*;)?base64[,:]|\{base64\}|data[a-z]{4,11}\/[a-z+]{3,20}?base64|[a-z][a-z\d+.-]{1,20}:\/\/|\.(?=eJ)/iy;
const CLOSERS = new RegExp(String.raw`${BLANK}+|"#+|["']@|${QUOTE}|[)\]},;>]|<\/[\w:.-]+>|====|%(?!\S)`, 'y');

export interface Lead {
  /** Where the value starts. */
  length: number;
  name?: string;
  notes: Note[];
  /** Whether the value is in quotes or brackets, which say that it is one however it looks. */
  isWrapped: boolean;
}

export const WRAPPING_NOTE = unwrapNote('wrapping', 'Took off the quotes, brackets or marks round it.');

/** "KEY=…" could be a padded block, or a damaged value. */
function isKeyBeforeEquals(name: string): boolean {
  if (name.length % 4 === 3 && canEndValue(3, name.at(-1)))
    return /^[a-z_]+$/.test(name) || (/_.*[A-Z]$/.test(name) && isLabel(name));
  return isLabel(name) || isWordy(name) || (name.length <= 40 && USUAL_KEY.test(name) && /^SAML|^[^a-z]*$/.test(name));
}

export function leadOf(text: string): Lead {
  const lead: Lead = { length: 0, notes: [], isWrapped: false };
  const peek = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = lead.length;
    return pattern.exec(text);
  };
  const take = (pattern: RegExp): boolean => {
    const length = peek(pattern)?.[0].length ?? 0;
    lead.length += length;
    return length > 0;
  };
  take(SPACE);
  const isMarked = take(MARK);
  const key = peek(KEY);
  if (key && (!key[3] || isKeyBeforeEquals(key[1] ?? key[2]))) {
    take(KEY);
    lead.name = withoutFillers(key[1] ?? key[2]);
    lead.notes.push(unwrapNote('key', 'Took the value after the key.'));
  }
  for (let count = 0; count < 8 && take(OPENER); count++) lead.isWrapped = true;
  if (isMarked || lead.isWrapped) lead.notes.push(WRAPPING_NOTE);
  if (take(PREFIX)) lead.notes.push(unwrapNote('prefix', 'Took off the prefix.'));
  return lead;
}

/** Whether a text only closes what a lead opened. */
export function isTrail(text: string): boolean {
  let end = (CLOSERS.lastIndex = 0);
  while (CLOSERS.test(text)) end = CLOSERS.lastIndex;
  return end === text.length;
}

/** Words are made of digits too, but no encoder writes a first line that is short beside the next. */
export function startsWithWords(text: string): boolean {
  const [, lead, next] =
    /^((?:[\w+/=-]{1,24}\s+){1,40}?)([\w+/-]{25}|[\w+/-]{16,24}(?=[\r\n])|[\w+/-]{6,}=*\s*$)/.exec(text) ?? [];
  const tokens = lead?.trim().split(/\s+/) ?? [];
  const inWords = tokens.filter((token) => isLabel(token) || token === '-').join('').length;
  return (
    next !== undefined &&
    tokens[0].length !== next.length &&
    !isLabel(next.trim()) &&
    inWords * 2 > tokens.join('').length
  );
}
