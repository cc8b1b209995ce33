import * as vscode from 'vscode';
import { foundAt } from '../editor/payload-at';
import { SECTION, setting } from '../editor/settings';
import { documentSource, rangeOf } from '../editor/sources';
import { isEditable } from '../editor/uris';
import type { Found } from '../locate/find';
import { diagnosticOf, problemsIn } from './diagnostics';
import { offersFor } from './offers';
import { fixOf } from './problems';
import { unlessEdited } from './refresher';

const OWN_KIND = vscode.CodeActionKind.Empty.append(SECTION);
const COMPRESSED = ['application/gzip', 'application/zlib', 'application/zstd'];

async function quickFixes(document: vscode.TextDocument, found: Found): Promise<vscode.CodeAction[]> {
  const actions: vscode.CodeAction[] = [];
  const source = documentSource(document);
  for (const problem of await problemsIn(document, found)) {
    if (!problem.fix) continue;
    const fix = await fixOf(source, found, problem);
    const action = new vscode.CodeAction(problem.fix, vscode.CodeActionKind.QuickFix);
    action.edit = new vscode.WorkspaceEdit();
    action.edit.replace(document.uri, rangeOf(document, fix), fix.text);
    action.diagnostics = [diagnosticOf(document, found, problem)];
    action.isPreferred = true;
    actions.push(action);
  }
  return actions;
}

function commandActions(document: vscode.TextDocument, found: Found): vscode.CodeAction[] {
  // The cursor passes over payloads all the time, so this goes by what the finder saw, and decodes nothing.
  const isPacked = COMPRESSED.includes(found.mediaType.mime);
  const traits = { isText: isPacked || Boolean(found.mediaType.charset), isPacked, isDamaged: found.damaged };
  return offersFor(document, found, traits).map(({ title, command, options }) => {
    const action = new vscode.CodeAction(`Base64: ${title}`, OWN_KIND);
    action.command = { title, command, arguments: [options] };
    return action;
  });
}

async function actionsAt(
  document: vscode.TextDocument,
  range: vscode.Range,
  { triggerKind, diagnostics }: vscode.CodeActionContext,
): Promise<vscode.CodeAction[]> {
  const found = await foundAt(document, document.offsetAt(range.start));
  if (!found) return [];
  const actions = commandActions(document, found);
  const isAsked = triggerKind === vscode.CodeActionTriggerKind.Invoke || diagnostics.length > 0;
  const fixes = isAsked && isEditable(document) && setting('diagnostics.enabled', document);
  return fixes ? [...(await quickFixes(document, found)), ...actions] : actions;
}

export function registerCodeActions(): vscode.Disposable {
  return vscode.languages.registerCodeActionsProvider(
    '*',
    { provideCodeActions: (document, range, context) => actionsAt(document, range, context).catch(unlessEdited) },
    { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix, OWN_KIND] },
  );
}
