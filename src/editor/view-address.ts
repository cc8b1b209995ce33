// The address of a decoded view names its source. VS Code stores it, so that the tab comes back after a reload.
import * as vscode from 'vscode';
import { fieldsOf, uriWith } from './addresses';
import { nameOf } from './messages';

export const VIEW_SCHEME = 'base64-lens-view';

export function isView({ scheme }: vscode.Uri): boolean {
  return scheme === VIEW_SCHEME;
}

/** `dev/secret (decoded).yaml`. VS Code shows the folder where two tabs have one name. */
function pathOf(source: vscode.Uri): string {
  const folder = source.path.split('/').at(-2);
  const name = nameOf(source).replace(/(?<=.)(\.[^.]*)?$/, ' (decoded)$1');
  return folder ? `${folder}/${name}` : name;
}

export function viewUriOf(source: vscode.Uri): vscode.Uri {
  return isView(source) ? source : uriWith(VIEW_SCHEME, pathOf(source), { source: source.toString() });
}

/** Stands for a deleted file in a comparison. It is empty, and has no source. */
export function emptyViewUriOf(file: vscode.Uri): vscode.Uri {
  return uriWith(VIEW_SCHEME, pathOf(file), {});
}

export function sourceOf(view: vscode.Uri): vscode.Uri | undefined {
  const source = fieldsOf(view).get('source');
  return source ? vscode.Uri.parse(source) : undefined;
}
