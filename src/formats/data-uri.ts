// RFC 2397, as browsers read it and as people and programs misspell it.
import { repairNote, unwrapNote, type Note } from '../codec/notes';
import { enclosureAt } from '../syntax';
import { readBody, SAMPLE_LENGTH, type Body } from '../syntax/body';
import type { Enclosure } from '../syntax/enclosure';
import { SHORTENING } from '../syntax/escapes';
import { Naming } from '../syntax/names';
import { decodeLeniently, isConvincingText, isHexLike, isWordy } from '../text/evidence';
import type { Scan, Window } from '../text/window';
import { dataUriHeader } from './data-uri-header';
import { candidateOf, type Format } from './format';

/** `${x}`, `{{x}}`, `<%= x %>`, `%s`, `$x`, and a literal that a variable is added to. */
const TEMPLATE = /^(?:\$[{(\w]|[{#]\{|\{\w*\}|<[%?]|%[sv(]|["'`] ?(?:\+|\.(?= )|&) ?[A-Za-z_$])/;
/** Percent-encoded content that is added to is not whole, whatever follows. */
const ADDED_TO = /^["'`]\s{0,20}\+/;
const SHORTEST_SHORTENED = 32;
/** What Python prints for bytes that were not made a string. */
const BYTES_LITERAL = /b('|&#39;|&#x27;|&apos;|%27)/y;
/** Content of these types is never made of digits alone, so such a body is Base64 whatever the prefix says. */
const NEVER_DIGITS = /^(?:image|audio|video|font)\/|^application\/(?:pdf|g?zip|json|xml|wasm)$/;

const NOTES = {
  fragment: unwrapNote('fragment', 'Left off the fragment after "#".'),
  rawHash: repairNote('raw-hash', 'Read on past a "#", where a browser would end the data. Write it as %23.'),
  bytes: repairNote('bytes-literal', "Took off the b'…' that Python left round the Base64."),
  undeclared: repairNote('prefix', 'Read it as Base64, though its prefix does not say so.'),
};

export const dataUri: Format = {
  kinds: {
    'data-uri': { title: 'a data URI' },
    'source-map': { title: 'a source map' },
  },
  marker: {
    starts: ['data'],
    pattern:
      /data(?::|%3A|%253A)(?= {0,2}(?:[\w.+*-]{1,40}(?:[/\\&%]|;base64)|;|base64,|,))(?<![A-Za-z](?<![\\%]\w{1,5})data(?::|%\w+))/,
  },
  *read(window) {
    const start = window.position;
    const header = dataUriHeader(window.ahead(1024));
    if (!header) return [];
    const naming = new Naming(window, start);
    const isMap = window.behind(17) === 'sourceMappingURL=';
    const round = enclosureAt(window, start);
    const { declaredType, fileName, notes = [] } = header.fields;
    window.position += header.length;

    const isUndeclared = !header.base64 && NEVER_DIGITS.test(declaredType ?? '') && startsAsBase64(window);
    const isBase64 = header.base64 || isUndeclared;
    const quote = isBase64 ? window.take(BYTES_LITERAL)?.[1] : undefined;
    const enclosure: Enclosure = quote
      ? { place: 'enclosed', closer: new RegExp(quote, 'y') }
      : round?.place === 'enclosed' || !isBase64
        ? (round ?? { place: 'prose' })
        : { ...round, place: 'keyed' };
    const body = isBase64
      ? yield* readBody(window, enclosure, { from: start, uri: true })
      : yield* readPercentBody(window, enclosure);
    const isVague = !isBase64 && !declaredType && !enclosure.closer;
    const needs = isVague || isPlaceholder(window, body, isBase64) ? 'asked' : undefined;
    const isCutOff =
      enclosure.closer !== undefined && !body.closed && !window.value && window.lengthOf(/\s{0,80}$/y) >= 0;
    const hasFragment = isBase64 && window.lengthOf(/\??#\w/y) > 0;
    const own = [isUndeclared && NOTES.undeclared, quote && NOTES.bytes, hasFragment && NOTES.fragment];
    const named = isMap ? { name: 'source.map' } : fileName ? { name: fileName } : naming.names();
    return [
      candidateOf(body, enclosure, header.fields, named, {
        kind: isMap ? 'source-map' : 'data-uri',
        start,
        end: quote && body.closed ? (window.position += quote.length) : body.end,
        spelling: isBase64 ? undefined : 'percent',
        key: naming.key,
        notes: [...notes, ...own.flatMap((note) => note || []), ...body.notes],
        missing: isCutOff && body.padding === 0 ? 'closing quote or bracket' : undefined,
        delimited: body.closed || body.padding > 0 || window.lengthOf(/\s{1,80}\S{0,3}[\w+/-]{24}/y) < 0,
        needs,
      }),
    ];
  },
};

function startsAsBase64(window: Window): boolean {
  const run = window.match(/(?:[A-Za-z\d+/]|%2[BF]){16,256}/y)?.[0];
  return run !== undefined && !isWordy(run) && !isHexLike(run);
}

function isPlaceholder(window: Window, body: Body, base64: boolean): boolean {
  const { sample, digits, damage, padding } = body;
  if (digits === 0 || (base64 && /^data(?::|$)/i.test(sample) && window.ahead(1) === ':')) return true;
  const after = window.peek(window.position, window.position + 40);
  if (padding === 0 && (TEMPLATE.test(after) || (!base64 && ADDED_TO.test(after)))) return true;
  if (!base64) return /^(?:\$\{|\{\{|#\{|<[%?]=?\s|%s$|\.\.\.$|…)/.test(sample) || /\$\{[\w.]+[}(]/.test(sample);
  if (digits < 256 && /\$[{(]|\{\{|#\{|%[sv]$|\$[a-z_]+$/i.test(sample)) return true;
  if (digits >= SHORTEST_SHORTENED || padding > 0) return false;
  const isName = /^[A-Z]+_[A-Z_\d]+$|^[xX]+$|base64|placeholder/i.test(sample) && !/[+/=]/.test(sample);
  // One stray character in a whole value is damage, and is worth naming.
  const isSketch = damage > 1 || (damage === 1 && (!body.closed || sample.search(SHORTENING) >= 0));
  return isSketch || isName || (digits > 4 && isWordy(sample) && !isConvincingText(decodeLeniently(sample).bytes));
}

// eslint-disable-next-line no-control-regex
const PLAIN_RUN = /[^\s"'`()<>\\&#\0\x1a]*/y;
const LONGEST_FRAGMENT = 200;
/** Content that goes on after a "#" has spaces, quotes, or the end of a tag or rule. After "&" it is a reference. */
const FRAGMENT = /(?<!&)#(?:[\w.:=&,;()/~+!?@#-]|%(?!3[CE]|7D|2[27]))*$/i;

/** With nothing to close it, a URI that has a line to itself runs to that line's end, and any other to the next space. */
function endOfUri({ closer, place, isSelection }: Enclosure, isMarkup: boolean, context: string): RegExp {
  if (isSelection) return /\s{1,80}data:[\w/+.;=-]{0,80},/y;
  if (closer) return isMarkup ? /$/y : /[\r\n]/y;
  const hasLine = place === 'line' || (place === 'keyed' && /: +data:[^,]*,$/.test(context));
  return hasLine ? /[ \t]*(?:[\r\n]|$| data:)/y : /[\s"`<>]/y;
}

/** A browser ends a URI at its first "#". Authors forget that, above all for the colours of an SVG. */
function* readPercentBody(window: Window, enclosure: Enclosure): Scan<Body> {
  const { closer, quote, quoteEscaped, isSelection } = enclosure;
  const start = window.position;
  const before = window.behind(300);
  yield* window.need(SAMPLE_LENGTH);
  const sample = window.ahead(SAMPLE_LENGTH);
  const ending = endOfUri(enclosure, /^\s{0,80}(?:<|%3C)/i.test(sample), before);
  let closed: boolean;
  let firstHash = Infinity;
  for (let depth = 0; ;) {
    if (window.lacks()) yield* window.need();
    const run = window.lengthOf(PLAIN_RUN);
    window.position += run;
    if (run > 0) continue;
    const character = window.ahead(1);
    const isEscape = character === '\\' && quote !== undefined && !quoteEscaped;
    closed = !isEscape && (depth === 0 || isSelection === true) && closer !== undefined && window.lengthOf(closer) >= 0;
    const closesBracket = !closer && character === ')' && depth === 0;
    if (closed || closesBracket || !character || window.lengthOf(ending) >= 0) break;
    if (character === '#' && window.behind(1) !== '&') firstHash = Math.min(firstHash, window.position);
    if (!quote) depth = Math.max(0, depth + Number(character === '(') - Number(character === ')'));
    window.position += isEscape ? Math.max(1, window.lengthOf(/\\(?:\r\n|[^])/y)) : 1;
  }
  const last = window.position;
  const fragment =
    firstHash < last ? FRAGMENT.exec(window.slice(Math.max(start, last - LONGEST_FRAGMENT), last))?.[0] : '';
  const end = last - (fragment?.length ?? 0);
  const notes: Note[] = [...(firstHash < end ? [NOTES.rawHash] : []), ...(end < last ? [NOTES.fragment] : [])];
  const counts = { digits: end - start, padding: 0, damage: 0, lines: 1, spaces: 0, isRagged: false };
  return {
    start,
    end,
    before,
    sample: sample.slice(0, end - start),
    ...counts,
    closed,
    escaping: { uri: true },
    notes,
  };
}
