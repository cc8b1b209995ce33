// Text as a YAML scalar that every parser reads as that very string.
import type { Quoting, Round, Slot, Spelling } from '../text/value';
import { asLines, backslashEscapes, CONTROLS, escaped, escapeOf, oneLine } from './backslashes';

const NEEDS_ESCAPE = new RegExp(CONTROLS.source);

/** no, null, ~, 2026-01-02: truth values, null, dates and times, as YAML 1.1 or 1.2 has them. */
const NOT_A_STRING = /^(?:y|n|yes|no|true|false|on|off|null|~|=|<<|[+-]?\.(?:inf|nan)|\d{4}-\d\d?-\d\d?.*)$/i;
/** 007, 0x1F, 0b-1, 1.5e3, 12:30 */
const NUMBER = /^[+-]?(?:0[xob][+-]?[\da-f]*|[\d.:]+(?:e[+-]?\d+)?)?$/i;
const NOT_PLAIN = /^(?:[\s\-?:!&*#|>@`"'%]|\.\.\.|$)|[,[\]{}\t\n]|:(?: |$)| #|\s$/;

/** Kubernetes' parser drops every underscore before it reads a number, so `1e1_0` and `0_x1F` are numbers too. */
export function isOtherType(text: string): boolean {
  return NOT_A_STRING.test(text) || (text !== '+' && NUMBER.test(text.replaceAll('_', '')));
}

/** In braces, YAML 1.1 ends a scalar at a question mark. */
export function isPlain(text: string, isInFlow = false): boolean {
  return !NOT_PLAIN.test(text) && !isOtherType(text) && !NEEDS_ESCAPE.test(text) && !(isInFlow && text.includes('?'));
}

/** On one line. */
export function inlineScalar(text: string, isInFlow: boolean): string {
  if (isPlain(text, isInFlow)) return text;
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
  const lines = content.split('\n');
  if (lines.length < 2 || /^\s/.test(content) || !lines.at(-1)?.trim() || NEEDS_ESCAPE.test(text)) return undefined;
  const margin = ' '.repeat(indent);
  const body = lines.map((line) => lineEnd + (line && margin + line));
  return { header: content === text ? '|-' : '|', body: body.join('') };
}

/**
 * Whether the text after a block scalar's last line adds nothing to it. `indent` is the column of the block's lines.
 * A comment or spaces that reach that column would be content, and a tab before it is an error.
 */
export function endsBlock(after: string, indent: number): boolean {
  const [, ...margins] = /^[ \t\r\n]*/.exec(after)?.[0].split(/\r?\n/) ?? [];
  return margins.every(
    (space, index) => !space.includes('\t') && space.length < indent + Number(index < margins.length - 1),
  );
}

/** At the end of a file with no final line end, `kubectl` gives such a block's text one, and other parsers do not. */
export function needsLineEnd(header: string, after: string): boolean {
  return after === '' && !header.includes('-');
}

/** The rest of a scalar's line: spaces, and a comment. */
const LINE_REST = /^(?:[ \t]+#[^\r\n]*|[ \t]*)(?=[\r\n]|$)/;

/** Writes a whole scalar anew, in the style that suits its text. Its anchor, its comment and a tag of its own stay. */
function requote(text: string | undefined, { whole, indent, quoting }: Slot, round: Round): Spelling | undefined {
  if (!whole || whole.before > round.before.length) return undefined;
  const [header, comment = ''] = round.before.slice(round.before.length - whole.before).split(/(?=\s#)/, 2);
  const properties = (header.match(/[&!][^\s"']+/g) ?? []).filter((property) => !/^!!?binary$/.test(property));
  const open = (/^\s/.test(header) ? ' ' : '') + properties.map((property) => `${property} `).join('');
  const ownComment = /^[^\r\n]*/.exec(comment)?.[0].replace(/^\s/, ' ') ?? '';
  const place = { takesBefore: whole.before, takesAfter: whole.after };

  const rest = LINE_REST.exec(round.after.slice(whole.after))?.[0];
  const below = round.after.slice(whole.after + (rest?.length ?? 0));
  const fitsBlock = text !== undefined && indent !== undefined && endsBlock(below, indent + 2);
  const block = fitsBlock ? blockScalar(text, indent + 2, '\n') : undefined;
  if (block && rest !== undefined)
    return {
      ...place,
      takesAfter: whole.after + rest.length,
      open: open + block.header + (rest || ownComment),
      close: needsLineEnd(block.header, below) ? '\n' : '',
      escape: () => block.body,
    };
  return text === undefined || quoting.quote
    ? { ...place, open: `${open}"`, close: `"${ownComment}`, escape: escaped }
    : { ...place, open, close: ownComment, escape: (piece) => inlineScalar(piece, indent === undefined) };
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
