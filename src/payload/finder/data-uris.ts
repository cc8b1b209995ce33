import type { Note } from '../../codec/notes';
import { SHORTENING } from '../../syntax/escapes';
import { isWordy } from '../../text/evidence';
import { readBody, SAMPLE_LENGTH, spanOf, type Body } from './body';
import { CONTEXT_LENGTH, nameBefore, openingOf, type Opening } from './context';
import { dataUriHeader } from './data-uri-header';
import { FRAGMENT_NOTE, fragmentLength, LONGEST_FRAGMENT, RAW_HASH_NOTE } from './fragments';
import type { Reader, Scan, Window } from './window';

/** `${x}`, `{{x}}`, `<%= x %>`, `%s`, `$x`, and a literal that a variable is added to. */
const TEMPLATE = /\$[{(\w]|[{#]\{|\{\w*\}|<[%?]|%[sv(]|["'`] ?(?:\+|\.(?= )|&) ?[A-Za-z_$]/y;
const FRAGMENT_START = /\??#\w/y;
const SHORTEST_SHORTENED = 32;

type UriBody = Body & { notes?: Note[] };

export const dataUris: Reader = {
  starts: ['data'],
  marker: /data(?::|%3A|%253A)(?= {0,2}(?:[\w.+*-]{1,40}(?:[/\\&%]|;base64)|;|base64,|,[\w%]))/,
  *read(window) {
    const start = window.position;
    const context = window.behind(CONTEXT_LENGTH);
    const header = /(?<![\\%]\w{0,4})[A-Za-z]$/.test(context.slice(-8)) ? undefined : dataUriHeader(window.ahead(1024));
    if (!header) return [];
    const opening = openingOf(context) ?? { style: 'loose' };
    if (!header.base64 && !header.fields.declaredType && !opening.closer) return [];
    window.position += header.length;
    const body: UriBody = header.base64
      ? yield* readBody(window, {
          opening: opening.style === 'enclosed' ? opening : { style: 'keyed' },
          quote: opening.quote,
          uri: true,
        })
      : yield* readPercentBody(window, opening);
    if (isPlaceholder(window, body, header.base64)) return [];

    const isMap = context.endsWith('sourceMappingURL=');
    const hasFragment = header.base64 && window.position === body.end && window.lengthOf(FRAGMENT_START) > 0;
    const notes = [...(header.fields.notes ?? []), ...(hasFragment ? [FRAGMENT_NOTE] : (body.notes ?? []))];
    const cutOff = opening.closer !== undefined && !body.closed && window.lengthOf(/\s{0,80}$/y) >= 0;
    return [
      {
        kind: isMap ? 'source-map' : 'data-uri',
        start,
        ...spanOf(body),
        ...header.fields,
        ...(notes.length > 0 && { notes }),
        name: isMap ? 'source.map' : (header.fields.name ?? nameBefore(context)),
        quote: opening.quote,
        missing: cutOff && body.padding === 0 ? 'closing quote or bracket' : undefined,
        delimited: body.closed || body.padding > 0 || window.lengthOf(/\s{1,80}\S{0,3}[\w+/-]{24}/y) < 0,
      },
    ];
  },
};

function isPlaceholder(window: Window, body: Body, base64: boolean): boolean {
  const { sample, digits, damage, padding } = body;
  if (digits === 0 || (base64 && /^data(?::|$)/i.test(sample) && window.ahead(1) === ':')) return true;
  if (padding === 0 && window.lengthOf(TEMPLATE) > 0) return true;
  if (!base64) return /^(?:\$\{|\{\{|#\{|<[%?]=?\s|%s$|\.\.\.$|…)/.test(sample) || /\$\{[\w.]+[}(]/.test(sample);
  if (/\$[{(]|\{\{|#\{|%[sv]$|\$[a-z_]+$/i.test(sample) && digits < 256) return true;
  const isName = /^[A-Z]+_[A-Z_\d]+$|^[xX]+$|base64|placeholder/i.test(sample) && !/[+/=]/.test(sample);
  // One stray character in a whole value is damage, and is worth naming.
  const isSketch = damage > 1 || (damage === 1 && (!body.closed || sample.search(SHORTENING) >= 0));
  return digits < SHORTEST_SHORTENED && padding === 0 && (isSketch || isName || (digits > 4 && isWordy(sample)));
}

const PLAIN_RUN = /[^\s"'`()<>\\&#]*/y;

function* readPercentBody(window: Window, { closer, quote, quoteEscaped }: Opening): Scan<UriBody> {
  const start = window.position;
  yield* window.need(SAMPLE_LENGTH);
  const sample = window.ahead(SAMPLE_LENGTH);
  const isMarkup = /^\s{0,80}(?:<|%3C)/i.test(sample);
  let closed: boolean;
  let firstHash = Infinity;
  for (let depth = 0; ;) {
    yield* window.need();
    const run = window.lengthOf(PLAIN_RUN);
    window.position += run;
    if (run > 0) continue;
    const character = window.ahead(1);
    const escaped = character === '\\' && quote !== undefined && !quoteEscaped;
    closed = !escaped && depth === 0 && closer !== undefined && window.lengthOf(closer) >= 0;
    const ends = closer
      ? /[\r\n]/.test(character) && !isMarkup
      : /[\s"`<>]/.test(character) || (character === ')' && depth === 0);
    if (closed || ends || !character) break;
    if (character === '#' && window.behind(1) !== '&') firstHash = Math.min(firstHash, window.position);
    if (!quote) depth = Math.max(0, depth + Number(character === '(') - Number(character === ')'));
    window.position += escaped ? Math.max(1, window.lengthOf(/\\(?:\r\n|[^])/y)) : 1;
  }
  const last = window.position;
  const end =
    firstHash < last ? last - fragmentLength(window.slice(Math.max(start, last - LONGEST_FRAGMENT), last)) : last;
  const notes = [...(firstHash < end ? [RAW_HASH_NOTE] : []), ...(end < last ? [FRAGMENT_NOTE] : [])];
  const digits = end - start;
  return { start, end, sample: sample.slice(0, digits), digits, padding: 0, damage: 0, closed, notes };
}
