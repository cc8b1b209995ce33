// Reads a Base64 body to its end, by the rules of its enclosure.
import { CONTEXT_LENGTH } from '.';
import { nameCharacter } from '../codec/errors';
import type { Note } from '../codec/notes';
import { isJoinedList, jointAt } from '../grammars/joints';
import { LOOK_AHEAD, type Scan, type Window } from '../text/window';
import { damageAt, markedLinesFlaw, paddingDotsAt, softBreakFlaw } from './damage';
import type { Enclosure, Flaw, Gap, Progress } from './enclosure';
import { escapeAt, SHORTENED, SHORTENING, unescaped, type Escaping } from './escapes';
import { gapAt, LONGEST_GAP, mayBeData, tokenAt } from './gaps';
import { isJoinedAt } from './joints';
import { goesOnAfterBreak, goesOnAfterPadding, WIDEST_COMPARED } from './lines';
import { goesOnAfterSpace } from './spaces';

/** Enough characters for the bytes that tell the type, escapes included. */
export const SAMPLE_LENGTH = 12 * 1024;
const HEAD_LENGTH = 2048;
const MOST_DAMAGE = 16;

const STANDARD_DIGITS = /[A-Za-z\d+/]*/y;
const SEGMENT_DIGITS = /[\w+-]*/y;
const SHORTENED_AFTER = new RegExp(String.raw`^["']? ?(?:${SHORTENING.source})`, 'i');

export interface Body {
  start: number;
  end: number;
  /** The text before it. */
  before: string;
  /** Its first characters, as they stand. */
  sample: string;
  digits: number;
  padding: number;
  damage: number;
  lines: number;
  spaces: number;
  isRagged: boolean;
  /** Whether the enclosure's closer follows it. */
  closed: boolean;
  /** Set where nothing but the looks of its lines says that it ends where it does. */
  isGuessed?: boolean;
  joints?: number;
  escaping: Escaping;
  notes: Note[];
  flaw?: Flaw;
}

export interface BodyOptions {
  /** Where the payload starts, if a prefix stands before the body. */
  from?: number;
  uri?: boolean;
  /** Set where "-" starts the closer, and is no digit. */
  isStandard?: boolean;
}

/** Reads from the window's position, and leaves it at the closer, or else at the body's end. */
export function* readBody(window: Window, enclosure: Enclosure, options: BodyOptions = {}): Scan<Body> {
  const length = options.isStandard || enclosure.separator ? 0 : runToValueEnd(window);
  if (length > 0) return plainBody(window, length, options);
  const body = new BodyReader(window, enclosure, options);
  for (;;) {
    if (window.lacks()) yield* body.need(LOOK_AHEAD);
    if (body.takeRun()) continue;
    if (body.isInJoinedList === undefined && body.isAtComma()) {
      body.keepSample();
      body.isInJoinedList = yield* isJoinedList(window, body.before);
    }
    if (body.lineLength > HEAD_LENGTH && body.comparesWidths()) {
      body.keepSample();
      yield* window.needFar(Math.min(body.lineLength, WIDEST_COMPARED) + LOOK_AHEAD);
    }
    if (!body.takeOther()) return body.finish();
  }
}

/** The length of the digits and padding at the window's position, if the grammar's value ends with them. Otherwise 0. */
export function runToValueEnd(window: Window): number {
  const { value, position } = window;
  if (!value || value.end - position > LOOK_AHEAD / 2 || value.isUnclosed) return 0;
  const digits = window.digitsAt();
  const padding = value.end - position - digits;
  return digits > 0 && padding <= 2 && window.slice(position + digits, value.end) === '=='.slice(0, padding)
    ? digits + padding
    : 0;
}

/** Nothing is left to judge in such a run. */
function plainBody(window: Window, length: number, { uri }: BodyOptions): Body {
  const [start, digits, sample] = [window.position, window.digitsAt(), window.ahead(length)];
  const end = (window.position += length);
  const isShortened = digits === length && SHORTENED_AFTER.test(window.peek(end, end + 40));
  const flaw = isShortened ? { ...SHORTENED, at: length } : undefined;
  const escaping = uri ? { uri } : {};
  return {
    start,
    end,
    before: '',
    sample,
    digits,
    padding: length - digits,
    damage: 0,
    lines: 1,
    spaces: 0,
    isRagged: false,
    closed: true,
    escaping,
    notes: [],
    flaw,
  };
}

class BodyReader implements Body, Progress {
  readonly start: number;
  readonly before: string;
  readonly escaping: Escaping;
  readonly notes: Note[] = [];
  end: number;
  sample = '';
  digits = 0;
  padding = 0;
  damage = 0;
  closed = false;
  flaw: Flaw | undefined;
  lines = 1;
  lineLength = 0;
  width = 0;
  lineGap: Gap | undefined;
  spaces = 0;
  isRagged = false;
  isEven = false;
  joints = 0;
  isGuessed = false;
  isInJoinedList: boolean | undefined;
  private firstDamage = { at: 0, text: '' };
  private knownHead = '';
  /** Set where some of the usual digits are none here. */
  private readonly run: RegExp | undefined;

  constructor(
    readonly window: Window,
    readonly enclosure: Enclosure,
    { from, uri, isStandard }: BodyOptions,
  ) {
    this.start = this.end = window.position;
    this.before = window.behind(CONTEXT_LENGTH, from);
    this.escaping = uri ? { uri } : {};
    this.run = isStandard ? STANDARD_DIGITS : enclosure.separator?.source.includes('/') ? SEGMENT_DIGITS : undefined;
  }

  head(): string {
    if (this.knownHead) return this.knownHead;
    this.keepSample();
    const text = this.sample.slice(0, Math.min(HEAD_LENGTH, this.end - this.start));
    const head = unescaped(text, this.escaping).replace(/[ \t]*[\r\n]\s*/g, '');
    return text.length === HEAD_LENGTH ? (this.knownHead = head) : head;
  }

  keepSample(): void {
    const { window, start, sample } = this;
    this.sample += window.slice(start + sample.length, Math.min(window.position, start + SAMPLE_LENGTH));
  }

  *need(count: number): Scan<void> {
    this.keepSample();
    yield* this.window.need(count);
  }

  isAtComma(): boolean {
    const { window } = this;
    return (
      this.padding === 0 &&
      !this.enclosure.claims &&
      !isJoinedAt(window, window.position) &&
      '"\'`'.includes(window.ahead(1)) &&
      jointAt(window, window.position)?.by === 'comma'
    );
  }

  comparesWidths(): boolean {
    const { window, enclosure, padding } = this;
    if (enclosure.place === 'enclosed' || padding > 0) return false;
    const gap = gapAt(this, window.position);
    return gap.breaks > 0 && window.lengthOf(/\S{16}/y, window.position + gap.length) > 0;
  }

  takeRun(): boolean {
    const length = this.runAt(this.window.position);
    return length > 0 && this.takeDigits(length, length);
  }

  /** Takes one gap, escape or foreign character. False at the body's end. */
  takeOther(): boolean {
    const { window, enclosure } = this;
    if (window.position >= window.end) {
      this.closesAt(window.position);
      return false;
    }
    if (enclosure.separator && window.lengthOf(enclosure.separator) > 0 && window.lengthOf(SHORTENING) < 0)
      return false;
    const gap = gapAt(this, window.position);
    if (gap.length > 0) return this.crossGap(gap);
    if (this.closesAt(window.position)) return false;
    const at = window.position - window.base;
    const escape = escapeAt(window.text, at, { uri: this.escaping.uri });
    if ((escape?.value ?? window.text[at]) === '=') return this.takePadding(1, escape?.length ?? 1);
    if (escape) return this.takeDigits(1, escape.length);
    const dots = window.text[at] === '.' ? paddingDotsAt(this) : 0;
    if (dots > 0) {
      this.escaping.dots = true;
      return this.takePadding(dots, dots);
    }
    const damage = damageAt(this);
    return damage > 0 && this.takeDamage(damage);
  }

  finish(): Body {
    const { window, start, end, digits, padding, damage } = this;
    this.keepSample();
    this.sample = this.sample.slice(0, end - start);
    if (!this.closed) window.position = Math.max(end, window.base);
    if (
      digits > 0 &&
      padding + damage === 0 &&
      SHORTENED_AFTER.test(window.peek(window.position, window.position + 40))
    )
      this.flaw ??= { ...SHORTENED, at: end - start };
    if (this.lines > 1) this.flaw ??= markedLinesFlaw(this.sample);
    const isInDoubt = this.notes.some(({ code }) => code === 'uncertain-end');
    const fillsText = (): boolean =>
      window.seesEnd &&
      window.lengthOf(/\s{0,80}$/y) >= 0 &&
      this.before.length < 80 &&
      !/[^\s\uffff]/.test(this.before);
    this.isGuessed = isInDoubt || (this.isGuessed && (this.escaping.joined === true || !(this.closed || fillsText())));
    return this;
  }

  private runAt(at: number): number {
    return this.run ? this.window.lengthOf(this.run, at) : this.window.digitsAt(at);
  }

  private advance(length: number): true {
    this.end = this.window.position += length;
    return true;
  }

  private takeDigits(count: number, length: number): true {
    this.digits += count;
    this.padding = 0;
    this.lineLength += count;
    return this.advance(length);
  }

  private takePadding(count: number, length: number): true {
    this.padding += count;
    this.advance(length);
    if (this.padding === 1 && length === 1 && this.lines === 1) this.flaw ??= softBreakFlaw(this);
    return true;
  }

  /** A body with an end of its own may hold any amount. Any other is given up, and must then not be read under any policy. */
  private takeDamage(length: number): boolean {
    const { window } = this;
    this.lineLength += length;
    if (this.damage++ === 0) this.firstDamage = { at: window.position - this.start, text: window.ahead(16) };
    if (this.damage <= MOST_DAMAGE || this.enclosure.holds) return this.advance(length);
    const { at, text } = this.firstDamage;
    const message = `${nameCharacter(text, 0)} is not a Base64 character, and so many more follow that the value's end is unknown.`;
    this.flaw ??=
      text.search(SHORTENING) === 0
        ? { ...SHORTENED, at }
        : { code: 'invalid-character', message, advice: 'isolate', at, endUnknown: true };
    return false;
  }

  private closesAt(offset: number): boolean {
    const { window, enclosure } = this;
    // The last of several joined literals ends with its value.
    const isValueEnd = enclosure.quote !== undefined && offset === window.value?.end;
    return (this.closed =
      isValueEnd || (enclosure.closer !== undefined && window.lengthOf(enclosure.closer, offset) >= 0));
  }

  private goesOn(gap: Gap): boolean {
    const { window, enclosure } = this;
    if (enclosure.claims) return enclosure.claims(this, gap);
    if (gap.breaks + gap.spaces === 0) return true;
    if (this.padding > 0) return this.flaw !== undefined && gap.breaks === 1 ? true : goesOnAfterPadding(this, gap);
    const next = window.position + gap.length;
    if (gap.joins === 'surely') return tokenAt(this, next).text !== '';
    if (this.digits > 0) return gap.breaks > 0 ? goesOnAfterBreak(this, gap) : goesOnAfterSpace(this, gap);
    const first = tokenAt(this, next);
    const isUnder = enclosure.indent !== undefined && gap.spaces >= enclosure.indent && gap.breaks > 0;
    return (
      enclosure.place === 'enclosed' || (mayBeData(first) && (first.text.length >= 16 || (isUnder && first.isAlone)))
    );
  }

  private crossGap(gap: Gap): boolean {
    const { window } = this;
    const from = window.position;
    const next = from + gap.length;
    const closes = this.closesAt(next);
    const isLonger = gap.length >= LONGEST_GAP && this.enclosure.place === 'enclosed';
    if (!closes && !isLonger && (next >= window.end || !this.goesOn(gap))) return false;
    window.position = next;
    if (closes || isLonger) return !closes;
    if (gap.isJoint) this.escaping.joined = true;
    if (this.digits === 0) return true;
    const joints = Number(gap.isJoint === true && isJoinedAt(window, next));
    this.joints += joints;
    const isUnder = gap.spaces > (this.enclosure.indent ?? Infinity);
    this.isGuessed ||= !this.enclosure.claims && (gap.joins ? gap.joins === 'perhaps' : gap.breaks > 0 && !isUnder);
    if (gap.breaks === 0) {
      this.lineLength += gap.spaces;
      this.spaces += gap.spaces;
    } else this.startLine(gap, window.slice(from, next), joints);
    return true;
  }

  private startLine(gap: Gap, separator: string, joints: number): void {
    const repeats = this.lineLength === this.width;
    this.isRagged ||= this.lines > 2 && !repeats && this.padding === 0;
    this.isEven ||= repeats;
    this.width = this.lineLength;
    this.lineLength = 0;
    this.lineGap = gap;
    this.lines++;
    const { lines } = this;
    if (repeats && this.padding === 0 && this.width > 0) this.takeEvenLines(separator);
    this.joints += joints * (this.lines - lines);
  }

  /** Most of a wrapped body is lines like the last two, which need no judging. It leaves the last of them to be judged. */
  private takeEvenLines(separator: string): void {
    const { window, width, enclosure } = this;
    const { text, base } = window;
    const stride = width + separator.length;
    const isFull = (start: number): boolean =>
      this.runAt(base + start) === width && text.startsWith(separator, start + width);
    // The word that closes a here-document may be as long as its lines.
    const closer = enclosure.holdsLines ? enclosure.closer : undefined;
    let at = window.position - base;
    if (!isFull(at)) return;
    for (; at + stride + LOOK_AHEAD < text.length && isFull(at + stride); at += stride) {
      if (closer && window.lengthOf(closer, base + at + stride) >= 0) break;
      this.digits += width;
      this.lines++;
    }
    window.position = base + at;
  }
}
