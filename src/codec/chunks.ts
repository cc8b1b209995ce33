import { nextTurn } from '../platform/system';
import { checkLimit, type Limit } from './limits';
import { concatBytes } from './output';

/** Bytes on their way. A chunk is lent: it holds until the one after the next is asked for. Copy it to keep it. */
export type Chunks = AsyncIterable<Uint8Array>;

/** How much a step gathers before it hands bytes on. */
export const CHUNK_SIZE = 1024 * 1024;

/** Bytes that can be read from any offset, any number of times. A pipe has no size, and gives only its first 8 MiB twice. */
export interface ByteSource {
  readonly size: number | undefined;
  /** A reader that is as quick as the disk may ask for larger chunks. */
  read(start?: number, end?: number, chunkSize?: number): Chunks;
  /** For a file on disk, which threads can read by themselves. */
  readonly lendFile?: LendFile;
}

/** The descriptor holds while the work lasts. The work tells `onRead` what it has read, for the progress. */
export type LendFile = <Result>(
  work: (descriptor: number, onRead: (start: number, end: number) => void) => Promise<Result>,
) => Promise<Result>;

export function memorySource(bytes: Uint8Array): ByteSource & { size: number } {
  return { size: bytes.length, read: (start, end) => chunksOf(bytes.subarray(start, end)) };
}

export async function* chunksOf(bytes: Uint8Array): Chunks {
  for (let at = 0; at < bytes.length; at += CHUNK_SIZE) {
    await yieldToEventLoop();
    yield bytes.subarray(at, at + CHUNK_SIZE);
  }
}

export function copyOf(chunk: Uint8Array): Uint8Array {
  return new Uint8Array(chunk);
}

export async function collect(chunks: Chunks, limit?: Limit): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (limit) checkLimit(size, limit);
    parts.push(copyOf(chunk));
  }
  return parts.length === 1 ? parts[0] : concatBytes(parts);
}

/** Reads all chunks for what reading them does. */
export async function exhaust(chunks: Chunks): Promise<void> {
  const iterator = chunks[Symbol.asyncIterator]();
  while (!(await iterator.next()).done);
}

export interface Peeked {
  /** At most the size asked for, however the chunks were cut. */
  head: Uint8Array;
  /** All that was read to get it. */
  start: Uint8Array;
  /** Whether the head is all there is. */
  complete: boolean;
  /** Everything, from the start. Read it, or call `close`. */
  all: Chunks;
  close: () => Promise<void>;
}

/** An error that `canWait` ends the head early, and is thrown by `all` in its turn. */
export async function peek(chunks: Chunks, size: number, canWait?: (error: unknown) => boolean): Promise<Peeked> {
  const iterator = chunks[Symbol.asyncIterator]();
  const parts: Uint8Array[] = [];
  let length = 0;
  let failure: { error: unknown } | undefined;
  try {
    while (length <= size) {
      const next = await iterator.next();
      if (next.done) break;
      parts.push(copyOf(next.value));
      length += next.value.length;
    }
  } catch (error) {
    if (!canWait?.(error)) throw error;
    failure = { error };
  }
  const start = parts.length === 1 ? parts[0] : concatBytes(parts);
  const close = async (): Promise<void> => void (await iterator.return?.());
  async function* all(): Chunks {
    try {
      if (length > 0) yield start;
      if (failure) throw failure.error;
      if (length > size) yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await close();
    }
  }
  return { head: start.subarray(0, size), start, complete: length <= size && !failure, all: all(), close };
}

/** Timers may wait for two turns: one after a read, and one as an immediate. */
const LONGEST_TURN_MS = 8;
let turnStart: number | undefined;

/** Lets the event loop run now and then. Work on data in memory would otherwise hold it to the end. */
export async function yieldToEventLoop(): Promise<void> {
  if (turnStart !== undefined && Date.now() - turnStart >= LONGEST_TURN_MS) {
    await new Promise<void>(nextTurn);
  }
  if (turnStart !== undefined) return;
  turnStart = Date.now();
  nextTurn(() => (turnStart = undefined));
}
