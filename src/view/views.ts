// The text of each decoded view. It lives in memory only, and follows its source.
import * as vscode from 'vscode';
import { Base64Error, hasCode } from '../codec/errors';
import { checkLimit, LIMITS } from '../codec/limits';
import { reveal, type Revealed } from '../documents/reveal';
import { fieldsOf, uriWith } from '../editor/addresses';
import { nameOf, withoutLinks } from '../editor/messages';
import { documentSource, openDocumentAt } from '../editor/sources';
import { sameUri } from '../editor/uris';
import { Refresher } from '../inline/refresher';

export const VIEW_SCHEME = 'base64-lens-view';

const WORKAROUND = 'Use "base64-lens reveal" on the command line.';
const LIMIT = { bytes: LIMITS.editorText, purpose: 'a decoded view', workaround: WORKAROUND };
const TYPING_PAUSE = 200;

export interface View {
  source: vscode.TextDocument;
  /** The source's, when the view was made. */
  version: number;
  text: string;
  values: Revealed[];
}

export function viewUriOf(source: vscode.Uri): vscode.Uri {
  if (source.scheme === VIEW_SCHEME) return source;
  const name = nameOf(source).replace(/(?<=.)(\.[^.]*)?$/, ' (decoded)$1');
  return uriWith(VIEW_SCHEME, name, { source: source.toString() });
}

export function sourceOf(view: vscode.Uri): vscode.Uri {
  return vscode.Uri.parse(fieldsOf(view).get('source') ?? '');
}

async function viewOf(uri: vscode.Uri): Promise<View> {
  const source = await Promise.resolve(vscode.workspace.openTextDocument(uri)).catch(() => {
    throw new Base64Error(
      'not-found',
      `${nameOf(uri)} is missing, is not text, or is too large for VS Code to hand to extensions. ${WORKAROUND}`,
    );
  });
  for (;;) {
    const view: View = { source, version: source.version, text: '', values: [] };
    const lineEnd = source.eol === vscode.EndOfLine.CRLF ? '\r\n' : '\n';
    try {
      for await (const text of reveal(documentSource(source), {
        lineEnd,
        onValue: (value) => view.values.push(value),
      }))
        checkLimit((view.text += text).length, LIMIT);
      return view;
    } catch (error) {
      if (!hasCode(error, 'source-changed') || source.isClosed) throw error;
    }
  }
}

export class Views implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly made = new vscode.EventEmitter<void>();
  /** An edit may move the values, or change one, and leave the view's text as it is. */
  readonly onDidMake = this.made.event;
  private readonly views = new Map<string, View>();
  private readonly stale = new Set<vscode.Uri>();
  private readonly refresher = new Refresher(() => {
    for (const uri of this.stale) this.changed.fire(uri);
    return Promise.resolve(this.stale.clear());
  });
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(({ document }) => this.follow(document)),
    vscode.workspace.onDidCloseTextDocument((document) => {
      if (document.isClosed) this.views.delete(document.uri.toString());
      // VS Code lets go of a source with no tab, and then tells of no change to it. Making the view opens it again.
      this.follow(document);
    }),
  );

  /** Makes the view, or says why it cannot be made, before any tab opens. */
  async prepare(source: vscode.Uri): Promise<vscode.Uri> {
    const uri = viewUriOf(source);
    const known = this.get(uri);
    const { text } = await this.current(uri);
    if (known && known.text !== text) this.changed.fire(uri);
    return uri;
  }

  get(uri: vscode.Uri): View | undefined {
    return this.views.get(uri.toString());
  }

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    try {
      return (await this.current(uri)).text;
    } catch (error) {
      throw error instanceof Base64Error ? new Error(withoutLinks(error.message)) : error;
    }
  }

  dispose(): void {
    for (const part of [this.listeners, this.refresher, this.changed, this.made]) part.dispose();
  }

  private async current(uri: vscode.Uri): Promise<View> {
    const known = this.get(uri);
    if (known && !known.source.isClosed && known.version === known.source.version) return known;
    const view = await viewOf(sourceOf(uri));
    this.views.set(uri.toString(), view);
    this.made.fire();
    return view;
  }

  private follow({ uri: source }: vscode.TextDocument): void {
    const isFollowed = [...this.views.values()].some((view) => sameUri(view.source.uri, source));
    const view = isFollowed ? openDocumentAt(viewUriOf(source)) : undefined;
    if (!view) return;
    this.stale.add(view.uri);
    this.refresher.afterPause(TYPING_PAUSE);
  }
}
