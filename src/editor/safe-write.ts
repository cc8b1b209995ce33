// What comes before a payload is overwritten: an end that was guessed is shown, and the new text is located again.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import type { Payload } from '../formats/payload';
import { checkWrite, spliced } from '../pipeline/check-write';
import type { Rewrapped } from '../pipeline/rewrap';
import { editorOf } from './edits';
import { nameOf } from './messages';
import { documentSource, rangeOf } from './sources';

const SHOWN_LENGTH = 60;

function shown(document: vscode.TextDocument, line: number): string {
  const text = document.lineAt(line).text.trim();
  return `${line + 1}:  ${text.length > SHOWN_LENGTH ? `${text.slice(0, 28)}…${text.slice(-28)}` : text}`;
}

/** Selects the lines that would be replaced, and asks. Throws `cancelled` unless the user agrees. */
export async function confirmGuessedEnd(document: vscode.TextDocument, payload: Payload, force = false): Promise<void> {
  if (!payload.isGuessed || force) return;
  const range = rangeOf(document, payload);
  const [first, last] = [range.start.line, range.end.line];
  const editor = editorOf(document);
  if (editor) editor.selection = new vscode.Selection(range.start, range.end);
  editor?.revealRange(new vscode.Range(range.end, range.end), vscode.TextEditorRevealType.InCenterIfOutsideViewport);

  const detail = [
    'Nothing marks where this value ends, so that was guessed from the looks of its lines.',
    `First line replaced\n${shown(document, first)}`,
    `Last line replaced\n${shown(document, last)}`,
    ...(last + 1 < document.lineCount && !document.lineAt(last + 1).isEmptyOrWhitespace
      ? [`First line kept\n${shown(document, last + 1)}`]
      : []),
  ].join('\n\n');
  const question = `Replace lines ${first + 1} to ${last + 1} of ${nameOf(document.uri)}?`;
  if (!(await vscode.window.showWarningMessage(question, { modal: true, detail }, 'Replace')))
    throw new Base64Error(
      'cancelled',
      'The value was not replaced. To set its end yourself, select it and run the command again.',
    );
}

/** Throws unless the document would hold the new content in that place, and all its other payloads as they are. */
export function checkWriteIn(document: vscode.TextDocument, payload: Payload, rewrapped: Rewrapped): Promise<void> {
  const source = documentSource(document);
  return checkWrite(source, spliced(source, payload, rewrapped.text), payload, rewrapped);
}
