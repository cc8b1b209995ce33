import * as vscode from 'vscode';
import { registerCommand } from '../commands/call';
import { editDecoded } from './edit-decoded';
import { DECODED_SCHEME, DecodedFileSystem } from './file-system';
import { keepSaveActionsOff } from './languages';
import { Records } from './records';

export function registerDecoded(context: vscode.ExtensionContext): vscode.Disposable {
  const files = new DecodedFileSystem(new Records(context.workspaceState));
  return vscode.Disposable.from(
    files,
    vscode.workspace.registerFileSystemProvider(DECODED_SCHEME, files, { isCaseSensitive: true }),
    keepSaveActionsOff(DECODED_SCHEME),
    registerCommand('editDecoded', (call) => editDecoded(files, call)),
  );
}
