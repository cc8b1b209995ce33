// A picture that is too large for a data URI waits in a file. Nothing else is ever put on disk.
import * as vscode from 'vscode';
import { chunksOf, type Chunks } from '../codec/chunks';
import type { Picture } from '../content/picture';
import { encodeChunks } from '../pipeline/encode-job';
import { hexText, utf8Bytes } from '../platform/bytes';
import { ScratchFolder } from '../platform/disk/scratch-folder';
import { hasher } from '../platform/hash';
import type { Frame } from './frames';

const MOST_ON_DISK = { bytes: 256 * 1024 * 1024, files: 1000 };

async function* framed({ bytes }: Picture, { before, after }: Frame): Chunks {
  yield utf8Bytes(before);
  yield* encodeChunks(chunksOf(bytes), {});
  yield utf8Bytes(after);
}

export class LargePictures {
  /** Completes "Not drawn: …". */
  readonly obstacle = 'the extension’s storage folder cannot be written';
  private readonly folder: ScratchFolder;

  constructor(storage: vscode.Uri) {
    // By its path: on the desktop its scheme is vscode-userdata, from which no image loads.
    this.folder = new ScratchFolder(vscode.Uri.joinPath(storage, 'pictures').fsPath, MOST_ON_DISK);
    void this.folder.sweep();
  }

  async uriOf(picture: Picture, frame: Frame): Promise<vscode.Uri | undefined> {
    const { bytes } = picture;
    const name = `${hexText(hasher('SHA-256').update(utf8Bytes(frame.before)).update(bytes).digest()).slice(0, 32)}.svg`;
    const path = await this.folder.keep(name, () => framed(picture, frame)).catch(() => undefined);
    return path === undefined ? undefined : vscode.Uri.file(path);
  }

  dispose(): void {
    this.folder.dispose();
  }
}
