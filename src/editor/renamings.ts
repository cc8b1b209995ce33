// Tells which files were saved under another name than they came with.
import * as vscode from 'vscode';
import { counted, type Note } from '../codec/notes';
import { tellNotes, type Actions } from './messages';

/** A notification has room for few. */
const MOST_TOLD = 3;

/** What a message says of the files, and a button for what it leaves out. */
export function renamingsIn(files: { renamed?: string }[]): { sentences: string[]; actions: Actions } {
  const all = files.flatMap(({ renamed }) => renamed ?? []);
  if (all.length === 0) return { sentences: [], actions: {} };
  const list = async (): Promise<unknown> =>
    vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content: `${all.join('\n')}\n` }));
  const more = all.length > MOST_TOLD ? [`Renamed ${counted(all.length - MOST_TOLD, 'more file')}.`] : [];
  // With no button, VS Code shows only a message's first line.
  return { sentences: [...all.slice(0, MOST_TOLD), ...more], actions: { 'List Renamed Files': list } };
}

/** As `tellNotes`. A renaming always gets a notification. */
export function tellFilesSaved(done: string, files: { renamed?: string }[], notes: Note[], own: Actions = {}): void {
  const { sentences, actions } = renamingsIn(files);
  tellNotes([done, ...sentences].join(' '), notes, { ...own, ...actions });
}
