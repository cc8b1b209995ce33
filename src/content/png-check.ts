// Each chunk of a PNG ends with a checksum, so it shows a changed or a lost digit where Base64 cannot.
import { latin1Bytes, latin1Text } from '../platform/bytes';
import { crc32 } from '../platform/compression';

export const PNG_START = '\x89PNG\r\n\x1a\n';
/** The last chunk's name, with its checksum. */
export const PNG_END = 'IEND\xaeB`\x82';

/** Past this, threads may decode the rest of a file, which then never comes by here. */
const LARGEST_CHECKED = 64 * 1024 * 1024;

/** A chunk is a header with its length and name, its data, and a checksum of the name and data. */
const [HEADER_SIZE, CHECKSUM_SIZE] = [8, 4];

type Step = 'signature' | 'header' | 'data' | 'checksum' | 'stopped' | 'ended';

/** Takes any content in pieces of any size, and soon stops where it is no PNG. */
export class PngCheck {
  private step: Step = 'signature';
  /** Of the step: how many bytes it lacks, and those that it has, unless they are data. */
  private left = PNG_START.length;
  private held = '';
  private chunk = { name: '', start: 0, crc: 0 };
  private offset = 0;
  private mismatch: string | undefined;

  /** Whether it has to see the bytes that follow. */
  get isReading(): boolean {
    return this.step !== 'stopped' && this.step !== 'ended';
  }

  /** Whether it came to the last chunk, and all were sound. */
  get isWhole(): boolean {
    return this.step === 'ended';
  }

  add(bytes: Uint8Array): this {
    for (let at = 0; at < bytes.length && this.isReading;) {
      const part = bytes.subarray(at, at + Math.min(this.left, LARGEST_CHECKED - this.offset));
      if (this.step === 'data') this.chunk.crc = crc32(part, this.chunk.crc);
      else this.held += latin1Text(part);
      at += part.length;
      this.offset += part.length;
      this.left -= part.length;
      if (this.left === 0) this.advance();
      if (this.offset === LARGEST_CHECKED && !this.isWhole) this.step = 'stopped';
    }
    return this;
  }

  /** It completes "It is damaged: ". `tail` is the content's last bytes, as Latin-1. */
  damage(tail: string): string | undefined {
    // The file has its end, so it is not cut off, but a chunk reaches past that.
    const isShort = this.isReading && tail.includes(PNG_END);
    return isShort ? `bytes are missing from ${this.place}, or its length is wrong` : this.mismatch;
  }

  private get place(): string {
    const { name, start } = this.chunk;
    return `the ${/^[a-z]{4}$/i.test(name) ? `${name} ` : ''}chunk at byte ${start.toLocaleString('en')}`;
  }

  private advance(): void {
    const { step, held, chunk } = this;
    if (step === 'signature') return this.begin(held === PNG_START ? 'header' : 'stopped', HEADER_SIZE);
    if (step === 'data') return this.begin('checksum', CHECKSUM_SIZE);
    const number = [...held.slice(0, 4)].reduce((sum, byte) => sum * 256 + byte.charCodeAt(0), 0);
    if (step === 'header') {
      const name = held.slice(4);
      this.chunk = { name, start: this.offset - HEADER_SIZE, crc: crc32(latin1Bytes(name), 0) };
      return this.begin('data', number);
    }
    if (number === chunk.crc) return this.begin(chunk.name === 'IEND' ? 'ended' : 'header', HEADER_SIZE);
    this.mismatch = `the checksum of ${this.place} does not match`;
    this.begin('stopped');
  }

  private begin(step: Step, length = 0): void {
    [this.step, this.left, this.held] = [step, length, ''];
  }
}
