// Gives a framed picture an address that the window can load.
import type * as vscode from 'vscode';
import type { Picture } from '../content/picture';
import type { Frame } from './frames';
import { LargePictures } from './large-pictures';
import { framedUri, LARGEST_IN_ADDRESS } from './picture-uris';

export class PictureStore extends LargePictures {
  /** Undefined where it is large, and its `obstacle` is in the way. */
  override async uriOf(picture: Picture, frame: Frame): Promise<vscode.Uri | undefined> {
    return picture.bytes.length <= LARGEST_IN_ADDRESS ? framedUri(picture.bytes, frame) : super.uriOf(picture, frame);
  }
}
