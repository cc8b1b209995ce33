// Keeps a lexer ahead of the finder's window: text reaches the window only once the lexer has passed it.
import type { Grammar } from '../grammars/grammar';
import { Lexer, type LexerOptions, type Mark } from '../grammars/lexer';
import type { Value } from '../text/value';
import type { Fence, Window } from '../text/window';

export class ValueQueue implements Fence {
  private readonly lexer: Lexer;
  /** What the lexer has and the window has not, and where that starts. */
  private readonly held: string[] = [];
  private released: number;
  /** How many of the lexer's values and marks have been taken, and the last such value. */
  private taken = 0;
  private last: Pick<Value, 'to'>;

  /** `gapStart` is where the last value before the scan's start ends. */
  constructor(
    private readonly window: Window,
    gapStart: number,
    options: LexerOptions,
  ) {
    this.lexer = new Lexer(options);
    this.released = options.origin;
    this.last = { to: gapStart };
  }

  get grammar(): Grammar | undefined {
    return this.lexer.grammar;
  }

  get endsOpen(): boolean {
    return this.lexer.endsOpen;
  }

  /** As a fence, it is the text from the last value that was taken to the next. */
  get start(): number {
    return this.last.to;
  }

  get end(): number {
    const { given } = this.lexer;
    for (let at = this.taken; at < given.length; at++) if ('to' in given[at]) return given[at].from;
    return Infinity;
  }

  /** With no chunk, ends the text. */
  write(chunk?: string): void {
    const { lexer, held, window } = this;
    lexer.given.splice(0, this.taken);
    this.taken = 0;
    lexer.write(chunk);
    if (chunk) held.push(chunk);
    let count = 0;
    for (; count < held.length && this.released < lexer.position; count++) {
      const text = held[count].slice(0, lexer.position - this.released);
      window.push(text);
      this.released += text.length;
      if (text.length === held[count].length) continue;
      held[count] = held[count].slice(text.length);
      break;
    }
    if (count > 0) held.splice(0, count);
    window.ended = chunk === undefined;
  }

  /** The next value or mark, if it starts at or before the offset. */
  takeUpTo(offset: number): Value | Mark | undefined {
    const next = this.lexer.given[this.taken] as Value | Mark | undefined;
    if (!next || next.from > offset) return undefined;
    this.taken++;
    if ('to' in next) this.last = next;
    return next;
  }
}
