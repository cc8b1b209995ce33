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
const WORD: Quoting = {
  isBare: true,
  escape: (text) => oneLine(text).replace(/[^\w./:@%+,=-]/gu, '\\$&'),
  requote: () => ({ open: "'", close: "'", escape: (text) => asLines(text).replaceAll("'", String.raw`'\''`) }),
};
/** A line that starts with a word in capitals, or a quote or bracket, could end it. */
const BETWEEN_WORDS: Quoting = {
  holdsLines: true,
  escape: (text) =>
    asLines(text).replace(/(?<=^[ \t]*)[A-Z_](?=\w*\W?$)|"(?=[#@]|$)|'(?=@)|[)\]](?=[\w=]*["\]])/gm, numbered),
};

export function quotingOf({ close, escape, hasLines, special }: Literal): Quoting {
  if (typeof close !== 'string') return BETWEEN_WORDS;
  if (close === ')') return IN_URL;
  if (close === '') return WORD;

  const quote = close[0];
  const [pattern, replacement = `${escape}$&`] = special ?? [];
  const finish = (text: string): string =>
    !pattern ? text : replacement === 'bytes' ? text.replace(pattern, asBytes) : text.replace(pattern, replacement);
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
