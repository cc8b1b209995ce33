// The files that PDF.js asks for.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { latin1Text } from '../platform/bytes';
import { inflate } from '../platform/compression';

const CMAPS = 'cmaps/';

/** The character maps are one brotli stream: a line of JSON with their names and sizes, and then their bytes. */
function cmapIn(archive: Uint8Array, wanted: string): Uint8Array {
  const { bytes } = inflate(archive, 'brotli', true);
  let at = bytes.indexOf(0x0a) + 1;
  for (const [name, size] of JSON.parse(latin1Text(bytes.subarray(0, at))) as [string, number][]) {
    if (name === wanted) return bytes.subarray(at, at + size);
    at += size;
  }
  throw new Base64Error('not-found', 'The PDF names a character map that is not known.');
}

export async function readPdfAsset(assets: vscode.Uri, name: string): Promise<Uint8Array<ArrayBuffer>> {
  const isCmap = name.startsWith(CMAPS);
  const file = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(assets, 'pdf', isCmap ? 'cmaps.br' : name));
  return new Uint8Array(isCmap ? cmapIn(file, name.slice(CMAPS.length)) : file);
}
