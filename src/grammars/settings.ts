// Files of `key=value` lines: .env, INI, Java's properties and make.
import { isKeyLine, isKeyName } from '../text/evidence';
import { withoutFillers } from '../text/source';
import type { Quoting, Value } from '../text/value';
import { LINE_END, type Scan } from '../text/window';
import { backslashEscapes, escaped, numbered, oneLine } from './backslashes';
import type { Grammar, State } from './grammar';
import type { Lexer } from './lexer';
import { enter, leave, noteField } from './records';
import { takesPastedLine } from './recovery';

interface Dialect {
  names: string[];
  /** From the key's start to the value's. It captures the key. */
  entry: RegExp;
  /** How a value without quotes is written. */
  bare: Quoting;
  /** Matches the opening quote of a value that has quotes. */
  quote?: RegExp;
  /** Where a value without quotes stops. */
  end: RegExp;
}

const SECTION = /\[([^\]\r\n]{1,200})\]/y;
/** A line that goes on with the value above it. */
const INDENTED_LINE = new RegExp(String.raw`${LINE_END}([ \t]{1,200})(?![\s#;])([^\r\n]{0,200})`, 'y');
/** An entry with a value, or a name that no encoder writes. `QUI=` may be either, and then goes on with the value. */
const INDENTED_ENTRY = /^(?:[\w.-]{1,40} ?= ?[^\s=]|[A-Z\d]+(?:_[A-Z\d]+)+=)/;
const CONTINUED = new RegExp(String.raw`(?<=(?:^|[^\\])(?:\\\\){0,20}\\)${LINE_END}`, 'y');
/** After digits and a space, a backslash may lead to the next word of a list as well. */
const NEXT_WORD = /(?<=[\w+/]{16} {1,80}\\)/y;
/** A value in quotes is all that its line holds. Otherwise the quotes are text: `name = "a" and "b"`. */
const OPENING_QUOTE = /"""|(["'`])(?!(?:(?!\1)[^\\\r\n]|\\.){0,1000}\1[ \t]{0,80}[^\s#;])/y;
const IN_QUOTES: Record<string, RegExp> = { '"': /["\\\r\n]/g, "'": /['\r\n]/g, '`': /[`\r\n]/g };
const NEXT_ENTRY = new RegExp(String.raw`${LINE_END}((?:export )?[\w.-]{1,80} ?=[^\r\n]{0,2})`, 'y');

const QUOTINGS: Record<string, Quoting> = {
  '"': { quote: '"', escapes: backslashEscapes(), escape: escaped },
  "'": { quote: "'", escape: (text) => oneLine(text).replaceAll("'", numbered) },
  '`': { quote: '`', escape: (text) => oneLine(text).replaceAll('`', numbered) },
};

/** A backslash at the end would continue the line, and " #" would start a comment. */
const BARE: Quoting = {
  isBare: true,
  escape: (text) => oneLine(text.replaceAll('\\', '\\\\')).replace(/(?<=^|\s)[#;]|^["'`]/g, numbered),
};
const BARE_IN_ENV: Quoting = {
  isBare: true,
  escape: (text, slot) => BARE.escape(text, slot).replaceAll('#', numbered),
  requote: (text) =>
    text !== undefined && /^[\w./:@%+,=-]*$/.test(text) ? undefined : { open: '"', close: '"', escape: escaped },
};

const LINE_OR_COMMENT = /[\r\n]|[ \t](?=#)/g;
const LINE = /[\r\n]/g;

const ENV: Dialect = {
  names: ['env', 'dotenv', 'envrc'],
  // export API_KEY=
  entry: /(?:export +)?([\w.-]{1,200})[ \t]{0,80}(?:=|:(?= ))(?:[ \t]{1,80}(?![ \t#]))?/y,
  bare: BARE_IN_ENV,
  quote: OPENING_QUOTE,
  end: LINE_OR_COMMENT,
};
const INI: Dialect = {
  names: ['ini', 'cfg', 'gitconfig', 'npmrc', 'editorconfig', 'desktop', 'service'],
  // signing key =     signing key:     //host/:_auth=
  entry: /(\/\/[^\s=]{1,200}(?==)|[^\s=:#;["'][^=:"'\r\n]{0,200}?)[ \t]{0,80}(?:=|(?<!data):)[ \t]{0,80}/y,
  bare: BARE,
  quote:
    /"""(?=\s{0,80}(?:-----|[\w+/]{16})|[^]{0,2000}""")|(["'])(?=(?:(?!\1)[^\\\r\n]|\\.){0,1000}\1[ \t]{0,80}(?:[#;\r\n]|$)|[^"'\r\n]{1001}|[\w+/]{16,}[\r\n]|-----)/y,
  end: /[\r\n]|[ \t](?=[#;] )/g,
};
const PROPERTIES: Dialect = {
  names: ['properties', 'java-properties', 'spring-boot-properties'],
  // app.logo=     app.logo:     app.logo
  entry: /((?:[^\s=:#!\\]|\\.){1,200})(?:[ \t]{0,80}[=:]|[ \t])[ \t]{0,80}/y,
  bare: BARE,
  end: LINE,
};
const MAKE: Dialect = {
  names: ['make', 'makefile', 'mk'],
  // LOGO :=
  entry: /(?:(?:export|override) +)?([\w.-]{1,200})[ \t]{0,80}(?:::?|[?+])?=[ \t]{0,80}/y,
  bare: BARE,
  end: LINE_OR_COMMENT,
};

function settings(dialect: Dialect): Grammar {
  return {
    names: dialect.names,
    *read(lexer, state) {
      while (lexer.isReady) if (!lexer.skip(/[\r\n]{1,1000}/y)) yield* readLine(lexer, state, dialect);
    },
  };
}

/** KEY=value, with no second `key=` after it as a log has, and no call or sum as code has. */
const ENTRY_LINE =
  /^\s*(?:export )?[A-Za-z_][\w.-]* ?= ?(?:"[^"]*"?|'[^']*'?|[^\s"'([{]\S*(?: [^\s="']+)*)?(?: +#.*)?\s*$/;

/** Lines of a wrapped JWT whose parts are padded: `eyJhbGciOiJIUzI1NiJ9.eyJhIjoxfQ==.c2ln`, `iJ1In0=.54HNlF3xflStTHQJKQ`. */
const TOKEN_LINE = /^\s*(?:eyJ|[\w-]+={1,2}\.(?:eyJ|(?=[\w-]*[A-Z])(?=[\w-]*[a-z])[\w-]{16}))/;

function startsWithEntries(head: string): boolean {
  const lines = head.split(/[\r\n]+/, 12).filter((line) => !/^\s*(?:[#;]|$)/.test(line));
  const entries = lines
    .slice(0, 3)
    .filter((line) => ENTRY_LINE.test(line) && !TOKEN_LINE.test(line) && isKeyLine(line.trim().replace('export ', '')));
  return entries.length >= 2 && entries[0] === lines[0] && entries[1] === lines[1];
}

export const env: Grammar = { ...settings(ENV), recognizes: startsWithEntries };
export const ini: Grammar = {
  ...settings(INI),
  recognizes: (head) =>
    /^(?:\s*[#;].*[\r\n])*\s*\[[A-Za-z][\w ."-]*\]\s*[\r\n](?:\s*[#;].*[\r\n])*\s*[\w.-]+ *[=:](?! *""")/.test(head),
};
export const properties = settings(PROPERTIES);
export const make = settings(MAKE);

function* readLine(lexer: Lexer, state: State, dialect: Dialect): Scan<void> {
  const indent = lexer.skipSpaces();
  const from = lexer.position;
  const section = lexer.take(SECTION);
  if (section) {
    leave(state, from);
    state.key = withoutFillers(section[1]);
    enter(state, from);
  }
  const entry = section ? null : lexer.match(dialect.entry);
  if (entry && isEntry(lexer, entry)) {
    lexer.position += entry[0].length;
    const quote = (dialect.quote && lexer.take(dialect.quote)?.[0]) ?? '';
    const value = lexer.open(from, quote ? QUOTINGS[quote[0]] : dialect.bare, {
      key: withoutFillers(entry[1]),
      record: state.record,
    });
    yield* quote ? readQuoted(lexer, value, quote) : readBare(lexer, value, dialect.end, indent);
    noteField(lexer, value);
  }
  if (!lexer.find(LINE)) yield* lexer.skipLine();
}

/** The last line of a wrapped value ends in "=" too. */
function isEntry(lexer: Lexer, [{ length }, key]: RegExpExecArray): boolean {
  const start = lexer.ahead(length + Math.max(0, lexer.lengthOf(/[^\r\n]{0,2}/y, lexer.position + length)));
  if (!(key.includes(' ') ? key.split(' ').every(isKeyName) : isKeyName(key))) return false;
  return isKeyLine(start, true) || (isKeyLine(start) && !/[\w+/]{16}\s+$/.test(lexer.behind(20)));
}

function* readBare(lexer: Lexer, value: Value, end: RegExp, indent: number): Scan<void> {
  for (;;) {
    if (!lexer.find(end)) yield* lexer.seek(end);
    const below = lexer.match(INDENTED_LINE);
    const isUnder = below !== null && below[1].length > indent && !INDENTED_ENTRY.test(below[2]);
    if (lexer.lengthOf(NEXT_WORD) === 0) value.isGuessed = true;
    if (isUnder || lexer.lengthOf(CONTINUED) > 0) lexer.take(/[\r\n]{1,3}/y);
    else if (!takesPastedLine(lexer, value)) return lexer.close(value);
  }
}

/** It may have several lines. One that lacks its closing quote ends before the next entry. */
function* readQuoted(lexer: Lexer, value: Value, quote: string): Scan<void> {
  const isClosed = (): boolean => lexer.ahead(quote.length) === quote;
  for (;;) {
    yield* lexer.seek(IN_QUOTES[quote[0]]);
    const { character } = lexer;
    if (!character || isClosed() || (quote.length === 1 && lacksCloser(lexer, quote))) break;
    lexer.position = Math.min(lexer.end, lexer.position + (character === '\\' ? 2 : 1));
  }
  if (!isClosed()) value.isUnclosed = true;
  lexer.close(value, value.isUnclosed ? 0 : quote.length);
}

function lacksCloser(lexer: Lexer, quote: string): boolean {
  const next = lexer.match(NEXT_ENTRY)?.[1];
  if (next === undefined || !isKeyLine(next, true)) return false;
  const [, after] = lexer.ahead(2048).replaceAll(`\\${quote}`, '').split(quote, 2);
  return after === undefined || !/^[ \t]*(?:[#;\r\n]|$)/.test(after);
}
