// Source code and stylesheets: one lexer, which takes a language's row from the table. The values are string literals.
import { lazily } from '../platform/libraries';
import { isRandomLike, isWordy } from '../text/evidence';
import type { Quoting } from '../text/value';
import { LOOK_AHEAD, type Scan } from '../text/window';
import type { Grammar } from './grammar';
import { addsToString, isJoinedList, jointAt, type Joint } from './joints';
import { LANGUAGES, type Language, type Literal } from './languages';
import type { Lexer } from './lexer';
import { ARGUMENT, IN_COMMENT, quotingOf } from './literals';
import { takesPastedLine } from './recovery';
import { IN_WORD_LIST, openWordList, readInWordList, type WordListState } from './word-list';

interface CodeState extends WordListState {
  /** For each open literal that has code inside it, as `${…}`: its place in the row, and the brackets open since. */
  inserts?: [literal: number, brackets: number][];
}

/** A literal, ready to be read. */
interface Kind extends Literal {
  quoting: Quoting;
  /** The characters at which it may end, or that need a closer look. */
  stops: RegExp;
}

interface Row extends Language {
  kinds: Kind[];
  tokens: RegExp;
  tokensInInsert: RegExp;
}

const DEEPEST_INSERT = 8;
/** So much code before a literal tells what its list or its variable is. */
const CONTEXT_LENGTH = 1024;
/** A joint matters only after digits, a line end, or the prefix of a data URI. */
const JOINABLE = /(?<=[\w+/=,-]|\\n|[\w-]{12}\.)["'`][\s+.&|<;,)\\_]/y;
/** Lists and calls are common, so only a literal that ends as a piece of a payload does is worth following. */
const LIKE_A_PIECE = /(?<=([\w+/]{12,32})(?:\\r)?(?:\\n)?|base64,|-----(?:\\n)?)/y;
/** MySQL escapes a quote with a backslash. In other SQL, a literal may end with one. */
const SQL_ESCAPE = /''|\\(?!'[\s,;)])[^]/y;
const WORD_END = /[\s;|&)<>](?<!\\\r?[\r\n])/g;
const BEFORE_LONG_WORD = String.raw`|[ \t](?=[\w+/]{20})`;

const anyOf = (characters: string): RegExp => new RegExp(`[${characters.replace(/[\\\]-]/g, '\\$&')}]`, 'g');

function rowOf(language: Language): Row {
  const kinds = language.literals.map((literal) => {
    const { close, escape, hasLines, insert = '' } = literal;
    const closers = typeof close === 'string' ? close[0] : '\r\n")]';
    const marks = (escape === '`' ? escape : escape ? '\\' : '') + insert.slice(0, 1) + (close === ')' ? '(' : '');
    return {
      ...literal,
      quoting: quotingOf(literal),
      stops: close ? anyOf(closers + marks + (hasLines ? '' : '\r\n')) : WORD_END,
    };
  });
  const tokensOf = (starts: string): RegExp =>
    new RegExp(anyOf(starts).source + (language.hasBareWords ? BEFORE_LONG_WORD : ''), 'g');
  return { ...language, kinds, tokens: tokensOf(language.starts), tokensInInsert: tokensOf(`${language.starts}{}()`) };
}

export const CODE: Grammar<CodeState>[] = LANGUAGES.map((language) => {
  const row = lazily<Row>(() => rowOf(language));
  return {
    names: language.names.split(' '),
    recognizes: language.names.startsWith('shell')
      ? (head) => /^#!\S*(?:\/|env )(?:ba|z|k|da)?sh\b/.test(head)
      : undefined,
    between: language.hasBareWords ? ARGUMENT : IN_COMMENT,
    read: (lexer, state) => read(lexer, state, row()),
  };
});

function* read(lexer: Lexer, state: CodeState, row: Row): Scan<void> {
  const { kinds, lineComment, blockComment, skipped, wordList } = row;
  const tokens = (): RegExp => (state.listCloser ? IN_WORD_LIST : state.inserts ? row.tokensInInsert : row.tokens);
  while (lexer.isReady && lexer.skipTo(tokens())) {
    const from = lexer.position;
    if (state.listCloser && !(row.hasBareWords && `"'#`.includes(lexer.character))) yield* readInWordList(lexer, state);
    else if (wordList && lexer.take(wordList)) yield* openWordList(lexer, state);
    else if (lineComment && lexer.lengthOf(lineComment) > 0) yield* lexer.skipLine();
    else if (blockComment && lexer.take(blockComment[0])) {
      yield* lexer.seek(blockComment[1]);
      lexer.position = Math.min(lexer.end, lexer.position + 1);
    } else if (!(skipped && lexer.take(skipped))) {
      const opened = kinds.find(({ open }) => lexer.lengthOf(open) > 0);
      const word = opened && lexer.take(opened.open)?.[1];
      const kind = opened ?? passBracket(lexer, state, kinds);
      if (kind && (!opened || isLiteral(lexer, kind))) yield* readLiteral(lexer, state, row, kind, from, word);
    }
  }
}

/** Gives the literal that goes on after the bracket that ends its code. */
function passBracket(lexer: Lexer, state: CodeState, kinds: Kind[]): Kind | undefined {
  const { character } = lexer;
  const insert = state.inserts?.at(-1);
  lexer.position++;
  if (!insert || !'{}()'.includes(character)) return undefined;
  insert[1] += '{('.includes(character) ? 1 : -1;
  if (insert[1] >= 0) return undefined;
  state.inserts?.pop();
  if (state.inserts?.length === 0) state.inserts = undefined;
  return kinds[insert[0]];
}

/** An apostrophe in the text of JSX, or a quote that was just typed, has no partner on its short line. */
function isLiteral(lexer: Lexer, { close, hasLines }: Kind): boolean {
  if (hasLines || !close) return true;
  return (
    lexer.lengthOf(
      close === '"'
        ? /[^"\r\n]{0,200}(?<![\\\r]|[\w+/]{16}|,)[\r\n]/y
        : /[^'\r\n]{0,200}(?<![\\\r]|[\w+/]{16}|,)[\r\n]/y,
    ) < 0
  );
}

function* readLiteral(lexer: Lexer, state: CodeState, row: Row, first: Kind, from: number, word = ''): Scan<void> {
  const value = lexer.open(from, first.quoting, state);
  if (first.holds) value.holds = first.holds;
  const before = lexer.behind(CONTEXT_LENGTH);
  const closer = typeof first.close === 'string' ? undefined : new RegExp(first.close(word), 'y');
  let [kind, brackets] = [first, 0];
  let last: Joint | undefined;
  for (;;) {
    while (!lexer.find(kind.stops)) yield* lexer.need(LOOK_AHEAD + 1);
    const { character } = lexer;
    const { close, escape, insert } = kind;
    if (!character || close === '') break;
    const length = closer ? lexer.lengthOf(closer) : lexer.ahead(close.length) === close ? close.length : -1;
    const passed = escape === 'doubled' ? lexer.lengthOf(close === '"' ? /""/y : SQL_ESCAPE) : 0;
    if (passed > 0) lexer.position += passed;
    else if (character === escape) lexer.take(/[^](?:\r\n|[^])?/y);
    else if (length > 0 && brackets === 0) {
      const joint = lexer.lengthOf(JOINABLE) > 0 ? yield* jointAfter(lexer, row, before, last) : undefined;
      if (!joint) return lexer.close(value, length);
      value.joinedAt ??= lexer.position;
      lexer.position += (last = joint).text.length;
      if (!joint.text.endsWith(character))
        kind = row.kinds.findLast((other) => other.close === joint.text.at(-1)) ?? kind;
    } else if (insert && lexer.ahead(2) === insert && (state.inserts?.length ?? 0) < DEEPEST_INSERT) {
      (state.inserts ??= []).push([row.kinds.indexOf(kind), 0]);
      return lexer.close(value, insert.length);
    } else if (kind.hasLines || !/[\r\n]/.test(character)) {
      if (close === ')') brackets += character === '(' ? 1 : -1;
      lexer.position++;
    } else if (!takesPastedLine(lexer, value)) break;
  }
  // A word without quotes may be wrapped too.
  while (kind.close === '' && takesPastedLine(lexer, value)) yield* lexer.seek(WORD_END);
  if (kind.close !== '') value.isUnclosed = true;
  lexer.close(value);
}

function endsAsPiece(lexer: Lexer): boolean {
  const digits = lexer.match(LIKE_A_PIECE);
  return digits !== null && (digits[1] === undefined || isRandomLike(digits[1]) || !isWordy(digits[1]));
}

/** The joint at a literal's closing quote, if the language makes one string of the two. `last` is the joint before. */
function* jointAfter(lexer: Lexer, row: Row, before: string, last: Joint | undefined): Scan<Joint | undefined> {
  const isPiece = last !== undefined || endsAsPiece(lexer);
  if (!isPiece && (lexer.behind(1) === '=' || lexer.lengthOf(/.[,;)]/y) > 0)) return undefined;
  const joint = jointAt(lexer, lexer.position);
  if (!joint || (!isPiece && !joint.text.endsWith(lexer.character))) return undefined;
  const { by, operator = '', text } = joint;
  if (by === 'operator') return row.sums?.includes(operator) ? joint : undefined;
  if (by === 'adjacency') return row.adjacency?.test(text.slice(1, -1).replace(/\w+$/, '')) ? joint : undefined;
  if (!row.hasCalls) return undefined;
  if (last?.by === by && last.target === joint.target) return joint;
  return (by === 'call' ? addsToString(before, joint) : yield* isJoinedList(lexer, before.slice(-300)))
    ? joint
    : undefined;
}
