import { latin1Text, SLICE_LENGTH } from '../platform/bytes';
import { alphabetOf, FOREIGN, isWhitespace, LINE_END, PADDING, SPACE, spellingOf, type Alphabet } from './alphabets';
import { Base64Error, nameCharacter } from './errors';
import { SHORTEST_FAST_SLICE } from './kernel';
import { counted, repairNote, type Note, type NoteCode } from './notes';
import { checkDecodeOptions, type CoreDecodeOptions, type Policy } from './options';
import type { Output } from './output';
import { decodeCleanStart, type Clean, type Group } from './vector-decoder';

/** All that a decoder remembers, so that one can go on where another stood. */
export interface DecoderState {
  alphabet: Alphabet | undefined;
  /** The digits of the unfinished group, and their count. */
  bits: number;
  digits: number;
  lastDigitOffset: number;
  /** Set once `=` has closed a group: how many more it takes. Negative where there are too many. */
  paddingDue: number | undefined;
  /** What stands between the last digit and here. */
  gap: 'none' | 'space' | 'line';
  innerSpaces: number;
  firstInnerSpaceOffset: number | undefined;
  joins: number;
  skipped: number;
  spareBits: boolean;
  endPadding: 'right' | 'missing' | 'surplus';
}

/** Base64 characters to bytes, incrementally. The result never depends on where the text was cut. */
export class CoreDecoder {
  readonly state: DecoderState;
  readonly policy: Policy;
  /** After the fast path fails on a slice, it is not tried again before that slice's end. */
  private plainUntil = 0;

  constructor(
    private readonly options: CoreDecodeOptions,
    private readonly output: Output,
    resumeFrom?: DecoderState,
  ) {
    checkDecodeOptions(options);
    this.policy = options.policy ?? 'lenient';
    this.state = {
      alphabet: options.alphabet ?? (this.policy === 'lenient' ? undefined : 'standard'),
      bits: 0,
      digits: 0,
      lastDigitOffset: 0,
      paddingDue: undefined,
      gap: 'line',
      innerSpaces: 0,
      firstInnerSpaceOffset: undefined,
      joins: 0,
      skipped: 0,
      spareBits: false,
      endPadding: 'right',
      ...resumeFrom,
    };
  }

  /** Decodes all of `text`, whose first character stands at the offset `origin`. */
  write(text: string, origin: number, name = nameCharacter): void {
    for (let at = this.consume(text, 0, origin); at < text.length; at = this.consume(text, at + 1, origin)) {
      this.meetForeign(() => name(text, at), origin + at);
    }
  }

  /** As `write`, for bytes that are each one character. */
  writeBytes(bytes: Uint8Array, origin: number, name = nameCharacter): void {
    for (let at = 0; at < bytes.length; at += SLICE_LENGTH) {
      const slice = bytes.subarray(at, at + SLICE_LENGTH);
      const done = this.consumeClean(slice, origin + at);
      if (done < slice.length) this.write(latin1Text(slice.subarray(done)), origin + at + done, name);
    }
  }

  /** Decodes up to the first foreign character, and returns its index. The caller may know it as wrapping. */
  consume(text: string, from: number, origin: number): number {
    let at = from;
    while (at < text.length) {
      if (origin + at >= this.plainUntil && this.isReady && !isWhitespace(text.charCodeAt(at))) {
        const slice = text.slice(at, at + SLICE_LENGTH);
        const done = this.consumeClean(slice, origin + at);
        // A slice that is dense with escapes would be copied again and again, at more cost than the plain path.
        this.plainUntil = origin + at + (done <= slice.length / 2 ? slice.length : done + 1);
        at += done;
      } else {
        const end = Math.min(text.length, Math.max(at + 1, this.plainUntil - origin));
        at = this.decodePlain(text, at, end, origin);
        if (at < end) break;
      }
    }
    return at;
  }

  /**
   * Decodes as much of a slice's start as the fast path can, and returns its length. It takes bytes too, each as one
   * character, so that clean text need never become a string.
   */
  consumeClean(slice: string | Uint8Array, origin: number): number {
    const clean = slice.length >= SHORTEST_FAST_SLICE && this.clean;
    if (!clean) return 0;
    const { state } = this;
    const codeAt = (at: number): number => (typeof slice === 'string' ? slice.charCodeAt(at) : slice[at]);
    const done = decodeCleanStart(slice, clean, state, this.output);
    let last = done - 1;
    while (last >= 0 && isWhitespace(codeAt(last))) last--;
    if (last >= 0) state.lastDigitOffset = origin + last;
    if (done > 0) state.gap = last === done - 1 ? 'none' : 'line';

    const settled = !state.alphabet && alphabetOf(String.fromCharCode(codeAt(done)));
    if (!settled) return done;
    state.alphabet = settled;
    return done + this.consumeClean(slice.slice(done), origin + done);
  }

  /** What the fast path may take next. Undefined after padding or a space, where the next digit has to be judged or counted. */
  get clean(): Clean | undefined {
    return this.isReady ? { alphabet: this.state.alphabet, spaces: this.policy !== 'strict' } : undefined;
  }

  /** Goes on after clean text that was decoded elsewhere. Its last character is a digit. */
  skip(end: number, { bits, digits }: Group): void {
    Object.assign(this.state, { bits, digits, lastDigitOffset: end - 1, gap: 'none' });
  }

  /** Skips and counts a foreign character under `mime`, and refuses it otherwise. */
  meetForeign(name: () => string, offset: number): void {
    if (this.policy === 'mime') {
      this.state.skipped++;
      return;
    }
    const { alphabet } = this.options;
    const kind = alphabet
      ? `in the ${alphabet.length < 64 ? alphabet : 'given'} Base64 alphabet`
      : 'a Base64 character';
    const advice = this.policy === 'strict' ? 'lenient' : 'skip-foreign';
    throw new Base64Error('invalid-character', `${name()} is not ${kind}.`, offset).advising(advice);
  }

  /** Ends a block at `offset`. Another may follow. */
  end(offset: number): void {
    const { state } = this;
    if (state.digits === 1) throw this.loneDigit();
    const due = state.digits > 0 ? 4 - state.digits : (state.paddingDue ?? 0);
    const unpaddedOnPurpose =
      state.paddingDue === undefined && (this.options.padding === false || !spellingOf(state.alphabet).padding);
    if (due !== 0 && !unpaddedOnPurpose) {
      if (this.policy === 'strict') {
        const message = `The padding is incomplete: the text needs ${counted(due, 'more "=" sign')}, or is cut off.`;
        throw new Base64Error('invalid-padding', message, offset);
      }
      state.endPadding = due > 0 ? 'missing' : 'surplus';
    }
    if (state.digits > 0) this.closeGroup();
    state.paddingDue = undefined;
  }

  get notes(): Note[] {
    const { skipped, innerSpaces, joins, endPadding, spareBits } = this.state;
    const notes: Note[] = [];
    const add = (code: NoteCode, message: string): number => notes.push(repairNote(code, message));
    if (skipped) add('skipped', `Skipped ${counted(skipped, 'character')} outside the alphabet.`);
    if (innerSpaces) add('spaces', `Skipped spaces inside a line, in ${counted(innerSpaces, 'place')}.`);
    if (joins) add('joined-blocks', `Joined ${counted(joins + 1, 'separately padded block')}.`);
    if (endPadding === 'missing') add('missing-padding', 'The padding at the end is missing or short.');
    if (endPadding === 'surplus') add('surplus-padding', 'Ignored surplus padding at the end.');
    if (spareBits) add('spare-bits', 'Ignored non-zero spare bits in a last character; the text may be cut off.');
    return notes;
  }

  private get isReady(): boolean {
    return this.state.paddingDue === undefined && this.state.gap !== 'space';
  }

  private decodePlain(text: string, from: number, end: number, origin: number): number {
    const { state } = this;
    let { table } = spellingOf(state.alphabet);
    for (let at = from; at < end; at++) {
      if (state.digits === 0 && state.gap === 'none' && state.paddingDue === undefined) {
        at = this.decodeWholeGroups(text, at, end);
        if (at === end) break;
      }
      const code = text.charCodeAt(at);
      let meaning = code < 128 ? table[code] : FOREIGN;
      if (meaning === FOREIGN) {
        meaning = this.settleAlphabet(text[at], origin + at);
        ({ table } = spellingOf(state.alphabet));
      }

      if (meaning < FOREIGN) this.addDigit(meaning, origin + at);
      else if (meaning === PADDING) this.addPadding(origin + at);
      else if (meaning === LINE_END) state.gap = 'line';
      else if (meaning !== SPACE || this.policy === 'strict') return at;
      else if (state.gap === 'none') state.gap = 'space';
    }
    return end;
  }

  private decodeWholeGroups(text: string, from: number, end: number): number {
    const table = spellingOf(this.state.alphabet).table;
    const bytes = this.output.reserve(end - from);
    let length = this.output.length;
    let at = from;
    for (; at + 4 <= end; at += 4) {
      const a = text.charCodeAt(at);
      const b = text.charCodeAt(at + 1);
      const c = text.charCodeAt(at + 2);
      const d = text.charCodeAt(at + 3);
      if ((a | b | c | d) > 127 || (table[a] | table[b] | table[c] | table[d]) > 63) break;
      const bits = (table[a] << 18) | (table[b] << 12) | (table[c] << 6) | table[d];
      bytes[length++] = bits >> 16;
      bytes[length++] = bits >> 8;
      bytes[length++] = bits;
    }
    this.output.length = length;
    return at;
  }

  /** The first of `+ / - _` decides between the two alphabets. Returns what the character then means. */
  private settleAlphabet(character: string, offset: number): number {
    const alphabet = alphabetOf(character);
    if (!alphabet || this.options.alphabet || this.policy !== 'lenient') return FOREIGN;
    if (this.state.alphabet) {
      const [own, other] = alphabet === 'url' ? ['URL-safe', 'standard'] : ['standard', 'URL-safe'];
      const message = `"${character}" is from the ${own} alphabet, but the text before it uses the ${other} one.`;
      throw new Base64Error('mixed-alphabets', message, offset).advising('two-values');
    }
    this.state.alphabet = alphabet;
    return spellingOf(alphabet).table[character.charCodeAt(0)];
  }

  private addDigit(digit: number, offset: number): void {
    const { state } = this;
    if (state.paddingDue !== undefined) this.startNextBlock(state.paddingDue, offset);
    else if (state.gap === 'space') {
      state.innerSpaces++;
      state.firstInnerSpaceOffset ??= offset - 1;
    }
    state.gap = 'none';
    state.lastDigitOffset = offset;
    state.bits = (state.bits << 6) | digit;
    if (++state.digits === 4) this.closeGroup();
  }

  private startNextBlock(paddingDue: number, offset: number): void {
    if (this.policy === 'strict' || (this.policy === 'lenient' && paddingDue !== 0)) {
      const padding = paddingDue > 0 ? 'incomplete padding' : paddingDue < 0 ? 'a misplaced "="' : 'the padding';
      const message = `The data goes on after ${padding}.`;
      throw new Base64Error('invalid-padding', message, offset).advising('two-values');
    }
    if (paddingDue < 0) this.state.skipped -= paddingDue;
    else this.state.joins++;
    this.state.paddingDue = undefined;
  }

  private addPadding(offset: number): void {
    const { state } = this;
    if (state.digits === 1) {
      if (this.policy !== 'mime') throw this.loneDigit();
      state.skipped++;
      return;
    }
    const due = (state.digits > 0 ? 4 - state.digits : (state.paddingDue ?? 0)) - 1;
    if (this.policy === 'strict' && (due < 0 || this.options.padding === false)) {
      throw new Base64Error('invalid-padding', 'Unexpected padding ("=").', offset).advising('lenient');
    }
    if (state.digits > 0) this.closeGroup();
    state.paddingDue = due;
  }

  private closeGroup(): void {
    const { state, output } = this;
    const count = state.digits - 1;
    const spare = state.digits * 6 - count * 8;
    if (state.bits & ((1 << spare) - 1)) {
      if (this.policy === 'strict') {
        const message = 'The last character has non-zero spare bits, so it is not canonical.';
        throw new Base64Error('spare-bits', message, state.lastDigitOffset).advising('lenient');
      }
      state.spareBits = true;
    }
    const bytes = output.reserve(count);
    for (let index = count - 1; index >= 0; index--) bytes[output.length++] = state.bits >> (spare + index * 8);
    state.bits = 0;
    state.digits = 0;
  }

  private loneDigit(): Base64Error {
    const message = 'Truncated: 1 character is left over at the end.';
    return new Base64Error('truncated', message, this.state.lastDigitOffset).advising('copy-again');
  }
}
