import { hasCode } from '../codec/errors';
import { formatSize } from '../codec/limits';
import type { CoreDecodeOptions } from '../codec/options';
import type { Payload } from '../formats/payload';
import { explained, payloadOf } from '../locate/asked';
import { checkCancelled } from '../platform/failures';
import { stringSource, textBetween } from '../text/source';
import { Gallery } from './gallery';
import { Inspection, type Observer } from './inspection';
import { KeyGuard } from './key-guard';
import { LayeredPayload, stoppable } from './layered-payload';
import type { Snapshot } from './origins';
import type { Position, SceneBody } from './protocol';

const GLANCE_LENGTH = 256 * 1024;

export interface ReadingObserver extends Observer {
  /** Other bytes are on show now. */
  onNewScene: () => void;
}

/** One version of a source, and the part of it that is on show. It lasts until the source changes or the tab closes. */
export class Reading {
  gallery: Gallery | undefined;
  inspection: Inspection | undefined;
  guard: KeyGuard | undefined;
  /** The gallery's item that the inspection is of. */
  item: number | undefined;
  private readonly stopping = new AbortController();
  private inspecting = new AbortController();
  private searched = 0;
  private query = '';
  private readonly jobs = new Set<Promise<unknown>>();

  constructor(
    readonly snapshot: Snapshot,
    private readonly options: CoreDecodeOptions,
    private readonly observer: ReadingObserver,
  ) {}

  /** `before` is the gallery of the version that this one replaces. */
  async begin(position: Position, before?: Gallery): Promise<void> {
    this.query = position.filter ?? '';
    try {
      await this.beginWithPayload(position.layer);
    } catch (error) {
      if (!hasCode(error, 'several-payloads')) throw error;
      await this.beginWithGallery(position, before);
    }
  }

  /** Shows an item of the gallery, a layer of the payload, or with neither the gallery itself. */
  async show(item?: number, layer?: number): Promise<void> {
    const { gallery, inspection } = this;
    if (gallery && item !== undefined && item !== this.item) {
      await this.inspect(gallery.item(item), item, layer);
      return;
    }
    if (gallery && item === undefined) {
      this.inspecting.abort();
      this.inspection = this.guard = this.item = undefined;
    } else inspection?.choose(layer);
    this.observer.onNewScene();
  }

  /** It also holds for a gallery that has not begun yet. */
  filterBy(query: string): void {
    this.query = query;
    this.gallery?.filterBy(query);
  }

  layered(payload: Payload, signal = this.stopping.signal): Promise<LayeredPayload> {
    return LayeredPayload.open(this.snapshot.text, payload, this.options, signal);
  }

  describe(): SceneBody {
    const { gallery, inspection, item } = this;
    const among = item === undefined ? undefined : gallery?.among(item);
    if (inspection) return { ...inspection.describe(), among };
    return gallery?.describe() ?? { kind: 'busy', message: `Looking for payloads: ${formatSize(this.searched)} read` };
  }

  /** Keeps the source open for a job that should outlast the tab, such as saving. */
  async holdFor<Result>(job: Promise<Result>): Promise<Result> {
    this.jobs.add(job);
    return job.finally(() => this.jobs.delete(job));
  }

  stop(): void {
    this.stopping.abort();
    this.inspecting.abort();
    this.gallery?.filterBy('');
    void Promise.allSettled(this.jobs)
      .then(() => this.snapshot.input.close())
      .catch(() => undefined);
  }

  private async beginWithPayload(layer: number | undefined): Promise<void> {
    const { snapshot, options, observer } = this;
    const text = stoppable(snapshot.text, this.stopping.signal, (offset) => {
      this.searched = Math.max(this.searched, offset);
      observer.onProgress();
    });
    // Unwrapping counts every payload before it says that there are several. The start is often enough to know.
    if (!snapshot.payload && (text.length ?? 0) > GLANCE_LENGTH) {
      await payloadOf(stringSource(await textBetween(text, 0, GLANCE_LENGTH), text.hints), options);
    }
    const payload = snapshot.payload ?? (await payloadOf(text, options));
    const inspection = await this.inspect(payload, undefined, layer);
    await inspection.decoded;
    if (!inspection.flaw || snapshot.payload) return;
    const account = await explained(inspection.flaw, text, payload);
    if (account !== inspection.flaw && hasCode(account, 'several-payloads')) throw account;
  }

  private async beginWithGallery({ item, layer }: Position, before: Gallery | undefined): Promise<void> {
    const gallery = new Gallery(
      stoppable(this.snapshot.text, this.stopping.signal),
      this.options,
      this.observer.onProgress,
    );
    let onFound: (() => void) | undefined;
    const found = new Promise<void>((resolve) => (onFound = resolve));
    // An item that has not moved is shown again without a wait for the rest of a long log.
    const isThere = (index: number): boolean => (before ? gallery.isUnmoved(before, index) : index in gallery.items);
    const searching = gallery.search(() => item !== undefined && isThere(item) && onFound?.());
    if (item !== undefined) await Promise.race([found, searching]);
    const wanted = item !== undefined && before ? gallery.successorOf(before, item) : item;
    this.gallery = gallery;
    gallery.filterBy(this.query);
    await Promise.all([
      searching,
      this.show(wanted !== undefined && gallery.items[wanted] ? wanted : undefined, layer),
    ]);
  }

  private async inspect(payload: Payload, item: number | undefined, layer: number | undefined): Promise<Inspection> {
    checkCancelled(this.stopping.signal);
    this.inspecting.abort();
    this.item = undefined;
    const { signal } = (this.inspecting = new AbortController());
    const layered = await this.layered(payload, signal);
    checkCancelled(signal);
    const inspection = (this.inspection = new Inspection(layered, signal, this.observer));
    this.guard = new KeyGuard(inspection, this.snapshot.isMarkedAsKey);
    inspection.choose(layer);
    this.item = item;
    this.observer.onNewScene();
    return inspection;
  }
}
