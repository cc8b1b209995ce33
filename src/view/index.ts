// The decoded view of a whole document, and the comparison of two.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { activeFile, filesOf, redirectCalls, registerCommand, runCommand, type Call } from '../commands/call';
import { reveal, type Result } from '../editor/messages';
import { placeIn } from '../editor/sources';
import { isView, VIEW_SCHEME } from '../editor/view-address';
import { compareDecoded } from './compare';
import { viewFileSystem } from './file-system';
import { registerMarks } from './marks';
import { callOnSource, redirectToSource } from './on-source';
import { Views } from './views';

async function openDecoded(views: Views, call: Call): Promise<Result> {
  const [source] = await filesOf(call, 'Open Decoded View');
  const uri = await views.open(source);
  const viewColumn = vscode.window.activeTextEditor ? vscode.ViewColumn.Beside : undefined;
  await vscode.window.showTextDocument(uri, { viewColumn, preview: false });
  return { ok: true, uri };
}

/** The place that the call names, or else that of the value at the cursor in a view. */
async function placeOf(views: Views, call: Call): Promise<{ source: vscode.Uri; offset: number }> {
  const uri = call.sources[0] ?? activeFile();
  const {
    sources: [source],
    options: { offset },
  } = uri && isView(uri) ? await callOnSource(views, uri, call) : call;
  if (!source || offset === undefined) throw new Base64Error('no-payload', 'Put the cursor in a decoded value.');
  return { source, offset };
}

async function goToSource(views: Views, call: Call): Promise<Result> {
  const { source, offset } = await placeOf(views, call);
  await reveal(source, placeIn(await vscode.workspace.openTextDocument(source), offset));
  return { ok: true, uri: source };
}

export function registerView(): vscode.Disposable {
  const views = new Views();
  return vscode.Disposable.from(
    views,
    vscode.workspace.registerFileSystemProvider(VIEW_SCHEME, viewFileSystem(views), {
      isReadonly: true,
      isCaseSensitive: true,
    }),
    redirectCalls(redirectToSource(views)),
    registerMarks(views),
    registerCommand('openDecoded', (call) => openDecoded(views, call)),
    registerCommand('compareDecoded', (call) => compareDecoded(views, call)),
    registerCommand('goToSource', (call) => goToSource(views, call)),
    registerCommand('editInSource', async (call) => runCommand('editDecoded', await placeOf(views, call))),
  );
}
