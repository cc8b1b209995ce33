// Deflate in its three framings, and Brotli, from Node's zlib.
import type { Transform } from 'node:stream';
import { copyOf, type Chunks } from '../codec/chunks';
import { checkNothingFollows, InflateError, type Compression, type Framing, type Inflated } from './inflate';
import { zlib } from './node-modules';

const CALLS = {
  gzip: { whole: 'gunzipSync', stream: 'createGunzip', deflate: 'gzipSync' },
  zlib: { whole: 'inflateSync', stream: 'createInflate', deflate: 'deflateSync' },
  deflate: { whole: 'inflateRawSync', stream: 'createInflateRaw', deflate: 'deflateRawSync' },
  brotli: { whole: 'brotliDecompressSync', stream: 'createBrotliDecompress' },
} as const;

/** What zlib's whole-buffer calls return with `info`, which its types leave out. */
interface Info {
  buffer: Uint8Array;
  engine: Transform & { bytesWritten: number };
}

function inflateError(error: unknown): unknown {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  if (code === 'ERR_BUFFER_TOO_LARGE') return new InflateError('too-large');
  if (!/^(?:Z_|ERR__?(?:ERROR|BROTLI))/.test(code)) return error;
  return new InflateError(code === 'Z_BUF_ERROR' ? 'truncated' : 'damaged', (error as Error).message);
}

/** Unless it is `complete`, the input may end anywhere. */
export function inflate(bytes: Uint8Array, format: Compression, complete: boolean, mostBytes?: number): Inflated {
  const { Z_FINISH, Z_SYNC_FLUSH, BROTLI_OPERATION_FINISH, BROTLI_OPERATION_FLUSH } = zlib().constants;
  const [finish, flush] =
    format === 'brotli' ? [BROTLI_OPERATION_FINISH, BROTLI_OPERATION_FLUSH] : [Z_FINISH, Z_SYNC_FLUSH];
  const limit = mostBytes === undefined ? {} : { maxOutputLength: mostBytes, chunkSize: 128 * 1024 };
  try {
    const options = { info: true, finishFlush: complete ? finish : flush, ...limit };
    const { buffer, engine } = zlib()[CALLS[format].whole](bytes, options) as unknown as Info;
    return { bytes: buffer, consumed: engine.bytesWritten };
  } catch (error) {
    throw inflateError(error);
  }
}

/** Before an error, it still gives all that could be inflated. */
export async function* inflateChunks(chunks: Chunks, format: Compression): Chunks {
  const inflater = zlib()[CALLS[format].stream]({ chunkSize: 128 * 1024 });
  const closed = new Promise((resolve) => inflater.once('close', resolve));
  let stopped = false;
  const feed = async (): Promise<void> => {
    for await (const lent of chunks) {
      if (stopped) return;
      const chunk = copyOf(lent);
      const before = inflater.bytesWritten;
      if (!inflater.destroyed) await Promise.race([new Promise((resolve) => inflater.write(chunk, resolve)), closed]);
      if (!inflater.errored && !stopped) checkNothingFollows(chunk.subarray(inflater.bytesWritten - before));
    }
    inflater.end();
  };
  const feeding = feed();
  feeding.catch((error: Error) => inflater.destroy(error));
  try {
    yield* inflater as AsyncIterable<Uint8Array>;
    await feeding;
  } catch (error) {
    // A stream's iterator stops at an error, and leaves behind what a slow reader has not yet taken.
    while (inflater.readableLength > 0) {
      const rest = inflater.read() as Uint8Array | null;
      if (!rest) break;
      yield rest;
    }
    throw inflateError(error);
  } finally {
    stopped = true;
    inflater.destroy();
  }
}

export function deflate(
  bytes: Uint8Array,
  format: Framing,
  options: { level?: number; windowBits?: number } = {},
): Uint8Array {
  return zlib()[CALLS[format].deflate](bytes, options);
}

/** One stretch of a raw stream, ended on a byte's edge. `dictionary` is what came before it. */
export function deflateBlock(block: Uint8Array, dictionary: Uint8Array | undefined, last: boolean): Uint8Array {
  const { Z_FINISH, Z_SYNC_FLUSH } = zlib().constants;
  return zlib().deflateRawSync(block, { finishFlush: last ? Z_FINISH : Z_SYNC_FLUSH, dictionary });
}

export function crc32(bytes: Uint8Array, before: number): number {
  return zlib().crc32(bytes, before);
}

/** Undefined on a platform that cannot. */
export const compressBrotli: ((bytes: Uint8Array, windowBits: number) => Uint8Array) | undefined = (
  bytes,
  windowBits,
) => {
  const { BROTLI_PARAM_LGWIN, BROTLI_PARAM_QUALITY } = zlib().constants;
  // The best quality takes seconds for each megabyte.
  const params = { [BROTLI_PARAM_LGWIN]: windowBits, [BROTLI_PARAM_QUALITY]: bytes.length < 64 * 1024 ? 11 : 5 };
  return zlib().brotliCompressSync(bytes, { params });
};
