// Tells the menus what there is to act on.
import * as vscode from 'vscode';
import { secretFieldsAt } from '../commands/secrets';
import { foundAt, tokenAt } from '../editor/payload-at';
import { SECTION } from '../editor/settings';
import { Refresher, TYPING_PAUSE } from './refresher';

interface Point {
  document: vscode.TextDocument;
  position: vscode.Position;
}

type Kind = 'text' | 'binary' | undefined;

async function kindAt({ document, position }: Point): Promise<Kind> {
  const offset = document.offsetAt(position);
  const found = await foundAt(document, offset);
  if (!found) return tokenAt(document, offset) === undefined ? undefined : 'text';
  return found.mediaType.charset || /gzip|zlib|zstd/.test(found.mediaType.mime) ? 'text' : 'binary';
}

export function registerContextKey(): vscode.Disposable {
  const { window, workspace } = vscode;
  const values = new Map<string, boolean>();
  // A right click moves the cursor and builds the menu before we hear of it. So where the pointer rests counts too.
  let pointer: Point | undefined;

  const refresher = new Refresher(async () => {
    const editor = window.activeTextEditor;
    const cursor = editor && { document: editor.document, position: editor.selection.active };
    const kinds = [cursor && (await kindAt(cursor)), pointer && (await kindAt(pointer))];
    const point = pointer ?? cursor;
    const fields = point ? secretFieldsAt(point.document, point.document.offsetAt(point.position)) : [];
    const keys = {
      atPayload: kinds.some(Boolean),
      atBinary: kinds.includes('binary') && !kinds.includes('text'),
      atSecretData: fields.includes('data'),
      atSecretStringData: fields.includes('stringData'),
    };
    for (const [key, value] of Object.entries(keys)) {
      if (value !== (values.get(key) ?? false))
        await vscode.commands.executeCommand('setContext', `${SECTION}.${key}`, value);
      values.set(key, value);
    }
  });

  function follow(point?: Point): undefined {
    pointer = point;
    refresher.soon();
  }

  follow();
  return vscode.Disposable.from(
    window.onDidChangeActiveTextEditor(() => follow()),
    window.onDidChangeTextEditorSelection(() => follow()),
    vscode.languages.registerHoverProvider('*', {
      provideHover: (document, position) => follow({ document, position }),
    }),
    workspace.onDidChangeTextDocument(({ document }) => {
      if (document === window.activeTextEditor?.document) refresher.afterPause(TYPING_PAUSE);
    }),
    refresher,
  );
}
