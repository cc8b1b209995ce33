// How text is written inside each kind of string literal.
import { hexText, utf8Bytes } from '../platform/bytes';
import type { Quoting } from '../text/value';
import { asLines, backslashEscapes, escaped, numbered, oneLine } from './backslashes';
import { JOINT } from './joints';
import type { Literal } from './languages';

const asBytes = (character: string): string => hexText(utf8Bytes(character)).replace(/../g, '\\x$&');

/** url(…) and a shell's KEY=word have no quotes, so other text needs some. */
const IN_URL: Quoting = {
  escape: (text) => oneLine(text).replace(/[\s"'()\\]/g, '\\$&'),
  requote: () => ({ open: '"', close: '"', escape: escaped }),
};
export const WORD: Quoting = {
  isBare: true,
  escape: (text) => oneLine(text).replace(/[^\w./:@%+,=-]/gu, '\\$&'),
  requote: () => ({ open: "'", close: "'", escape: (text) => asLines(text).replaceAll("'", String.raw`'\''`) }),
};
/** Outside all literals, text may stand in a comment, which it must not end. */
export const IN_COMMENT: Quoting = { escape: (text) => oneLine(text).replace(/(?<=\*|^)\/|\\$/g, numbered) };
/** In a shell it may also be an argument: echo … | base64 -d */
export const ARGUMENT: Quoting = {
  escape: (text) => (/^[\w./:@%+,=-]*$/.test(text) ? text : `'${oneLine(text).replaceAll("'", String.raw`'\''`)}'`),
};
/** A line that is a word in capitals, or a quote or bracket, could end a here-document or a raw string. */
const MAY_END_BLOCK = /(?<=^[ \t]*)[A-Z_](?=\w*\W?$)|"(?=[#@]|$)|'(?=@)|[)\]](?=[\w=]*["\]])/gm;

export function quotingOf({ close, escape, hasLines, special }: Literal): Quoting {
  const [pattern, replacement = `${escape ?? '\\'}$&`] = special ?? [];
  const finish = (text: string): string =>
    !pattern ? text : replacement === 'bytes' ? text.replace(pattern, asBytes) : text.replace(pattern, replacement);
  if (typeof close !== 'string')
    return { holdsLines: true, escape: (text) => asLines(finish(text)).replace(MAY_END_BLOCK, numbered) };
  if (close === ')') return IN_URL;
  if (close === '') return WORD;

  const quote = close[0];
  const holdsLines = close.length > 1 || quote === '`';
  if (escape === '\\' || escape === '`') {
    // Inside a value, a quote with no backslash can only be a joint.
    const escapes =
      escape === '\\' ? backslashEscapes(close.length === 1 ? `(?=${quote})${JOINT.source}` : undefined) : undefined;
    const write = (text: string): string =>
      oneLine(text.replaceAll(escape, escape + escape)).replaceAll(quote, escape + quote);
    return { quote, holdsLines, escapes, escape: (text) => finish(write(text)) };
  }
  const lines = hasLines ? asLines : oneLine;
  if (escape === 'doubled') {
    const escapes = { pattern: quote + quote, undo: () => quote };
    return { quote, escapes, escape: (text) => lines(text).replaceAll(quote, quote + quote) };
  }
  return {
    quote,
    holdsLines,
    escape: (text) => (pattern ? finish(lines(text)) : lines(text).replaceAll(quote, numbered)),
  };
}
