// The text of each decoded view. It lives in memory only, and follows its source.
import * as vscode from 'vscode';
import { Base64Error, hasCode } from '../codec/errors';
import { checkLimit, LIMITS } from '../codec/limits';
import { reveal, type Revealed } from '../documents/reveal';
import { nameOf } from '../editor/messages';
import { documentSource } from '../editor/sources';
import { sameUri } from '../editor/uris';
import { sourceOf, viewUriOf } from '../editor/view-address';
import { Refresher } from '../inline/refresher';

const WORKAROUND = 'Use "base64-lens reveal" on the command line.';
const LIMIT = { bytes: LIMITS.editorText, purpose: 'a decoded view', workaround: WORKAROUND };
const TYPING_PAUSE = 200;

export interface View {
  source: vscode.TextDocument;
  /** The source's, when the view was made. */
  version: number;
  /** Later for each new text, which is how VS Code knows to read it again. */
  madeAt: number;
  text: string;
  values: Revealed[];
}

async function viewOf(uri: vscode.Uri): Promise<View> {
  const source = await Promise.resolve(vscode.workspace.openTextDocument(uri)).catch(() => {
    throw new Base64Error(
      'not-found',
      `${nameOf(uri)} is missing, is not text, or is too large for VS Code to hand to extensions. ${WORKAROUND}`,
    );
  });
  for (;;) {
    const view: View = { source, version: source.version, madeAt: Date.now(), text: '', values: [] };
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

export class Views implements vscode.Disposable {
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

  /** Makes the view's document, or says why it cannot be made, before any tab opens. */
  async open(source: vscode.Uri): Promise<vscode.Uri> {
    const uri = viewUriOf(source);
    const { languageId } = (await this.current(uri)).source;
    const document = await vscode.workspace.openTextDocument(uri);
    if (document.languageId !== languageId) await vscode.languages.setTextDocumentLanguage(document, languageId);
    return uri;
  }

  get(uri: vscode.Uri): View | undefined {
    return this.views.get(uri.toString());
  }

  async current(uri: vscode.Uri): Promise<View> {
    const known = this.get(uri);
    if (known && !known.source.isClosed && known.version === known.source.version) return known;
    const source = sourceOf(uri);
    if (!source) throw new Base64Error('no-payload', 'This file is deleted. Use the other side of the comparison.');
    const view = await viewOf(source);
    if (known) view.madeAt = Math.max(view.madeAt, known.madeAt + 1);
    this.views.set(uri.toString(), view);
    this.made.fire();
    if (known && known.text !== view.text) this.changed.fire(uri);
    return view;
  }

  dispose(): void {
    for (const part of [this.listeners, this.refresher, this.changed, this.made]) part.dispose();
  }

  private follow({ uri: source }: vscode.TextDocument): void {
    if (this.views.size === 0) return;
    const followers = vscode.workspace.textDocuments.filter(({ uri }) => sameUri(this.get(uri)?.source.uri, source));
    for (const { uri } of followers) this.stale.add(uri);
    if (followers.length > 0) this.refresher.afterPause(TYPING_PAUSE);
  }
}
