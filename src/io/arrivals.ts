import type { Chunks } from '../codec/chunks';
import { Output } from '../codec/output';
import { unlessCancelled } from '../platform/failures';
import { nextTurn } from '../platform/system';

/** Holds what a pipe has given so far, and can stop waiting for more. */
export class Arrivals {
  ended = false;
  private readonly output = new Output();
  private readonly chunks: AsyncIterator<Uint8Array>;
  /** A read that outlasted a wait is taken up by the next. */
  private reading: Promise<IteratorResult<Uint8Array>> | undefined;

  constructor(
    chunks: Chunks,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  /** It holds until more is read, or some is dropped. */
  get held(): Uint8Array {
    return this.output.reserve(0).subarray(0, this.output.length);
  }

  async awaitMore(): Promise<void> {
    this.take(await unlessCancelled(this.read(), this.signal));
  }

  /** Reads for so long, or until it holds `size` bytes. */
  async gather(milliseconds: number, size: number): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    // After a busy spell, the timer is due before the bytes that came meanwhile are read.
    const isOver = new Promise<void>((resolve) => (timer = setTimeout(() => nextTurn(resolve), milliseconds)));
    try {
      while (!this.ended && this.output.length < size) {
        const next = await unlessCancelled(Promise.race([isOver, this.read()]), this.signal);
        if (!next) return;
        this.take(next);
      }
    } finally {
      clearTimeout(timer);
    }
  }

  drop(count: number): void {
    this.held.copyWithin(0, count);
    this.output.length -= count;
  }

  /** What it holds, and then the rest of the pipe. */
  async *all(): Chunks {
    yield this.held;
    for (let next = await this.read(); !next.done; next = await this.chunks.next()) yield next.value;
  }

  private read(): Promise<IteratorResult<Uint8Array>> {
    return (this.reading ??= this.chunks.next());
  }

  private take(next: IteratorResult<Uint8Array>): void {
    this.reading = undefined;
    if (next.done) this.ended = true;
    else this.output.append(next.value);
  }
}
