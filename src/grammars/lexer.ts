// Runs a grammar over text that comes in chunks, and lists the values that it gives.
import type { Quoting, Value } from '../text/value';
import { LOOK_AHEAD, Window, type Scan } from '../text/window';
import type { Grammar, State } from './grammar';

/** A place between two values, from which a lexer can start again. */
export interface Mark {
  from: number;
  grammar: Grammar;
  /** As JSON, so that two can be compared. */
  state: string;
  /** As the window's, for the text since the last mark. */
  reach: number;
}

export interface LexerOptions {
  /** The offset of the first chunk. */
  origin: number;
  /** Where to go on from, or how to choose the grammar by the text's start. */
  start: Mark | ((head: string) => Grammar);
  /** Set to get marks: a few to each page of text, and one at the first place from this offset on. */
  marksUntil?: number;
  markDistance?: number;
}

export const HEAD_LENGTH = LOOK_AHEAD;
/** No look ahead is longer, so that it gives the same wherever a chunk ends. */
export const LONGEST_TOKEN = 1024;
const MARK_DISTANCE = 256;

const SPACES = /[ \t\xa0\ufeff\uffff]*/y;
const LINE_BREAK = /[\r\n]/g;

/** What a state says of earlier text holds wherever that text has moved. */
const withoutOffsets = (key: string, value: unknown): unknown =>
  key.endsWith('At') && value !== undefined ? -1 : value;

/** The values of a text that is at hand. `origin` is its offset. */
export function valuesIn(text: string, grammar: Grammar, origin = 0): Value[] {
  const lexer = new Lexer({ origin, start: () => grammar });
  lexer.write(text);
  lexer.write();
  return lexer.given.filter((value) => 'to' in value);
}

export class Lexer extends Window {
  /** Known once the text's start has come. */
  grammar: Grammar | undefined;
  /** In order. The reader takes them off. */
  readonly given: (Value | Mark)[] = [];
  /** Whether the text has ended inside a value or a container. */
  endsOpen = false;
  private lastValue: Value | undefined;
  private nextMark = Infinity;
  private readonly matches = new Map<RegExp, { at: number; end: number }>();
  private within: Quoting | undefined;
  private readonly steps: Scan<void>;

  constructor(private readonly options: LexerOptions) {
    super(options.origin, typeof options.start === 'function' ? options.origin : options.start.from, LOOK_AHEAD);
    this.steps = this.run();
  }

  /** With no chunk, ends the text. Every value that starts before the new `position` has then been given. */
  write(chunk?: string): void {
    if (chunk === undefined) this.ended = true;
    else this.push(chunk);
    this.steps.next();
  }

  /** A grammar may read a token that starts before this offset. */
  get readyEnd(): number {
    return Math.min(this.nextMark, this.seesEnd ? this.end : this.end - LOOK_AHEAD);
  }

  get isReady(): boolean {
    return this.position < this.readyEnd;
  }

  /** The character at the position, or none at the end. */
  get character(): string {
    return this.text.charAt(this.position - this.base);
  }

  /** As `match`, for a pattern that could run on without end. */
  token(pattern: RegExp, at = this.position): RegExpExecArray | null {
    const match = this.match(pattern, at);
    return match && match[0].length <= LONGEST_TOKEN ? match : null;
  }

  /** As `take`, where the text is not wanted. */
  skip(pattern: RegExp): boolean {
    const length = this.lengthOf(pattern);
    if (length > 0) this.position += length;
    return length >= 0;
  }

  /** Between values: moves towards the next character that a global pattern matches, and says whether it got there. */
  skipTo(pattern: RegExp): boolean {
    return this.moveTo(pattern, this.nextMark) && this.position < this.end;
  }

  /** Inside a value: the same, or to the text's end. Use it as `while (!lexer.find(…)) yield* lexer.need()`. */
  find(pattern: RegExp): boolean {
    return this.moveTo(pattern, Infinity);
  }

  /** Moves to the first such character, however far it is. */
  *seek(pattern: RegExp): Scan<void> {
    while (!this.find(pattern)) yield* this.need(LOOK_AHEAD + 1);
  }

  skipLine(): Scan<void> {
    return this.seek(LINE_BREAK);
  }

  /** Returns how many it passed. */
  skipSpaces(): number {
    const count = Math.min(LONGEST_TOKEN, this.lengthOf(SPACES));
    this.position += count;
    return count;
  }

  /** Gives a value that starts at the position. Nothing may have waited for text since `from`. */
  open(from: number, quoting: Quoting, { key, record }: State): Value {
    const value = {
      from,
      start: this.position,
      end: Infinity,
      to: Infinity,
      quoting,
      key,
      record,
      within: this.within,
      // One shape for all values keeps the code that reads them quick.
      tag: undefined,
      header: undefined,
      indent: undefined,
    };
    this.given.push((this.lastValue = value));
    return value;
  }

  /** Ends a value at the position, and moves past its closing quote. */
  close(value: Value, closerLength = 0): void {
    value.end = this.position;
    value.to = this.position += closerLength;
  }

  /** Has another grammar read on, but no further than the next match of a global pattern. Says whether it got there. */
  *embed(grammar: Grammar, state: State, end: RegExp, within: Quoting): Scan<boolean> {
    const nextEnd = (): number => this.nextMatch(end);
    this.within = within;
    this.confine({
      start: 0,
      get end() {
        return nextEnd();
      },
    });
    yield* grammar.read(this, state);
    const isThere = this.position >= this.end && this.seesEnd;
    this.within = undefined;
    this.confine();
    return isThere;
  }

  /** The pattern matches one character, so that `test` tells its place. */
  private moveTo(pattern: RegExp, stop: number): boolean {
    const { end } = this;
    const limit = Math.min(stop, this.seesEnd ? end : end - LOOK_AHEAD);
    pattern.lastIndex = this.position - this.base;
    const next =
      stop < Infinity ? this.nextMatch(pattern) : pattern.test(this.text) ? this.base + pattern.lastIndex - 1 : end;
    const found = Math.min(next, end);
    const isThere = found <= limit;
    this.position = isThere ? found : Math.max(this.position, limit);
    return isThere;
  }

  /** It is remembered, since marks cut one long search into many short steps. */
  private nextMatch(pattern: RegExp): number {
    const { unfenced, origin, position } = this;
    const known = this.matches.get(pattern);
    if (known && known.at >= position && known.end === origin + unfenced.length) return known.at;
    pattern.lastIndex = position - origin;
    const at = pattern.test(unfenced) ? origin + pattern.lastIndex - 1 : Infinity;
    this.matches.set(pattern, { at, end: origin + unfenced.length });
    return at;
  }

  private *run(): Scan<void> {
    const { start, marksUntil } = this.options;
    yield* this.need(HEAD_LENGTH);
    const head = typeof start === 'function' ? this.ahead(HEAD_LENGTH).replace(/^\ufeff\uffff*/, '') : '';
    const grammar = (this.grammar = typeof start === 'function' ? start(head) : start.grammar);
    const state = typeof start === 'function' ? (grammar.start?.(head) ?? {}) : (JSON.parse(start.state) as State);
    for (;;) {
      if (marksUntil !== undefined && (this.nextMark === Infinity || this.position >= this.nextMark))
        this.mark(grammar, state, marksUntil);
      yield* this.need(LOOK_AHEAD + 1);
      if (this.position >= this.end) break;
      yield* grammar.read(this, state);
    }
    this.endsOpen = (this.lastValue?.end ?? -1) >= this.position || grammar.isOpen?.(state) === true;
    // What is still open ends with the text.
    for (let { record } = state; record; record = record.parent) record.closedAt = this.position;
  }

  private mark(grammar: Grammar, state: State, until: number): void {
    const { position: from, reach } = this;
    if (this.nextMark !== Infinity)
      this.given.push({ from, grammar, state: JSON.stringify(state, withoutOffsets), reach });
    this.nextMark = Math.min(from + (this.options.markDistance ?? MARK_DISTANCE), from < until ? until : Infinity);
    this.reach = 0;
  }
}
