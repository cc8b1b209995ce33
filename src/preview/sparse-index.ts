import type { Chunks } from '../codec/chunks';
import { Base64Error, hasCode } from '../codec/errors';
import { Queue } from '../platform/queue';
import type { Bookmark } from '../syntax/base64-reader';

/** Chunks that may be able to say where the next one would begin. */
export type Resumable = Chunks & { bookmark?(): Bookmark | undefined };

interface Mark {
  /** In the decoded bytes. */
  offset: number;
  bookmark?: Bookmark;
}

interface Cursor {
  chunks: AsyncIterator<Uint8Array>;
  /** What is left of the last chunk, and its offset. */
  rest: Uint8Array;
  offset: number;
}

/** Whether the content ends here, as against reading it having been disturbed. */
export function isFlaw(error: unknown): error is Base64Error {
  return (
    error instanceof Base64Error && !hasCode(error, 'cancelled', 'source-changed', 'io', 'not-found', 'no-permission')
  );
}

/**
 * Reads decoded bytes at any offset without holding them. One pass leaves a mark after each chunk, and a read decodes
 * from the nearest. Content that has no bookmarks, such as gzip's, is read from its start or from the last read's end.
 */
export class SparseIndex {
  /** How many bytes the pass has seen. */
  size = 0;
  done = false;
  flaw: Base64Error | undefined;
  private readonly marks: Mark[] = [{ offset: 0 }];
  private cursor: Cursor | undefined;
  private readonly queue = new Queue();

  constructor(private readonly open: (from?: Bookmark) => Resumable) {}

  /** How far into the encoded text the pass has come. */
  get reach(): { encoded: number; decoded: number } | undefined {
    const { offset, bookmark } = this.marks[this.marks.length - 1];
    return bookmark && { encoded: bookmark.offset, decoded: offset };
  }

  async build(chunks: Resumable, onProgress?: () => void): Promise<void> {
    let bookmark: Bookmark | undefined;
    try {
      for await (const chunk of chunks) {
        // A bookmark holds only if more follows it: the last one lies past the end, or past a flaw.
        if (bookmark) this.marks.push({ offset: this.size, bookmark });
        this.size += chunk.length;
        bookmark = chunks.bookmark?.();
        onProgress?.();
      }
    } catch (error) {
      if (!isFlaw(error)) throw error;
      this.flaw = error;
    }
    this.done = true;
  }

  /** Gives fewer bytes where the content ends or breaks off. */
  read(start: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    return this.queue.run(async () => {
      const bytes = new Uint8Array(length);
      let filled = 0;
      try {
        const cursor = await this.cursorBefore(start);
        while (filled < length) {
          if (cursor.rest.length === 0) {
            const next = await cursor.chunks.next();
            if (next.done) break;
            cursor.rest = next.value;
          }
          const skipped = Math.min(cursor.rest.length, start + filled - cursor.offset);
          const taken = cursor.rest.subarray(skipped, skipped + length - filled);
          bytes.set(taken, filled);
          filled += taken.length;
          cursor.offset += skipped + taken.length;
          cursor.rest = cursor.rest.subarray(skipped + taken.length);
        }
      } catch (error) {
        this.cursor = undefined;
        if (!isFlaw(error)) throw error;
      }
      return filled < length ? bytes.slice(0, filled) : bytes;
    });
  }

  close(): Promise<void> {
    return this.queue.run(() => this.dropCursor());
  }

  private async cursorBefore(start: number): Promise<Cursor> {
    const { offset, bookmark } = this.marks.findLast((mark) => mark.offset <= start) ?? this.marks[0];
    if (this.cursor && this.cursor.offset >= offset && this.cursor.offset <= start) return this.cursor;
    await this.dropCursor();
    return (this.cursor = { chunks: this.open(bookmark)[Symbol.asyncIterator](), rest: new Uint8Array(), offset });
  }

  private async dropCursor(): Promise<void> {
    await this.cursor?.chunks.return?.();
    this.cursor = undefined;
  }
}
