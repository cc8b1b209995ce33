import * as vscode from 'vscode';
import { hasCode } from '../codec/errors';
import { printable } from '../content/names';
import { failureOf } from '../editor/messages';
import type { PreviewAddress } from '../editor/preview-address';
import { decodeDefaults } from '../editor/settings';
import { answer } from './answers';
import type { Gallery } from './gallery';
import { KeyHidden } from './key-guard';
import { originOf, type Origin } from './origins';
import { isPageMessage } from './page-messages';
import type { HostMessage, NoticeScene, PageMessage, Position } from './protocol';
import { Reading } from './reading';

/** Typing and writing come in bursts. */
const SETTLE_MS = 150;
const NEWS_MS = 150;
/** Small content is read within this time, and so is drawn only once. */
const FIRST_NEWS_MS = 15;
/** What is on show stays there for so long while the next version is read. */
const PATIENCE_MS = 700;

/** One preview tab: it follows the source, tells the page what to show, and answers the page. */
export class PreviewSession implements vscode.Disposable {
  private readonly origin: Origin;
  private readonly listeners: vscode.Disposable;
  private reading: Reading | undefined;
  private notice: NoticeScene | undefined;
  private position: Position = {};
  /** The one in which the position's item counts. */
  private gallery: Gallery | undefined;
  private sceneId = 0;
  /** Counts the times that the source was opened, so that a late result can tell that it is not wanted. */
  private turn = 0;
  private isStarted = false;
  private reloadTimer: ReturnType<typeof setTimeout> | undefined;
  private newsTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly address: PreviewAddress,
    private readonly panel: vscode.WebviewPanel,
    private readonly assets: vscode.Uri,
  ) {
    this.origin = originOf(address, {
      onChange: () => this.reloadSoon(),
      onMove: () => void this.reading?.inspection?.locate().catch(() => undefined),
    });
    this.listeners = vscode.Disposable.from(
      this.origin,
      panel.webview.onDidReceiveMessage((message) => isPageMessage(message) && this.receive(message)),
      panel.onDidChangeViewState(() => panel.active && this.checkSource()),
    );
  }

  dispose(): void {
    this.turn++;
    this.isStarted = false;
    clearTimeout(this.reloadTimer);
    clearTimeout(this.newsTimer);
    this.reading?.stop();
    this.listeners.dispose();
  }

  private async receive({ id, scene, request }: PageMessage): Promise<void> {
    const { reading, origin, panel, assets } = this;
    try {
      if (request.type === 'start') this.start(request.position);
      else if (request.type === 'filter') this.filterBy(request.query);
      else if (scene !== this.sceneId) return this.post({ type: 'refusal', id });
      this.post({ type: 'answer', id, value: await answer(request, { reading, source: origin.uri, panel, assets }) });
    } catch (error) {
      if (error instanceof KeyHidden) return this.post({ type: 'keyHidden', id });
      const isPast =
        scene !== this.sceneId || reading !== this.reading || hasCode(error, 'cancelled', 'source-changed');
      if (hasCode(error, 'source-changed')) this.reloadSoon();
      this.post({ type: 'refusal', id, message: isPast ? undefined : failureOf(error).message });
    }
  }

  /** The page also starts anew when its tab moves to another window. */
  private start(position: Position): void {
    if (this.isStarted) return this.tellSoon(0);
    this.isStarted = true;
    this.position = position;
    if (this.origin.anchor && position.anchor) this.origin.anchor = position.anchor;
    void this.reload();
  }

  private filterBy(query: string): void {
    // Nothing about the clipboard's text is stored.
    if (this.address.kind !== 'text') this.position = { ...this.position, filter: query || undefined };
    this.reading?.filterBy(query);
  }

  /** File watchers miss changes in excluded folders and on some network drives. */
  private checkSource(): void {
    if (this.notice && this.notice.kind !== 'busy') this.reloadSoon();
    else this.reading?.snapshot.input.checkUnchanged?.().catch(() => this.reloadSoon());
  }

  private reloadSoon(): void {
    clearTimeout(this.reloadTimer);
    if (this.isStarted) this.reloadTimer = setTimeout(() => void this.reload(), SETTLE_MS);
  }

  private async reload(): Promise<void> {
    const turn = ++this.turn;
    this.reading?.stop();
    this.reading = undefined;
    this.sceneId++;
    this.notice = { kind: 'busy', message: 'Reading' };
    this.tellSoon(PATIENCE_MS);
    const ifCurrent = (action: () => void): void => void (turn === this.turn && action());
    const onFailure = (error: unknown): void => ifCurrent(() => this.fail(error));
    try {
      const snapshot = await this.origin.open();
      if (turn !== this.turn) return await snapshot.input.close();
      const { alphabet, policy = decodeDefaults(this.origin.uri).policy } = this.address.options ?? {};
      this.notice = undefined;
      this.reading = new Reading(
        snapshot,
        { alphabet, policy },
        {
          onProgress: () => ifCurrent(() => this.newsTimer ?? this.tellSoon(NEWS_MS)),
          onNewScene: () => ifCurrent(() => this.newScene()),
          onFailure,
        },
      );
      await this.reading.begin(this.position, this.gallery);
    } catch (error) {
      onFailure(error);
    }
  }

  private fail(error: unknown): void {
    if (hasCode(error, 'cancelled')) return;
    const { code, message } = failureOf(error);
    if (code === 'source-changed' && this.reading) return this.reloadSoon();
    this.notice = { kind: code === 'not-found' ? 'gone' : 'failed', message: printable(message) };
    this.newScene();
  }

  private newScene(): void {
    const { item, inspection, gallery } = this.reading ?? {};
    // The innermost layer is the default, also when an edit adds or removes one.
    const isInnermost = inspection?.stage === inspection?.layered.stages.at(-1);
    if (!this.notice) {
      this.position = { item, layer: isInnermost ? undefined : inspection?.chosen, filter: this.position.filter };
      this.gallery = gallery;
    }
    this.sceneId++;
    this.tellSoon(FIRST_NEWS_MS);
  }

  private tellSoon(delay: number): void {
    clearTimeout(this.newsTimer);
    this.newsTimer = setTimeout(() => {
      this.newsTimer = undefined;
      const body = this.notice ?? this.reading?.describe();
      const position = { ...this.position, anchor: this.origin.anchor };
      if (body) this.post({ type: 'scene', scene: { ...body, id: this.sceneId, source: this.address.kind, position } });
    }, delay);
  }

  private post(message: HostMessage): void {
    if (this.isStarted) void this.panel.webview.postMessage(message);
  }
}
