// Serves the views as read-only files. VS Code restores a file's tab after a reload, but not that of provided text.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { withoutLinks } from '../editor/messages';
import { sourceOf } from '../editor/view-address';
import { utf8Bytes } from '../platform/bytes';
import type { View, Views } from './views';

const EMPTY = { text: '', madeAt: 0 };

/** VS Code reads a file in the user's default encoding, unless it starts with a byte order mark. */
function bytesOf(uri: vscode.Uri, text: string): Uint8Array {
  const files = vscode.workspace.getConfiguration('files', uri);
  const isAlwaysUtf8 = !files.get('autoGuessEncoding') && files.get('encoding') === 'utf8';
  const variesByLanguage = Boolean(files.inspect('encoding')?.languageIds?.length);
  return utf8Bytes(isAlwaysUtf8 && !variesByLanguage ? text : `\ufeff${text}`);
}

function readOnly(): never {
  throw vscode.FileSystemError.NoPermissions('The decoded view is read-only. To change a value, use Edit Decoded.');
}

export function viewFileSystem(views: Views): vscode.FileSystemProvider {
  async function viewAt(uri: vscode.Uri): Promise<Pick<View, 'text' | 'madeAt'>> {
    try {
      // VS Code also asks about a tab's folder, and files beside it.
      if (!uri.query) throw vscode.FileSystemError.FileNotFound(uri);
      return sourceOf(uri) ? await views.current(uri) : EMPTY;
    } catch (error) {
      // Any other code would have VS Code offer to create the file.
      throw error instanceof Base64Error ? vscode.FileSystemError.Unavailable(withoutLinks(error.message)) : error;
    }
  }

  return {
    onDidChangeFile: (listener) =>
      views.onDidChange((uri) => void listener([{ type: vscode.FileChangeType.Changed, uri }])),
    async stat(uri) {
      const { text, madeAt } = await viewAt(uri);
      return { type: vscode.FileType.File, ctime: 0, mtime: madeAt, size: text.length };
    },
    readFile: async (uri) => bytesOf(uri, (await viewAt(uri)).text),
    watch: () => vscode.Disposable.from(),
    readDirectory: () => [],
    createDirectory: readOnly,
    writeFile: readOnly,
    delete: readOnly,
    rename: readOnly,
  };
}
