// Keeps what is drawn in each visible editor up to date.
import * as vscode from 'vscode';
import { SECTION, setting } from '../editor/settings';
import { lengthOf } from '../editor/sources';
import { Collapser } from './collapse';
import { payloadsAtTop, payloadsInView } from './in-view';
import type { PictureStore } from './picture-store';
import { LARGEST_IN_ADDRESS } from './picture-uris';
import { Refresher, TYPING_PAUSE, unlessEdited } from './refresher';
import { ThumbnailMaker } from './thumbnail-maker';
import { Thumbnails } from './thumbnails';

const SCROLL_DELAY = 15;
/** A document of this length reaches extensions well before its editor does. */
const SLOW_TO_SHOW = 256 * 1024;
const SETTINGS = [SECTION, 'editor.fontSize', 'editor.lineHeight'];

class DecoratedEditor {
  readonly refresher = new Refresher((signal) => this.refresh(signal));
  private readonly thumbnails: Thumbnails;
  private readonly collapser: Collapser;

  constructor(
    readonly editor: vscode.TextEditor,
    private readonly maker: ThumbnailMaker,
  ) {
    this.thumbnails = new Thumbnails(editor);
    this.collapser = new Collapser(editor);
  }

  dispose(): void {
    for (const part of [this.refresher, this.thumbnails, this.collapser]) part.dispose();
  }

  private async refresh(signal: AbortSignal): Promise<void> {
    const { document } = this.editor;
    const { version } = document;
    const [draws, collapses] = [setting('thumbnails.enabled', document), setting('collapse.enabled', document)];
    const payloads = draws || collapses ? await payloadsInView(this.editor) : [];
    const isCurrent = (): boolean => !signal.aborted && document.version === version;
    if (!isCurrent()) return;
    this.collapser.show(collapses ? payloads : []);
    const wanted = await this.maker.make(draws ? payloads : [], isCurrent);
    if (wanted && isCurrent()) this.thumbnails.draw(wanted);
  }
}

export function registerDecorations(pictures: PictureStore): vscode.Disposable {
  const { window, workspace } = vscode;
  const decorated = new Map<vscode.TextEditor, DecoratedEditor>();
  const prepared = new WeakMap<vscode.TextDocument, ThumbnailMaker>();

  /** The document may never be shown, so this takes only images that need no file. */
  async function prepare(document: vscode.TextDocument): Promise<void> {
    if (lengthOf(document) < SLOW_TO_SHOW || !setting('thumbnails.enabled', document)) return;
    const maker = new ThumbnailMaker(document, pictures);
    prepared.set(document, maker);
    const small = (await payloadsAtTop(document)).filter(({ bytes }) => bytes <= LARGEST_IN_ADDRESS);
    const { version } = document;
    await maker.make(small, () => prepared.get(document) === maker && document.version === version);
  }

  function follow(editors: readonly vscode.TextEditor[], when: 'now' | 'soon' = 'now'): void {
    for (const [editor, old] of decorated) {
      if (editors.includes(editor)) continue;
      old.dispose();
      decorated.delete(editor);
    }
    for (const editor of editors) {
      if (decorated.has(editor)) continue;
      const { document } = editor;
      const added = new DecoratedEditor(editor, prepared.get(document) ?? new ThumbnailMaker(document, pictures));
      prepared.delete(document);
      decorated.set(editor, added);
      added.refresher[when]();
    }
  }

  function refreshersOf(document?: vscode.TextDocument): Refresher[] {
    const chosen = [...decorated.values()].filter(({ editor }) => !document || editor.document === document);
    return chosen.map(({ refresher }) => refresher);
  }

  function onMove({ textEditor }: { textEditor: vscode.TextEditor }): void {
    decorated.get(textEditor)?.refresher.soon(SCROLL_DELAY);
  }

  follow(window.visibleTextEditors, 'soon');
  return vscode.Disposable.from(
    window.onDidChangeVisibleTextEditors(follow),
    window.onDidChangeTextEditorVisibleRanges(onMove),
    window.onDidChangeTextEditorSelection(onMove),
    // VS Code moves decorations with the text by itself, so an edit can wait.
    workspace.onDidChangeTextDocument(({ document }) => {
      for (const refresher of refreshersOf(document)) refresher.afterPause(TYPING_PAUSE);
    }),
    // Also comes when a document's language changes, and with it the settings in force.
    workspace.onDidOpenTextDocument((document) => {
      const refreshers = refreshersOf(document);
      for (const refresher of refreshers) refresher.soon();
      if (refreshers.length === 0) void prepare(document).catch(unlessEdited);
    }),
    workspace.onDidChangeConfiguration((event) => {
      if (SETTINGS.some((key) => event.affectsConfiguration(key))) refreshersOf().forEach((each) => each.soon());
    }),
    new vscode.Disposable(() => follow([])),
  );
}
