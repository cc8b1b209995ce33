import type { Output } from '../codec/output';
import { crc32, deflateBlock } from '../platform/compression';

const BLOCK_SIZE = 128 * 1024;
const DICTIONARY_SIZE = 32 * 1024;
/** Deflate, with no name, no time and an unknown system, so that the same bytes always give the same text. */
const HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 255);

/**
 * Writes one gzip member, synchronously and in flat memory, which Node's streams cannot. Each block is deflated alone,
 * with the end of the one before as its dictionary. Blocks have one size, so chunking changes nothing.
 */
export class GzipWriter {
  private readonly block = new Uint8Array(BLOCK_SIZE);
  private length = 0;
  private dictionary: Uint8Array | undefined;
  private crc = 0;
  private size = 0;

  constructor(private readonly output: Output) {
    output.append(HEADER);
  }

  write(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length;) {
      if (this.length === BLOCK_SIZE) this.flush();
      const part = bytes.subarray(at, at + BLOCK_SIZE - this.length);
      this.block.set(part, this.length);
      this.length += part.length;
      at += part.length;
    }
  }

  /** Makes all that was written so far readable. */
  flush(): void {
    if (this.length > 0) this.deflateBlock(false);
  }

  end(): void {
    this.deflateBlock(true);
    const trailer = new DataView(new ArrayBuffer(8));
    trailer.setUint32(0, this.crc, true);
    trailer.setUint32(4, this.size % 2 ** 32, true);
    this.output.append(new Uint8Array(trailer.buffer));
  }

  private deflateBlock(last: boolean): void {
    const block = this.block.subarray(0, this.length);
    this.output.append(deflateBlock(block, this.dictionary, last));
    this.crc = crc32(block, this.crc);
    this.size += block.length;
    this.dictionary = block.slice(-DICTIONARY_SIZE);
    this.length = 0;
  }
}
