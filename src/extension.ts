import type * as vscode from 'vscode';
import { registerCommands } from './commands';
import { registerDecoded } from './decoded';
import { registerDocumentIndex } from './editor/document-index';
import { stopAllWork } from './editor/progress';
import { registerEmbedding } from './embed';
import * as library from './index';
import { registerInline } from './inline';
import { registerPreview } from './preview';
import { registerSearch } from './search';
import { registerView } from './view';

/** Returns the library, for other extensions. */
export function activate(context: vscode.ExtensionContext): typeof library {
  context.subscriptions.push(
    // First, so that the index has seen an edit before any feature asks about it.
    registerDocumentIndex(),
    registerCommands(context),
    registerDecoded(context),
    registerEmbedding(),
    registerPreview(context),
    registerInline(context),
    registerView(),
    registerSearch(),
  );
  return library;
}

export function deactivate(): Promise<void> {
  return stopAllWork();
}
