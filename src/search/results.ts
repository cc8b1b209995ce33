// A search's results, in a tree by file. They stay in memory only.
import * as vscode from 'vscode';
import { counted } from '../codec/notes';
import { printable } from '../content/names';
import type { Hit } from '../documents/search';
import { nameOf, reveal } from '../editor/messages';
import { SECTION } from '../editor/settings';
import { Refresher } from '../inline/refresher';
import type { Place } from '../text/source';

export const RESULTS_VIEW = `${SECTION}.searchResults`;
const OPEN = `${SECTION}.openSearchResult`;
const LEAD_LENGTH = 24;
const LABEL_LENGTH = 200;
const UPDATE_MS = 200;

export type Match = Place & Hit & { uri: vscode.Uri };
export type Problem = Partial<Place> & { uri: vscode.Uri; message: string };

interface FileNode {
  uri: vscode.Uri;
  children: (Match | Problem)[];
}

type TreeNode = FileNode | Match | Problem;

export class Results implements vscode.TreeDataProvider<TreeNode>, vscode.Disposable {
  matches: Match[] = [];
  problems: Problem[] = [];
  private files = new Map<string, FileNode>();
  private pattern = /(?:)/;
  private status = '';
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView(RESULTS_VIEW, { treeDataProvider: this, showCollapseAll: true });
  private readonly refresher = new Refresher(() => Promise.resolve(this.show()));
  private readonly command = vscode.commands.registerCommand(OPEN, (uri: vscode.Uri, place: Place) =>
    reveal(uri, place),
  );

  /** `pattern` marks the matches, so it must not be one that can backtrack. */
  async begin(query: string, pattern: RegExp | undefined): Promise<void> {
    this.forget();
    this.pattern = pattern ?? /^./su;
    this.view.description = printable(query);
    this.tell('Searching…');
    await vscode.commands.executeCommand('setContext', `${SECTION}.hasSearched`, true);
    await vscode.commands.executeCommand(`${RESULTS_VIEW}.focus`, { preserveFocus: true });
  }

  add(entry: Match | Problem): void {
    if ('text' in entry) this.matches.push(entry);
    else this.problems.push(entry);
    const key = entry.uri.toString();
    const file = this.files.get(key) ?? { uri: entry.uri, children: [] };
    this.files.set(key, file);
    file.children.push(entry);
    this.refresher.soon(UPDATE_MS);
  }

  tell(status: string): void {
    this.status = status;
    this.refresher.now();
  }

  /** The view stays, or the panel would turn to the terminal. */
  clear(): void {
    this.forget();
    this.view.description = undefined;
    this.tell('');
  }

  getChildren(node?: TreeNode): TreeNode[] {
    if (node) return 'children' in node ? node.children : [];
    return [...this.files].sort(([one], [other]) => (one < other ? -1 : 1)).map(([, file]) => file);
  }

  getTreeItem(node: TreeNode): vscode.TreeItem {
    const { uri } = node;
    if ('children' in node) {
      const folder = vscode.workspace.asRelativePath(uri).slice(0, -nameOf(uri).length - 1);
      const item = new vscode.TreeItem(uri, vscode.TreeItemCollapsibleState.Expanded);
      return Object.assign(item, { id: uri.toString(), description: folder, iconPath: vscode.ThemeIcon.File });
    }
    const { line = 1, column = 1 } = node;
    const item = new vscode.TreeItem('text' in node ? this.labelOf(node) : printable(node.message));
    item.tooltip = printable('text' in node ? node.text : node.message);
    item.description = node.line === undefined ? undefined : `line ${line}`;
    item.iconPath = 'text' in node ? undefined : new vscode.ThemeIcon('warning');
    item.command = { title: 'Go to Payload', command: OPEN, arguments: [uri, { line, column }] };
    return item;
  }

  dispose(): void {
    for (const part of [this.view, this.refresher, this.changed, this.command]) part.dispose();
  }

  private labelOf({ text, at }: Match): vscode.TreeItemLabel {
    const shown = (part: string): string => printable(part.replaceAll('\t', ' '));
    const lead = (at > LEAD_LENGTH ? '…' : '') + shown(text.slice(Math.max(0, at - LEAD_LENGTH), at)).trimStart();
    const rest = text.slice(at, at + LABEL_LENGTH);
    const { length } = shown(this.pattern.exec(rest)?.[0] ?? '');
    return { label: lead + shown(rest), highlights: [[lead.length, lead.length + length]] };
  }

  private forget(): void {
    [this.matches, this.problems, this.files] = [[], [], new Map<string, FileNode>()];
  }

  private show(): void {
    const { matches, problems, status } = this;
    const files = new Set(matches.map(({ uri }) => uri)).size;
    const found =
      matches.length > 0 ? `${counted(matches.length, 'result')} in ${counted(files, 'file')}.` : 'No results.';
    const unread = problems.length > 0 ? ` ${counted(problems.length, 'place')} could not be searched whole.` : '';
    this.view.message = `${found}${unread} ${status}`.trim();
    this.changed.fire();
  }
}
