import * as vscode from 'vscode';
import { SVG } from '../content/media-type';
import { encode } from '../library/encoder';
import type { Frame } from './frames';

/** Encoded twice, this stays under the 100,000 characters at which VS Code cuts a hover. */
export const LARGEST_IN_ADDRESS = 48 * 1024;

export function svgUri(svg: string): vscode.Uri {
  return vscode.Uri.from({ scheme: 'data', path: `${SVG.mime};base64,${encode(svg)}` });
}

export function framedUri(bytes: Uint8Array, { before, after }: Frame): vscode.Uri {
  return svgUri(before + encode(bytes) + after);
}
