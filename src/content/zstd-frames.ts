const MAGIC = 0xfd2fb528;
/** Its last four bits are free. Four bytes follow that give the frame's size. */
const SKIPPABLE = 0x184d2a5;

/**
 * Where the first zstd frame starts, or undefined if this is no zstd. Skippable frames may come first, as pzstd writes
 * them. LZ4 has those too, so only one that goes on past the head is taken on trust.
 */
export function firstZstdFrame(head: Uint8Array, complete: boolean): number | undefined {
  const view = new DataView(head.buffer, head.byteOffset, head.length);
  let at = 0;
  while (at + 8 <= head.length && view.getUint32(at, true) >>> 4 === SKIPPABLE) at += 8 + view.getUint32(at + 4, true);
  const isZstd = at + 4 <= head.length ? view.getUint32(at, true) === MAGIC : at > 0 && !complete;
  return isZstd ? at : undefined;
}
