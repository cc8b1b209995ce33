import { yieldToEventLoop, type Chunks, type LendFile } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { SLICE_LENGTH } from '../platform/bytes';
import type { TypeHints } from '../platform/input';

/**
 * Stands for the further bytes of a UTF-8 character, so that an offset in a file's text is its offset in the file.
 * U+FFFF is a noncharacter, reserved for such use. Everything that reads a source skips it.
 */
export const FILLER = '\uffff';

export interface Place {
  line: number;
  column: number;
}

/** What payloads are read from: a selection, a document, a file of any size, a pipe. */
export interface TextSource {
  readonly hints?: TypeHints;
  /** Unknown for a pipe. */
  readonly length: number | undefined;
  /** Set for a file or a pipe, which may be too large to read twice. */
  readonly isSaved?: boolean;
  /** Set where the text was not saved with one byte for each ASCII character. */
  readonly savedAs?: 'UTF-16';
  read(start?: number, end?: number): AsyncIterable<string>;
  /** The bytes as saved, where each has a character's offset. Making strings takes longer than decoding them. */
  readBytes?: (start: number, end?: number) => Chunks;
  /** The file that holds those bytes. */
  lendFile?: LendFile;
  /** For a source that cannot be read again to count its lines. */
  placeOf?(offset: number): Place | undefined;
}

export function stringSource(text: string, hints?: TypeHints): TextSource & { length: number } {
  return {
    hints,
    length: text.length,
    async *read(start = 0, end = text.length) {
      for (let at = start; at < Math.min(end, text.length); at += SLICE_LENGTH) {
        await yieldToEventLoop();
        yield text.slice(at, Math.min(end, at + SLICE_LENGTH));
      }
    },
  };
}

/** For work whose errors need no line, or get it otherwise. Counting lines would start from the top for each. */
export function unplaced(source: TextSource): TextSource {
  return { ...source, placeOf: () => undefined };
}

export async function textBetween(source: TextSource, start: number, end: number): Promise<string> {
  let text = '';
  for await (const chunk of source.read(start, end)) text += chunk;
  return text;
}

export function withoutFillers(text: string): string {
  return text.includes(FILLER) ? text.replaceAll(FILLER, '') : text;
}

/** Follows text to the line and column of its end, as an editor counts them. */
export class LineCounter implements Place {
  line = 1;
  column = 1;
  offset = 0;
  afterReturn = false;

  add(text: string): this {
    let lineStart = this.offset === 0 && text.startsWith('\ufeff') ? 1 : 0;
    const startLine = this.line;
    for (let at = text.indexOf('\r'); at >= 0; at = text.indexOf('\r', at + 1)) {
      this.line++;
      lineStart = at + 1;
    }
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
      if (at === 0 ? !this.afterReturn : text.charCodeAt(at - 1) !== 0x0d) this.line++;
      lineStart = Math.max(lineStart, at + 1);
    }
    if (this.line > startLine) this.column = 1;
    this.column += withoutFillers(text.slice(lineStart)).length;
    if (text) this.afterReturn = text.endsWith('\r');
    this.offset += text.length;
    return this;
  }

  clone(): LineCounter {
    return Object.assign(new LineCounter(), this);
  }
}

/** Gives the places of rising offsets in one pass over the source. */
export class PlaceFinder {
  private readonly counter = new LineCounter();
  private readonly chunks: AsyncIterator<string>;
  private rest = '';

  constructor(source: TextSource) {
    this.chunks = source.read()[Symbol.asyncIterator]();
  }

  /** Undefined where more has to be read first. */
  placeInReach(offset: number): Place | undefined {
    const { counter } = this;
    const count = Math.max(0, offset - counter.offset);
    counter.add(this.rest.slice(0, count));
    this.rest = this.rest.slice(count);
    return counter.offset < offset ? undefined : { line: counter.line, column: counter.column };
  }

  async placeOf(offset: number): Promise<Place> {
    for (;;) {
      const place = this.placeInReach(offset);
      if (place) return place;
      const next = await this.chunks.next();
      if (next.done) return { line: this.counter.line, column: this.counter.column };
      this.rest = next.value;
    }
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }
}

/** Undefined where the text has no such place. The column after a line's last character is one. */
export async function offsetOf(source: TextSource, { line, column }: Place): Promise<number | undefined> {
  let counter = new LineCounter();
  const isBefore = (place: Place): boolean => place.line < line || (place.line === line && place.column < column);
  for await (const chunk of source.read()) {
    const after = counter.clone().add(chunk);
    for (let at = 0; !isBefore(after) && at < chunk.length; counter.add(chunk[at++])) {
      // A byte order mark, a filler and the LF of CRLF have no column.
      const takesNoColumn = /[\ufeff\uffff]/.test(chunk[at]) || (chunk[at] === '\n' && counter.afterReturn);
      if (!isBefore(counter) && !takesNoColumn) return counter.line === line ? counter.offset : undefined;
    }
    counter = after;
  }
  return counter.line === line && counter.column === column ? counter.offset : undefined;
}

/** Adds the line and column to an error. Lines are counted only now, so that clean input does not pay for it. */
export async function withPlace(error: unknown, source: TextSource): Promise<unknown> {
  if (!(error instanceof Base64Error) || error.offset === undefined || error.line !== undefined) return error;
  if (source.placeOf) return Object.assign(error, source.placeOf(error.offset));
  const places = new PlaceFinder(source);
  try {
    return Object.assign(error, await places.placeOf(error.offset));
  } finally {
    await places.close();
  }
}
