// What the text before a value says: where the value will end, and what to call it.
import { lazily } from '../../platform/libraries';
import { INVISIBLE } from '../../syntax/escapes';
import { withoutFillers } from '../../text/source';
import { matchEnd } from './window';

export const CONTEXT_LENGTH = 300;

export interface Opening {
  /** `enclosed` has a closer; `keyed` and `field` end with the token; `line` starts a line; `loose` is amid words. */
  style: 'enclosed' | 'keyed' | 'field' | 'line' | 'loose';
  /** Sticky. */
  closer?: RegExp;
  quote?: string;
  /** Set for a literal inside a literal, whose own quotes have a backslash. */
  quoteEscaped?: boolean;
}

const CLOSERS: Record<string, RegExp> = {
  '"': /\\{0,7}"/y,
  "'": /\\?'/y,
  '`': /`/y,
  '“': /[”“"]/y,
  '”': /[”"]/y,
  '„': /[“”]/y,
  '‘': /[’']/y,
  '’': /’/y,
  '«': /»/y,
  '(': /\)/y,
  '<': />/y,
  '[': /\]/y,
};
const ESCAPED_QUOTE = /(?<=(&quot;|&#34;|&#39;|&#x27;|&apos;|%22|%27|\\u0022|\\u0027))/y;
const ESCAPED_CLOSER = /&quot;|&#3[49];|&#x27;|&apos;|%2[27]|\\u002[27]/y;
const TRAILING_GAP = new RegExp(String.raw`(?<=((?:[\s${INVISIBLE}]|\\[nr]|\\(?=[\r\n])|&#(?:1[03]|x[AaDd]);)*))`, 'y');
const TAG_END = /(?<=[\w"']>)/y;
const BLOCK_SCALAR = /(?<=[:-] +(?:\S+ +)?[|>][+\d-]{0,2})/y;

/** Undefined where the value would begin in the middle of something else. */
export function openingOf(context: string): Opening | undefined {
  const gap = matchEnd(TRAILING_GAP, context)?.[1] ?? '';
  const before = context.slice(0, context.length - gap.length);
  const last = before.at(-1);
  const touching = withoutFillers(gap) === '';
  const newLine = /[\r\n]|\\[nr]|&#/.test(gap);

  if (last === undefined) return { style: 'line' };
  const longQuote = /(?:"""|'''|[=(,:] ?`)$/.test(before.slice(-4)) || /^\\[\r\n]/.test(gap);
  if (CLOSERS[last] && (touching || longQuote || last === '(' || before.endsWith('CDATA['))) {
    const quote = '(<['.includes(last) ? undefined : last;
    return { style: 'enclosed', closer: CLOSERS[last], quote, quoteEscaped: before.at(-2) === '\\' };
  }
  if (touching && matchEnd(ESCAPED_QUOTE, before)) return { style: 'enclosed', closer: ESCAPED_CLOSER };
  if (last === '>' && matchEnd(TAG_END, before)) return { style: 'enclosed', closer: /</y };
  if (newLine) return { style: last === ':' || matchEnd(BLOCK_SCALAR, before) ? 'keyed' : 'line' };
  if (last === ':' || last === '=') return { style: 'keyed' };
  if (',;|'.includes(last) || gap.includes('\t') || matchEnd(/(?<=(?:^|\n) *-)/y, before)) return { style: 'field' };
  return touching ? undefined : { style: 'loose' };
}

const NAME = String.raw`[\p{L}\p{N}_.@$/-]`;
const VALUE_START = String.raw`(?:[\s"'\x60\\(\[<|>+-]|url\(|[bru@](?=["'])|!!binary)*`;

/** Each captures a name that ends where the value begins. The most telling come first. */
const namings = lazily<RegExp[]>(() =>
  [
    String.raw`!?\[([^\[\]\n]{1,80})\](?:\(|: *)<?`,
    String.raw`font-family: *["']?([\p{L}\p{N} _-]{1,60})["']?;[^{}]*url\(["']?`,
    String.raw`(?:^|[^\w-])--([\w-]{1,60}): *url\(["']?`,
    String.raw`[.#]([\p{L}_][\p{L}\p{N}_-]{0,60})(?![\p{L}\p{N}_-])[^{}.#]*\{[^{}]*url\(["']?`,
    String.raw`\s(?:alt|download|id|name|title|key)=["']([^"'<>\n]{1,80})["'][^<>]*(?:=["']|>\s*(?:<value>\s*)?)`,
    String.raw`<(?:\w+:)?([\w.-]{1,60})(?:\s[^<>]*)?>\s*(?:<!\[CDATA\[\s*)?`,
    String.raw`(${NAME}{1,80})\\?["']?\]? ?(?::=|=>|[:=])${VALUE_START}`,
  ].map((pattern) => new RegExp(`(?<=${pattern})`, 'uy')),
);

export function nameBefore(context: string): string | undefined {
  const text = withoutFillers(context);
  for (const naming of namings()) {
    const name = matchEnd(naming, text)?.[1];
    if (name) return name;
  }
  return undefined;
}
