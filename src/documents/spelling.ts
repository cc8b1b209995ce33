// How decoded text is written in a value's place, so that it stays inside that value.
import { matchEnd } from '../text/window';
import { parentIndent, type Context } from './context';
import { blockScalar, escaped, escapeOf, inlineScalar } from './yaml-scalar';

/** The document's text on each side of a value, as far as a spelling may replace it. */
export interface Surroundings {
  context: Context;
  before: string;
  after: string;
  quote: string | undefined;
}

export interface Spelling {
  /** For each piece of the text, wherever it is cut. */
  escape: (text: string) => string;
  open?: string;
  close?: string;
  /** How much of the text before and after the value it replaces too. */
  takesBefore?: number;
  takesAfter?: number;
}

// eslint-disable-next-line no-control-regex
const CONTROLS = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;
const ON_ONE_LINE = new RegExp(`${CONTROLS.source}|\\n`, 'g');
const ENTITIES: Record<string, string | undefined> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

const oneLine = (text: string): string => text.replace(ON_ONE_LINE, escapeOf);
const IN_DOUBLE_QUOTES: Spelling = { escape: escaped };
const IN_A_LINE: Spelling = { escape: oneLine };

/** Its lines stay lines, behind a margin. */
function asLines(margin: string, lineEnd: string): (text: string) => string {
  return (text) =>
    text
      .replaceAll('\r\n', '\n')
      .replace(CONTROLS, escapeOf)
      .replaceAll('\n', lineEnd + margin);
}

/** The line end after the value stands for the text's last. */
function withoutFinalLineEnd(escape: Spelling['escape'], text: string | undefined): Spelling {
  return { escape: text === undefined ? escape : (whole) => escape(whole.replace(/\r?\n$/, '')) };
}

function inMarkup({ context, before }: Surroundings): Spelling {
  const special = /(?:>|CDATA\[)\s*$/.test(before) ? /[&<>]|(?<=-|^)-/g : /[&<>"']|(?<=-|^)-/g;
  const lines = asLines('', context.lineEnd);
  return { escape: (text) => lines(text).replace(special, (mark) => ENTITIES[mark] ?? `&#${mark.charCodeAt(0)};`) };
}

function inCsv({ context }: Surroundings): Spelling {
  const escape = (text: string): string => oneLine(text).replaceAll('"', '""');
  return context.isQuoted ? { escape } : { escape, open: '"', close: '"' };
}

/** A key or a dash, and then what may stand before its scalar. */
const SCALAR_START =
  /(?<=(?::|(?<![^\n ])-)( +&[\w.-]+)?((?: +!!binary)?(?:(?: +[|>][+\d-]{0,2})? *\r?\n *| +)(["']?)))/y;
/** The rest of the line, and the indentation and first character of the next one that has any. */
const SCALAR_END = /^((?: +#[^\r\n]*)? *)(?:(?:\r?\n)+( *)([^ \r\n]?)|$)/;

/** For a value that is all of a scalar in a block mapping or list. */
function asScalar({ context, before, after }: Surroundings, text: string | undefined): Spelling | undefined {
  const start = matchEnd(SCALAR_START, before);
  const [, anchor = '', lead = '', quote = ''] = start ?? [];
  const keyEnd = before.length - lead.length - anchor.length - 1;
  const keyLine = before.slice(before.lastIndexOf('\n', keyEnd) + 1, keyEnd);
  const end = start && after.startsWith(quote) ? SCALAR_END.exec(after.slice(quote.length)) : null;
  if (!end || /(?:^| )#|^ *(?:- +)*[^"' ][^:]*: /.test(keyLine) || (context.isInBlock && !lead.includes('\n')))
    return undefined;
  const [, comment, nextIndent = '', next = ''] = end;
  const parent = parentIndent(keyLine + (/^[ -]*$/.test(keyLine) ? '- ' : ':'));
  if (/[,\]}]/.test(next) || (next !== '' && nextIndent.length > parent)) return undefined;

  const block = text === undefined ? undefined : blockScalar(text, parent + 2, context.lineEnd);
  const place = { takesBefore: lead.length, takesAfter: quote.length };
  if (block)
    return {
      ...place,
      takesAfter: quote.length + comment.length,
      open: ` ${block.header}${comment}`,
      escape: () => block.body,
    };
  if (text === undefined || quote) return { ...place, open: ' "', close: '"', escape: escaped };
  return { ...place, open: ' ', escape: inlineScalar };
}

/** Safe in a plain scalar, in a comment, and in either kind of quotes. */
const IN_ANY_SCALAR = /:(?= |$)|(?<=^| )#|^[-?!&*|>@`%\s]|['[\]{},]/g;

function inYaml(round: Surroundings, text: string | undefined): Spelling {
  const { context, before, after, quote } = round;
  const whole = asScalar(round, text);
  if (whole) return whole;
  if (context.isInBlock) {
    const lines = asLines(/^ */.exec(context.line)?.[0] ?? '', context.lineEnd);
    // Space at a block's start would set its indentation.
    return withoutFinalLineEnd((piece) => lines(piece.replace(/^\s/, escapeOf)), text);
  }
  if (context.isQuoted && /(?:^\s*|[:,[{-]\s*)"[^]*$/.test(context.line) && quote !== "'") return IN_DOUBLE_QUOTES;
  if (/(?:[[{,]|: ) *$/.test(before) && /^\s*[,\]}]/.test(after) && /[[{]|,\s*\n/.test(before))
    return text === undefined ? { escape: escaped, open: '"', close: '"' } : { escape: inlineScalar };
  if (quote === "'") return { escape: (piece) => oneLine(piece).replaceAll("'", "''") };
  return { escape: (piece) => escaped(piece).replace(IN_ANY_SCALAR, escapeOf) };
}

/** `text` is all of it, unless it is too long to hold. */
export function spellingAt(round: Surroundings, text: string | undefined): Spelling {
  const { context, before, after, quote } = round;
  if (context.language === 'yaml') return inYaml(round, text);
  if (context.language === 'markup') return inMarkup(round);
  if (context.language === 'csv') return inCsv(round);
  if (context.isQuoted && before.endsWith('\\"')) return { escape: (piece) => escaped(escaped(piece)) };
  if (context.isQuoted || context.language === 'json') return IN_DOUBLE_QUOTES;
  const closer = quote ?? (before.endsWith('(') ? ')' : undefined);
  const isOnOwnLines = /^[ \t]*$/.test(context.line) && /^[ \t]*(?:[\r\n]|$)/.test(after);
  // Armor claims a quote wherever it stands.
  if (closer && (!isOnOwnLines || /["'`]\s*$/.test(before)))
    return { escape: (piece) => oneLine(piece.replaceAll('\\', '\\\\')).replaceAll(closer, `\\${closer}`) };
  return isOnOwnLines ? withoutFinalLineEnd(asLines(context.line, context.lineEnd), text) : IN_A_LINE;
}
