// Where a preview's text comes from, and how it hears of changes.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { isMarkedAsPrivateKey } from '../content/private-keys';
import type { Anchor } from '../editor/anchor';
import { nameOf } from '../editor/messages';
import { anchorOf, PayloadLink, type PayloadAddress } from '../editor/payload-link';
import { heldTexts, type PreviewAddress } from '../editor/preview-address';
import { documentSource, isOpen, openText, placeIn, tabsOf, textIn, type OpenText } from '../editor/sources';
import { exists, hasFileSystem, isCell, sameUri } from '../editor/uris';
import { shifted, type Payload } from '../formats/payload';
import { memoryInput } from '../platform/input';
import { stringSource, type TextSource } from '../text/source';

/** Counting a payload's twins reads the whole document, so it waits for a pause in the typing. */
const MOVE_MS = 100;

/** The text as it is now. */
export interface Snapshot extends OpenText {
  /** Set where the text is known to be one payload. */
  payload?: Payload;
  /** Set with it: whether the document round it marks it as a private key. */
  isMarkedAsKey?: boolean;
}

export interface Origin extends vscode.Disposable {
  /** The file or document. The clipboard has none. */
  readonly uri?: vscode.Uri;
  anchor?: Anchor;
  open(): Promise<Snapshot>;
}

export interface OriginListener {
  onChange: () => void;
  /** The text is the same, but stands elsewhere in its document. */
  onMove: () => void;
}

export function originOf(address: PreviewAddress, listener: OriginListener): Origin {
  if (address.kind === 'payload') return new PayloadOrigin(address, listener);
  return address.kind === 'file' ? fileOrigin(address.uri, listener) : heldOrigin(address.id);
}

const inMemory = (text: TextSource): Snapshot => ({ text, input: memoryInput(new Uint8Array()) });
const gone = (uri: vscode.Uri): Base64Error =>
  new Base64Error('not-found', `${nameOf(uri)} was closed, moved or deleted.`);

function heldOrigin(id: string): Origin {
  return {
    open() {
      const text = heldTexts.get(id);
      if (text !== undefined) return Promise.resolve(inMemory(stringSource(text)));
      const message = 'Text from the clipboard is never stored, as it may be a secret. Run Preview Clipboard again.';
      return Promise.reject(new Base64Error('not-found', message));
    },
    dispose: () => undefined,
  };
}

function watchFile(uri: vscode.Uri, onEvent: (kind: 'changed' | 'came or went') => void): vscode.Disposable {
  if (!hasFileSystem(uri)) return vscode.Disposable.from();
  // The name itself would be read as a glob.
  const folder = new vscode.RelativePattern(vscode.Uri.joinPath(uri, '..'), '*');
  const watcher = vscode.workspace.createFileSystemWatcher(folder);
  watcher.onDidChange((file) => sameUri(file, uri) && onEvent('changed'));
  watcher.onDidCreate((file) => sameUri(file, uri) && onEvent('came or went'));
  watcher.onDidDelete((file) => sameUri(file, uri) && onEvent('came or went'));
  return watcher;
}

function fileOrigin(uri: vscode.Uri, { onChange }: OriginListener): Origin {
  let readsDocument = false;
  const listeners = vscode.Disposable.from(
    watchFile(uri, onChange),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (sameUri(document.uri, uri) && contentChanges.length > 0) onChange();
    }),
    vscode.workspace.onDidCloseTextDocument((document) => readsDocument && sameUri(document.uri, uri) && onChange()),
    // After a reload, unsaved text may reach extensions later than the preview opens.
    vscode.workspace.onDidOpenTextDocument((document) => {
      if (sameUri(document.uri, uri) && (document.isDirty || document.isUntitled)) onChange();
    }),
  );
  return {
    uri,
    async open() {
      const opened = await openText(uri).catch(async (error: unknown) => {
        throw (await exists(uri)) || tabsOf(uri).some((tab) => tab.isDirty) ? error : gone(uri);
      });
      readsDocument = opened.document !== undefined;
      return opened;
    },
    dispose: () => void listeners.dispose(),
  };
}

class PayloadOrigin implements Origin {
  readonly uri: vscode.Uri;
  anchor: Anchor;
  private link: PayloadLink | undefined;
  private isDisposed = false;
  private moveTimer: ReturnType<typeof setTimeout> | undefined;
  private readonly listeners: vscode.Disposable;

  constructor(
    { uri, start, end, fingerprint, twinsBefore, twinsAfter }: PayloadAddress,
    private readonly listener: OriginListener,
  ) {
    this.uri = uri;
    this.anchor = { start, end, fingerprint, twinsBefore, twinsAfter };
    this.listeners = vscode.Disposable.from(
      // While there is a link, a change on disk arrives as an edit of the document.
      watchFile(uri, (kind) => (kind === 'came or went' || !this.link) && listener.onChange()),
      // After a reload, a notebook may open later than the preview.
      vscode.workspace.onDidOpenTextDocument(
        (opened) => isCell(uri) && sameUri(opened.uri, uri) && listener.onChange(),
      ),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (!sameUri(document.uri, uri) || contentChanges.length === 0) return;
        clearTimeout(this.moveTimer);
        if (!this.link) listener.onChange();
        else this.moveTimer = setTimeout(() => void this.followMove().catch(() => undefined), MOVE_MS);
      }),
    );
  }

  async open(): Promise<Snapshot> {
    const { uri } = this;
    if (!isOpen(uri) && !(await exists(uri))) throw gone(uri);
    const link = await this.liveLink();
    const payload = await link.current();
    const { document } = link;
    const { start, end } = (this.anchor = anchorOf(document, payload));
    // A copy, so that edits elsewhere in the document do not disturb reading it.
    const text = stringSource(textIn(document, start, end));
    const placeOf = (offset: number): ReturnType<typeof placeIn> => placeIn(document, this.anchor.start + offset);
    const isMarkedAsKey = await isMarkedAsPrivateKey(documentSource(document), payload);
    return { ...inMemory({ ...text, placeOf }), payload: shifted(payload, -start), isMarkedAsKey };
  }

  dispose(): void {
    this.isDisposed = true;
    clearTimeout(this.moveTimer);
    this.link?.dispose();
    this.listeners.dispose();
  }

  /** VS Code closes a document that no editor shows, so the link may have to be made again. */
  private async liveLink(): Promise<PayloadLink> {
    if (this.link && !this.link.document.isClosed) return this.link;
    this.link?.dispose();
    this.link = undefined;
    const link = await PayloadLink.restore({ ...this.anchor, uri: this.uri });
    if (this.isDisposed || this.link) {
      link.dispose();
      return this.link ?? link;
    }
    link.onDidChange(this.listener.onChange);
    return (this.link = link);
  }

  private async followMove(): Promise<void> {
    const { link } = this;
    if (!link) return;
    this.anchor = anchorOf(link.document, await link.current());
    this.listener.onMove();
  }
}
