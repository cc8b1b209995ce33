import * as vscode from 'vscode';
import { registerCommand } from './call';
import { copyDecoded, decode, decodeAs } from './decode';
import { encode, encodeAs } from './encode';
import { exportDecoded } from './export';
import { decodeFile, encodeFile, extractAll } from './files';
import { nextPayload, previousPayload } from './navigate';
import { keepChoicesIn } from './pick';
import { registerPreviewVariable } from './preview-variable';
import { preview, previewClipboard } from './preview';
import { registerSecretActions, toData, toStringData } from './secrets';
import { toggleCollapse, toggleInline } from './toggles';

export function registerCommands(context: vscode.ExtensionContext): vscode.Disposable {
  keepChoicesIn(context.globalState);
  const commands = {
    encode,
    // The same, under the title that fits where nothing is selected.
    encodeDocument: encode,
    encodeAs,
    decode,
    decodeAs,
    copyDecoded,
    export: exportDecoded,
    encodeFile,
    decodeFile,
    extractAll,
    preview,
    previewClipboard,
    nextPayload,
    previousPayload,
    toStringData,
    toData,
    toggleInline,
    toggleCollapse,
  };
  return vscode.Disposable.from(
    registerSecretActions(),
    registerPreviewVariable(),
    ...Object.entries(commands).map(([name, run]) => registerCommand(name, run)),
  );
}
