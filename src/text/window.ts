import { DigitMap } from './digit-map';
import type { Value } from './value';

/** A step of the finder. It yields whenever it needs more text, so that it reads like code over a whole string. */
export type Scan<Result> = Generator<void, Result, void>;

/** Every step may look this far ahead without asking, and no further, so chunk boundaries change nothing. */
export const LOOK_AHEAD = 4096;
export const LOOK_BEHIND = 16 * 1024;

/** Some programs convert line ends twice, and write CR CR LF. */
export const LINE_END = String.raw`(?:\r{0,2}\n|\r(?!\r?\n))`;

/** With these the text stays under 128 KB even at two bytes a character. V8 is much slower with longer strings. */
const USUAL_REACH = 36 * 1024;
const PIECE_LENGTH = 4 * 1024;

/** A stretch of the text. Its end is infinite until it is known. */
export interface Fence {
  readonly start: number;
  readonly end: number;
}

/** The part of the text round the finder's position. All offsets that it takes and gives are in the whole text. */
export class Window {
  /** What can be seen, and its offset. Inside a fence, that is only the fenced text. */
  text = '';
  base: number;
  ended = false;
  /** The end of the last value that was read. No other starts before it. */
  floor = 0;
  /** Where the user points, and the same offset if they chose all the text that follows it. */
  pointed = -1;
  selection = -1;
  /** The furthest offset that was looked at, where that was more than `LOOK_AHEAD` away. */
  reach = 0;
  /** The value that is being searched, and its first character if the grammar suggests that it is Base64. */
  value: Value | undefined;
  suggested = -1;
  fence: Fence | undefined;
  protected unfenced = '';
  protected origin: number;
  /** The pieces that the text was joined from, and those that have yet to come in. */
  private readonly held: string[] = [];
  private readonly waiting: string[] = [];
  private waitingLength = 0;
  private readonly digits = new DigitMap();

  constructor(
    origin: number,
    public position: number,
    private readonly lookBehind = LOOK_BEHIND,
  ) {
    this.base = this.origin = origin;
  }

  get end(): number {
    return this.base + this.text.length;
  }

  /** Whether nothing more will come into sight. */
  get seesEnd(): boolean {
    return this.isAllIn || (this.fence !== undefined && this.fence.end <= this.end);
  }

  private get isAllIn(): boolean {
    return this.ended && this.waitingLength === 0;
  }

  /** Hides all text outside the fence, so that no format can reach a neighbour. With no fence, shows it again. */
  confine(fence?: Fence): void {
    const { unfenced, origin } = this;
    this.fence = fence;
    this.base = fence ? Math.min(Math.max(origin, fence.start), origin + unfenced.length) : origin;
    this.text = fence ? unfenced.slice(this.base - origin, Math.max(0, fence.end - origin)) : unfenced;
  }

  /** As `slice`, but it sees through the fence. For names and evidence, and never for a payload's range. */
  peek(start: number, end: number): string {
    return this.unfenced.slice(Math.max(0, start - this.origin), Math.max(0, end - this.origin));
  }

  push(chunk: string): void {
    for (let at = 0; at < chunk.length; at += PIECE_LENGTH) this.waiting.push(chunk.slice(at, at + PIECE_LENGTH));
    this.waitingLength += chunk.length;
  }

  lacks(count = LOOK_AHEAD): boolean {
    return this.origin + this.unfenced.length - this.position < count && !this.isAllIn;
  }

  /** Takes in twice what is needed, so that a large need does not copy the window for every step. */
  *need(count = LOOK_AHEAD): Scan<void> {
    if (!this.lacks(count)) return;
    while (!this.ended && this.origin + this.unfenced.length + this.waitingLength - this.position < count * 2) yield;
    this.refill(this.position + Math.max(count * 2, USUAL_REACH));
  }

  /** As `need`, for a step that text so far ahead can decide. The editor's index has to know of it. */
  *needFar(count: number): Scan<void> {
    this.reach = Math.max(this.reach, this.position + count);
    yield* this.need(count);
  }

  /** Joins the pieces anew. Cutting the old text would keep it two bytes wide for good after one wide character. */
  private refill(reach: number): void {
    const { held, waiting } = this;
    let taken = 0;
    for (let end = this.origin + this.unfenced.length; taken < waiting.length && end < reach; taken++) {
      held.push(waiting[taken]);
      end += waiting[taken].length;
      this.waitingLength -= waiting[taken].length;
    }
    waiting.splice(0, taken);
    let dropped = 0;
    while (dropped < held.length && this.origin + held[dropped].length <= this.position - this.lookBehind) {
      this.origin += held[dropped++].length;
    }
    held.splice(0, dropped);
    this.unfenced = held.join('');
    this.confine(this.fence);
  }

  slice(start: number, end: number): string {
    return this.text.slice(Math.max(0, start - this.base), Math.max(0, end - this.base));
  }

  ahead(count: number): string {
    return this.slice(this.position, this.position + count);
  }

  behind(count: number, from = this.position): string {
    return this.slice(from - count, from);
  }

  /** The pattern must be sticky. */
  match(pattern: RegExp, at = this.position): RegExpExecArray | null {
    pattern.lastIndex = at - this.base;
    return pattern.exec(this.text);
  }

  /** The length of a sticky pattern's match, or -1. Cheaper than `match`. */
  lengthOf(pattern: RegExp, at = this.position): number {
    pattern.lastIndex = at - this.base;
    return pattern.test(this.text) ? pattern.lastIndex - (at - this.base) : -1;
  }

  /** How many digits of the standard and URL-safe alphabets stand in a row there. */
  digitsAt(at = this.position): number {
    return Math.max(0, Math.min(this.end, this.digits.endOfRun(this.unfenced, this.origin, at)) - at);
  }

  /** Moves past a sticky pattern's match. */
  take(pattern: RegExp): RegExpExecArray | null {
    const match = this.match(pattern);
    if (match) this.position += match[0].length;
    return match;
  }
}

/** Matches a sticky look-behind at the text's end. Unlike a pattern that ends in `$`, it takes linear time. */
export function matchEnd(lookBehind: RegExp, text: string): RegExpExecArray | null {
  lookBehind.lastIndex = text.length;
  return lookBehind.exec(text);
}
