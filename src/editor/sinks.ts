// Where written bytes go, on any file system.
import * as vscode from 'vscode';
import { collect, type Chunks } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { diskFolder, type Folder } from '../io/extract';
import { fileSink, type Sink } from '../io/files';
import { checkOtherFile } from '../platform/disk';
import { checkCancelled } from '../platform/failures';
import { homeFolder } from '../platform/system';
import { targetExists, type WriteOptions } from '../platform/writing';
import { nameOf } from './messages';
import { fileSystemFailure, WHOLE_FILE_LIMIT } from './sources';
import { exists, fileOf, folderOf, isOnDisk, sameUri, statOf } from './uris';

const targetsInUse = new Set<string>();

/** VS Code's file systems give no file's identity. A link, or a name in another case, shows by its size and times. */
async function isOtherName(target: vscode.Uri, file: vscode.Uri): Promise<boolean> {
  const [one, other] = await Promise.all([target, file].map(statOf));
  if (!one || !other || one.size !== other.size || one.mtime !== other.mtime || one.ctime !== other.ctime) return false;
  const isLink = ((one.type | other.type) & vscode.FileType.SymbolicLink) !== 0;
  return isLink || target.toString().toLowerCase() === file.toString().toLowerCase();
}

export async function checkNotSameFile(target: vscode.Uri, source: vscode.Uri): Promise<void> {
  const file = fileOf(source);
  const isLocal = isOnDisk(target) && isOnDisk(file);
  if (sameUri(target, file) || (!isLocal && (await isOtherName(target, file))))
    throw new Base64Error('same-file', `${nameOf(target)} is the source itself. Choose another target.`);
  if (isLocal) await checkOtherFile(target.fsPath, file.fsPath);
}

export function sinkFor(target: vscode.Uri): Sink {
  if (isOnDisk(target)) return fileSink(target.fsPath);
  return async (chunks, options) => {
    const key = target.toString();
    if (targetsInUse.has(key))
      throw new Base64Error('target-busy', `Another job is already writing ${nameOf(target)}.`);
    targetsInUse.add(key);
    return writeWhole(target, chunks, options).finally(() => targetsInUse.delete(key));
  };
}

/** Other file systems take a file in one call, so it is whole before the target is touched. */
async function writeWhole(
  target: vscode.Uri,
  chunks: Chunks,
  { overwrite, signal, source }: WriteOptions,
): Promise<number> {
  const old = await statOf(target);
  if (old && old.type & vscode.FileType.Directory)
    throw fileSystemFailure(vscode.FileSystemError.FileIsADirectory(target), 'write', target);
  if (old && !overwrite) throw targetExists(nameOf(target));
  const bytes = await collect(chunks, WHOLE_FILE_LIMIT);
  await source?.checkUnchanged?.();
  checkCancelled(signal);
  await writing(target, vscode.workspace.fs.writeFile(target, bytes));
  return bytes.length;
}

export function folderFor(uri: vscode.Uri): Folder {
  if (isOnDisk(uri)) return diskFolder(uri.fsPath);
  return {
    create: () => writing(uri, vscode.workspace.fs.createDirectory(uri)),
    has: (name) => exists(vscode.Uri.joinPath(uri, name)),
    write: (name, chunks, options) => sinkFor(vscode.Uri.joinPath(uri, name))(chunks, options),
  };
}

async function writing(uri: vscode.Uri, work: Thenable<void>): Promise<void> {
  try {
    await work;
  } catch (error) {
    throw fileSystemFailure(error, 'write', uri);
  }
}

/** Where to propose saving what comes from a source: beside it, or else in the workspace. */
export function folderBeside(source: vscode.Uri | undefined): vscode.Uri {
  const folder = source && folderOf(source);
  if (folder && vscode.workspace.fs.isWritableFileSystem(folder.scheme)) return folder;
  return vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(homeFolder());
}
