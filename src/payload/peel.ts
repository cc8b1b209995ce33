// Takes the wrapping off text that is one payload from end to end. It needs only the two ends, at any size.
import { repairNote, unwrapNote, type Note } from '../codec/notes';
import type { Payload } from '../formats/payload';
import { INVISIBLE, quoteOfJoin, QUOTES } from '../syntax/escapes';
import { isWordy } from '../text/evidence';
import { withoutFillers } from '../text/source';
import { dataUriHeader } from './finder/data-uri-header';
import { FRAGMENT_NOTE, fragmentLength } from './finder/fragments';
import { matchEnd } from './finder/window';

/** How much of each end to look at. */
export const PEEL_LENGTH = 4096;

const SPACE = String.raw`[\s${INVISIBLE}]*`;
const sticky = (pattern: string): RegExp => new RegExp(pattern, 'iy');
const atEnd = (pattern: string): RegExp => sticky(`(?<=(${pattern}))`);

const LEADING_SPACE = sticky(SPACE);
/** DOS editors end a file with Ctrl-Z, and C strings end with a zero. */
const TRAILING_SPACE = atEnd(String.raw`[\s${INVISIBLE}\0\x1a]*`);

const KEY = String.raw`(?:(?:export|const|let|var|set|-) +)?(?:["']([^"'\r\n]{1,200})["']|([A-Za-z_$.][\w.$/-]{0,80}))`;
const KEY_BEFORE_QUOTE = sticky(String.raw`${KEY} *(?::=|=>|[:=]) *(?=[bru@]{0,2}[${QUOTES}])`);
const KEY_BEFORE_VALUE = sticky(String.raw`${KEY}(?:::? +(?:[|>][+-]?\s+)?| += +|=)(?=[\w+/%-]{2})`);
const USUAL_KEY =
  /^[A-Z][A-Z\d]*(?:_[A-Z\d]+)+$|key|token|secret|pass|data|cert|value|image|payload|saml|auth|content|b64|base64/i;

interface Wrapper {
  name: string;
  open: RegExp;
  close: RegExp;
  isQuote?: boolean;
}

const END_OF_STATEMENT = `(?:${SPACE}[,;])?`;
const QUOTED: Wrapper = {
  name: 'the quotes',
  open: sticky(String.raw`(?:[bruL@]{1,2}|u8)?(?:"""|'''|\\*[${QUOTES}]|&quot;)`),
  close: atEnd(String.raw`(?:"""|'''|\\*[${QUOTES}]\uffff*|&quot;)${END_OF_STATEMENT}`),
  isQuote: true,
};
/** What is left of a data URI's prefix when its start was not selected, and Laravel's mark for a key. */
const PART_OF_PREFIX = sticky(
  String.raw`(?:(?:[\w.+-]{1,40}/[\w.+-]{1,100})?(?:;[\w=-]{1,40})*;)?base64[,:]|data[a-z]{4,11}/[a-z+]{3,20}?base64`,
);
const ONE_PAIR = sticky(String.raw`\{\s*"[^"]{1,200}" *: *"[^"]*"\s*\}${SPACE}$`);
const CLOSING_BRACE = atEnd(String.raw`\}`);
/** The mark of a list item or a comment is made of Base64 digits. */
const MARK = sticky(String.raw`(?:--?|//) (?=[\w+/=-]+\s*$)`);

/** From the outside in. */
const WRAPPERS: Wrapper[] = [
  { name: 'url(…)', open: sticky(String.raw`url\(`), close: atEnd(String.raw`\)${END_OF_STATEMENT}`) },
  { name: 'the brackets', open: sticky(String.raw`\(`), close: atEnd(String.raw`\)${END_OF_STATEMENT}`) },
  { name: 'the element', open: sticky(String.raw`<(?!data:)[A-Za-z][^<>]*>`), close: atEnd(String.raw`</[\w:.-]+>`) },
  { name: 'CDATA', open: sticky(String.raw`<!\[CDATA\[`), close: atEnd(String.raw`\]\]>`) },
  {
    name: 'the brackets',
    open: sticky(String.raw`\[\[?(?=[\w"'+/])`),
    close: atEnd(String.raw`\]\]?${END_OF_STATEMENT}`),
  },
  {
    name: 'the first and last line',
    open: sticky(String.raw`begin-base64 \d+ .+`),
    close: atEnd(String.raw`[\r\n]====`),
  },
  {
    name: 'the quotes',
    open: sticky(String.raw`r#+"|R"\(|@["'](?=[\r\n])`),
    close: atEnd(String.raw`(?:"#+|\)"|["']@)${END_OF_STATEMENT}`),
  },
  { name: 'the brackets', open: sticky('<(?=data:)'), close: atEnd('>') },
  { name: 'the code fence', open: sticky(String.raw`\x60{3}\w*\r?\n`), close: atEnd(String.raw`\x60{3}`) },
  QUOTED,
  // A value that was printed or serialized twice.
  QUOTED,
];

/** `tail` is the text's end, and `length` its whole length. A pipe has neither. */
export function peel(head: string, tail: string, length: number): Payload {
  const payload: Payload = { kind: 'plain', start: 0, end: length, bodyStart: 0, bodyEnd: length };
  const notes: Note[] = (payload.notes = []);
  const from = length - tail.length;
  const opens = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = payload.start;
    return pattern.exec(head);
  };
  const closes = (pattern: RegExp): number | undefined => {
    return matchEnd(pattern, tail.slice(Math.max(0, payload.start - from), Math.max(0, payload.end - from)))?.[1]
      .length;
  };
  const trim = (): void => {
    payload.start += opens(LEADING_SPACE)?.[0].length ?? 0;
    payload.end = Math.max(payload.start, payload.end - (closes(TRAILING_SPACE) ?? 0));
  };

  trim();
  if (opens(ONE_PAIR) && closes(CLOSING_BRACE)) {
    payload.start++;
    payload.end--;
    trim();
  }
  const mark = opens(MARK)?.[0];
  if (mark && length <= PEEL_LENGTH) {
    payload.start += mark.length;
    notes.push(unwrapNote('wrapping', 'Took off the mark before it.'));
  }
  const key = opens(KEY_BEFORE_QUOTE) ?? plausibleKey(opens(KEY_BEFORE_VALUE), head);
  if (key && !dataUriHeader(head.slice(payload.start))) {
    payload.name = withoutFillers(key[1] ?? key[2]);
    payload.start += key[0].length;
    notes.push(unwrapNote('key', 'Took the value after the key.'));
  }
  for (const { name, open, close, isQuote } of WRAPPERS) {
    const opener = opens(open)?.[0];
    if (!opener) continue;
    payload.start += opener.length;
    const closer = closes(close);
    if (closer === undefined) {
      payload.start -= opener.length;
      continue;
    }
    payload.end -= closer;
    if (isQuote) payload.quote = opener.at(-1);
    if (!notes.at(-1)?.message.includes(name)) notes.push(unwrapNote('wrapping', `Took off ${name}.`));
    trim();
  }

  payload.quote ??= quoteOfJoin(head.slice(payload.start));
  const part = opens(PART_OF_PREFIX)?.[0];
  if (part) {
    payload.start = Math.min(payload.end, payload.start + part.length);
    notes.push(unwrapNote('wrapping', 'Took off the prefix.'));
  }
  const header = dataUriHeader(head.slice(payload.start, payload.start + 1024));
  if (!header) return { ...payload, bodyStart: payload.start, bodyEnd: payload.end };
  const { name = payload.name, notes: repairs = [], ...fields } = header.fields;
  notes.push(unwrapNote('data-uri', 'Took off the data-URI prefix.'), ...repairs);
  let bodyStart = payload.start + header.length;
  // What Python gives for a prefix and bytes that were not made a string.
  if (header.base64 && head.startsWith("b'", bodyStart) && closes(atEnd("'"))) {
    bodyStart += 2;
    payload.end--;
    notes.push(repairNote('bytes-literal', "Took off the b'…' that Python left round the Base64."));
  }
  const fragment = header.base64
    ? 0
    : fragmentLength(tail.slice(Math.max(0, bodyStart - from), Math.max(0, payload.end - from)));
  if (fragment > 0) {
    payload.end -= fragment;
    notes.push(FRAGMENT_NOTE);
  }
  return { ...payload, ...fields, kind: 'data-uri', name, bodyStart, bodyEnd: Math.max(bodyStart, payload.end) };
}

/** "KEY=…" could be a padded block, and "Note: …" could be prose. */
function plausibleKey(key: RegExpExecArray | null, head: string): RegExpExecArray | null {
  if (!key) return null;
  const name = key[1] ?? key[2];
  const value = head.slice(key.index + key[0].length).trim();
  const isWord = !value.endsWith('=') && isWordy(value) && !key[0].includes('::');
  if (isWord || /:|^\S+ +\S/.test(value.replace(/^(?:data|base64):/i, ''))) return null;
  if (!key[0].endsWith('=')) return key;
  // Such a key would pass for a padded block, but no encoder is likely to have written it.
  if (name.length % 4 === 3 && (/^[a-z_]+$/.test(name) || (/^[A-Z_]+$/.test(name) && !/[AEIMQUY]$/.test(name))))
    return key;
  return USUAL_KEY.test(name) && name.length <= 40 && (isWordy(name) || !/[a-z]/.test(name) || /^SAML/.test(name))
    ? key
    : null;
}
