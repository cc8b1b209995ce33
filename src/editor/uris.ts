// What a uri stands for, on any file system.
import * as vscode from 'vscode';
import { HAS_DISK } from '../platform/disk';

/** Our own schemes name tabs, which lie in no folder. */
const OWN_SCHEME = /^base64-lens/;

export function sameUri(one: vscode.Uri | undefined, other: vscode.Uri | undefined): boolean {
  return one !== undefined && one.toString() === other?.toString();
}

/** Whether it can be streamed by its path. */
export function isOnDisk({ scheme }: vscode.Uri): boolean {
  return HAS_DISK && scheme === 'file';
}

export function isCell({ scheme }: vscode.Uri): boolean {
  return scheme === 'vscode-notebook-cell';
}

/** Untitled text and a notebook's cells have none. */
export function hasFileSystem({ scheme }: vscode.Uri): boolean {
  return vscode.workspace.fs.isWritableFileSystem(scheme) !== undefined;
}

/** The file that holds a document: for a cell, its notebook. */
export function fileOf(uri: vscode.Uri): vscode.Uri {
  const notebook = isCell(uri) && vscode.workspace.notebookDocuments.find((each) => each.uri.path === uri.path);
  return notebook ? notebook.uri : uri;
}

/** Undefined for what lies in no folder. */
export function folderOf(uri: vscode.Uri): vscode.Uri | undefined {
  const file = fileOf(uri);
  if (OWN_SCHEME.test(file.scheme) || !hasFileSystem(file)) return undefined;
  return vscode.Uri.joinPath(file.with({ query: '', fragment: '' }), '..');
}

/** Undefined for a file that is not there, or cannot be looked at. */
export function statOf(uri: vscode.Uri): Promise<vscode.FileStat | undefined> {
  return Promise.resolve(vscode.workspace.fs.stat(uri)).catch(() => undefined);
}

export async function exists(uri: vscode.Uri): Promise<boolean> {
  return (await statOf(uri)) !== undefined;
}

export function isEditable(document: vscode.TextDocument): boolean {
  const writable = vscode.workspace.fs.isWritableFileSystem(document.uri.scheme);
  // Text with no file system is another extension's view, or a log.
  return writable ?? (document.isUntitled || isCell(document.uri));
}
