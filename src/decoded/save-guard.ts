// Takes back what VS Code's save actions do to a decoded value, where whitespace is content. They cannot be switched
// off for one tab. They mostly run before extensions hear of a save; in a window that was slow to start, always after.
import * as vscode from 'vscode';
import { openDocumentAt, rangeOf } from '../editor/sources';
import { sameBytes, utf8Bytes } from '../platform/bytes';
import { MOST_ACTIONS, textBeforeActions, type Step } from './save-actions';

interface History {
  text: string;
  steps: Step[];
  /** Set while a save is under way. */
  reason?: vscode.TextDocumentSaveReason;
  /** The text that we are bringing back. That edit is neither the user's nor an action's. */
  restored?: string;
}

export class SaveGuard implements vscode.Disposable {
  private readonly histories = new WeakMap<vscode.TextDocument, History>();
  private readonly listeners: vscode.Disposable;

  /** `reload` is called for a tab that shows other text than was written. */
  constructor(scheme: string, reload: (uri: vscode.Uri) => void) {
    const begin = (document: vscode.TextDocument): void => {
      if (document.uri.scheme === scheme) this.histories.set(document, { text: document.getText(), steps: [] });
    };
    vscode.workspace.textDocuments.forEach(begin);
    this.listeners = vscode.Disposable.from(
      vscode.workspace.onDidOpenTextDocument(begin),
      vscode.workspace.onDidChangeTextDocument((event) => this.record(event)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
        // A key or a click came after those edits, so no save made them.
        const history = this.histories.get(textEditor.document);
        if (history && kind !== undefined) history.steps = [];
      }),
      vscode.workspace.onWillSaveTextDocument((event) => {
        const text = this.takeBack(event.document, event.reason);
        if (text !== undefined) event.waitUntil(Promise.resolve(editsTo(text, event.document)));
      }),
      vscode.workspace.onDidSaveTextDocument((document) => {
        const history = this.histories.get(document);
        if (history?.restored !== undefined) reload(document.uri);
        if (history) history.reason = undefined;
      }),
    );
  }

  /** What a tab is saving, less the actions that ran late. */
  withoutActions(uri: vscode.Uri, bytes: Uint8Array): Uint8Array {
    const document = openDocumentAt(uri);
    const reason = document && this.histories.get(document)?.reason;
    if (!document || reason === undefined || !sameBytes(bytes, utf8Bytes(document.getText()))) return bytes;
    const text = this.takeBack(document, reason);
    return text === undefined ? bytes : utf8Bytes(text);
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private record({ document, contentChanges: changes, reason }: vscode.TextDocumentChangeEvent): void {
    const history = this.histories.get(document);
    const text = history && document.getText();
    if (!history || text === undefined || text === history.text) return;
    const step = { before: history.text, time: Date.now(), changes };
    const isEdit = reason === undefined && changes.length > 0 && text !== history.restored;
    history.steps = isEdit ? [...history.steps, step].slice(-MOST_ACTIONS) : [];
    history.text = text;
    history.restored = undefined;
  }

  /** The text as the user left it, if an action has changed it. */
  private takeBack(document: vscode.TextDocument, reason: vscode.TextDocumentSaveReason): string | undefined {
    const history = this.histories.get(document);
    if (!history) return undefined;
    const text = textBeforeActions(document, reason, history.steps);
    history.steps = [];
    history.reason = reason;
    return (history.restored = text === history.text ? undefined : text);
  }
}

/** Edits only the whitespace that differs, so that the cursors stay. */
function editsTo(wanted: string, document: vscode.TextDocument): vscode.TextEdit[] {
  const text = document.getText();
  const space = /\s*/y;
  const spaceAt = (within: string, at: number): string => {
    space.lastIndex = at;
    return space.exec(within)?.[0] ?? '';
  };
  const edits: vscode.TextEdit[] = [];
  for (let at = 0, wantedAt = 0; at <= text.length; at++, wantedAt++) {
    const [has, wants] = [spaceAt(text, at), spaceAt(wanted, wantedAt)];
    const kept = has.startsWith(wants) ? wants.length : 0;
    if (has !== wants)
      edits.push(new vscode.TextEdit(rangeOf(document, { start: at + kept, end: at + has.length }), wants.slice(kept)));
    at += has.length;
    wantedAt += wants.length;
  }
  return edits;
}
