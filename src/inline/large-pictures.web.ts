// With no disk, a picture that is too large for a data URI is shrunk until it fits.
import type * as vscode from 'vscode';
import { SVG } from '../content/media-type';
import type { Picture } from '../content/picture';
import type { Frame } from './frames';
import { framedUri, LARGEST_IN_ADDRESS } from './picture-uris';

/** Twice the size that is shown is sharp on any screen. Noise takes several steps down. */
const SCALES = [2, 1.5, 1, 0.7, 0.5, 0.3, 0.15];

async function shrunk(
  { bytes, mime }: Picture,
  { shown }: Frame,
): Promise<Pick<Picture, 'bytes' | 'mime'> | undefined> {
  const bitmap = await createImageBitmap(new Blob([bytes as Uint8Array<ArrayBuffer>], { type: mime }));
  try {
    for (const scale of SCALES) {
      const [width, height] = [shown.width, shown.height].map((side) => Math.ceil(side * scale));
      const canvas = new OffscreenCanvas(Math.min(width, bitmap.width), Math.min(height, bitmap.height));
      const context = canvas.getContext('2d');
      if (!context) break;
      context.imageSmoothingQuality = 'high';
      context.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
      // A browser that cannot write WebP gives a PNG.
      const blob = await canvas.convertToBlob({ type: 'image/webp', quality: 0.85 });
      if (blob.size <= LARGEST_IN_ADDRESS) return { bytes: new Uint8Array(await blob.arrayBuffer()), mime: blob.type };
    }
    return undefined;
  } finally {
    bitmap.close();
  }
}

export class LargePictures {
  readonly obstacle = 'it is too large for a hover, and cannot be shrunk in a browser. Open the preview';

  constructor(_storage: vscode.Uri) {}

  async uriOf(picture: Picture, frame: Frame): Promise<vscode.Uri | undefined> {
    // A worker cannot draw an SVG. Only a hover limits the length of an address.
    if (picture.mime === SVG.mime) return frame.isInHover ? undefined : framedUri(picture.bytes, frame);
    const small = await shrunk(picture, frame).catch(() => undefined);
    const before = frame.before.replace(/data:[^;]*(?=;base64,$)/, `data:${small?.mime}`);
    return small && framedUri(small.bytes, { ...frame, before });
  }

  dispose(): void {}
}
