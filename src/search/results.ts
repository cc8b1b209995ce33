// A search's results, in a tree by file. They stay in memory only.
import * as vscode from 'vscode';
import { counted } from '../codec/notes';
import { printable } from '../content/names';
import { patternOf, type Query } from '../documents/matcher';
import { nameOf, report, reveal, withoutLinks } from '../editor/messages';
import { SECTION } from '../editor/settings';
import { Refresher } from '../inline/refresher';
import { FileResults } from './file-results';
import { textOf, type Entry, type Match } from './follow';
import type { Collector } from './job';

export const RESULTS_VIEW = `${SECTION}.searchResults`;
const OPEN = `${SECTION}.openSearchResult`;
const LEAD_LENGTH = 24;
const LABEL_LENGTH = 200;
const QUERY_LENGTH = 80;
const UPDATE_MS = 200;

interface EntryNode {
  uri: vscode.Uri;
  entry: Entry;
}

type TreeNode = FileResults | EntryNode;

export class Results implements vscode.TreeDataProvider<TreeNode>, Collector, vscode.Disposable {
  private readonly files = new Map<string, FileResults>();
  private query: Query | undefined;
  /** Where was searched, if not the whole workspace. */
  private scope = '';
  /** It marks the matches, so it must not be one that can backtrack. */
  private pattern = /(?:)/;
  private status = '';
  private opening = new AbortController();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView(RESULTS_VIEW, { treeDataProvider: this, showCollapseAll: true });
  private readonly refresher = new Refresher(() => Promise.resolve(this.show()));
  private readonly listeners = vscode.Disposable.from(
    vscode.commands.registerCommand(OPEN, (uri: vscode.Uri, entry: Entry) => this.open(uri, entry).catch(report)),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      const file = this.files.get(document.uri.toString());
      file?.follow(contentChanges);
      if (file) this.refresher.afterPause(UPDATE_MS);
    }),
  );

  /** All entries, by file. */
  get all(): EntryNode[] {
    return this.getChildren().flatMap((file) => this.getChildren(file) as EntryNode[]);
  }

  async begin(query: Query, scope: string): Promise<void> {
    this.forget();
    [this.query, this.scope] = [query, scope];
    this.pattern = query.regex ? /^./su : patternOf(query);
    this.tell('Searching…');
    await vscode.commands.executeCommand('setContext', `${SECTION}.hasSearched`, true);
    await vscode.commands.executeCommand(`${RESULTS_VIEW}.focus`, { preserveFocus: true });
  }

  add(uri: vscode.Uri, entry: Entry): void {
    const file = this.files.get(uri.toString()) ?? new FileResults(uri);
    this.files.set(uri.toString(), file);
    file.entries.push(entry);
    this.refresher.soon(UPDATE_MS);
  }

  async finish(uri: vscode.Uri): Promise<void> {
    await this.files.get(uri.toString())?.finish();
  }

  tell(status: string): void {
    this.status = status;
    this.refresher.now();
  }

  /** The view stays, or the panel would turn to the terminal. */
  clear(): void {
    this.forget();
    this.tell('');
  }

  getChildren(node?: TreeNode): TreeNode[] {
    if (node) return node instanceof FileResults ? node.entries.map((entry) => ({ uri: node.uri, entry })) : [];
    const files = [...this.files.values()].filter(({ entries }) => entries.length > 0);
    return files.sort((one, other) => (one.uri.path < other.uri.path ? -1 : 1));
  }

  getTreeItem(node: TreeNode): vscode.TreeItem {
    const { uri } = node;
    if (node instanceof FileResults) {
      const folder = vscode.workspace.asRelativePath(uri).slice(0, -nameOf(uri).length - 1);
      const item = new vscode.TreeItem(uri, vscode.TreeItemCollapsibleState.Expanded);
      return Object.assign(item, { id: uri.toString(), description: folder, iconPath: vscode.ThemeIcon.File });
    }
    const { entry } = node;
    const item = new vscode.TreeItem('text' in entry ? this.labelOf(entry) : printable(entry.message));
    item.tooltip = printable(textOf(entry));
    item.description = entry.line === undefined ? undefined : `line ${entry.line}`;
    item.iconPath = 'text' in entry ? undefined : new vscode.ThemeIcon('warning');
    item.command = { title: 'Go to Payload', command: OPEN, arguments: [uri, entry] };
    return item;
  }

  dispose(): void {
    this.forget();
    for (const part of [this.view, this.refresher, this.changed, this.listeners]) part.dispose();
  }

  private async open(uri: vscode.Uri, entry: Entry): Promise<void> {
    const file = this.files.get(uri.toString());
    if (!file || !this.query) return;
    this.opening.abort();
    const { signal } = (this.opening = new AbortController());
    const { entries } = file;
    try {
      const { line = 1, column = 1 } = await file.placeOf(entry, this.query, signal);
      if (!signal.aborted) await reveal(uri, { line, column });
    } finally {
      if (file.entries !== entries) this.refresher.now();
    }
  }

  private labelOf({ text, at }: Match): vscode.TreeItemLabel {
    const shown = (part: string): string => printable(part.replaceAll('\t', ' '));
    const lead = (at > LEAD_LENGTH ? '…' : '') + shown(text.slice(Math.max(0, at - LEAD_LENGTH), at)).trimStart();
    const rest = text.slice(at, at + LABEL_LENGTH);
    const { length } = shown(this.pattern.exec(rest)?.[0] ?? '');
    return { label: lead + shown(rest), highlights: [[lead.length, lead.length + length]] };
  }

  private forget(): void {
    this.opening.abort();
    this.files.clear();
    [this.query, this.scope] = [undefined, ''];
  }

  /** The query goes into the message, since a panel with one view shows no description. */
  private show(): void {
    const { all, query, scope, status } = this;
    const matches = all.filter(({ entry }) => 'text' in entry);
    const problems = all.length - matches.length;
    const files = counted(new Set(matches.map(({ uri }) => uri)).size, 'file');
    const wanted = query ? ` for ${described(query)}` : '';
    const sentences = [
      matches.length > 0 ? `${counted(matches.length, 'result')}${wanted} in ${files}.` : `No results${wanted}.`,
      scope && `Only in ${scope}.`,
      problems > 0 && `${counted(problems, 'place')} could not be searched whole.`,
      status,
    ];
    this.view.message = withoutLinks(sentences.filter(Boolean).join(' '));
    this.changed.fire();
  }
}

/** As in `“admin”`, or `/^user\d/ (match case)`. */
function described({ query, regex, matchCase }: Query): string {
  const text = query.length > QUERY_LENGTH ? `${query.slice(0, QUERY_LENGTH)}…` : query;
  return (regex ? `/${text}/` : `“${text}”`) + (matchCase ? ' (match case)' : '');
}
