// Tables with a comma, a semicolon, a tab or a bar between their fields (RFC 4180).
import type { Quoting, Slot, Value } from '../text/value';
import type { Scan } from '../text/window';
import { numbered, oneLine } from './backslashes';
import type { Grammar, State } from './grammar';
import type { Lexer } from './lexer';
import { enter, leave, noteField, unescapedText } from './records';
import { takesPastedLine } from './recovery';

interface CsvState extends State {
  delimiter: string;
  /** The names of the columns. Absent for a table that starts with its data. */
  header?: string[];
  /** The names so far, while the row at hand may be the header. */
  names?: string[];
  column: number;
  /** Set once a row with all of the table's columns has been read. */
  hasRows?: boolean;
}

const DELIMITERS = [',', '\t', ';', '|'];
const MOST_COLUMNS = 100;
const LONGEST_NAME = 60;

/** A data URI that nobody put in quotes keeps its own semicolon and comma. */
const FIELD_END: Record<string, RegExp> = {
  ',': /[\r\n]|(?<!;base64),/g,
  ';': /[\r\n]|;(?!base64,)/g,
  '\t': /[\r\n\t]/g,
  '|': /[\r\n|]/g,
};
/** "5" floppy: a quote that closes amid the field shows that the field has no quotes round it. */
const STRAY_QUOTE = /"(?:[^"]|""){0,1000}"(?!"|[ ]{0,80}(?:[,;|\t\r\n]|$))/y;
const QUOTE = /"/g;

/** A spreadsheet runs a field that starts with one of these as a formula. After an apostrophe it is text: =1 gives '=1, and '=1 gives ''=1. */
function inert(text: string, { isFirst }: Slot): string {
  return isFirst && /^'*\s*[=+@-]/.test(text) ? `'${text}` : text;
}

const QUOTED: Quoting = {
  quote: '"',
  escapes: { pattern: '""', undo: () => '"' },
  escape: (text, slot) => oneLine(inert(text, slot)).replaceAll('"', '""'),
};

function unquoted(delimiter: string): Quoting {
  const escape: Quoting['escape'] = (text, slot) =>
    oneLine(inert(text, slot)).replaceAll('\t', '\\t').replaceAll(delimiter, numbered).replace(/^"/, numbered);
  // Many readers of TSV know no quotes.
  if (delimiter === '\t') return { isBare: true, escape };
  return {
    isBare: true,
    escape,
    requote: (_, slot) => ({ open: '"', close: '"', escape: (text) => QUOTED.escape(text, slot) }),
  };
}

const UNQUOTED = Object.fromEntries(DELIMITERS.map((delimiter) => [delimiter, unquoted(delimiter)]));

const rowsOf = (head: string): string[] => head.replace(/"[^"]*("|$)/g, 'q').split(/[\r\n]+/, 20);
const countIn = (row: string, delimiter: string): number => row.split(delimiter).length - 1;

/** The one that most rows have, since a title may stand above the header. */
function delimiterOf(head: string, usual: string): string {
  const rows = rowsOf(head.replaceAll(';base64,', ''));
  const scoreOf = (delimiter: string): number =>
    rows.filter((row) => row.includes(delimiter)).length + Number(delimiter === usual) / 2;
  return (
    /^sep=([,;|\t])/.exec(head)?.[1] ??
    DELIMITERS.reduce((best, other) => (scoreOf(other) > scoreOf(best) ? other : best), usual)
  );
}

function table(names: string[], usual: string): Grammar<CsvState> {
  return {
    names,
    start: (head) => ({ delimiter: delimiterOf(head, usual), column: 0 }),
    read,
  };
}

export const tsv = table(['tsv', 'tab'], '\t');

export const csv: Grammar<CsvState> = {
  ...table(['csv'], ','),
  /** A header of short names, and rows with as many fields. */
  recognizes(head) {
    const delimiter = delimiterOf(head, ',');
    const names = head.split(/[\r\n]/, 1)[0].split(delimiter);
    if (names.length < 2 || !names.every((name) => /^("?)[A-Za-z_][\w.-]{0,30}(?: [\w.-]{1,20}){0,2}\1$/.test(name)))
      return false;
    const rows = rowsOf(head.replaceAll(';base64,', '')).slice(1);
    return (
      rows[0] !== undefined &&
      rows[0] !== '' &&
      rows.slice(0, -1).every((row) => countIn(row, delimiter) === names.length - 1)
    );
  },
};

function* read(lexer: Lexer, state: CsvState): Scan<void> {
  const { delimiter } = state;
  const [fieldEnd, bare] = [FIELD_END[delimiter], UNQUOTED[delimiter]];
  while (lexer.isReady) {
    const { column } = state;
    if (column === 0 && !startRow(lexer, state)) continue;
    const { position: from, character } = lexer;
    const isQuoted =
      (character === '"' || character === ' ') && lexer.lengthOf(STRAY_QUOTE) < 0 && lexer.skip(/ {0,8}"/y);
    const value = lexer.open(from, isQuoted ? QUOTED : bare, { key: state.header?.[column], record: state.record });
    if (isQuoted) {
      do if (!lexer.find(QUOTE)) yield* lexer.seek(QUOTE);
      while (lexer.skip(/""/y));
      if (lexer.character !== '"') value.isUnclosed = true;
      lexer.close(value, value.isUnclosed ? 0 : 1);
    }
    const mayBeWrapped = !isQuoted && column > 0;
    do if (!lexer.find(fieldEnd)) yield* lexer.seek(fieldEnd);
    while (mayBeWrapped && takesPastedLine(lexer, value));
    if (!isQuoted) lexer.close(value);
    noteField(lexer, value);

    if (column < MOST_COLUMNS) state.names?.push(nameIn(lexer, value));
    state.column++;
    if (lexer.character === delimiter) lexer.position++;
    else endRow(state, lexer.position);
  }
}

/** False where it has only passed line ends. */
function startRow(lexer: Lexer, state: CsvState): boolean {
  if (lexer.skip(/[\r\n]{1,1000}|\ufeff\uffff*/y)) return false;
  enter(state, lexer.position);
  if (!state.hasRows) state.names = [];
  return true;
}

function nameIn(lexer: Lexer, { start, end, quoting }: Value): string {
  return end - start > LONGEST_NAME ? '' : unescapedText(lexer.slice(start, end), quoting);
}

function endRow(state: CsvState, at: number): void {
  if (state.names) weighHeader(state, at);
  state.column = 0;
  leave(state, at);
}

/** The header is the first row that has as many names as any: the lines above it are a title. */
function weighHeader(state: CsvState, at: number): void {
  const count = (names: string[] = []): number => names.filter(Boolean).length;
  const { names, header } = state;
  if (count(names) > count(header) && count(header) < 2) state.header = names;
  else if (count(header) > 1 || at > 4096) state.hasRows = true;
  state.names = undefined;
}
