// What a payload of a document holds, through all its layers. A log has one on every line, so a small one needs no wait.
import { chunksOf, peek, type Chunks } from '../codec/chunks';
import { SNIFF_SIZE, type MediaType } from '../content/media-type';
import { isBetterAsText, layerOf } from '../layers';
import { UNPACKED_LIMIT, type Layer } from '../layers/layer';
import type { Found } from '../locate/find';
import { DecodeJob } from '../pipeline/decode-job';
import { isAscii, latin1Text, SLICE_LENGTH } from '../platform/bytes';
import { CharsetReader, decodeText } from '../text/charsets';
import { unplaced, type TextSource } from '../text/source';

/** Undefined where it has to be opened. The payload must come from a scan that `keepsContent`. */
export function textAtHand({ content, mediaType: { charset } }: Found): string | undefined {
  // Of all layers, only Base64 is text.
  const text = content && charset ? decodeText(content, charset) : undefined;
  const isLayer =
    content && text !== undefined && /^\s*(?:[\w+/-]{8}|data:)/.test(text) && layerOf(content, true, 'all');
  return isLayer ? undefined : text;
}

export interface OpenContent {
  mediaType: MediaType;
  /** Those that were taken off. */
  layers: readonly Layer[];
  chunks: Chunks;
  close: () => Promise<void>;
}

/** Takes off `depth` layers at most, or else all that a view does. Errors have an offset, and no line. Close it after use. */
export async function openContent(source: TextSource, found: Found, depth?: number): Promise<OpenContent> {
  const { content } = found;
  if (content && (depth === 0 || !layerOf(content, true, 'all')))
    return { mediaType: found.mediaType, layers: [], chunks: chunksOf(content), close: () => Promise.resolve() };
  const job = new DecodeJob(unplaced(source), { unpack: 'all' }, found, { depth, limit: UNPACKED_LIMIT });
  const { head, complete, all, close } = await peek(job, SNIFF_SIZE);
  const [mediaType, layers] = [await job.typeOf(head, complete), job.layers];
  if (!isBetterAsText(layers, mediaType)) return { mediaType, layers, chunks: all, close };
  await close();
  return openContent(source, found, layers.length - 1);
}

/** Throws `binary` where the bytes stop being text in the charset. */
export async function* textOf(chunks: Chunks, charset: string): AsyncGenerator<string> {
  const reader = new CharsetReader(charset);
  let isAtEdge = charset === 'utf-8';
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += SLICE_LENGTH) {
      const slice = chunk.subarray(at, at + SLICE_LENGTH);
      // ASCII needs no decoder, which is several times slower.
      const text = isAtEdge && isAscii(slice) ? latin1Text(slice) : reader.read(slice);
      isAtEdge = charset === 'utf-8' && slice[slice.length - 1] < 0x80;
      yield text;
    }
  }
  reader.read();
}

/** Leaves out the byte order mark. */
export async function* withoutMark(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let isFirst = true;
  for await (const text of pieces) {
    yield isFirst ? text.replace(/^\ufeff/, '') : text;
    isFirst = false;
  }
}
