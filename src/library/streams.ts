// The codec as Node streams, for reading and writing alike.
import type { Note } from '../codec/notes';
import { checkChoice } from '../codec/options';
import { hexText, latin1Bytes } from '../platform/bytes';
import { bytesIn, Transform, type TransformCallback } from '../platform/streams';
import { CharsetReader } from '../text/charsets';
import { Decoder, type DecodeOptions } from './decoder';
import { Encoder, type EncodeOptions } from './encoder';
import { Unpacker } from './unpacker';

export interface StreamOptions {
  /** `text` gives strings: the Base64 itself, or the decoded bytes, which must be UTF-8. Default: `bytes`. */
  output?: 'bytes' | 'text';
}

export interface DecodeStreamOptions extends DecodeOptions, StreamOptions {
  /** Give lower-case hex digits. */
  hex?: boolean;
}

/** Stands in the queue of written chunks for a call, so that the call takes effect in its turn. */
const CALL = new Uint8Array(1);

/** It returns a promise only where the next step has to wait. */
type Step = () => Promise<void> | void;

abstract class CodecStream<Codec extends Encoder | Decoder> extends Transform {
  private readonly calls: Step[] = [];
  private readonly text: CharsetReader | undefined;
  private suspended = false;

  constructor(
    protected readonly codec: Codec,
    { output }: StreamOptions,
  ) {
    super({ decodeStrings: false, encoding: output === 'text' ? 'utf8' : undefined });
    checkChoice('output', output, ['bytes', 'text']);
    // Node alone would put U+FFFD for what is not UTF-8.
    this.text = output === 'text' ? new CharsetReader('utf-8') : undefined;
  }

  /** Ends the open block. What is written next passes through unchanged. (`resume` is taken by Node's streams.) */
  suspendCodec(): void {
    this.enqueue(() => {
      this.suspended = true;
      return this.deliver(this.codec.suspend(), true);
    });
  }

  resumeCodec(): void {
    this.enqueue(() => {
      this.suspended = false;
      this.codec.resume();
    });
  }

  override _transform(chunk: Uint8Array | string, encoding: string, done: TransformCallback): void {
    run(done, () => {
      if (typeof chunk !== 'string' && chunk.buffer === CALL.buffer) return this.calls.shift()?.();
      const isAsWritten = typeof chunk !== 'string' || /^utf-?8$/i.test(encoding);
      const bytes = this.codec.write(isAsWritten ? chunk : bytesIn(chunk, encoding));
      return this.suspended ? void this.give(bytes) : this.deliver(bytes, false);
    });
  }

  override _flush(done: TransformCallback): void {
    run(done, async () => {
      await this.deliver(this.codec.end(), true);
      this.text?.read();
    });
  }

  protected enqueue(call: Step): void {
    this.calls.push(call);
    this.write(CALL);
  }

  /** Takes what the codec made of a block. */
  protected deliver(bytes: Uint8Array, _endsBlock: boolean): Promise<void> | void {
    this.give(bytes);
  }

  /** Returns whether the reader wants more. */
  protected give(bytes: Uint8Array): boolean {
    const piece = this.text ? this.text.read(bytes) : bytes;
    return piece.length === 0 || this.push(piece);
  }
}

function run(done: TransformCallback, step: Step): void {
  let waiting: Promise<void> | void;
  try {
    waiting = step();
  } catch (error) {
    return done(error as Error);
  }
  if (waiting) waiting.then(() => done(), done);
  else done();
}

export class EncodeStream extends CodecStream<Encoder> {
  /** Pads and closes the open group on purpose. */
  flushGroup(): void {
    this.enqueue(() => this.deliver(this.codec.flushGroup(), false));
  }
}

export class DecodeStream extends CodecStream<Decoder> {
  /** Each block has its own. */
  private unpacker: Unpacker | undefined;

  constructor(private readonly options: DecodeStreamOptions) {
    super(new Decoder({ ...options, unpack: false }), options);
  }

  /** What was repaired or skipped so far. */
  get notes(): Note[] {
    return this.codec.notes;
  }

  override _read(size: number): void {
    this.unpacker?.wake();
    super._read(size);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.unpacker?.stop();
    done(error);
  }

  protected override deliver(bytes: Uint8Array, endsBlock: boolean): Promise<void> | void {
    if (!this.options.unpack) return void this.giveSpelled(bytes);
    if (!this.unpacker || this.unpacker.ended) {
      this.unpacker = new Unpacker(
        (content) => this.giveSpelled(content),
        (error) => this.destroy(error),
        this.options.unpack,
      );
    }
    return this.unpacker.write(bytes, endsBlock);
  }

  private giveSpelled(bytes: Uint8Array): boolean {
    return this.give(this.options.hex ? latin1Bytes(hexText(bytes)) : bytes);
  }
}

export function createEncodeStream(options: EncodeOptions & StreamOptions = {}): EncodeStream {
  return new EncodeStream(new Encoder(options), options);
}

export function createDecodeStream(options: DecodeStreamOptions = {}): DecodeStream {
  return new DecodeStream(options);
}
