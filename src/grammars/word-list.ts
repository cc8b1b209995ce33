// A list of words without quotes, in which each word is a value: KEYS=(a b)   %w[a b]   qw(a b)
import { LOOK_AHEAD, type Scan } from '../text/window';
import type { State } from './grammar';
import { LONGEST_LIST } from './joints';
import type { Lexer } from './lexer';
import { WORD } from './literals';

export interface WordListState extends State {
  /** Set inside such a list. */
  listCloser?: string;
}

export const IN_WORD_LIST = /\S/g;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };
const WORD_END = /[\s)\]}"']/g;
const DIGITS_AND_SPACE = /[\w+/=\s-]*/y;
/** ].join     join('', qw( */
const [JOINED_AFTER, JOINED_BEFORE] = [/.\.join(?:\((?:""|'')?\)|(?![\w(]))/y, /join[( ]+(?:""|''), ?qw ?.$/];
/** Ruby and Perl have no quotes in such a list, so a backslash serves all three languages. */
const ITEM = { ...WORD, requote: undefined };

/** The lexer stands after the bracket. A list that code joins is left as text, in which its lines are one block. */
export function* openWordList(lexer: Lexer, state: WordListState): Scan<void> {
  const before = lexer.behind(20);
  let length = 0;
  for (
    let known = -1;
    length > known && length < LONGEST_LIST;
    length += lexer.lengthOf(DIGITS_AND_SPACE, lexer.position + length)
  ) {
    known = length;
    if (length > LOOK_AHEAD / 2) yield* lexer.needFar(length + LOOK_AHEAD);
  }
  const isJoined =
    JOINED_BEFORE.test(before) || (length < LONGEST_LIST && lexer.lengthOf(JOINED_AFTER, lexer.position + length) > 0);
  if (!isJoined) state.listCloser = CLOSERS[before.slice(-1)];
}

/** Reads one word, or the bracket that ends the list. */
export function* readInWordList(lexer: Lexer, state: WordListState): Scan<void> {
  const { character, position } = lexer;
  if (character === state.listCloser) state.listCloser = undefined;
  if (!/[\w+/-]/.test(character)) return void lexer.position++;
  const value = lexer.open(position, ITEM, state);
  yield* lexer.seek(WORD_END);
  lexer.close(value);
}
