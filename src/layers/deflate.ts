// Raw deflate (RFC 1951), and what gzip and zlib share with it.
import { copyOf, type Chunks } from '../codec/chunks';
import { checkLimit } from '../codec/limits';
import { latin1Text } from '../platform/bytes';
import { deflate as compress, inflate, inflateChunks } from '../platform/compression';
import { checkNothingFollows, InflateError, type Compression, type Inflated } from '../platform/inflate';
import { isConvincingText } from '../text/evidence';
import { damagedLayer, LAYER_SAMPLE_SIZE, UNPACKED_LIMIT, type Layer } from './layer';

function explained(error: unknown, format: Compression): unknown {
  if (!(error instanceof InflateError)) return error;
  if (error.fault === 'too-large') checkLimit(Infinity, UNPACKED_LIMIT);
  return damagedLayer(format, error.fault === 'truncated', error.message);
}

export function inflating(format: Compression): Pick<Layer, 'name' | 'isCompression' | 'takeOff' | 'takeOffWhole'> {
  return {
    name: format,
    isCompression: true,
    async *takeOff(chunks): Chunks {
      try {
        yield* inflateChunks(chunks, format);
      } catch (error) {
        throw explained(error, format);
      }
    },
    takeOffWhole(packed) {
      try {
        const { bytes, consumed } = inflate(packed, format, true, UNPACKED_LIMIT.bytes);
        checkNothingFollows(packed.subarray(consumed));
        return copyOf(bytes);
      } catch (error) {
        throw explained(error, format);
      }
    },
  };
}

export function tryInflate(head: Uint8Array, format: Compression, complete: boolean): Inflated | undefined {
  try {
    return inflate(head, format, complete);
  } catch {
    return undefined;
  }
}

/** Whether all of the head is one sound stream. */
export function inflates(head: Uint8Array, format: Compression, complete: boolean): boolean {
  const result = tryInflate(head, format, complete);
  return result !== undefined && (result.bytes.length > 0 || format === 'zlib') && result.consumed === head.length;
}

/** Also true for a longer stream that is cut off. */
export function inflatesToText(head: Uint8Array): boolean {
  const text = tryInflate(head, 'deflate', false)?.bytes.subarray(0, LAYER_SAMPLE_SIZE);
  if (!text) return false;
  if (text.length >= 48) return isConvincingText(text, false);
  const isText =
    (text.length >= 5 && /^[ -~\t\r\n]+$/.test(latin1Text(text))) || (text.length >= 12 && isConvincingText(text));
  return isText && inflates(head, 'deflate', true);
}

export const deflate: Layer = {
  ...inflating('deflate'),
  // It has no signature, and random bytes often inflate for a while.
  detect: ({ bytes, complete, isText }) =>
    !isText &&
    bytes.length >= 4 &&
    (inflatesToText(bytes) || (bytes.length >= 64 && inflates(bytes, 'deflate', complete))),
  putBack: (content) => ({ bytes: compress(content, 'deflate') }),
};
