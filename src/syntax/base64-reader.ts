import { CoreDecoder, type DecoderState } from '../codec/decoder';
import { Base64Error, nameCharacter } from '../codec/errors';
import { counted, repairNote, unwrapNote, type Note } from '../codec/notes';
import type { CoreDecodeOptions } from '../codec/options';
import type { Output } from '../codec/output';
import type { Converted, Stretch } from '../codec/stretch';
import { FILLER } from '../text/source';
import { escapeAt, LONGEST_ESCAPE, SHORTENED, SHORTENING, type EscapeKind, type Escaping } from './escapes';
import type { SpaceVerdict } from './lost-plus';

/** Turns the text of a body into bytes, in chunks. */
export interface BodyReader {
  write(text: string): void;
  /** Takes a slice's start for as long as it is clean, without making a string of it, and returns its length. */
  writeClean?(bytes: Uint8Array): number;
  /** Lets `convert` take what follows for as long as it is clean, and goes on after that. */
  passOn?(convert: (stretch: Omit<Stretch, 'end'>) => Promise<Converted>): Promise<void>;
  end(): void;
  readonly notes: Note[];
  /** What it was given last and has not read yet, which it then forgets. */
  takeHeld?(): string;
  /** Where reading could go on later, without what came before. */
  bookmark(): Bookmark;
}

export interface Bookmark {
  offset: number;
  decoder?: DecoderState;
}

const ESCAPE_NAMES: Record<Exclude<EscapeKind, 'invisible'>, string> = {
  backslash: 'Undid backslash escapes.',
  percent: 'Undid percent escapes.',
  reference: 'Undid character references.',
  join: 'Joined string literals.',
  tag: 'Read <br> tags as line breaks.',
  dots: 'Read the dots at the end as padding.',
};

/** Reads Base64 with the escapes in it. The decoder gets each character with its offset in the user's own text. */
export class Base64Reader implements BodyReader {
  private readonly decoder: CoreDecoder;
  private readonly escapes = new Set<EscapeKind>();
  private invisibles = 0;
  /** Text that may end inside an escape, and its offset. */
  private held = '';
  private offset: number;

  constructor(
    private readonly escaping: Escaping & { isEnclosed?: boolean },
    private readonly spaces: SpaceVerdict,
    options: CoreDecodeOptions,
    output: Output,
    from: Bookmark,
  ) {
    this.decoder = new CoreDecoder(options, output, from.decoder);
    this.offset = from.offset;
  }

  write(text: string): void {
    this.read(this.held + this.respaced(text), false);
  }

  writeClean(bytes: Uint8Array): number {
    const done = this.takesBytes ? this.decoder.consumeClean(bytes, this.offset) : 0;
    this.offset += done;
    return done;
  }

  async passOn(convert: (stretch: Omit<Stretch, 'end'>) => Promise<Converted>): Promise<void> {
    const { decoder, offset } = this;
    const { clean, state } = decoder;
    if (!clean || !this.takesBytes) return;
    const conversion = { clean, group: { bits: state.bits, digits: state.digits } };
    const { reached, group } = await convert({ start: offset, conversion });
    if (reached > offset) decoder.skip((this.offset = reached), group);
  }

  end(): void {
    this.read(this.held, true);
    this.decoder.end(this.offset);
  }

  takeHeld(): string {
    const { held } = this;
    this.held = '';
    return held;
  }

  bookmark(): Bookmark {
    return { offset: this.offset, decoder: { ...this.decoder.state } };
  }

  get notes(): Note[] {
    const notes = [...this.escapes].flatMap((kind) =>
      kind === 'invisible' ? [] : unwrapNote(kind, ESCAPE_NAMES[kind]),
    );
    if (this.invisibles)
      notes.push(repairNote('invisible', `Skipped ${counted(this.invisibles, 'invisible character')}.`));
    if (this.spaces === 'plus') notes.push(repairNote('plus', 'Read spaces as the "+" signs that a URL or form lost.'));
    return [...notes, ...this.decoder.notes];
  }

  private get takesBytes(): boolean {
    return !this.held && this.spaces !== 'plus';
  }

  /** Armor and URIs mark their own ends. So a tab or a page break in them parts no two values, and is only layout. */
  private respaced(text: string): string {
    const isEnclosed = this.escaping.isEnclosed && this.decoder.policy !== 'strict';
    const lines = isEnclosed ? [...'\t\v\f'].reduce((rest, space) => rest.replaceAll(space, '\n'), text) : text;
    return this.spaces === 'plus' ? lines.replaceAll(' ', '+') : lines;
  }

  private read(text: string, last: boolean): void {
    const { decoder, offset } = this;
    let at: number;
    try {
      at = decoder.consume(text, 0, offset);
      while (at < text.length && (last || at + LONGEST_ESCAPE < text.length)) {
        at = decoder.consume(text, at + this.readForeign(text, at), offset);
      }
    } finally {
      this.checkSpaces();
    }
    this.held = text.slice(at);
    this.offset += at;
  }

  /** Returns how many characters it dealt with. */
  private readForeign(text: string, at: number): number {
    const { decoder } = this;
    const offset = this.offset + at;
    const escape = decoder.policy === 'strict' ? undefined : escapeAt(text, at, this.escaping);
    if (escape) {
      this.escapes.add(escape.kind);
      if (escape.kind === 'invisible' && text[at] !== FILLER) this.invisibles++;
      decoder.write(this.respaced(escape.value), offset);
      return escape.length;
    }
    SHORTENING.lastIndex = at;
    if (decoder.policy === 'lenient' && SHORTENING.test(text)) {
      throw new Base64Error(SHORTENED.code, SHORTENED.message, offset).advising(SHORTENED.advice);
    }
    decoder.meetForeign(() => nameCharacter(text, at), offset);
    return 1;
  }

  private checkSpaces(): void {
    const offset = this.decoder.state.firstInnerSpaceOffset;
    if (offset === undefined || this.spaces === 'layout' || this.spaces === 'plus') return;
    if (this.spaces === 'prose') {
      throw new Base64Error('not-base64', 'This is ordinary text, not Base64.', offset).advising('isolate');
    }
    const message = 'This space may be a "+" that a URL or form lost, or only layout.';
    throw new Base64Error('ambiguous-spaces', message, offset).advising('restore-plus');
  }
}
