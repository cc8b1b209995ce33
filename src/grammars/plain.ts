// Plain text: logs, prose, mail, selections, and the inside of other values. It has no values of its own. The formats
// read it, and syntax/ guesses what stands round a payload.
import { lastLineOf } from '../text/last-line';
import type { Quoting, Round, Spelling } from '../text/value';
import { asLines, escaped, oneLine } from './backslashes';
import type { Grammar } from './grammar';

export const plainText: Grammar = {
  names: ['text', 'mail', 'eml', 'mbox', 'mht', 'mhtml', 'ldif', 'vcf', 'ics'],
  *read(lexer) {
    yield* lexer.need();
    lexer.position = Math.max(lexer.position, lexer.readyEnd);
  },
};

const QUOTED = new Map<string, Quoting>([['"', { quote: '"', escape: escaped }]]);

export function quotedInText(closer: string): Quoting {
  const escape = (text: string): string => oneLine(text.replaceAll('\\', '\\\\')).replaceAll(closer, `\\${closer}`);
  const quoting = QUOTED.get(closer) ?? { quote: closer, escape };
  QUOTED.set(closer, quoting);
  return quoting;
}

/** With no grammar, the payload's own line shows how text is written in its place. */
export function spellingInText({ before, after }: Round, quote: string | undefined): Spelling {
  const line = lastLineOf(before);
  const isQuoted = line.includes('"') && (line.replace(/\\./g, '').split('"').length % 2 === 0 || line.endsWith('\\"'));
  if (isQuoted) return { escape: line.endsWith('\\"') ? (text) => escaped(escaped(text)) : escaped };
  const closer = quote ?? (line.endsWith('(') ? ')' : undefined);
  if (closer)
    return { escape: (text) => quotedInText(closer).escape(text, { quoting: quotedInText(closer), isFirst: true }) };
  // A row of a table.
  if (/^\s*\|/.test(line)) return { escape: (text) => oneLine(text).replaceAll('|', '\\|') };
  if (line.trim() || !/^[ \t]*(?:[\r\n]|$)/.test(after)) return { escape: oneLine };
  return { escape: (text) => asLines(text, line) };
}
