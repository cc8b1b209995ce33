// Context keys: what is at the cursor, for users' keybindings, and which files hold a Secret, for the menu.
// A right click builds the menu before we hear that the cursor moved, so no menu item may depend on the cursor.
import * as vscode from 'vscode';
import { secretFieldsAt } from '../commands/secrets';
import { nameOf } from '../editor/messages';
import { foundAt, tokenAt } from '../editor/payload-at';
import { SECTION } from '../editor/settings';
import { lengthOf } from '../editor/sources';
import { Refresher, TYPING_PAUSE } from './refresher';

type Keys = Record<string, boolean | string[]>;

/** The whole text is read after each pause in typing. A Secret has at most 1 MiB. */
const LONGEST_MANIFEST = 2 * 1024 * 1024;

async function kindAt(document: vscode.TextDocument, offset: number): Promise<'text' | 'binary' | undefined> {
  const found = await foundAt(document, offset);
  if (!found) return tokenAt(document, offset) === undefined ? undefined : 'text';
  return found.mediaType.charset || /gzip|zlib|zstd/.test(found.mediaType.mime) ? 'text' : 'binary';
}

async function cursorKeys(): Promise<Keys> {
  const editor = vscode.window.activeTextEditor;
  const offset = editor?.document.offsetAt(editor.selection.active) ?? 0;
  const fields = editor ? secretFieldsAt(editor.document, offset) : [];
  const kind = editor && (await kindAt(editor.document, offset));
  return {
    atPayload: kind !== undefined,
    atBinary: kind === 'binary',
    atSecretData: fields.includes('data'),
    atSecretStringData: fields.includes('stringData'),
  };
}

/** By name, since the click may be in an editor that is not the active one. */
function fileKeys(): Keys {
  const manifests = vscode.window.visibleTextEditors
    .map(({ document }) => document)
    // kind: Secret    "kind": "SecretList"
    .filter(
      (each) => lengthOf(each) <= LONGEST_MANIFEST && /\bkind["']? *: *["']?Secret(?:List)?\b/.test(each.getText()),
    );
  const holding = (field: string): string[] =>
    manifests.filter((each) => new RegExp(`\\b${field}["']? *:`).test(each.getText())).map(({ uri }) => nameOf(uri));
  return { filesWithSecretData: holding('data'), filesWithSecretStringData: holding('stringData') };
}

/** Sets the keys that have changed. */
function refresherOf(read: () => Keys | Promise<Keys>): Refresher {
  const known = new Map<string, string>();
  const refresher = new Refresher(async () => {
    for (const [key, value] of Object.entries(await read())) {
      const text = JSON.stringify(value);
      if (text !== known.get(key)) await vscode.commands.executeCommand('setContext', `${SECTION}.${key}`, value);
      known.set(key, text);
    }
  });
  refresher.soon();
  return refresher;
}

export function registerContextKey(): vscode.Disposable {
  const { window, workspace } = vscode;
  const cursor = refresherOf(cursorKeys);
  const files = refresherOf(fileKeys);
  return vscode.Disposable.from(
    window.onDidChangeActiveTextEditor(() => cursor.soon()),
    window.onDidChangeTextEditorSelection(() => cursor.soon()),
    window.onDidChangeVisibleTextEditors(() => files.soon()),
    workspace.onDidChangeTextDocument(({ document }) => {
      if (document === window.activeTextEditor?.document) cursor.afterPause(TYPING_PAUSE);
      if (window.visibleTextEditors.some((editor) => editor.document === document)) files.afterPause(TYPING_PAUSE);
    }),
    cursor,
    files,
  );
}
