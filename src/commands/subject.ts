// What a command acts on: each selection; with none, the payload at the cursor; else the document or file.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { checkLimit } from '../codec/limits';
import { isVerbatim, type CoreDecodeOptions } from '../codec/options';
import { editorOf } from '../editor/edits';
import { nameOf } from '../editor/messages';
import { payloadAt, payloadIn } from '../editor/payload-at';
import {
  documentSource,
  fileSystemFailure,
  lengthOf,
  openDocumentAt,
  placeIn,
  textIn,
  type Span,
} from '../editor/sources';
import { sameUri } from '../editor/uris';
import type { Payload } from '../formats/payload';
import { readContent } from '../pipeline/content';
import { matchEnd } from '../text/window';
import { activeFile, type Call } from './call';

const LARGEST_DOCUMENT = 50 * 1024 * 1024;

export interface InDocument {
  document: vscode.TextDocument;
  version: number;
  /** Absent where the selection plays no part. */
  editor?: vscode.TextEditor;
  /** In the editor's order, the primary first. Empty ones are cursors. */
  selections: Span[];
}

export interface Pointed {
  payload: Payload;
  /** What the user chose, which holds the payload. */
  span: Span;
}

/** Undefined where the command is on a file as a whole. */
export async function documentOf({ sources, explicit, options, offsets }: Call): Promise<InDocument | undefined> {
  const [source] = sources;
  if (options.offset !== undefined) {
    const document = source
      ? await vscode.workspace.openTextDocument(source)
      : vscode.window.activeTextEditor?.document;
    const selections = (offsets ?? [options.offset]).map((offset) => ({ start: offset, end: offset }));
    return document && { document, version: document.version, selections };
  }
  const editor = vscode.window.activeTextEditor;
  if (!editor || explicit || (source && !sameUri(source, editor.document.uri))) return undefined;
  const { document } = editor;
  const all = editor.selections.map(({ start, end }) => ({
    start: document.offsetAt(start),
    end: document.offsetAt(end),
  }));
  const selected = all.filter(({ start, end }) => start < end);
  return { document, version: document.version, editor, selections: selected.length > 0 ? selected : all };
}

/** For a command that changes text: opens a named file as a document, and refuses one that VS Code withholds. */
export async function requireDocument(call: Call, workaround: string): Promise<InDocument> {
  const inDocument = await documentOf(call);
  if (inDocument) return inDocument;
  const uri = call.sources[0] ?? activeFile();
  if (!uri) throw new Base64Error('no-payload', 'Open a text document first.');
  const document = openDocumentAt(uri) ?? (await openAsText(uri, workaround));
  return { document, version: document.version, editor: editorOf(document), selections: [] };
}

async function openAsText(uri: vscode.Uri, workaround: string): Promise<vscode.TextDocument> {
  let size = 0;
  try {
    ({ size } = await vscode.workspace.fs.stat(uri));
    checkLimit(size, { bytes: LARGEST_DOCUMENT, purpose: 'documents that VS Code hands to extensions', workaround });
    return (await vscode.window.showTextDocument(uri)).document;
  } catch (error) {
    if (error instanceof Base64Error || size === 0) throw fileSystemFailure(error, 'read', uri);
    throw new Base64Error('binary', `${nameOf(uri)} cannot be opened as text. ${workaround}`);
  }
}

export function wholeOf(document: vscode.TextDocument): Span {
  return { start: 0, end: lengthOf(document) };
}

export function isWhole(document: vscode.TextDocument, { start, end }: Span): boolean {
  return start === 0 && end === lengthOf(document);
}

export function hasSelection({ selections }: InDocument): boolean {
  return selections.some(({ start, end }) => start < end);
}

/** The selections, or else the whole document. */
export function spansOf(inDocument: InDocument): Span[] {
  return hasSelection(inDocument) ? inDocument.selections : [wholeOf(inDocument.document)];
}

/** The payloads under the cursors. Empty if a lone cursor has none. */
export async function payloadsAtCursors({ document, selections }: InDocument): Promise<Pointed[]> {
  const pointed: Pointed[] = [];
  for (const { start: offset } of selections) {
    const payload = await payloadAt(document, offset);
    if (!payload && selections.length === 1) break;
    if (!payload) {
      const error = new Base64Error(
        'no-payload',
        'There is no Base64 at this cursor. Select the text to decode.',
        offset,
      );
      throw Object.assign(error, placeIn(document, offset));
    }
    const overlaps = pointed.some(({ span }) => span.start < payload.end && payload.start < span.end);
    if (!overlaps) pointed.push({ payload, span: { start: payload.start, end: payload.end } });
  }
  return pointed;
}

/** For digits that the locator does not know: all that stands between spaces or quotes. */
function wordAt(document: vscode.TextDocument, offset: number): Span {
  const position = document.positionAt(offset);
  const { text } = document.lineAt(position);
  const before = matchEnd(/(?<=([^\s"'`]*))/y, text.slice(0, position.character))?.[1] ?? '';
  const after = /^[^\s"'`]*/.exec(text.slice(position.character))?.[0] ?? '';
  return { start: offset - before.length, end: offset + after.length };
}

export async function pointedAt(inDocument: InDocument, options: CoreDecodeOptions): Promise<Pointed[]> {
  if (isVerbatim(options) && !hasSelection(inDocument) && inDocument.selections.length > 0)
    return payloadsIn(
      inDocument.document,
      inDocument.selections.map(({ start }) => wordAt(inDocument.document, start)),
      options,
    );
  const { document, selections } = inDocument;
  if (hasSelection(inDocument)) return payloadsIn(document, selections, options);
  const atCursors = await payloadsAtCursors(inDocument);
  if (atCursors.length > 0) return atCursors;
  const span = wholeOf(document);
  const payload = await payloadIn(document, span, options);
  const error = await errorOfOtherText(inDocument, payload, options);
  if (error) throw error.code === 'not-base64' ? error : noValueHere();
  return [{ span, payload }];
}

export function noValueHere(): Base64Error {
  return new Base64Error('no-payload', 'There is no Base64 here. Put the cursor in a value, or select it.');
}

/** Beside a value, a cursor means the whole document. Ordinary text must not be reported as one damaged value then. */
export async function errorOfOtherText(
  { document, selections }: InDocument,
  payload: Payload,
  options: CoreDecodeOptions,
): Promise<Base64Error | undefined> {
  // aGVsbG8gd29ybGQg…
  const startsAsBase64 = /^\s*[\w+/-]{16}/.test(textIn(document, 0, 256));
  if (payload.kind !== 'plain' || selections.length === 0 || startsAsBase64) return undefined;
  return (await readContent(documentSource(document), payload, { ...options, unpack: false, keep: 0 })).error;
}

export async function payloadsIn(
  document: vscode.TextDocument,
  spans: Span[],
  options: CoreDecodeOptions,
): Promise<Pointed[]> {
  const pointed: Pointed[] = [];
  for (const span of spans) pointed.push({ span, payload: await payloadIn(document, span, options) });
  return pointed;
}

/** Each line that is not blank, without the space round it if `trimmed`. */
export function linesOf(document: vscode.TextDocument, spans: Span[], trimmed: boolean): Span[] {
  const line = trimmed ? /\S(?:[^\r\n]*\S)?/g : /[^\r\n]+/g;
  return spans.flatMap(({ start, end }) =>
    Array.from(textIn(document, start, end).matchAll(line), ({ 0: text, index }) => ({
      start: start + index,
      end: start + index + text.length,
    })),
  );
}

export function select({ document, editor }: InDocument, spans: Span[]): void {
  if (!editor) return;
  editor.selections = spans.map(
    ({ start, end }) => new vscode.Selection(document.positionAt(start), document.positionAt(end)),
  );
}
