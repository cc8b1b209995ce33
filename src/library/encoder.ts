import { CoreEncoder } from '../codec/encoder';
import { HexReader } from '../codec/hex';
import { encodedLength } from '../codec/lengths';
import { checkLimit, type Limit } from '../codec/limits';
import type { CoreEncodeOptions } from '../codec/options';
import { Output } from '../codec/output';
import { latin1Text, LONGEST_STRING, utf8Text } from '../platform/bytes';
import { encodeText, requireCharset } from '../text/charsets';
import { GzipWriter } from './gzip-writer';
import { checkedInput, Incremental } from './incremental';

const STRING_LIMIT: Limit = { bytes: LONGEST_STRING, purpose: 'a string', workaround: 'Use a stream or encodeFile.' };

export interface EncodeOptions extends CoreEncodeOptions {
  /** The charset in which strings are turned into bytes. Default: UTF-8. */
  charset?: string;
  /** Compress before encoding. */
  gzip?: boolean;
  /** The input is hex digits. */
  hex?: boolean;
}

/** Encodes chunk by chunk. Each call returns the bytes now ready, and the result never depends on the cuts. */
export class Encoder extends Incremental {
  /** @internal */
  readonly core: CoreEncoder;
  private readonly charset: string;
  private readonly hex: HexReader | undefined;
  private readonly compressed = new Output();
  private gzip: GzipWriter | undefined;
  /** The first half of a surrogate pair that a chunk cut. */
  private highSurrogate = '';

  constructor(private readonly options: EncodeOptions = {}) {
    super();
    this.core = new CoreEncoder(options, this.output);
    this.charset = requireCharset(options.charset ?? 'utf-8');
    this.hex = options.hex ? new HexReader() : undefined;
  }

  /** Pads and closes the open group on purpose, even with `padding: false`. A plain write never pads. */
  flushGroup(): Uint8Array {
    return this.step(() => {
      this.gzip?.flush();
      this.core.write(this.compressed.lend());
      this.core.closeGroup();
    }).take();
  }

  protected override convert(chunk: Uint8Array | string): void {
    if (this.hex)
      return this.encodeBytes(this.hex.write(typeof chunk === 'string' ? chunk : latin1Text(chunk), this.offset));
    if (typeof chunk !== 'string') {
      this.encodeString('', true);
      return this.encodeBytes(chunk);
    }
    this.encodeString(chunk, false);
  }

  protected override endBlock(last: boolean): void {
    this.hex?.end();
    this.encodeString('', true);
    // Even no bytes make a gzip member, but not ahead of a raw passage.
    if (last) this.encodeBytes(new Uint8Array());
    if (this.gzip) {
      this.gzip.end();
      this.gzip = undefined;
      this.core.write(this.compressed.lend());
    }
    this.core.end();
  }

  private encodeString(chunk: string, last: boolean): void {
    const text = this.highSurrogate + chunk;
    const whole = !last && /[\ud800-\udbff]/.test(text.slice(-1)) ? text.length - 1 : text.length;
    const origin = this.offset - this.highSurrogate.length;
    this.highSurrogate = text.slice(whole);
    if (whole > 0) this.encodeBytes(encodeText(text.slice(0, whole), this.charset, origin));
  }

  private encodeBytes(bytes: Uint8Array): void {
    if (!this.options.gzip) return this.core.write(bytes);
    (this.gzip ??= new GzipWriter(this.compressed)).write(bytes);
    this.core.write(this.compressed.lend());
  }
}

export function encode(data: Uint8Array | string, options?: EncodeOptions): string {
  const encoder = new Encoder(options);
  const input = checkedInput(data);
  if (!options?.gzip && !options?.hex) checkLimit(encodedLength(input.length, options), STRING_LIMIT);
  encoder.feed(input);
  const bytes = encoder.finish().lend();
  checkLimit(bytes.length, STRING_LIMIT);
  return utf8Text(bytes);
}
