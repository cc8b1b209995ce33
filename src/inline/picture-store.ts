// Gives a framed picture an address that the window can load. Nothing else is ever put on disk.
import * as vscode from 'vscode';
import { chunksOf, type Chunks } from '../codec/chunks';
import { SVG } from '../content/media-type';
import type { Picture } from '../content/picture';
import { encode } from '../library/encoder';
import { encodeChunks } from '../pipeline/encode-job';
import { hexText, utf8Bytes } from '../platform/bytes';
import { ScratchFolder } from '../platform/disk';
import { hasher } from '../platform/hash';
import type { Frame } from './frames';

/** Encoded twice, this stays under the 100,000 characters at which VS Code cuts a hover. */
export const LARGEST_IN_ADDRESS = 48 * 1024;
const MOST_ON_DISK = { bytes: 256 * 1024 * 1024, files: 1000 };

export function svgUri(svg: string): vscode.Uri {
  return vscode.Uri.from({ scheme: 'data', path: `${SVG.mime};base64,${encode(svg)}` });
}

async function* framed({ bytes }: Picture, { before, after }: Frame): Chunks {
  yield utf8Bytes(before);
  yield* encodeChunks(chunksOf(bytes), {});
  yield utf8Bytes(after);
}

export class PictureStore {
  private readonly folder: ScratchFolder;

  constructor(storage: vscode.Uri) {
    // By its path: on the desktop its scheme is vscode-userdata, from which no image loads.
    this.folder = new ScratchFolder(vscode.Uri.joinPath(storage, 'pictures').fsPath, MOST_ON_DISK);
    void this.folder.sweep();
  }

  /** Undefined where it needs a file, and none can be written. */
  async uriOf(picture: Picture, frame: Frame): Promise<vscode.Uri | undefined> {
    const { bytes } = picture;
    if (bytes.length <= LARGEST_IN_ADDRESS) return svgUri(frame.before + encode(bytes) + frame.after);
    const name = `${hexText(hasher('SHA-256').update(utf8Bytes(frame.before)).update(bytes).digest()).slice(0, 32)}.svg`;
    const path = await this.folder.keep(name, () => framed(picture, frame)).catch(() => undefined);
    return path === undefined ? undefined : vscode.Uri.file(path);
  }

  dispose(): void {
    this.folder.dispose();
  }
}
