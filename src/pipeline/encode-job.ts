// Encodes chunks. The caller adds the sink.
import { encodeInBase, limitOf, otherBase, type Base } from '../codec/bases';
import { CHUNK_SIZE, collect, peek, yieldToEventLoop, type ByteSource, type Chunks } from '../codec/chunks';
import { Base64Error, hasCode } from '../codec/errors';
import { HexReader } from '../codec/hex';
import { checkLimit, LIMITS } from '../codec/limits';
import { completeEncodeOptions } from '../codec/options';
import type { Convertible, StartThreads } from '../codec/stretch';
import { BINARY, sniff, SNIFF_SIZE, SVG, type MediaType } from '../content/media-type';
import { typeOfFile } from '../content/type-of-file';
import { dataUriPrefix } from '../library/data-uri';
import { decode } from '../library/decoder';
import { Encoder, type EncodeOptions } from '../library/encoder';
import { latin1Bytes, latin1Text, SLICE_LENGTH, utf8Bytes } from '../platform/bytes';
import { CharsetReader, unicodeFormOf, withByteOrder } from '../text/charsets';
import { countingLines } from '../text/counted-lines';
import { readText } from '../text/reading';
import { withPlace } from '../text/source';

export interface EncodeJobOptions extends EncodeOptions {
  /** Write a data URI, with the media type taken from the bytes. */
  dataUri?: boolean;
  /** With `dataUri`, for SVG: percent escapes, which are shorter than Base64. */
  percent?: boolean;
  /** Bases other than 64, the default, work in memory. */
  base?: Base;
}

/** Compressing a whole chunk at once would hold the event loop too long. */
const STEP_SIZE = 256 * 1024;

/** As `encodeChunks`, for a source that may be a large file. */
export function encodeSource(source: ByteSource, options: EncodeJobOptions, fileName: string): Convertible {
  let startThreads: StartThreads | undefined;
  return {
    allowThreads: (start) => (startThreads = start),
    async *[Symbol.asyncIterator]() {
      const { size = 0, lendFile } = source;
      const { hex, charset, gzip, percent, base = 64 } = options;
      const isDirect = lendFile && !hex && charset === undefined && !gzip && !percent && base === 64;
      const threads = isDirect && startThreads?.(size);
      if (!threads) {
        yield* encodeChunks(source.read(), options, fileName);
        return;
      }

      const encoder = new Encoder(options);
      if (options.dataUri)
        yield await prefixFor(await collect(source.read(0, SNIFF_SIZE)), size <= SNIFF_SIZE, options, fileName);
      const conversion = { layout: encoder.core.layout };
      const { reached } = await threads.convert(lendFile, { start: 0, end: size - (size % 3), conversion });
      encoder.core.skip(reached);
      yield* throughEncoder(source.read(reached), encoder);
    },
  };
}

/** `fileName` only tells CSS from CSV, say, where the bytes cannot. */
export async function* encodeChunks(chunks: Chunks, options: EncodeJobOptions, fileName = ''): Chunks {
  const base = otherBase(options);
  if (base) {
    yield await inBase(chunks, base, options);
    return;
  }
  if (options.dataUri && options.percent) {
    yield await svgAsUri(chunks);
    return;
  }
  const encoder = new Encoder(options);
  if (options.dataUri) {
    const { head, complete, all } = await peek(chunks, SNIFF_SIZE);
    chunks = all;
    yield await prefixFor(head, complete, options, fileName);
  }
  const isText = options.hex || options.charset !== undefined;
  const text = countingLines({ length: undefined, read: () => textOfFile(chunks) });
  try {
    yield* throughEncoder(isText ? text.read() : chunks, encoder);
  } catch (error) {
    throw await withPlace(error, text);
  }
}

async function inBase(chunks: Chunks, base: Base, options: EncodeJobOptions): Promise<Uint8Array> {
  const { hex, charset, gzip, dataUri } = options;
  const { padding, wrap, eol, finalEol } = completeEncodeOptions({ ...options, alphabet: undefined });
  if (dataUri) throw new Base64Error('invalid-option', 'A data URI takes Base64.');
  // The Base64 encoder knows how hex, charsets and compression give bytes.
  const digits = await collect(encodeChunks(chunks, { hex, charset, gzip }), {
    ...limitOf(base),
    bytes: limitOf(base).bytes * 2,
  }).catch((error: unknown) => {
    if (hasCode(error, 'too-large')) checkLimit(Infinity, limitOf(base));
    throw error;
  });
  const text = encodeInBase(decode(digits), base, padding);
  const lines = wrap > 0 ? (text.match(new RegExp(`.{1,${wrap}}`, 'g')) ?? []) : [text];
  return utf8Bytes(lines.join(eol) + (finalEol && text ? eol : ''));
}

/** For use in single quotes, where its own double quotes can stay. */
async function svgAsUri(chunks: Chunks): Promise<Uint8Array> {
  const bytes = await collect(chunks, {
    bytes: LIMITS.editorText,
    purpose: 'a percent-encoded data URI',
    workaround: 'Use Base64.',
  });
  if ((await sniff(bytes, true)).mime !== SVG.mime)
    throw new Base64Error('invalid-option', 'This form is only for SVG.');
  const escapeOf = (byte: string): string => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  return latin1Bytes(`data:${SVG.mime},${latin1Text(bytes).replace(/[^ -~]|[%#"'&\\]| $/g, escapeOf)}`);
}

async function* throughEncoder(chunks: AsyncIterable<Uint8Array | string>, encoder: Encoder): Chunks {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += STEP_SIZE) {
      const output = encoder.feed(
        typeof chunk === 'string' ? chunk.slice(at, at + STEP_SIZE) : chunk.subarray(at, at + STEP_SIZE),
      );
      if (output.length >= CHUNK_SIZE) yield output.lend();
      await yieldToEventLoop();
    }
  }
  yield encoder.finish().lend();
}

async function prefixFor(
  head: Uint8Array,
  complete: boolean,
  options: EncodeOptions,
  fileName: string,
): Promise<Uint8Array> {
  if ((options.alphabet ?? 'standard') !== 'standard')
    throw new Base64Error('invalid-option', 'A data URI takes the standard alphabet: browsers read no other.');
  return latin1Bytes(dataUriPrefix(await typeToDeclare(head, complete, options, fileName)));
}

async function typeToDeclare(
  head: Uint8Array,
  complete: boolean,
  options: EncodeOptions,
  fileName: string,
): Promise<MediaType> {
  if (options.gzip) return { ...BINARY, mime: 'application/gzip' };
  const bytes = options.hex ? new HexReader().write(readText(head, undefined, complete)?.text ?? '') : head;
  const type = await typeOfFile(bytes, complete, fileName);
  return options.charset ? { ...type, charset: withByteOrder(options.charset) } : type;
}

/** A file that is to be read as text must be Unicode: any other charset would be a guess. */
async function* textOfFile(chunks: Chunks): AsyncIterable<string> {
  const { head, all } = await peek(chunks, SNIFF_SIZE);
  const reader = new CharsetReader(unicodeFormOf(head));
  const read = (chunk?: Uint8Array): string => {
    try {
      return reader.read(chunk);
    } catch {
      throw new Base64Error(
        'binary',
        'The input is not UTF-8 or UTF-16 text. Save it as UTF-8, or encode its bytes as they are.',
      );
    }
  };
  let first = true;
  for await (const chunk of all) {
    for (let at = 0; at < chunk.length; at += SLICE_LENGTH / 2) {
      const text = read(chunk.subarray(at, at + SLICE_LENGTH / 2));
      yield first ? text.replace(/^\ufeff/, '') : text;
      first = false;
    }
  }
  yield read();
}
