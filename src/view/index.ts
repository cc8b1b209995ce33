// The decoded view of a whole document, and the comparison of two.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { filesOf, registerCommand, runCommand, type Call } from '../commands/call';
import { nameOf, reveal, type Result } from '../editor/messages';
import { placeIn } from '../editor/sources';
import { exists, fileOf } from '../editor/uris';
import { registerMarks, valueAt } from './marks';
import { sourceOf, VIEW_SCHEME, Views } from './views';

async function open(views: Views, source: vscode.Uri): Promise<vscode.TextDocument> {
  const uri = await views.prepare(source);
  const document = await vscode.workspace.openTextDocument(uri);
  const language = views.get(uri)?.source.languageId ?? document.languageId;
  return language === document.languageId ? document : vscode.languages.setTextDocumentLanguage(document, language);
}

async function openDecoded(views: Views, call: Call): Promise<Result> {
  const [source] = await filesOf(call, 'Open Decoded View');
  const document = await open(views, source);
  const viewColumn = vscode.window.activeTextEditor ? vscode.ViewColumn.Beside : undefined;
  await vscode.window.showTextDocument(document, { viewColumn, preview: false });
  return { ok: true, uri: document.uri };
}

/** By the address that VS Code's git extension serves, which also reaches it in another extension host. */
async function atHead(file: vscode.Uri): Promise<vscode.Uri> {
  const uri = file.with({ scheme: 'git', query: JSON.stringify({ path: file.fsPath, ref: 'HEAD' }) });
  if (await exists(uri)) return uri;
  const advice = 'To compare two files, select both in Explorer.';
  throw new Base64Error('not-found', `${nameOf(file)} is not in git’s HEAD, or git is not available here. ${advice}`);
}

async function compareDecoded(views: Views, call: Call): Promise<Result> {
  const files = (await filesOf(call, 'Compare Decoded', true)).map((uri) =>
    uri.scheme === VIEW_SCHEME ? sourceOf(uri) : uri,
  );
  if (files.length > 2) throw new Base64Error('invalid-option', 'Choose one file to compare with HEAD, or two files.');
  const source = files[files.length - 1];
  const chosen = call.options.other ?? (files.length === 2 ? files[0] : undefined);
  const [left, right] = [await open(views, chosen ?? (await atHead(fileOf(source)))), await open(views, source)];
  const title = `${chosen ? nameOf(chosen) : 'HEAD'} ↔ ${nameOf(source)} (decoded)`;
  await vscode.commands.executeCommand('vscode.diff', left.uri, right.uri, title, { preview: false });
  return { ok: true, uri: right.uri, other: left.uri };
}

/** The place that the call names, or else that of the value at the cursor in a view. */
async function placeOf(
  views: Views,
  { sources: [source], options: { offset } }: Call,
): Promise<{ source: vscode.Uri; offset: number }> {
  if (source && offset !== undefined) return { source, offset };
  const editor = vscode.window.activeTextEditor;
  if (editor?.document.uri.scheme === VIEW_SCHEME) await views.prepare(editor.document.uri);
  const value = editor && valueAt(views, editor.document, editor.document.offsetAt(editor.selection.active));
  if (!value) throw new Base64Error('no-payload', 'Put the cursor in a decoded value.');
  return { source: value.view.source.uri, offset: value.found.start };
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
    vscode.workspace.registerTextDocumentContentProvider(VIEW_SCHEME, views),
    registerMarks(views),
    registerCommand('openDecoded', (call) => openDecoded(views, call)),
    registerCommand('compareDecoded', (call) => compareDecoded(views, call)),
    registerCommand('goToSource', (call) => goToSource(views, call)),
    registerCommand('editInSource', async (call) => runCommand('editDecoded', await placeOf(views, call))),
  );
}
