// Deflate in its three framings, from pako. A browser's own streams cannot be called synchronously, or say where data ends.
import type * as Pako from 'pako';
import { yieldToEventLoop, type Chunks } from '../codec/chunks';
import { concatBytes } from '../codec/output';
import { BrotliInflater } from './brotli.web';
import { checkNothingFollows, InflateError, type Compression, type Framing, type Inflated } from './inflate';
import { lazily } from './libraries';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use, and from synchronous code
const pako = lazily<typeof Pako>(() => require('pako'));

const LARGEST_PIECE = 128 * 1024;

/** zlib takes the framing from the size of the window. */
const framed = (format: Framing, bits = 15): number => ({ gzip: bits + 16, zlib: bits, deflate: -bits })[format];

function feed(stream: Pako.ZStream, input: Uint8Array): void {
  Object.assign(stream, { input, next_in: 0, avail_in: input.length });
}

function makeRoom(stream: Pako.ZStream): void {
  const size = Math.min(LARGEST_PIECE, 4096 + stream.input.length * 8);
  Object.assign(stream, { output: new Uint8Array(size), next_out: 0, avail_out: size });
}

class Inflater {
  ended = false;
  private readonly stream = new (pako().ZStream)();

  constructor(private readonly format: Framing) {
    pako().zlibInflateInit2(this.stream, framed(format));
  }

  /** How much of the last input belongs to the stream. */
  get consumed(): number {
    return this.stream.next_in;
  }

  *take(input: Uint8Array): Generator<Uint8Array> {
    const { zlibInflate, zlibInflateReset, Z_SYNC_FLUSH, Z_STREAM_END, Z_OK, Z_BUF_ERROR } = pako();
    const { stream } = this;
    feed(stream, input);
    do {
      if (this.ended) {
        // A gzip file may have several members, and then padding of zeros.
        if (this.format !== 'gzip' || !input[stream.next_in]) return;
        zlibInflateReset(stream);
      }
      makeRoom(stream);
      const status = zlibInflate(stream, Z_SYNC_FLUSH);
      this.ended = status === Z_STREAM_END;
      if (stream.next_out > 0) yield stream.output.subarray(0, stream.next_out);
      if (!this.ended && status !== Z_OK && status !== Z_BUF_ERROR) throw new InflateError('damaged', stream.msg);
    } while (stream.avail_in > 0 || stream.avail_out === 0);
  }
}

export function inflate(bytes: Uint8Array, format: Compression, complete: boolean, mostBytes = Infinity): Inflated {
  const inflater = format === 'brotli' ? new BrotliInflater() : new Inflater(format);
  const pieces: Uint8Array[] = [];
  let size = 0;
  for (const piece of inflater.take(bytes)) {
    if ((size += piece.length) > mostBytes) throw new InflateError('too-large');
    pieces.push(piece);
  }
  if (complete && !inflater.ended) throw new InflateError('truncated');
  return { bytes: concatBytes(pieces), consumed: inflater.consumed };
}

export async function* inflateChunks(chunks: Chunks, format: Compression): Chunks {
  const inflater = format === 'brotli' ? new BrotliInflater() : new Inflater(format);
  for await (const chunk of chunks) {
    for (const piece of inflater.take(chunk)) {
      yield piece;
      await yieldToEventLoop();
    }
    checkNothingFollows(chunk.subarray(inflater.consumed));
  }
  if (!inflater.ended) throw new InflateError('truncated');
}

function compress(bytes: Uint8Array, windowBits: number, level = 6, last = true, dictionary?: Uint8Array): Uint8Array {
  const { ZStream, zlibDeflate, zlibDeflateInit2, zlibDeflateSetDictionary, Z_FINISH, Z_SYNC_FLUSH } = pako();
  const stream = new ZStream();
  const [DEFLATED, MEMORY_LEVEL] = [8, 8];
  zlibDeflateInit2(stream, level, DEFLATED, windowBits, MEMORY_LEVEL, pako().Z_DEFAULT_STRATEGY);
  if (dictionary) zlibDeflateSetDictionary(stream, dictionary);
  feed(stream, bytes);
  const pieces: Uint8Array[] = [];
  do {
    makeRoom(stream);
    zlibDeflate(stream, last ? Z_FINISH : Z_SYNC_FLUSH);
    pieces.push(stream.output.subarray(0, stream.next_out));
  } while (stream.avail_out === 0);
  return concatBytes(pieces);
}

export function deflate(
  bytes: Uint8Array,
  format: Framing,
  { level, windowBits }: { level?: number; windowBits?: number } = {},
): Uint8Array {
  return compress(bytes, framed(format, windowBits), level);
}

export function deflateBlock(block: Uint8Array, dictionary: Uint8Array | undefined, last: boolean): Uint8Array {
  return compress(block, framed('deflate'), undefined, last, dictionary);
}

const crcTable = lazily<Int32Array>(() =>
  Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    return crc;
  }),
);

export function crc32(bytes: Uint8Array, before: number): number {
  const table = crcTable();
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 0xff];
  return ~crc >>> 0;
}

export const compressBrotli: ((bytes: Uint8Array, windowBits: number) => Uint8Array) | undefined = undefined;
