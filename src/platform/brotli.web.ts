/* eslint-disable @typescript-eslint/no-require-imports -- loaded on first use, and from synchronous code */
import type * as Brotli from 'brotli-dec-wasm/web';
import { latin1Bytes } from './bytes';
import { InflateError } from './inflate';
import { lazily } from './libraries';

const PIECE_SIZE = 128 * 1024;

const brotli = lazily<typeof Brotli>(() => {
  const library = require('brotli-dec-wasm/web') as typeof Brotli;
  // The bundler puts it here as Base64.
  library.initSync({ module: latin1Bytes(atob(require('brotli-dec-wasm/web/bg.wasm') as string)) });
  return library;
});

export class BrotliInflater {
  ended = false;
  /** How much of the last input belongs to the stream. */
  consumed = 0;
  private readonly stream = new (brotli().DecompressStream)();

  *take(input: Uint8Array): Generator<Uint8Array> {
    const { ResultSuccess, NeedsMoreOutput } = brotli().BrotliStreamResultCode;
    this.consumed = 0;
    for (let hasMore = false; !this.ended && (hasMore || this.consumed < input.length);) {
      const result = this.step(input.subarray(this.consumed, this.consumed + PIECE_SIZE));
      const { buf, code, input_offset: taken } = result;
      result.free();
      this.consumed += taken;
      this.ended = code === ResultSuccess;
      hasMore = code === NeedsMoreOutput || buf.length === PIECE_SIZE;
      if (this.ended) this.stream.free();
      if (buf.length > 0) yield buf;
    }
  }

  private step(input: Uint8Array): Brotli.BrotliStreamResult {
    try {
      return this.stream.decompress(input, PIECE_SIZE);
    } catch {
      this.stream.free();
      throw new InflateError('damaged');
    }
  }
}
