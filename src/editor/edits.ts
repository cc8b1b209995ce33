// Changes to a document: all or nothing, in one undo step.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { LIMITS, type Limit } from '../codec/limits';
import { isWritable } from '../platform/disk';
import { nameOf } from './messages';
import { documentChanged, rangeOf, type Span } from './sources';
import { isOnDisk, statOf } from './uris';

export const EDITOR_LIMIT: Limit = { bytes: LIMITS.editorText, purpose: 'text put into an editor' };
export const ENCODED_LIMIT = { ...EDITOR_LIMIT, workaround: 'Use Encode File instead.' };

export interface Replacement extends Span {
  text: string;
}

export function lineEndOf(document: vscode.TextDocument): string {
  return document.eol === vscode.EndOfLine.CRLF ? '\r\n' : '\n';
}

export function editorOf(document: vscode.TextDocument): vscode.TextEditor | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  return [activeTextEditor, ...visibleTextEditors].find((editor) => editor?.document === document);
}

function readOnly(document: vscode.TextDocument): Base64Error {
  return new Base64Error('read-only', `${nameOf(document.uri)} is read-only, so it was not changed.`);
}

/** VS Code applies a workspace edit even to a read-only document, and has no call that asks. */
export async function checkWritable(document: vscode.TextDocument): Promise<void> {
  const { uri } = document;
  const writable = vscode.workspace.fs.isWritableFileSystem(uri.scheme);
  if (writable === false) throw readOnly(document);
  if (!writable) return;
  const files = vscode.workspace.getConfiguration('files', uri);
  const folder = vscode.workspace.getWorkspaceFolder(uri);
  const matches = (key: string): boolean =>
    Object.entries(files.get<Record<string, boolean>>(key) ?? {}).some(([glob, on]) => {
      const patterns = folder ? [glob, new vscode.RelativePattern(folder, glob)] : [glob];
      return (
        on &&
        vscode.languages.match(
          patterns.map((pattern) => ({ pattern })),
          document,
        ) > 0
      );
    });
  const stat = await statOf(uri);
  const isLocked = isOnDisk(uri) && files.get('readonlyFromPermissions') && !(await isWritable(uri.fsPath));
  const isMarked = ((stat?.permissions ?? 0) & vscode.FilePermission.Readonly) !== 0;
  if (isMarked || (matches('readonlyInclude') ? !matches('readonlyExclude') : isLocked)) throw readOnly(document);
}

/**
 * Applies replacements that were worked out at `version`, and returns where each now stands.
 * `eol` switches the line ends, for a document that is replaced whole.
 */
export async function replaceIn(
  document: vscode.TextDocument,
  version: number,
  replacements: readonly Replacement[],
  eol?: vscode.EndOfLine,
): Promise<Span[]> {
  await checkWritable(document);
  if (document.version !== version || document.isClosed) throw documentChanged(document);
  const edits = replacements.map(
    (replacement) => new vscode.TextEdit(rangeOf(document, replacement), replacement.text),
  );
  const changesText = edits.some(({ range, newText }) => document.getText(range) !== newText);
  if (changesText && !(await apply(document, edits, eol))) throw documentChanged(document);
  // An editor that is read-only for this window ignores the edit, and reports success.
  if (changesText && document.version === version) throw readOnly(document);

  const lineEnd = lineEndOf(document);
  const spans = new Map<Replacement, Span>();
  let shift = 0;
  for (const replacement of replacements.toSorted((one, other) => one.start - other.start)) {
    const { length } = replacement.text.replace(/\r\n?|\n/g, lineEnd);
    spans.set(replacement, { start: replacement.start + shift, end: replacement.start + shift + length });
    shift += length - (replacement.end - replacement.start);
  }
  return replacements.flatMap((replacement) => spans.get(replacement) ?? []);
}

function apply(
  document: vscode.TextDocument,
  edits: vscode.TextEdit[],
  eol: vscode.EndOfLine | undefined,
): Thenable<boolean> {
  const editor = editorOf(document);
  if (editor) {
    return editor.edit((builder) => {
      if (eol !== undefined) builder.setEndOfLine(eol);
      for (const { range, newText } of edits) builder.replace(range, newText);
    });
  }
  const edit = new vscode.WorkspaceEdit();
  edit.set(document.uri, eol === undefined ? edits : [...edits, vscode.TextEdit.setEndOfLine(eol)]);
  return vscode.workspace.applyEdit(edit);
}
