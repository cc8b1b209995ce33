// The files that a search covers: those that VS Code's own search would.
import * as vscode from 'vscode';
import { isAbsolute, type Ignoring } from '../documents/ignore-files';
import { walk, type Tree } from '../documents/walk';
import { fileSystemFailure } from '../editor/sources';
import { statOf } from '../editor/uris';
import { utf8Text } from '../platform/bytes';
import { excluding, including, type Exclusions } from './globs';

/** In ripgrep's order, which VS Code searches with. */
const IGNORE_FILES = ['.rgignore', '.ignore', '.gitignore'];

export interface Listed {
  uri: vscode.Uri;
  error?: Error;
}

const namesIn = ({ path }: vscode.Uri): string[] => path.split('/').filter(Boolean);

function treeAt(root: vscode.Uri): Tree {
  const { fs } = vscode.workspace;
  const { File, Directory } = vscode.FileType;
  return {
    async list(folder) {
      const uri = vscode.Uri.joinPath(root, folder);
      const entries = await Promise.resolve(fs.readDirectory(uri)).catch((error: unknown) => {
        throw fileSystemFailure(error, 'read', uri);
      });
      return entries.flatMap(([name, type]) =>
        type === File || type === Directory ? { name, isFolder: type === Directory } : [],
      );
    },
    readText(file) {
      const uri = vscode.Uri.joinPath(isAbsolute(file) ? root.with({ path: '/' }) : root, file);
      return Promise.resolve(fs.readFile(uri)).then(utf8Text, () => undefined);
    },
    ancestors: namesIn(root).reverse(),
  };
}

/** The settings, globs and ignore files are those of the workspace's folder that it lies in. */
async function* filesUnder(folder: vscode.Uri, include: string): AsyncGenerator<Listed> {
  const { uri: top = folder, name = '' } = vscode.workspace.getWorkspaceFolder(folder) ?? {};
  const way = namesIn(folder).slice(namesIn(top).length);
  const start = way.map((part) => `${part}/`).join('');
  const settings = vscode.workspace.getConfiguration(undefined, folder);
  const ignoring: Ignoring = {
    names: settings.get('search.useIgnoreFiles') === false ? [] : IGNORE_FILES,
    reach: settings.get('search.useParentIgnoreFiles') ? Infinity : way.length,
    isPerRepository: false,
  };
  const exclusions = { ...settings.get<Exclusions>('files.exclude'), ...settings.get<Exclusions>('search.exclude') };
  const hasSeveral = (vscode.workspace.workspaceFolders?.length ?? 0) > 1;
  const isIncluded = including(include, ['.', top.fsPath, ...(hasSeveral ? [`./${name}`] : [])]);
  for await (const { path, error } of walk(treeAt(folder), { ignoring, isExcluded: excluding(exclusions, start) }))
    if (error || isIncluded(start + path)) yield { uri: vscode.Uri.joinPath(folder, path), error };
}

/** Each of the files, and the files under each of the folders. One that lies in several comes once. */
export async function* filesIn(sources: vscode.Uri[], include = ''): AsyncGenerator<Listed> {
  const seen = new Set<string>();
  for (const source of sources) {
    const isFolder = ((await statOf(source))?.type ?? 0) & vscode.FileType.Directory;
    for await (const listed of isFolder ? filesUnder(source, include) : [{ uri: source }]) {
      if (!seen.has(listed.uri.toString())) yield listed;
      if (sources.length > 1) seen.add(listed.uri.toString());
    }
  }
}
