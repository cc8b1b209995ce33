// Compare Decoded: two files, or a file and its state in git's HEAD.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { filesOf, type Call } from '../commands/call';
import { nameOf, type Result } from '../editor/messages';
import { openDocumentAt } from '../editor/sources';
import { exists, fileOf, sameUri } from '../editor/uris';
import { emptyViewUriOf, isView, sourceOf } from '../editor/view-address';
import type { Views } from './views';

/** What is used of the API of VS Code's git extension. */
interface Git {
  getAPI(version: 1): {
    getRepository(uri: vscode.Uri): { diffIndexWithHEAD(): Promise<Change[]> } | null;
  };
}
type Change = { uri: vscode.Uri; originalUri: vscode.Uri };

interface Side {
  view: vscode.Uri;
  title: string;
}

/** By the address that VS Code's git extension serves, which also reaches it in another extension host. */
function atHead(file: vscode.Uri): vscode.Uri {
  return file.with({ scheme: 'git', query: JSON.stringify({ path: file.fsPath, ref: 'HEAD' }) });
}

/** Source Control shows a deleted file under such an address. */
function workingFileOf(uri: vscode.Uri): vscode.Uri {
  if (uri.scheme !== 'git') return fileOf(uri);
  const scheme = vscode.workspace.workspaceFolders?.[0].uri.scheme ?? 'file';
  return uri.with({ scheme, query: '' });
}

/** Git knows of a rename once it is staged. */
async function formerName(file: vscode.Uri): Promise<vscode.Uri | undefined> {
  try {
    const git = await vscode.extensions.getExtension<Git>('vscode.git')?.activate();
    const changes = await git?.getAPI(1).getRepository(file)?.diffIndexWithHEAD();
    return changes?.find(({ uri }) => sameUri(uri, file))?.originalUri;
  } catch {
    // It is switched off, or the repository has no commit.
    return undefined;
  }
}

async function nameInHead(file: vscode.Uri): Promise<vscode.Uri | undefined> {
  if (await exists(atHead(file))) return file;
  const former = await formerName(file);
  return former && (await exists(atHead(former))) ? former : undefined;
}

/** The shortest ends of two paths that differ: `dev/secret.yaml` and `prod/secret.yaml`. */
function titlesOf(...files: vscode.Uri[]): string[] {
  const [one, other] = files.map(({ path }) => path.split('/').reverse());
  const count =
    1 +
    Math.max(
      0,
      one.findIndex((name, at) => name !== other[at]),
    );
  return [one, other].map((names) => names.slice(0, count).reverse().join('/'));
}

async function withHead(views: Views, source: vscode.Uri): Promise<Side[]> {
  const file = workingFileOf(source);
  const former = await nameInHead(file);
  if (!former) {
    const cause = `${nameOf(file)} is not in git’s HEAD, or git is not available here.`;
    const advice = 'If it was renamed, stage the rename. To compare two files, select both in Explorer.';
    throw new Base64Error('not-found', `${cause} ${advice}`);
  }
  const [formerTitle, title] = titlesOf(former, file);
  const left = { view: await views.open(atHead(former)), title: former === file ? 'HEAD' : `${formerTitle} in HEAD` };
  const isDeleted = !openDocumentAt(file)?.isDirty && !(await exists(file));
  return isDeleted
    ? [left, { view: emptyViewUriOf(file), title: `${title}, deleted` }]
    : [left, { view: await views.open(source), title }];
}

async function withOther(views: Views, other: vscode.Uri, source: vscode.Uri): Promise<Side[]> {
  const [left, right] = titlesOf(other, source);
  return [
    { view: await views.open(other), title: left },
    { view: await views.open(source), title: right },
  ];
}

export async function compareDecoded(views: Views, call: Call): Promise<Result> {
  const files = (await filesOf(call, 'Compare Decoded', true)).map((uri) => (isView(uri) && sourceOf(uri)) || uri);
  if (files.length > 2) throw new Base64Error('invalid-option', 'Choose one file to compare with HEAD, or two files.');
  const source = files[files.length - 1];
  const other = call.options.other ?? (files.length === 2 ? files[0] : undefined);
  const [left, right] = await (other ? withOther(views, other, source) : withHead(views, source));
  const title = `${left.title} ↔ ${right.title} (decoded)`;
  await vscode.commands.executeCommand('vscode.diff', left.view, right.view, title, { preview: false });
  return { ok: true, uri: right.view, other: left.view };
}
