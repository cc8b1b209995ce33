import { latin1Bytes, latin1Text, SLICE_LENGTH, utf8Bytes } from '../platform/bytes';
import { spellingOf } from './alphabets';
import { INPUT, SHORTEST_FAST_SLICE, startKernel } from './kernel';
import { completeEncodeOptions, type CoreEncodeOptions } from './options';
import { Output } from './output';
import { bytesToFill, columnAfter, encodeGroups, type Layout } from './vector-encoder';

/** Bytes to Base64 characters, incrementally. The result never depends on where the bytes were cut. */
export class CoreEncoder {
  readonly layout: Layout;
  private readonly options: Required<CoreEncodeOptions>;
  private leftover: number[] = [];
  private column = 0;

  constructor(
    options: CoreEncodeOptions,
    private readonly output: Output,
  ) {
    this.options = completeEncodeOptions(options);
    const { alphabet, wrap, eol } = this.options;
    this.layout = { digits: latin1Bytes(spellingOf(alphabet).digits), width: wrap || Infinity, eol: utf8Bytes(eol) };
  }

  write(bytes: Uint8Array): void {
    let at = 0;
    if (this.leftover.length > 0) {
      while (this.leftover.length < 3 && at < bytes.length) this.leftover.push(bytes[at++]);
      if (this.leftover.length < 3) return;
      this.writePlain(Uint8Array.from(this.leftover));
    }
    const groupsEnd = bytes.length - ((bytes.length - at) % 3);
    this.writeGroups(bytes.subarray(at, groupsEnd));
    this.leftover = [...bytes.subarray(groupsEnd)];
  }

  /** Goes on after whole groups that were encoded elsewhere. */
  skip(bytes: number): void {
    this.column = columnAfter(this.column, bytes, this.layout);
  }

  /** Writes the unfinished group. What follows starts a new block on the same line, which only padding can mark. */
  closeGroup(padded = true): void {
    const count = this.leftover.length;
    if (count === 0) return;
    const [first, second = 0] = this.leftover;
    const bits = (first << 16) | (second << 8);
    const padding = (spellingOf(this.options.alphabet).padding || '=').charCodeAt(0);
    for (let place = 0; place < (padded ? 4 : count + 1); place++)
      this.writeCharacter(place > count ? padding : this.layout.digits[(bits >> (18 - place * 6)) & 63]);
    this.leftover = [];
  }

  /** Ends a block and its last line. Another may follow. */
  end(): void {
    this.closeGroup(this.options.padding);
    if (this.options.finalEol && this.column > 0) this.output.append(this.layout.eol);
    this.column = 0;
  }

  private writeGroups(bytes: Uint8Array): void {
    const step = bytesToFill(SLICE_LENGTH, this.layout);
    const kernel = bytes.length >= SHORTEST_FAST_SLICE && step > 0 && startKernel();
    if (!kernel) return this.writePlain(bytes);
    for (let at = 0; at < bytes.length; at += step) {
      const slice = bytes.subarray(at, at + step);
      kernel.memory.set(slice, INPUT);
      this.output.append(encodeGroups(kernel, slice.length, this.column, this.layout));
      this.skip(slice.length);
    }
  }

  private writePlain(bytes: Uint8Array): void {
    const { digits } = this.layout;
    this.output.reserve((bytes.length / 3) * 4 + 4);
    for (let at = 0; at < bytes.length; at += 3) {
      const bits = (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
      for (let shift = 18; shift >= 0; shift -= 6) this.writeCharacter(digits[(bits >> shift) & 63]);
    }
  }

  /** A line's end is written only when more follows, so that `end` alone decides about the last. */
  private writeCharacter(code: number): void {
    const { output, layout } = this;
    if (this.column === layout.width) {
      output.append(layout.eol);
      this.column = 0;
    }
    output.reserve(1)[output.length++] = code;
    this.column++;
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
