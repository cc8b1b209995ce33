// Finds where a Base64 body ends. In doubt it takes too much: damage then gets an error, never a shorter payload.
import { nameCharacter } from '../../codec/errors';
import type { Flaw } from '../../formats/payload';
import { escapeAt, INVISIBLE, SHORTENED_FLAW, SHORTENING } from '../../syntax/escapes';
import { AMBIGUOUS_WORD_FLAW } from '../../syntax/lost-plus';
import { isWords, isWordy } from '../../text/evidence';
import { DIGITS, gapAhead, goesOn, mayBeLastGroup, WIDEST_WRAP, type BodyShape, type Gap, type Progress } from './gaps';
import { LOOK_AHEAD, type Candidate, type Scan, type Window } from './window';

/** Enough characters for the bytes that tell the type, escapes included. */
export const SAMPLE_LENGTH = 12 * 1024;

const MOST_DAMAGE = 16;

export interface Body {
  start: number;
  end: number;
  sample: string;
  digits: number;
  padding: number;
  damage: number;
  /** Whether the opening's closer follows it. */
  closed: boolean;
  /** Whether it has spaces inside a line. */
  spaced?: boolean;
  flaw?: Flaw;
}

type Span = Pick<Candidate, 'end' | 'bodyStart' | 'bodyEnd' | 'sample' | 'digits' | 'damaged' | 'flaw'>;

/** The fields that every candidate takes from its body. */
export function spanOf({ start, end, sample, digits, damage, flaw }: Body): Span {
  return { end, bodyStart: start, bodyEnd: end, sample, digits, damaged: damage > 0, ...(flaw && { flaw }) };
}

const STANDARD_DIGITS = /[A-Za-z\d+/]*/y;
/** What a comment or a quoted reply puts before every line. */
export const MARGIN_MARK = String.raw`(?:#{1,3}|//[/!]?|>(?: ?>){0,8}|\*|--|;{1,3})[ \t]{1,16}`;
const MARGIN = new RegExp(String.raw`${MARGIN_MARK}(?=([\w+/=-]{1,256})[ \t]{0,80}(?:[\r\n]|$))`, 'y');
const SHORTENED = new RegExp(String.raw`["']? ?(?:${SHORTENING.source})`, 'iy');
/** Between two lines of a body in a web page. */
const LINE_TAG = /<br ?\/?>\s{0,80}(?=[\w+/=-]{2,256}[\s<])/iy;
const TAGS_MESSAGE = 'The lines are broken by <br> tags. Take those off first.';
const MORE_DIGITS = new RegExp(String.raw`[\s\\.${INVISIBLE}]{1,80}([\w+/-]{16,256}|[\w+/-]{2,15}(?==))`, 'y');
const URL_TAIL = /\??#[a-z][\w-]{0,30}(?:=\d{1,4})?(?![\w+/=-])|\*\/(?!\S)|&(?:amp;)?[a-z_][\w.-]{0,30}=(?![=\s"'])/iy;
/** It ends no comment where it fills a line of a block that goes on. */
const FALSE_COMMENT_END = /\*\/\s{1,80}(?:[\w+/-]{16}|[\w+/-]{2,15}=)/y;
const NAMED_FRAGMENT = /\??#[a-z]{1,20}(?:-[a-z]{1,20}){0,3}(?:=\d{1,4})?(?=["')>]|\s{0,80}$)/y;
const STRUCTURE = /["'`()<>[\]{},;|“”‘’»]|\\["'\\]|&(?:quot|apos|lt|gt|#3[49]|#x27);/y;
/** A template's placeholder, the end of a literal or element, or the rule above a footer. */
const ROUND_MAIL = /["'`<[\](){}…]|\\["']|[$#]\{|\$[(\w]|%[sv(]|\.\.\.|[_*-]{3}/y;
const DIGITS_BEHIND_MARKS = /[^A-Za-z\d+/]{1,16}([A-Za-z\d+/]{2,256})(?:(={0,2})(?!\S)|)/y;

/** Reads from the window's position, and leaves it at the closer, or else at the body's end. */
export function* readBody(window: Window, shape: BodyShape): Scan<Body> {
  const scanner = new BodyScanner(window, shape);
  do {
    if (window.lacks()) {
      scanner.keepSample();
      yield* window.need();
    }
  } while (scanner.step());
  scanner.keepSample();
  const { start, end, sample, digits, padding, damage, closed, spaced } = scanner;
  const isShortened = digits > 0 && padding === 0 && damage === 0 && window.lengthOf(SHORTENED) > 0;
  const flaw = scanner.flaw ?? (isShortened ? { ...SHORTENED_FLAW, at: end - start } : undefined);
  return { start, end, sample: sample.slice(0, end - start), digits, padding, damage, closed, spaced, flaw };
}

class BodyScanner implements Body, Progress {
  readonly start: number;
  end: number;
  sample = '';
  digits = 0;
  padding = 0;
  damage = 0;
  closed = false;
  flaw: Flaw | undefined;
  lines = 1;
  lineDigits = 0;
  width = 0;
  lineGap: Gap | undefined;
  spaced = false;
  spaces = 0;
  private firstDamage = { at: 0, text: '' };
  private readonly digitRun: RegExp;

  constructor(
    readonly window: Window,
    readonly shape: BodyShape,
  ) {
    this.start = this.end = window.position;
    this.digitRun = shape.lines === 'free' ? STANDARD_DIGITS : DIGITS;
  }

  keepSample(): void {
    const { window, start } = this;
    this.sample += window.slice(start + this.sample.length, Math.min(window.position, start + SAMPLE_LENGTH));
  }

  /** Takes one run, escape or gap. False at the body's end. */
  step(): boolean {
    const { window, shape } = this;
    const run = window.lengthOf(this.digitRun);
    if (run > 0) return this.takeDigits(run, run);
    if (window.position >= window.end) return false;

    const gap = gapAhead(this);
    if (gap.length > 0) return this.crossGap(gap);
    const tag = this.padding === 0 && this.lineDigits <= WIDEST_WRAP ? window.lengthOf(LINE_TAG) : -1;
    if (tag > 0 && this.digits >= 32) {
      this.flaw ??= { code: 'invalid-character', message: TAGS_MESSAGE, at: window.position - this.start };
      this.lineDigits = 0;
      return this.advance(tag);
    }
    if (this.closesAt(window.position)) return false;
    const at = window.position - window.base;
    const escape = escapeAt(window.text, at, shape);
    if (escape?.kind === 'join') return false;
    if ((escape?.value ?? window.text[at]) === '=') {
      this.padding++;
      return this.advance(escape?.length ?? 1);
    }
    if (escape) return this.takeDigits(1, escape.length);
    const damage = this.damageLength();
    this.lineDigits += damage;
    return damage > 0 && this.takeDamage(damage);
  }

  /** A mail's body has an end of its own. Any other is given up, and must then not be read under any policy. */
  private takeDamage(length: number): boolean {
    const { window } = this;
    if (this.damage++ === 0) this.firstDamage = { at: window.position - this.start, text: window.ahead(16) };
    if (this.damage <= MOST_DAMAGE || isMail(this.shape)) return this.advance(length);
    const { at, text } = this.firstDamage;
    const message = `${nameCharacter(text, 0)} is not a Base64 character, and so many more follow that the value's end cannot be told. Select only the encoded text.`;
    this.flaw ??=
      text.search(SHORTENING) === 0
        ? { ...SHORTENED_FLAW, at }
        : { code: 'invalid-character', message, at, endUnknown: true };
    return false;
  }

  private takeDigits(count: number, length: number): boolean {
    this.digits += count;
    this.padding = 0;
    this.lineDigits += count;
    return this.advance(length);
  }

  private advance(length: number): boolean {
    this.end = this.window.position += length;
    return true;
  }

  private closesAt(offset: number): boolean {
    const { closer } = this.shape.opening;
    return (this.closed = closer !== undefined && this.window.lengthOf(closer, offset) >= 0);
  }

  private crossGap(gap: Gap): boolean {
    const { window } = this;
    const from = window.position;
    const margin = gap.breaks === 1 ? this.marginAt(from + gap.length) : 0;
    const next = from + gap.length + margin;
    if (this.closesAt(next)) {
      window.position = next;
      return false;
    }
    if (next >= window.end) return false;
    if (margin === 0 && !goesOn(this, gap)) {
      if (mayBeLastGroup(this, gap)) this.flaw ??= { ...AMBIGUOUS_WORD_FLAW, at: from - this.start };
      return false;
    }
    if (margin > 0) this.flaw ??= marginFlaw(from + gap.length - this.start);
    window.position = next;
    if (gap.breaks === 0 || this.digits === 0) {
      this.lineDigits += gap.spaces;
      if (this.digits > 0) this.spaces += gap.spaces;
      return true;
    }
    const repeats = this.lineDigits === this.width && this.padding === 0 && !gap.joined && margin === 0;
    this.width = Math.max(this.width, this.lineDigits);
    this.lineDigits = 0;
    this.lineGap = gap;
    this.lines++;
    if (repeats && this.width > 0) this.takeEvenLines(window.slice(from, next));
    return true;
  }

  /** Most of a wrapped body is lines like the last two, which need no judging. It leaves the last of them to `step`. */
  private takeEvenLines(separator: string): void {
    const { window, width, digitRun } = this;
    const { text, base } = window;
    const stride = width + separator.length;
    let at = window.position - base;
    const isFull = (start: number): boolean => {
      digitRun.lastIndex = start;
      return digitRun.test(text) && digitRun.lastIndex === start + width && text.startsWith(separator, start + width);
    };
    if (width > WIDEST_WRAP || !isFull(at)) return;
    for (; at + stride + LOOK_AHEAD < text.length && isFull(at + stride); at += stride) {
      this.digits += width;
      this.lines++;
    }
    window.position = base + at;
  }

  /** The length of the mark before a further line of a block that is commented out or quoted. */
  private marginAt(offset: number): number {
    const { window, lineDigits, shape } = this;
    const isFull = this.padding === 0 && lineDigits >= Math.max(32, this.width) && lineDigits <= WIDEST_WRAP;
    const match =
      isFull &&
      shape.lines !== 'folded' &&
      /[#/>*;-]/.test(window.text[offset - window.base] ?? '') &&
      window.match(MARGIN, offset);
    if (!match || isWords(match[1])) return 0;
    return this.flaw || window.behind(WIDEST_WRAP * 2).includes(match[0]) ? match[0].length : 0;
  }

  /** How many characters here are a flaw inside the body; 0 where they are what follows it. */
  private damageLength(): number {
    const { window, shape } = this;
    if (this.digits === 0 || this.padding > 0) return isMail(shape) && this.isStillMail() ? 1 : 0;
    const ellipsis = window.lengthOf(SHORTENING);
    if (ellipsis > 0) return ellipsis;
    if (shape.lines) return 1;
    if (this.lines > 1 && this.lineDigits + 2 >= this.width && window.lengthOf(FALSE_COMMENT_END) > 0) return 1;
    if (window.lengthOf(URL_TAIL) > 0 && (this.digits % 4 === 0 || window.ahead(1) === '&')) return 0;
    // Browsers take a URI without its padding, so a fragment may follow an unfinished group.
    if (shape.uri && this.digits % 4 > 1 && window.lengthOf(NAMED_FRAGMENT) > 0) return 0;

    const enclosed = shape.opening.style === 'enclosed';
    const after = window.position + 1;
    if (window.lengthOf(STRUCTURE) > 0)
      return enclosed && window.lengthOf(/[\w+/-]{16}|[\w+/-]{0,15}=/y, after) > 0 ? 1 : 0;
    if (enclosed || window.lengthOf(/[^\s\w"'`<>(),;]{0,3}[\w+/=-]/y, after) > 0) return 1;
    const endsSentence = '.:!?*\\'.includes(window.ahead(1)) && this.lines === 1;
    return endsSentence && isWordy(window.match(MORE_DIGITS, after)?.[1] ?? 'none') ? 0 : 1;
  }

  /** Before the digits or after the padding, a foreign character is in the body unless the mail is quoted in other text. */
  private isStillMail(): boolean {
    const { window } = this;
    if (this.damage > 0 || window.lengthOf(ROUND_MAIL) < 0) return true;
    const [, run, padding] = window.match(DIGITS_BEHIND_MARKS) ?? [];
    if (run === undefined) return false;
    const isWhole = padding !== undefined && (run + padding).length % 4 === 0;
    return (isWhole && padding !== '') || ((isWhole || run.length >= 16) && !isWordy(run));
  }
}

function isMail({ lines, armor }: BodyShape): boolean {
  return lines === 'free' && !armor;
}

export function marginFlaw(at: number): Flaw {
  const message =
    'Each line starts with the mark of a comment, a reply, a diff or a listing. Take those marks off first.';
  return { code: 'invalid-character', message, at };
}
