import { CHUNK_SIZE, type Chunks } from '../../codec/chunks';

/** A look at a file's start should not cost a whole chunk. */
export const FIRST_READ_SIZE = 128 * 1024;

/** One chunk is being read, one is worked on, and the one before it may still be in use. */
const RING_SIZE = 3;

/**
 * Keeps one read in flight while the caller works on the chunk before. `fill` resolves to the part of the buffer that
 * it filled, which is empty at the end. Buffers come from `spare`, and go back to it.
 */
export async function* readAhead(
  fill: (buffer: Uint8Array) => Promise<Uint8Array>,
  spare: Uint8Array[] = [],
  size = CHUNK_SIZE,
): Chunks {
  const ring = Array.from({ length: RING_SIZE }, () => spare.pop() ?? new Uint8Array(size));
  let next = fill(ring[0].subarray(0, FIRST_READ_SIZE));
  try {
    for (let turn = 1, chunk = await next; chunk.length > 0; chunk = await next) {
      next = fill(ring[turn++ % RING_SIZE]);
      next.catch(() => undefined);
      yield chunk;
    }
  } finally {
    await next.catch(() => undefined);
    if (spare.length < 2 * RING_SIZE) spare.push(...ring);
  }
}
