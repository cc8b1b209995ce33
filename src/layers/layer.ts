import type { Chunks } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { LIMITS, type Limit } from '../codec/limits';
import type { Note } from '../codec/notes';
import type { Style } from '../syntax/style';

/** So much of the content decides whether it is a layer. */
export const LAYER_SAMPLE_SIZE = 8 * 1024;

export const UNPACKED_LIMIT: Limit = {
  bytes: LIMITS.unpackedBytes,
  purpose: 'unpacking in memory',
  workaround: 'Decode it to a file with unpacking instead.',
};

/** The start of some content. */
export interface Head {
  bytes: Uint8Array;
  /** Whether that is all of it. */
  complete: boolean;
  isText: boolean;
  /** The layer that it came out of. */
  outer?: Layer;
}

export interface Repacked {
  bytes: Uint8Array;
  notes?: Note[];
  style?: Style;
}

/** Something that decoded bytes may be packed in. */
export interface Layer {
  name: string;
  isCompression?: boolean;
  /** `holdsLayer` tells whether content that this layer gives is packed again. */
  detect(head: Head, holdsLayer: (bytes: Uint8Array, complete: boolean) => Layer | undefined): boolean;
  takeOff(chunks: Chunks): Chunks;
  /** At once and in memory, up to `UNPACKED_LIMIT`. */
  takeOffWhole(bytes: Uint8Array): Uint8Array;
  /** Packs new content as `old` was packed. Without it, the content cannot be edited. */
  putBack?(content: Uint8Array, old: Uint8Array, style: Style | undefined): Repacked | Promise<Repacked>;
}

export function damagedLayer(name: string, truncated: boolean, reason?: string): Base64Error {
  const fault = truncated ? 'is cut off' : `is damaged${reason ? ` (${reason})` : ''}`;
  return new Base64Error('damaged-layer', `The inner ${name} data ${fault}.`).advising('without-unpacking');
}
