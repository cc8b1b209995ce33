// The decoded view: a document with each text payload replaced by its text, and each binary one by a description.
import type { Chunks } from '../codec/chunks';
import { Base64Error, hasCode } from '../codec/errors';
import { formatSize } from '../codec/limits';
import { findInBatches, type Found } from '../locate/find';
import { hexText, SLICE_LENGTH } from '../platform/bytes';
import { hasher } from '../platform/hash';
import { hasBinaryCharacters } from '../text/reading';
import { textBetween, type TextSource } from '../text/source';
import { openContent, textAtHand, textOf } from './content';
import { Context, languageOf } from './context';
import { spellingAt } from './spelling';

/** Longer text is decoded twice: once to check it, and once to write it. */
const LONGEST_HELD = 1024 * 1024;
/** So much on each side of a value decides how it is written. */
const REACH = 400;
const DAMAGE_MARK = ' (damaged)';

export interface Revealed {
  found: Found;
  /** Where it stands in the view. */
  start: number;
  end: number;
  isText: boolean;
  error?: Base64Error;
}

export interface RevealOptions {
  /** A file's name, or an editor's language. */
  name: string;
  /** For new lines, until the document has shown its own. */
  lineEnd?: string;
  /** For a file: its bytes as characters, and decoded text in that form. So all else stays byte for byte. */
  saved?: { text: AsyncIterable<string>; convert: (text: string) => string };
  onValue?: (value: Revealed) => void;
}

type Shown = { text: string | undefined; charset?: string; isText: boolean } | { error: Base64Error };

async function shownOf(source: TextSource, found: Found, unpack = true): Promise<Shown> {
  const hash = hasher('SHA-256');
  let size = 0;
  async function* hashed(chunks: Chunks): Chunks {
    for await (const chunk of chunks) {
      size += chunk.length;
      hash.update(chunk);
      yield chunk;
    }
  }
  try {
    const { mediaType, chunks, close } = await openContent(source, found, unpack);
    const rest = hashed(chunks)[Symbol.asyncIterator]();
    try {
      const { charset } = mediaType;
      // Reading it as text must not close the rest, which still has to be hashed if it turns out to be binary.
      const text = charset
        ? await heldText({ [Symbol.asyncIterator]: () => ({ next: () => rest.next() }) }, charset)
        : null;
      if (text !== null) return { text, charset, isText: true };
      while (!(await rest.next()).done);
      const digest = hexText(hash.digest()).slice(0, 8);
      return { text: `[${mediaType.mime}, ${formatSize(size)}, sha256:${digest}]`, isText: false };
    } finally {
      await close();
    }
  } catch (error) {
    if (hasCode(error, 'too-large') && unpack) return shownOf(source, found, false);
    if (!(error instanceof Base64Error) || hasCode(error, 'cancelled', 'source-changed', 'io')) throw error;
    return { error };
  }
}

/** Undefined for text that is too long to hold, and null for what is no text. */
async function heldText(chunks: Chunks, charset: string): Promise<string | undefined | null> {
  let held: string | undefined = '';
  try {
    for await (const text of textOf(chunks, charset)) {
      if (hasBinaryCharacters(text)) return null;
      held = held === undefined || held.length > LONGEST_HELD ? undefined : held + text;
    }
    return held;
  } catch (error) {
    if (hasCode(error, 'binary')) return null;
    throw error;
  }
}

/** Reads the document once, and gathers the view. */
class Copier {
  /** What is not given out yet. A spelling may take back its end. */
  output = '';
  private given = 0;
  private text = '';
  private base = 0;
  private position = 0;
  private ended = false;

  constructor(
    private readonly chunks: AsyncIterator<string>,
    readonly context: Context,
  ) {}

  get length(): number {
    return this.given + this.output.length;
  }

  /** Goes as far towards the offset as it can without reading, and says whether it has come there. */
  advance(offset: number, copies: boolean): boolean {
    const end = Math.min(offset, this.base + this.text.length - (this.ended ? 0 : REACH));
    if (end > this.position) {
      const text = this.text.slice(this.position - this.base, end - this.base);
      if (copies) this.write(text);
      this.position = end;
    }
    return this.position >= offset || this.ended;
  }

  write(text: string): void {
    this.output += text;
    this.context.add(text);
  }

  /** The document's text on one side of the place at hand. */
  beside(side: 'before' | 'after'): string {
    const at = this.position - this.base;
    return side === 'before' ? this.text.slice(Math.max(0, at - REACH), at) : this.text.slice(at, at + REACH);
  }

  async *readTo(offset: number, copies: boolean): AsyncGenerator<string> {
    do {
      const next = await this.chunks.next();
      const kept = Math.max(this.base, this.position - REACH);
      this.text = this.text.slice(kept - this.base) + (next.done ? '' : next.value);
      this.base = kept;
      this.ended = next.done === true;
      if (this.isFull) yield this.take(REACH);
    } while (!this.advance(offset, copies));
  }

  get isFull(): boolean {
    return this.output.length > SLICE_LENGTH;
  }

  take(kept = 0): string {
    const taken = this.output.slice(0, this.output.length - kept);
    this.output = this.output.slice(taken.length);
    this.given += taken.length;
    return taken;
  }
}

export async function* reveal(
  source: TextSource,
  { name, lineEnd, saved, onValue }: RevealOptions,
): AsyncGenerator<string> {
  const head = await textBetween(source, 0, 4096);
  const context = new Context(languageOf(name, head), lineEnd ?? /\r?\n/.exec(head)?.[0] ?? '\n');
  const chunks = (saved?.text ?? source.read())[Symbol.asyncIterator]();
  const convert = saved?.convert ?? ((text: string): string => text);
  const copier = new Copier(chunks, context);
  try {
    for await (const batch of findInBatches(source, 0, Infinity, { keepsContent: true })) {
      for (const found of batch) {
        if (!copier.advance(found.start, true)) yield* copier.readTo(found.start, true);
        const atHand = textAtHand(found);
        const shown: Shown = atHand === undefined ? await shownOf(source, found) : { text: atHand, isText: true };
        found.content = undefined;
        const before = copier.beside('before');
        let start = copier.length;
        const isDamaged = 'error' in shown;
        if (!copier.advance(found.end, isDamaged)) yield* copier.readTo(found.end, isDamaged);
        if (isDamaged) {
          copier.write(DAMAGE_MARK);
          onValue?.({ found, start, end: copier.length, isText: false, error: shown.error });
          continue;
        }

        const spelling = spellingAt({ context, before, after: copier.beside('after'), quote: found.quote }, shown.text);
        const { escape, open = '', close = '', takesBefore = 0, takesAfter = 0 } = spelling;
        if (takesBefore > 0) copier.output = copier.output.slice(0, -takesBefore);
        // What `open` repeats of the document is in its form already.
        copier.output += open;
        start = copier.length;
        if (shown.text !== undefined) copier.output += convert(escape(shown.text));
        else {
          for await (const text of textOf((await openContent(source, found)).chunks, shown.charset ?? 'utf-8')) {
            copier.output += convert(escape(text));
            yield copier.take();
          }
        }
        onValue?.({ found, start, end: copier.length, isText: shown.isText });
        copier.output += close;
        // The document goes on as after any value.
        context.add('x');
        if (!copier.advance(found.end + takesAfter, false)) yield* copier.readTo(found.end + takesAfter, false);
        if (copier.isFull) yield copier.take(REACH);
      }
    }
    if (!copier.advance(Infinity, true)) yield* copier.readTo(Infinity, true);
    yield copier.take();
  } finally {
    await chunks.return?.();
  }
}
