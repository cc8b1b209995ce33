// The one list of layers, and taking them all off.
import { peek, type Chunks } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { LIMITS } from '../codec/limits';
import { BINARY, type MediaType } from '../content/media-type';
import { readText } from '../text/reading';
import { base64 } from './base64';
import { brotli } from './brotli';
import { deflate } from './deflate';
import { gzip } from './gzip';
import { LAYER_SAMPLE_SIZE, type Layer } from './layer';
import { percent } from './percent';
import { zlib } from './zlib';
import { zstd } from './zstd';

/** Those with a signature come first. */
const LAYERS: Layer[] = [gzip, zstd, percent, base64, zlib, deflate, brotli];
/** What `unpack: true` means. It is released, so it does not grow. */
const BASIC = [gzip, base64, zlib, deflate];

/** Whether to take off the basic layers, or all. */
export type Unpack = boolean | 'all';

/** Files have no size limit, but an archive that holds itself would never end. */
const MOST_STREAMED_LAYERS = 64;

export function layerOf(
  content: Uint8Array,
  isComplete: boolean,
  which: Unpack = true,
  outer?: Layer,
): Layer | undefined {
  const bytes = content.subarray(0, LAYER_SAMPLE_SIZE);
  const complete = isComplete && bytes.length === content.length;
  const head = { bytes, complete, isText: readText(bytes, undefined, complete) !== undefined, outer };
  const holdsLayer = (inner: Uint8Array, isAll: boolean): Layer | undefined => layerOf(inner, isAll, which);
  return (which === 'all' ? LAYERS : BASIC).find((layer) => layer.detect(head, holdsLayer));
}

export function checkDepth(count: number, most: number = LIMITS.layers): void {
  if (count < most) return;
  throw new Base64Error('too-large', `This is over the limit of ${most} layers. Save it to a file, and unpack that.`);
}

/** What stands before such a flaw may still be unpacked. */
function isFlawInText(error: unknown): boolean {
  return error instanceof Base64Error && (error.offset !== undefined || error.code === 'damaged-layer');
}

export interface Unpacking {
  which?: Unpack;
  /** How many layers to take off at most. Default: all. */
  depth?: number;
  /** How many it may have. */
  mostLayers?: number;
  /** Sees what each layer gives, and may pass it on changed. */
  onLayer?: (layer: Layer, content: Chunks) => Chunks;
}

export async function* unpackChunks(chunks: Chunks, how: Unpacking = {}, count = 0, outer?: Layer): Chunks {
  if (count === how.depth) return void (yield* chunks);
  const { head, complete, all, close } = await peek(chunks, LAYER_SAMPLE_SIZE, isFlawInText);
  try {
    const layer = layerOf(head, complete, how.which, outer);
    if (!layer) return void (yield* all);
    checkDepth(count, how.mostLayers ?? MOST_STREAMED_LAYERS);
    const content = layer.takeOff(all);
    yield* unpackChunks(how.onLayer?.(layer, content) ?? content, how, count + 1, layer);
  } finally {
    await close();
  }
}

/** For the library's synchronous calls. */
export function unpackBytes(bytes: Uint8Array, which: Unpack = true, count = 0, outer?: Layer): Uint8Array {
  const layer = layerOf(bytes, true, which, outer);
  if (!layer) return bytes;
  checkDepth(count);
  return unpackBytes(layer.takeOffWhole(bytes), which, count + 1, layer);
}

/** Whether the last layer is Base64 text round bytes that say nothing, as in a key file. People mean that text. */
export function isBetterAsText(layers: readonly Layer[], content: MediaType): boolean {
  return layers.at(-1) === base64 && content === BINARY;
}

export function namesOf(layers: readonly Layer[]): string[] {
  return layers.map(({ name }) => name);
}

/** "Base64 → gzip → JSON". */
export function chainOf(first: string, layers: readonly Layer[], label: string): string {
  return [first, ...namesOf(layers), label].join(' → ');
}
