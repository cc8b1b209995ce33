import { Base64Error } from '../codec/errors';
import { Output } from '../codec/output';
import { utf8Bytes } from '../platform/bytes';

export function checkedInput(input: Uint8Array | string): Uint8Array | string {
  if (typeof input === 'string') return input;
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  throw new Base64Error('invalid-option', 'The input must be a string or a Uint8Array.');
}

/** What the encoder and the decoder share: raw passages, and an end or first error that sticks. */
export abstract class Incremental {
  protected readonly output = new Output();
  /** Where the chunk at hand stands in all that was written. */
  protected offset = 0;
  private failure: Error | undefined;
  private suspended = false;

  /** Returns the bytes now ready, the caller's to keep. */
  write(chunk: Uint8Array | string): Uint8Array {
    return this.feed(chunk).take();
  }

  /** Returns the last bytes. Nothing may be written after it. */
  end(): Uint8Array {
    return this.finish().take();
  }

  /** Ends the open block. What is written next passes through unchanged, until `resume`. */
  suspend(): Uint8Array {
    const output = this.step(() => this.suspended || this.endBlock(false));
    this.suspended = true;
    return output.take();
  }

  /** Starts a new block. */
  resume(): void {
    this.step(() => (this.suspended = false));
  }

  /** As `write`, but leaves the bytes in the reused output. @internal */
  feed(chunk: Uint8Array | string): Output {
    return this.step(() => {
      const input = checkedInput(chunk);
      if (!this.suspended) this.convert(input);
      else this.output.append(typeof input === 'string' ? utf8Bytes(input) : input);
      this.offset += input.length;
    });
  }

  /** As `end`, but leaves the bytes in the reused output. @internal */
  finish(): Output {
    const output = this.step(() => this.suspended || this.endBlock(true));
    this.failure = new Base64Error('ended', 'Nothing can be written after the end.');
    return output;
  }

  protected step(work: () => unknown): Output {
    if (this.failure) throw this.failure;
    try {
      work();
    } catch (error) {
      this.failure = error as Error;
      throw error;
    }
    return this.output;
  }

  protected abstract convert(chunk: Uint8Array | string): void;
  protected abstract endBlock(last: boolean): void;
}
