// Edits a whole Secret: moves its values to `stringData`, and back.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { checkLimit } from '../codec/limits';
import { fieldsToMove, moveSecretValues, type Field } from '../documents/secrets';
import { replaceIn } from '../editor/edits';
import { mention, type Result } from '../editor/messages';
import { SECTION } from '../editor/settings';
import { lengthOf, placeIn, textIn } from '../editor/sources';
import { isEditable } from '../editor/uris';
import type { Call } from './call';
import { requireDocument } from './subject';

const WORKAROUND = 'Move the Secret to a file of its own.';
/** Parsing holds the window's extensions up. A Secret has at most 1 MiB. */
const LIMIT = { bytes: 8 * 1024 * 1024, purpose: 'rewriting Secrets', workaround: WORKAROUND };
const REACH = 16 * 1024;
const KIND = vscode.CodeActionKind.RefactorRewrite.append(SECTION);

const MOVES = [
  { from: 'data', command: 'toStringData', title: 'Move Secret values to stringData, as plain text' },
  { from: 'stringData', command: 'toData', title: 'Move Secret values to data, as Base64' },
] as const;

async function move(call: Call, to: Field): Promise<Result> {
  const { document, version, selections } = await requireDocument(call, WORKAROUND);
  checkLimit(lengthOf(document), LIMIT);
  try {
    const changes = moveSecretValues(document.getText(), to, selections[0]?.start);
    if (changes.length > 0) await replaceIn(document, version, changes);
    const none = to === 'data' ? 'There is no value in stringData.' : 'There is no text value in data.';
    mention(changes.length > 0 ? `Moved the values to ${to}.` : none);
    return { ok: true, uri: document.uri, changed: changes.length > 0 };
  } catch (error) {
    if (error instanceof Base64Error && error.offset !== undefined)
      Object.assign(error, placeIn(document, error.offset));
    throw error;
  }
}

export const toStringData = (call: Call): Promise<Result> => move(call, 'stringData');
export const toData = (call: Call): Promise<Result> => move(call, 'data');

/** The fields of the Secret round the offset, by a glance at its text. It runs as the cursor moves. */
export function secretFieldsAt(document: vscode.TextDocument, offset: number): Field[] {
  const start = Math.max(0, offset - REACH);
  const text = textIn(document, start, offset + REACH);
  if (!text.includes('Secret')) return [];
  const top = Math.max(text.lastIndexOf('\n---', offset - start - 1) + 1, start > 0 ? text.indexOf('\n') + 1 : 0);
  return fieldsToMove(text.slice(top), offset - start - top);
}

export function registerSecretActions(): vscode.Disposable {
  const provideCodeActions = (
    document: vscode.TextDocument,
    range: vscode.Range,
    { triggerKind }: vscode.CodeActionContext,
  ): vscode.CodeAction[] => {
    // Unasked, the light bulb shows only at the mapping's key.
    const isAsked = triggerKind === vscode.CodeActionTriggerKind.Invoke;
    const isAtKey = /(?:data|stringData)["']? ?:/.test(document.lineAt(range.start).text.slice(0, 200));
    if (!isEditable(document) || !(isAsked || isAtKey)) return [];
    const offset = document.offsetAt(range.start);
    const fields = secretFieldsAt(document, offset);
    return MOVES.filter(({ from }) => fields.includes(from)).map(({ command, title }) => {
      const options = { source: document.uri.toString(), offset };
      return Object.assign(new vscode.CodeAction(title, KIND), {
        command: { title, command: `${SECTION}.${command}`, arguments: [options] },
      });
    });
  };
  const languages = ['yaml', 'json', 'jsonc', 'helm', 'dockercompose'];
  return vscode.languages.registerCodeActionsProvider(
    languages,
    { provideCodeActions },
    { providedCodeActionKinds: [KIND] },
  );
}
