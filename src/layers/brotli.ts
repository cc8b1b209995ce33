// RFC 7932.
import { compressBrotli, inflate } from '../platform/compression';
import { InflateError } from '../platform/inflate';
import { isConvincingText } from '../text/evidence';
import { inflating } from './deflate';
import { LAYER_SAMPLE_SIZE, type Layer } from './layer';

/** A few bytes may stand for gigabytes. No noise goes on without a fault for this long. */
const LARGEST_TRIED = 32 * 1024 * 1024;

function windowBitsOf([first]: Uint8Array): number {
  const [wide, narrow] = [(first >> 1) & 7, (first >> 4) & 7];
  return (first & 1) === 0 ? 16 : wide > 0 ? 17 + wide : narrow > 1 ? 8 + narrow : 17;
}

const compress = compressBrotli;

export const brotli: Layer = {
  ...inflating('brotli'),
  // It has no signature, and noise often passes for a stored block or for an empty stream.
  detect({ bytes, complete, isText }) {
    if (isText || bytes.length < 8) return false;
    try {
      const { bytes: content, consumed } = inflate(bytes, 'brotli', complete, LARGEST_TRIED);
      const isWords = content.length >= 8 && isConvincingText(content.subarray(0, LAYER_SAMPLE_SIZE), false);
      return (
        consumed === bytes.length && (isWords || (complete && bytes.length >= 24 && content.length > bytes.length))
      );
    } catch (error) {
      return error instanceof InflateError && error.fault === 'too-large' && bytes.length >= 24;
    }
  },
  putBack: compress && ((content, old) => ({ bytes: compress(content, windowBitsOf(old)) })),
};
