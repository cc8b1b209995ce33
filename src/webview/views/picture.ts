// Images of any format, SVG too, are only ever the source of an <img>, where nothing in them runs or is fetched.
import { LIMITS } from '../../codec/limits';
import { element } from '../dom';
import { addressFor } from './view';

/** The most that browsers allow a canvas on each side. */
const LONGEST_COPIED_SIDE = 16_384;

export const isVector = (mime: string): boolean => mime === 'image/svg+xml';

export function checkPixels({ width, height }: { width: number; height: number }): void {
  const most = LIMITS.imagePixels;
  if (width * height <= most) return;
  throw new Error(
    `At ${width} × ${height}, it is over the limit of ${most / 1e6} megapixels. Save it to a file instead.`,
  );
}

/** Loading reads only the header. The pixels are decoded once the image is in the page, so the check comes in time. */
export async function loadImage(blob: Blob, signal: AbortSignal): Promise<HTMLImageElement> {
  const image = element('img', { alt: '', draggable: 'false', decoding: 'async', src: addressFor(blob, signal) });
  await new Promise((resolve, reject) => {
    image.onload = resolve;
    image.onerror = () => reject(new Error('The image is damaged, or of a kind that VS Code cannot draw.'));
  });
  signal.throwIfAborted();
  if (!isVector(blob.type)) checkPixels({ width: image.naturalWidth, height: image.naturalHeight });
  return image;
}

/** The clipboard takes PNG only. */
export async function copyImage(image: HTMLImageElement, blob: Blob, width: number, height: number): Promise<void> {
  async function asPng(): Promise<Blob> {
    const scale = Math.min(1, LONGEST_COPIED_SIDE / Math.max(width, height));
    const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
    canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return canvas.convertToBlob();
  }
  await navigator.clipboard.write([new ClipboardItem({ 'image/png': blob.type === 'image/png' ? blob : asPng() })]);
}
