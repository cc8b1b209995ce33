// Measures runs of digits by the kernel's bits. A pattern branches on each digit's kind, which no processor can predict.
import { classify, PLANES, textKernel } from './kernel';

const MAPPED_LENGTH = 4096;

/** Which characters of one stretch of a text are digits of the standard and URL-safe alphabets. */
export class DigitMap {
  private start = 0;
  private end = 0;
  private bits: DataView | undefined;

  /** Where the run that starts at an offset ends. `base` is the offset of `text`. */
  endOfRun(text: string, base: number, start: number): number {
    let at = start;
    while (at >= base && at < base + text.length) {
      const bits = this.bits && at >= this.start && at < this.end ? this.bits : this.map(text, base, at);
      for (let others = 0; others === 0;) {
        const index = at - this.start;
        others = ~bits.getInt32((index >> 5) << 2, true) >>> (index & 31);
        at += others === 0 ? 32 - (index & 31) : 31 - Math.clz32(others & -others);
      }
      if (at < this.end) break;
    }
    return at;
  }

  private map(text: string, base: number, start: number): DataView {
    const stretch = text.slice(start - base, start - base + MAPPED_LENGTH);
    classify(stretch);
    this.start = start;
    this.end = start + stretch.length;
    // The zeros after the stretch end its last run.
    const size = (stretch.length >> 3) + 4;
    this.bits ??= new DataView(new ArrayBuffer(MAPPED_LENGTH / 8 + 4));
    new Uint8Array(this.bits.buffer).set(textKernel().memory.subarray(PLANES, PLANES + size));
    return this.bits;
  }
}
