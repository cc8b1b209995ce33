// The files that a search covers: those that VS Code's own search would.
import * as vscode from 'vscode';
import { walk, type Tree } from '../documents/walk';
import { fileSystemFailure } from '../editor/sources';
import { utf8Text } from '../platform/bytes';
import { picomatch } from '../platform/libraries';

export interface Listed {
  uri: vscode.Uri;
  error?: Error;
}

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
    readText: (file) => Promise.resolve(fs.readFile(vscode.Uri.joinPath(root, file))).then(utf8Text, () => undefined),
    ancestors: root.path.split('/').filter(Boolean).reverse(),
  };
}

function matcherOf(globs: string[]): (path: string) => boolean {
  return globs.length > 0 ? picomatch()(globs, { dot: true }) : () => false;
}

/** As in the Search view: commas part globs, a name counts at any depth, and a folder with all that it holds. */
function globsIn(include: string): string[] {
  const globs = include.match(/(?:\{[^}]*\}|[^,])+/g)?.map((glob) => glob.trim().replace(/\/$/, '')) ?? [];
  return globs
    .filter(Boolean)
    .map((glob) => (glob.startsWith('./') ? glob.slice(2) : `**/${glob}`))
    .flatMap((glob) => [glob, `${glob}/**`]);
}

export async function* workspaceFiles(include = ''): AsyncGenerator<Listed> {
  const isIncluded = include.trim() ? matcherOf(globsIn(include)) : () => true;
  for (const { uri: root } of vscode.workspace.workspaceFolders ?? []) {
    const settings = vscode.workspace.getConfiguration(undefined, root);
    const excludes = { ...settings.get<object>('files.exclude'), ...settings.get<object>('search.exclude') };
    const globs = Object.entries(excludes).flatMap(([glob, isOn]) => (isOn === true ? glob.replace(/\/$/, '') : []));
    const options = { usesIgnoreFiles: settings.get<boolean>('search.useIgnoreFiles'), isExcluded: matcherOf(globs) };
    for await (const { path, error } of walk(treeAt(root), options))
      if (error || isIncluded(path)) yield { uri: vscode.Uri.joinPath(root, path), error };
  }
}
