// RFC 1952.
import { concatBytes } from '../codec/output';
import { deflate } from '../platform/compression';
import { inflating } from './deflate';
import type { Layer } from './layer';

const HEADER_SIZE = 10;
const FLAGS = { checked: 2, extra: 4, name: 8, comment: 16 };
/** By the header's extra flags. */
const LEVELS: Record<number, number> = { 2: 9, 4: 1 };

/** Keeps the name, comment, time and system. An extra field may describe the old data, so it goes. */
function headerOf(old: Uint8Array): Uint8Array {
  const flags = old[3];
  const start = HEADER_SIZE + (flags & FLAGS.extra ? 2 + old[10] + old[11] * 256 : 0);
  let end = start;
  for (const field of [FLAGS.name, FLAGS.comment]) if (flags & field) end = old.indexOf(0, end) + 1;
  const header = concatBytes([old.subarray(0, HEADER_SIZE), old.subarray(start, end)]);
  header[3] &= ~(FLAGS.checked | FLAGS.extra);
  return header;
}

export const gzip: Layer = {
  ...inflating('gzip'),
  detect: ({ bytes }) => bytes[0] === 0x1f && bytes[1] === 0x8b && bytes[2] === 8,
  putBack(content, old) {
    const packed = deflate(content, 'gzip', { level: LEVELS[old[8]] ?? 6 });
    return { bytes: concatBytes([headerOf(old), packed.subarray(HEADER_SIZE)]) };
  },
};
