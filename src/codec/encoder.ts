import { encodeGroups, latin1Bytes, latin1Text, SLICE_LENGTH, utf8Bytes } from '../platform/bytes';
import { spellingOf } from './alphabets';
import { translateStandard } from './fast-path';
import { appendLines, unwrapped } from './lines';
import { completeEncodeOptions, type CoreEncodeOptions } from './options';
import { Output } from './output';

const SLICE_BYTES = (SLICE_LENGTH / 4) * 3;

/** Bytes to Base64 characters, incrementally. The result never depends on where the bytes were cut. */
export class CoreEncoder {
  private readonly options: Required<CoreEncodeOptions>;
  private readonly digits: Uint8Array;
  private readonly eol: Uint8Array;
  private leftover: number[] = [];
  private column = 0;

  constructor(
    options: CoreEncodeOptions,
    private readonly output: Output,
  ) {
    this.options = completeEncodeOptions(options);
    this.digits = latin1Bytes(spellingOf(this.options.alphabet).digits);
    this.eol = utf8Bytes(this.options.eol);
  }

  write(bytes: Uint8Array): void {
    let at = 0;
    if (this.leftover.length > 0) {
      while (this.leftover.length < 3 && at < bytes.length) this.leftover.push(bytes[at++]);
      if (this.leftover.length < 3) return;
      this.writeGroups(Uint8Array.from(this.leftover));
    }
    const groupsEnd = bytes.length - ((bytes.length - at) % 3);
    for (; at < groupsEnd; at += SLICE_BYTES) {
      this.writeGroups(bytes.subarray(at, Math.min(groupsEnd, at + SLICE_BYTES)));
    }
    this.leftover = [...bytes.subarray(groupsEnd)];
  }

  /** Writes the unfinished group. What follows starts a new block on the same line, which only padding can mark. */
  closeGroup(padded = true): void {
    const count = this.leftover.length;
    if (count === 0) return;
    this.encodePlain(Uint8Array.of(...this.leftover, 0, 0).subarray(0, 3), unwrapped, 0);
    unwrapped.fill((spellingOf(this.options.alphabet).padding || '=').charCodeAt(0), count + 1, 4);
    this.writeLines(padded ? 4 : count + 1);
    this.leftover = [];
  }

  /** Ends a block and its last line. Another may follow. */
  end(): void {
    this.closeGroup(this.options.padding);
    if (this.options.finalEol && this.column > 0) this.output.append(this.eol);
    this.column = 0;
  }

  private writeGroups(bytes: Uint8Array): void {
    if (this.options.wrap > 0) return this.writeLines(this.encodeInto(bytes, unwrapped, 0));
    const { output } = this;
    const count = this.encodeInto(bytes, output.reserve((bytes.length / 3) * 4), output.length);
    output.length += count;
    this.column += count;
  }

  private encodeInto(bytes: Uint8Array, target: Uint8Array, at: number): number {
    const { alphabet } = this.options;
    if (alphabet === 'standard' || alphabet === 'url')
      return encodeGroups(bytes, alphabet === 'url' ? 'url' : 'standard', target, at);
    const count = encodeGroups(bytes, 'standard', target, at);
    return translateStandard(target.subarray(at, at + count), this.digits)
      ? count
      : this.encodePlain(bytes, target, at);
  }

  private encodePlain(bytes: Uint8Array, target: Uint8Array, start: number): number {
    const { digits } = this;
    let to = start;
    for (let from = 0; from < bytes.length; from += 3) {
      const bits = (bytes[from] << 16) | (bytes[from + 1] << 8) | bytes[from + 2];
      target[to++] = digits[bits >> 18];
      target[to++] = digits[(bits >> 12) & 63];
      target[to++] = digits[(bits >> 6) & 63];
      target[to++] = digits[bits & 63];
    }
    return to - start;
  }

  private writeLines(count: number): void {
    this.column = appendLines(this.output, count, this.column, this.options.wrap || Infinity, this.eol);
  }
}

/** For a value that is short, or in memory anyway. */
export function encodeWhole(bytes: Uint8Array, options: CoreEncodeOptions = {}): string {
  const output = new Output();
  const encoder = new CoreEncoder(options, output);
  encoder.write(bytes);
  encoder.end();
  return latin1Text(output.lend());
}
