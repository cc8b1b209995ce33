// String literals, in the quotes of any language or word processor.
import { matchEnd } from '../text/window';
import type { Syntax } from './enclosure';

const CLOSERS: Record<string, RegExp | undefined> = {
  '"': /\\{0,7}"/y,
  "'": /\\?'/y,
  '`': /`/y,
  '“': /[”“"]/y,
  '”': /[”"]/y,
  '„': /[“”]/y,
  '‘': /[’']/y,
  '’': /’/y,
  '«': /»/y,
};
const ESCAPED_QUOTE = /(?<=&quot;|&#3[49];|&#x27;|&apos;|%2[27]|\\u002[27])/y;
const ESCAPED_CLOSER = /&quot;|&#3[49];|&#x27;|&apos;|%2[27]|\\u002[27]/y;
/** A quote with layout after it closes a literal, unless it is the first since a value became due. */
const OPENS = /(?<=(?:^|[=(,:[]|return|!binary)\s{0,80}(?:[bBrRuUL@]{1,2}|r#+)?\\{0,7}(?:"""|'''|["'`]))/y;

export const literal: Syntax = (before, layout) => {
  const quote = before.at(-1) ?? '';
  const closer = CLOSERS[quote];
  if (!closer)
    return !layout && matchEnd(ESCAPED_QUOTE, before) ? { place: 'enclosed', closer: ESCAPED_CLOSER } : undefined;
  if (layout && !/^\\[\r\n]/.test(layout) && !matchEnd(OPENS, before)) return undefined;
  return { place: 'enclosed', closer, quote, quoteEscaped: before.at(-2) === '\\' };
};
