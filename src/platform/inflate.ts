// What inflating gives and throws, on any platform.
export type Framing = 'gzip' | 'zlib' | 'deflate';
export type Compression = Framing | 'brotli';

export interface Inflated {
  bytes: Uint8Array;
  /** How much of the input belongs to the stream. */
  consumed: number;
}

export class InflateError extends Error {
  constructor(
    readonly fault: 'truncated' | 'damaged' | 'too-large',
    message?: string,
  ) {
    super(message);
  }
}

/** Tape blocking pads with zeros; any other byte after the end would be lost without a word. */
export function checkNothingFollows(rest: Uint8Array): void {
  if (rest.some((byte) => byte !== 0)) throw new InflateError('damaged', 'more bytes follow its end');
}
