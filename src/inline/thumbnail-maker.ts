// Makes the thumbnails of one document, and keeps those that were asked for last.
import * as vscode from 'vscode';
import { LIMITS } from '../codec/limits';
import type { Dimensions } from '../content/dimensions';
import { isDrawable } from '../content/media-type';
import { pictureOf } from '../content/picture';
import { setting } from '../editor/settings';
import { documentSource } from '../editor/sources';
import type { Found } from '../locate/find';
import { readContent } from '../pipeline/content';
import { IS_MAC } from '../platform/system';
import { crossedOut, thumbnailFrame } from './frames';
import type { PictureStore } from './picture-store';
import { svgUri } from './picture-uris';

/** In one editor at one time. Each is a style rule in the window. */
const MOST_THUMBNAILS = 400;

export interface Thumbnail extends Dimensions {
  uri: vscode.Uri;
  /** What the window has to decode for it. */
  pixels: number;
}

/** By the editor's own rule, which no API reports. */
function lineHeightIn(document: vscode.TextDocument): number {
  const editor = vscode.workspace.getConfiguration('editor', document);
  const fontSize = Math.min(Math.max(Number(editor.get('fontSize')) || 14, 6), 100);
  const height = Number(editor.get('lineHeight')) || (IS_MAC ? 1.5 : 1.35);
  return Math.max(8, Math.round(height < 8 ? height * fontSize : height));
}

export class ThumbnailMaker {
  private height = 0;
  private readonly known = new Map<Found, Thumbnail>();

  constructor(
    private readonly document: vscode.TextDocument,
    private readonly pictures: PictureStore,
  ) {}

  /** One for each image among the payloads. Undefined once they are no longer current. */
  async make(payloads: Found[], isCurrent: () => boolean): Promise<Map<Found, Thumbnail> | undefined> {
    const { document } = this;
    const height = Math.min(setting('thumbnails.height', document) || Infinity, lineHeightIn(document) - 2);
    if (height !== this.height) this.known.clear();
    this.height = height;

    const wanted = new Map<Found, Thumbnail>();
    let pixels = 0;
    for (const found of payloads.filter(({ mediaType }) => isDrawable(mediaType)).slice(0, MOST_THUMBNAILS)) {
      const thumbnail = this.known.get(found) ?? (await this.thumbnailOf(found));
      if (!isCurrent()) return undefined;
      this.known.set(found, thumbnail);
      const fits = pixels + thumbnail.pixels <= LIMITS.imagePixels;
      if (fits) pixels += thumbnail.pixels;
      wanted.set(found, fits ? thumbnail : this.standIn());
    }
    for (const found of this.known.keys()) if (!wanted.has(found)) this.known.delete(found);
    return wanted;
  }

  private async thumbnailOf(found: Found): Promise<Thumbnail> {
    const picture = pictureOf(await readContent(documentSource(this.document), found, { keep: LIMITS.media }));
    if ('refusal' in picture) return this.standIn();
    const frame = thumbnailFrame(picture, this.height);
    const uri = await this.pictures.uriOf(picture, frame);
    return uri ? { uri, ...frame.shown, pixels: picture.pixels } : this.standIn();
  }

  /** Holds the place of an image that cannot be drawn, so that the line does not jump while it is being edited. */
  private standIn(): Thumbnail {
    const { height } = this;
    return { uri: svgUri(crossedOut(height)), width: height, height, pixels: 0 };
  }
}
