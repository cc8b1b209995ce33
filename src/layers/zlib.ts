// RFC 1950.
import { deflate } from '../platform/compression';
import { inflates, inflatesToText, inflating, tryInflate } from './deflate';
import type { Layer } from './layer';

/** By the two bits of the header that tell how hard the writer tried. */
const LEVELS = [1, 5, 6, 9];

function hasHeader([method, flags]: Uint8Array): boolean {
  return (method & 0x8f) === 8 && (flags & 0x20) === 0 && ((method << 8) | flags) % 31 === 0;
}

/** Also true for a stream that is cut off or fails its checksum, so that unpacking it names the damage. */
function startsWell(bytes: Uint8Array): boolean {
  const stream = bytes.subarray(2);
  return (
    inflatesToText(stream) || (bytes[0] === 0x78 && (tryInflate(stream, 'deflate', false)?.bytes.length ?? 0) >= 32)
  );
}

export const zlib: Layer = {
  ...inflating('zlib'),
  detect: ({ bytes, complete, isText }) =>
    !isText && bytes.length >= 4 && hasHeader(bytes) && (inflates(bytes, 'zlib', complete) || startsWell(bytes)),
  putBack: (content, old) => ({
    bytes: deflate(content, 'zlib', { level: LEVELS[old[1] >> 6], windowBits: Math.max(9, (old[0] >> 4) + 8) }),
  }),
};
