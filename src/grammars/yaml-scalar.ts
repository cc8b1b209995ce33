// Text as a YAML scalar that every parser reads as that very string.
import type { Quoting, Round, Slot, Spelling } from '../text/value';
import { asLines, backslashEscapes, CONTROLS, escaped, escapeOf, oneLine } from './backslashes';

const NEEDS_ESCAPE = new RegExp(CONTROLS.source);

/** Truth values, null, numbers, dates and times, as YAML 1.1 or 1.2 has them. */
const NOT_A_STRING =
  /^(?:y|n|yes|no|true|false|on|off|null|~|=|<<|[+-]?\.(?:inf|nan)|[+-]?(?:0[xob][\da-f_]+|[\d_.:]+(?:e[+-]?\d+)?)|\d{4}-\d\d?-\d\d?.*)$/i;
const NOT_PLAIN = /^(?:[\s\-?:!&*#|>@`"'%]|\.\.\.|$)|[,[\]{}\t\n]|:(?: |$)| #|\s$/;

export function isOtherType(text: string): boolean {
  return NOT_A_STRING.test(text);
}

export function isPlain(text: string): boolean {
  return !NOT_PLAIN.test(text) && !NOT_A_STRING.test(text) && !NEEDS_ESCAPE.test(text);
}

/** On one line, in a block or a flow mapping. */
export function inlineScalar(text: string): string {
  if (isPlain(text)) return text;
  return /["\\]/.test(text) && !/['\t\n]/.test(text) && !NEEDS_ESCAPE.test(text) ? `'${text}'` : `"${escaped(text)}"`;
}

export interface BlockScalar {
  header: string;
  /** Each line with the line end before it. */
  body: string;
}

/** Undefined for one line, and for text whose edges or characters a block scalar cannot hold safely. */
export function blockScalar(text: string, indent: number, lineEnd: string): BlockScalar | undefined {
  const content = text.replace(/\n$/, '');
  if (!content.includes('\n') || /^\s|\n\s*$/.test(content) || NEEDS_ESCAPE.test(text)) return undefined;
  const margin = ' '.repeat(indent);
  const body = content.split('\n').map((line) => lineEnd + (line && margin + line));
  return { header: content === text ? '|-' : '|', body: body.join('') };
}

/** The rest of a scalar's line, and the indentation of the next line that is not blank. */
const LINE_REST = /^((?:[ \t]+#[^\r\n]*)?[ \t]*)(?:\s*[\r\n]( *)\S|\s*$)/;

/** Writes a whole scalar anew, in the style that suits its text. Its anchor, its comment and a tag of its own stay. */
function requote(text: string | undefined, { whole, indent, quoting }: Slot, round: Round): Spelling | undefined {
  if (!whole || whole.before > round.before.length) return undefined;
  const [header, comment = ''] = round.before.slice(round.before.length - whole.before).split(/(?=\s#)/, 2);
  const properties = (header.match(/[&!][^\s"']+/g) ?? []).filter((property) => !/^!!?binary$/.test(property));
  const open = (/^\s/.test(header) ? ' ' : '') + properties.map((property) => `${property} `).join('');
  const ownComment = /^[^\r\n]*/.exec(comment)?.[0].replace(/^\s/, ' ') ?? '';
  const place = { takesBefore: whole.before, takesAfter: whole.after };

  const [, rest, nextIndent = ''] = LINE_REST.exec(round.after.slice(whole.after)) ?? [];
  const fitsBlock =
    text !== undefined && indent !== undefined && rest !== undefined && nextIndent.length <= Math.max(0, indent);
  const block = fitsBlock ? blockScalar(text, indent + 2, '\n') : undefined;
  if (block && rest !== undefined)
    return {
      ...place,
      takesAfter: whole.after + rest.length,
      open: open + block.header + (rest || ownComment),
      escape: () => block.body,
    };
  return text === undefined || quoting.quote
    ? { ...place, open: `${open}"`, close: `"${ownComment}`, escape: escaped }
    : { ...place, open, close: ownComment, escape: inlineScalar };
}

/** What would end a scalar that has no quotes, or make it something else. */
const ENDS_PLAIN = /:(?= |$)|(?<=^| )#|^[-?!&*|>@`%\s]|['[\]{},]/g;

export const PLAIN: Quoting = { isBare: true, escape: (text) => escaped(text).replace(ENDS_PLAIN, escapeOf), requote };

export const DOUBLE_QUOTED: Quoting = { quote: '"', escapes: backslashEscapes(), escape: escaped, requote };

export const SINGLE_QUOTED: Quoting = {
  quote: "'",
  escapes: { pattern: "''", undo: () => "'" },
  escape: (text) => oneLine(text).replaceAll("'", "''"),
  requote,
};

export const BLOCK: Quoting = {
  isBare: true,
  holdsLines: true,
  // Space at a block's start would set its indentation.
  escape: (text, { margin = 0 }) => asLines(text.replace(/^\s/, escapeOf), ' '.repeat(margin)),
  requote,
};
