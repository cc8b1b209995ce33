// One file's results, which go on leading to their payloads while the file changes.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import type { Query } from '../documents/matcher';
import { nameOf } from '../editor/messages';
import { withProgress } from '../editor/progress';
import { openDocumentAt } from '../editor/sources';
import { statOf } from '../editor/uris';
import type { Place } from '../text/source';
import { counterpartOf, follow, textOf, type Entry } from './follow';
import { searchFiles } from './job';

const placeOf = ({ line, character }: vscode.Position): Place => ({ line: line + 1, column: character + 1 });

export class FileResults {
  entries: Entry[] = [];
  /** The file's state when its search ended. Undefined until then. */
  private stamp: string | undefined;
  private isEdited = false;

  constructor(readonly uri: vscode.Uri) {}

  async finish(): Promise<void> {
    this.stamp = await this.stampNow();
  }

  follow(changes: readonly vscode.TextDocumentContentChangeEvent[]): void {
    for (const { range, text } of changes) {
      follow(this.entries, { start: placeOf(range.start), end: placeOf(range.end), text });
      this.isEdited = true;
    }
  }

  /**
   * Where the entry's payload is now. A file that has changed is searched again, and its entries are replaced. An
   * anchor would need the file as a document while it is first searched, which a closed or huge file is not.
   */
  async placeOf(shown: Entry, query: Query, signal: AbortSignal): Promise<Partial<Place>> {
    const { uri, entries } = this;
    const isShown = (entry: Entry): boolean =>
      entry.line === shown.line && entry.column === shown.column && textOf(entry) === textOf(shown);
    const entry = entries.find(isShown) ?? shown;
    const stamp = await this.stampNow();
    if (entry.line === undefined || this.stamp === undefined) return entry;
    if (this.isEdited || stamp !== this.stamp) await this.searchAgain(query, stamp, signal);
    const now = counterpartOf(entry, entries, this.entries);
    if (now) return now;
    const unread = this.entries.find(({ line }) => line === undefined);
    throw new Base64Error('not-found', unread ? textOf(unread) : `That result is no longer in ${nameOf(uri)}.`);
  }

  private async searchAgain(query: Query, stamp: string, signal: AbortSignal): Promise<void> {
    const { uri } = this;
    const entries: Entry[] = [];
    const collector = { add: (_: vscode.Uri, entry: Entry) => void entries.push(entry) };
    const version = openDocumentAt(uri)?.version;
    const title = `Searching ${nameOf(uri)} again`;
    await withProgress(title, (watch) => searchFiles([{ uri }].values(), query, collector, watch), { signal });
    [this.entries, this.stamp, this.isEdited] = [entries, stamp, openDocumentAt(uri)?.version !== version];
  }

  private async stampNow(): Promise<string> {
    const stat = await statOf(this.uri);
    return `${stat?.mtime} ${stat?.size} ${openDocumentAt(this.uri)?.isDirty ?? false}`;
  }
}
