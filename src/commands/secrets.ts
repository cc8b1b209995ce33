// Edits a whole Secret: moves its values to `stringData`, and back.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { checkLimit } from '../codec/limits';
import type { Field } from '../documents/secret-mappings';
import { describeMove } from '../documents/secret-summary';
import { fieldsToMove, moveSecretValues } from '../documents/secrets';
import { replaceIn } from '../editor/edits';
import { inform, mention, reveal, type Result } from '../editor/messages';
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
    const outcome = moveSecretValues(document.getText(), to, selections[0]?.start);
    const { changes, moved, replaced } = outcome;
    if (changes.length > 0) await replaceIn(document, version, changes);
    const stayed = outcome.stayed.map(({ offset, ...rest }) => ({ ...rest, ...placeIn(document, offset) }));
    const message = describeMove(outcome, to);
    // With a button, a notification opens to its full height.
    if (stayed.length > 0) inform(message, { 'Show What Stayed': () => reveal(document.uri, stayed[0]) });
    else if (replaced.length > 0) inform(message);
    else mention(message);
    return { ok: true, uri: document.uri, changed: changes.length > 0, moved, replaced, stayed };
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
