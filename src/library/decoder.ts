import { CoreDecoder } from '../codec/decoder';
import { Base64Error, hasCode, nameCharacter } from '../codec/errors';
import { checkLimit } from '../codec/limits';
import type { Note } from '../codec/notes';
import type { CoreDecodeOptions } from '../codec/options';
import { Output } from '../codec/output';
import { mayBeOtherAlphabet, SUGGESTION_SAMPLE, withSuggestion } from '../codec/suggestion';
import { unpackBytes } from '../layers';
import { UNPACKED_LIMIT } from '../layers/layer';
import { hexText, SLICE_LENGTH } from '../platform/bytes';
import { checkedInput, Incremental } from './incremental';

export interface DecodeOptions extends CoreDecodeOptions {
  /** Also remove gzip, zlib, raw deflate and further Base64 layers. With `'all'`, zstd, Brotli and percent escapes too. */
  unpack?: boolean | 'all';
}

/**
 * Decodes plain Base64 chunk by chunk. Each call returns the bytes now ready, and the result never depends on the cuts.
 * With `unpack` they all come at the end; `createDecodeStream` unpacks as it goes.
 */
export class Decoder extends Incremental {
  private readonly core: CoreDecoder;
  private readonly packed: Output | undefined;

  constructor(private readonly options: DecodeOptions = {}) {
    super();
    this.packed = options.unpack ? new Output() : undefined;
    this.core = new CoreDecoder(options, this.packed ?? this.output);
  }

  /** What was repaired or skipped so far. */
  get notes(): Note[] {
    return this.core.notes;
  }

  protected override convert(chunk: Uint8Array | string): void {
    const { core } = this;
    (this.packed ?? this.output).reserve(Math.ceil(chunk.length * 0.75) + 3);
    if (typeof chunk === 'string') core.write(chunk, this.offset);
    else core.writeBytes(chunk, this.offset, nameByte);
    if (this.packed) checkLimit(this.packed.length, UNPACKED_LIMIT);
  }

  protected override endBlock(): void {
    this.core.end(this.offset);
    if (this.packed) this.output.append(unpackBytes(this.packed.take(), this.options.unpack));
  }
}

function nameByte(text: string, index: number): string {
  const byte = text.charCodeAt(index);
  return byte < 0x80 ? nameCharacter(text, index) : `The byte 0x${hexText(Uint8Array.of(byte)).toUpperCase()}`;
}

export function decode(text: string | Uint8Array, options?: DecodeOptions): Uint8Array {
  const decoder = new Decoder(options);
  try {
    decoder.feed(text);
    return decoder.end();
  } catch (error) {
    const isOpen = mayBeOtherAlphabet(error) && !options?.alphabet && typeof text === 'string';
    throw isOpen ? withSuggestion(error, text.slice(0, SUGGESTION_SAMPLE)) : error;
  }
}

/** Undefined for bad input. A wrong call still throws, as does content that is too large to unpack. */
export function tryDecode(text: string | Uint8Array, options?: DecodeOptions): Uint8Array | undefined {
  return unlessRefused(() => decode(text, options));
}

function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Base64Error && !hasCode(error, 'invalid-option', 'too-large')) return undefined;
    throw error;
  }
}

export function isBase64(text: string | Uint8Array, options?: CoreDecodeOptions): boolean {
  return unlessRefused(() => decodedLength(text, options)) !== undefined;
}

/** The exact size of what `decode` gives, in flat memory. It throws as `decode` does. */
export function decodedLength(text: string | Uint8Array, options?: CoreDecodeOptions): number {
  const decoder = new Decoder({ ...options, unpack: false });
  const input = checkedInput(text);
  let length = 0;
  for (let at = 0; at < input.length; at += SLICE_LENGTH) {
    length += decoder.feed(input.slice(at, at + SLICE_LENGTH)).lend().length;
  }
  return length + decoder.finish().length;
}
