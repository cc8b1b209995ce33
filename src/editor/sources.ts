// Documents and files, on any file system, as sources for the road.
import * as vscode from 'vscode';
import { yieldToEventLoop } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { checkLimit, LIMITS } from '../codec/limits';
import type { CoreDecodeOptions } from '../codec/options';
import { textOfInput } from '../io/input-text';
import { SLICE_LENGTH } from '../platform/bytes';
import { HAS_DISK, openFile } from '../platform/disk';
import { memoryInput, type Input, type Watch } from '../platform/input';
import type { Place, TextSource } from '../text/source';
import { nameOf } from './messages';
import { hasFileSystem, isCell, isOnDisk, sameUri } from './uris';

export type DocumentSource = TextSource & { length: number };

/** A range of a document, in offsets. */
export interface Span {
  start: number;
  end: number;
}

export function lengthOf(document: vscode.TextDocument): number {
  return document.offsetAt(document.lineAt(document.lineCount - 1).range.end);
}

export function rangeOf(document: vscode.TextDocument, { start, end }: Span): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

export function placeIn(document: vscode.TextDocument, offset: number): Place {
  const { line, character } = document.positionAt(offset);
  return { line: line + 1, column: character + 1 };
}

/** Exact even where an offset falls between CR and LF, which no position can. */
export function textIn(document: vscode.TextDocument, start: number, end: number): string {
  const range = rangeOf(document, { start, end: end + 1 });
  const from = document.offsetAt(range.start);
  return document.getText(range).slice(Math.max(0, start) - from, end - from);
}

export function documentChanged(document: vscode.TextDocument): Base64Error {
  const fate = document.isClosed ? 'closed' : 'edited';
  return new Base64Error(
    'source-changed',
    `${nameOf(document.uri)} was ${fate} meanwhile, so nothing was done. Try again.`,
  );
}

/** The document as it is now. Reading fails with `source-changed` once it has been edited. */
export function documentSource(document: vscode.TextDocument): DocumentSource {
  const { version } = document;
  const length = lengthOf(document);
  return {
    hints: { language: document.languageId, fileName: document.uri.path },
    length,
    async *read(start = 0, wantedEnd = length) {
      const end = Math.min(wantedEnd, length);
      for (let at = start; at < end; at += SLICE_LENGTH) {
        await yieldToEventLoop();
        if (document.version !== version) throw documentChanged(document);
        yield textIn(document, at, Math.min(end, at + SLICE_LENGTH));
      }
    },
    placeOf: (offset) => placeIn(document, offset),
  };
}

export function openDocumentAt(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => sameUri(document.uri, uri));
}

export function uriOfTab({ input }: vscode.Tab): vscode.Uri | undefined {
  if (input instanceof vscode.TabInputTextDiff) return input.modified;
  const isFile =
    input instanceof vscode.TabInputText ||
    input instanceof vscode.TabInputCustom ||
    input instanceof vscode.TabInputNotebook;
  return isFile ? input.uri : undefined;
}

export function tabsOf(uri: vscode.Uri): vscode.Tab[] {
  return vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs).filter((tab) => sameUri(uriOfTab(tab), uri));
}

/** Whether it has a tab, or is a cell of an open notebook. VS Code keeps a document for minutes after its last tab. */
export function isOpen(uri: vscode.Uri): boolean {
  return isCell(uri) ? openDocumentAt(uri) !== undefined : tabsOf(uri).length > 0;
}

/** The document, where it and not a file holds the current content. */
function unsavedDocument(uri: vscode.Uri): vscode.TextDocument | undefined {
  const document = openDocumentAt(uri);
  if (document) return document.isDirty || document.isUntitled || !hasFileSystem(uri) ? document : undefined;
  if (tabsOf(uri).some((tab) => tab.isDirty)) {
    throw new Base64Error(
      'source-changed',
      `${nameOf(uri)} has unsaved changes that extensions cannot read. Save it first.`,
    );
  }
  return undefined;
}

const FILE_SYSTEM_CAUSES: Record<string, [Base64Error['code'], string]> = {
  FileNotFound: ['not-found', 'there is no such file or folder'],
  FileIsADirectory: ['is-folder', 'it is a folder'],
  NoSpace: ['no-space', 'there is no space left on the disk'],
  NoPermissions: ['no-permission', 'permission is denied, or its file system is read-only'],
};

export function fileSystemFailure(error: unknown, action: 'read' | 'write', uri: vscode.Uri): unknown {
  if (!(error instanceof vscode.FileSystemError)) return error;
  const [code, cause] = FILE_SYSTEM_CAUSES[error.message.includes('ENOSPC') ? 'NoSpace' : error.code] ?? [
    'io',
    error.message,
  ];
  return new Base64Error(code, `Cannot ${action} ${nameOf(uri)}: ${cause}.`);
}

export const WHOLE_FILE_LIMIT = {
  bytes: LIMITS.wholeFile,
  purpose: HAS_DISK ? 'a file system that cannot stream' : 'a file in the browser',
  workaround: HAS_DISK ? 'Use a local file instead.' : 'Use desktop VS Code, or the command line.',
};

async function openStored(uri: vscode.Uri, checkSize?: (size: number) => void): Promise<Input> {
  if (isOnDisk(uri)) return openFile(uri.fsPath);
  try {
    const { size, type } = await vscode.workspace.fs.stat(uri);
    if (type & vscode.FileType.Directory) throw vscode.FileSystemError.FileIsADirectory(uri);
    checkSize?.(size);
    checkLimit(size, WHOLE_FILE_LIMIT);
    return { ...memoryInput(await vscode.workspace.fs.readFile(uri)), hints: { fileName: uri.path } };
  } catch (error) {
    throw fileSystemFailure(error, 'read', uri);
  }
}

/**
 * The bytes of a file; for unsaved text, the bytes that saving it would write. Close it after use.
 * `checkSize` can refuse a file before it is read whole.
 */
export async function openBytes(uri: vscode.Uri, checkSize?: (size: number) => void): Promise<Input> {
  const document = unsavedDocument(uri);
  if (!document) return openStored(uri, checkSize);
  return memoryInput(await vscode.workspace.encode(document.getText(), { encoding: document.encoding }));
}

export interface OpenText {
  text: TextSource;
  /** Close it after use. */
  input: Input;
  /** Set where the text is a document's, and offsets are its offsets. */
  document?: vscode.TextDocument;
}

function documentText(document: vscode.TextDocument): OpenText {
  return { text: documentSource(document), input: memoryInput(new Uint8Array()), document };
}

/** The editor's content where that is unsaved, else the file, at any size. */
export async function openText(uri: vscode.Uri, watch: Watch = {}, options?: CoreDecodeOptions): Promise<OpenText> {
  const document = unsavedDocument(uri);
  if (document) return documentText(document);
  const input = await openStored(uri);
  try {
    return { text: await textOfInput(input, watch, options), input };
  } catch (error) {
    await input.close();
    throw error;
  }
}
