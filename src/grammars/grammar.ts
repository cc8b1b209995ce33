// What a grammar is. docs/adding-a-format.md shows how to write one.
import type { Container, Quoting } from '../text/value';
import type { Scan } from '../text/window';
import type { Lexer } from './lexer';

/** All that a lexer has to know to go on from a place. It is plain data, and holds an offset only in a field named `…At`. */
export interface State {
  /** The innermost open container. */
  record?: Container;
  /** How many more are open, beyond the deepest that is followed. */
  surplus?: number;
  /** The last key that was read. */
  key?: string;
}

export interface Grammar<Own extends State = State> {
  /** The first is its own name. The rest are the endings of file names and the editor's languages that mean it. */
  names: string[];
  /** Whether a text that has no telling name starts as such a document does. */
  recognizes?(head: string): boolean;
  /** `head` is the document's start. */
  start?(head: string): Own;
  /** Reads on for as long as the lexer `isReady`, and stops only between values. It never fails. */
  read(lexer: Lexer, state: Own): Scan<void>;
  /** Whether further lines could still say something of the values so far. A pipe's output waits for them. */
  isOpen?(state: Own): boolean;
  /** How text is written outside the values, as in a comment. */
  between?: Quoting;
}
