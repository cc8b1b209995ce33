// A stretch of a file that threads convert. They take only what is clean, and the serial path goes on after it.
import type { Chunks, LendFile } from './chunks';
import type { Clean, Group } from './vector-decoder';
import type { Layout } from './vector-encoder';

export type Conversion = { layout: Layout } | { clean: Clean; group: Group };

export interface Stretch {
  start: number;
  end: number;
  /** Encoding starts a line, and takes whole groups. */
  conversion: Conversion;
}

/** So much of what was written is kept. Files often have a little after their end mark. */
export const TAIL_SIZE = 1024;

export interface Converted {
  /** How far they came, which may be no further than the start. In text, a digit stands before it. */
  reached: number;
  group: Group;
  tail: Uint8Array;
}

export interface Threads {
  readonly blockSize: number;
  /** Writes what the stretch gives to the target, after the chunks that were given so far. */
  convert(source: LendFile, stretch: Stretch): Promise<Converted>;
}

/** Undefined where threads would not repay their start, for a source of that size. */
export type StartThreads = (size: number) => Threads | undefined;

/** Chunks for a sink. */
export interface Convertible extends Chunks {
  /** A sink that writes to a file calls it before reading. */
  allowThreads?(start: StartThreads): void;
}
