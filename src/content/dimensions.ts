// The size of an image, from its header.
import { latin1Bytes, latin1Text } from '../platform/bytes';
import { imageSize } from '../platform/libraries';

export interface Dimensions {
  width: number;
  height: number;
}

export function dimensionsOf(bytes: Uint8Array): Dimensions | undefined {
  return latin1Text(bytes.subarray(4, 12)) === 'ftypavis' ? sequenceDimensions(bytes) : stillDimensions(bytes);
}

/** An AVIF describes its still picture at its start. */
const AVIF_HEAD_SIZE = 256 * 1024;

/** `image-size` knows no animated AVIF. One holds tracks and mostly a still picture; the largest decides the work. */
function sequenceDimensions(bytes: Uint8Array): Dimensions | undefined {
  const asStill = new Uint8Array(bytes.subarray(0, AVIF_HEAD_SIZE));
  asStill.set(latin1Bytes('avif'), 8);
  let largest = stillDimensions(asStill);
  for (const header of boxesAt(bytes, ['moov', 'trak', 'tkhd'])) {
    if (header.length < 8) continue;
    // A track's header ends with its width and height, in 16.16 fixed point.
    const view = new DataView(header.buffer, header.byteOffset + header.length - 8);
    const [width, height] = [view.getUint16(0), view.getUint16(4)];
    if (width * height > (largest ? largest.width * largest.height : 0)) largest = { width, height };
  }
  return largest;
}

/** The content of each ISO media box that these names lead to. */
function* boxesAt(bytes: Uint8Array, [name, ...inner]: string[]): Generator<Uint8Array> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at + 16 <= bytes.length;) {
    // A size of 1 says that a 64-bit size follows, and 0 that the box runs to the end.
    const isLong = view.getUint32(at) === 1;
    const size = isLong ? Number(view.getBigUint64(at + 8)) : view.getUint32(at) || bytes.length - at;
    if (size < 8 || at + size > bytes.length) return;
    if (latin1Text(bytes.subarray(at + 4, at + 8)) === name) {
      const content = bytes.subarray(at + (isLong ? 16 : 8), at + size);
      yield* inner.length > 0 ? boxesAt(content, inner) : [content];
    }
    at += size;
  }
}

function stillDimensions(bytes: Uint8Array): Dimensions | undefined {
  try {
    const { width, height, orientation = 1 } = imageSize().imageSize(bytes);
    const turned = orientation >= 5;
    return width > 0 && height > 0 ? { width: turned ? height : width, height: turned ? width : height } : undefined;
  } catch {
    return undefined;
  }
}
