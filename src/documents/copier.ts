import { SLICE_LENGTH } from '../platform/bytes';

/** So much on each side of a value decides how it is written. */
export const REACH = 400;

/** Reads the document once, and gathers the view. */
export class Copier {
  /** What is not given out yet. A spelling may take back its end. */
  output = '';
  private given = 0;
  private text = '';
  private base = 0;
  private position = 0;
  private ended = false;

  constructor(private readonly chunks: AsyncIterator<string>) {}

  get length(): number {
    return this.given + this.output.length;
  }

  /** Goes as far towards the offset as it can without reading, and says whether it has come there. */
  advance(offset: number, copies: boolean): boolean {
    const end = Math.min(offset, this.base + this.text.length - (this.ended ? 0 : REACH));
    if (end > this.position) {
      const text = this.text.slice(this.position - this.base, end - this.base);
      if (copies) this.output += text;
      this.position = end;
    }
    return this.position >= offset || this.ended;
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
