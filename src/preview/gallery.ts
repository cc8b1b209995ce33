import { yieldToEventLoop } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { LIMITS } from '../codec/limits';
import { counted } from '../codec/notes';
import type { CoreDecodeOptions } from '../codec/options';
import { isDrawable } from '../content/media-type';
import { printable } from '../content/names';
import { pictureOf } from '../content/picture';
import { openContent, textAtHand, textOf } from '../documents/content';
import { kindName } from '../formats';
import { withoutPrivateKeys } from '../inline/keys';
import { findPayloads, type Found } from '../locate/find';
import { readContent, type Content } from '../pipeline/content';
import { PlaceFinder, unplaced, type Place, type TextSource } from '../text/source';
import { EXCERPT_LENGTH, GalleryFilter } from './gallery-filter';
import { problemOf } from './inspection';
import type { GalleryScene, Tile } from './protocol';
import { isCertificate, subjectName } from './subject-name';

const LARGEST_THUMBNAIL = 16 * 1024 * 1024;
/** A screenful of thumbnails is decoded at once. */
const THUMBNAIL_PIXELS = 25_000_000;

/** Shorter text is kept, so that a filter need not read the document again. */
const LONGEST_KEPT = 400;

export type Item = Found & { place: Place; text?: string };

const mayBeText = ({ mediaType }: Found): boolean =>
  !isDrawable(mediaType) && (mediaType.charset !== undefined || /gzip|zlib|zstd/.test(mediaType.mime));

const hasThumbnail = ({ mediaType, bytes }: Found): boolean => isDrawable(mediaType) && bytes <= LARGEST_THUMBNAIL;

/** A name that was cut from the text keeps all the text round it in memory. The grammar's functions cannot be copied. */
function detached({ slots, envelopes, ...data }: Found): Found {
  return Object.assign(structuredClone(data), { slots, envelopes });
}

/** The payloads of a document that has several. The page asks only for those in sight. */
export class Gallery {
  readonly items: Item[] = [];
  private done = false;
  private texts = 0;
  private filter: GalleryFilter | undefined;
  private overflow: Base64Error | undefined;

  constructor(
    private readonly text: TextSource,
    private readonly options: CoreDecodeOptions,
    private readonly onProgress: () => void,
  ) {}

  async search(): Promise<void> {
    const { onProgress } = this;
    const places = new PlaceFinder(this.text);
    try {
      for await (const found of findPayloads(this.text, { keepsContent: true })) {
        if (this.items.length === LIMITS.galleryPayloads) {
          const limit = counted(LIMITS.galleryPayloads, 'payload');
          this.overflow = new Base64Error('too-large', `A gallery lists the first ${limit}. Save All saves every one.`);
          break;
        }
        const text = found.bytes <= LONGEST_KEPT ? textAtHand(found) : undefined;
        found.content = undefined;
        this.items.push(Object.assign(detached(found), { place: await places.placeOf(found.start), text }));
        this.texts += Number(mayBeText(found));
        void this.filter?.catchUp();
        onProgress();
        await yieldToEventLoop();
      }
    } finally {
      await places.close();
    }
    this.done = true;
    onProgress();
  }

  describe(): GalleryScene {
    const problem = this.overflow && problemOf(this.overflow);
    const { items, filter, texts, done } = this;
    const filtered = filter && {
      query: filter.query,
      count: filter.matches.length,
      done: filter.checked === items.length,
    };
    return { kind: 'gallery', count: items.length, texts, filter: filtered, done, problem };
  }

  filterBy(query: string): void {
    this.filter?.stop();
    this.filter = query ? new GalleryFilter(query, this.items, unplaced(this.text), this.onProgress) : undefined;
    void this.filter?.catchUp();
    this.onProgress();
  }

  item(index: number): Item {
    if (index >= this.items.length) throw new Base64Error('not-found', 'There is no such payload.');
    return this.items[index];
  }

  tiles(start: number, count: number): Promise<Tile[]> {
    const tileOf = async (shown: { item: number; excerpt?: string }): Promise<Tile> => {
      const item = this.items[shown.item];
      const text = shown.excerpt ?? item.text ?? (mayBeText(item) ? await this.startOf(item) : undefined);
      const subject = isCertificate(item.mediaType) ? subjectName((await this.contentOf(item)).bytes) : undefined;
      return {
        item: shown.item,
        excerpt: text && printable(withoutPrivateKeys(text).slice(0, EXCERPT_LENGTH).replace(/\s+/g, ' ')),
        name: printable(subject ?? item.name ?? item.label ?? kindName(item)),
        label: item.mediaType.label,
        mime: item.mediaType.mime,
        size: item.bytes,
        line: item.place.line,
        damaged: item.damaged,
        hasThumbnail: hasThumbnail(item),
      };
    };
    const all = (): { item: number }[] => this.items.slice(start, start + count).map((_, at) => ({ item: start + at }));
    return Promise.all((this.filter?.matches.slice(start, start + count) ?? all()).map(tileOf));
  }

  async thumbnail(index: number): Promise<Uint8Array<ArrayBuffer> | undefined> {
    const item = this.item(index);
    const picture = hasThumbnail(item) && pictureOf(await this.contentOf(item));
    return picture && 'bytes' in picture && picture.pixels <= THUMBNAIL_PIXELS
      ? new Uint8Array(picture.bytes)
      : undefined;
  }

  /** Where an item of the gallery before an edit is now. It never settles for one of several look-alikes. */
  successorOf(before: Gallery, index: number): number | undefined {
    const old = before.item(index);
    const namesakes = ({ items }: Gallery): Item[] =>
      items.filter(({ kind, name }) => kind === old.kind && name === old.name);
    const [then, now] = [namesakes(before), namesakes(this)];
    const item = then.length === now.length ? now[then.indexOf(old)] : undefined;
    return item && this.items.indexOf(item);
  }

  private async startOf(item: Item): Promise<string | undefined> {
    try {
      const { mediaType, chunks, close } = await openContent(this.text, item);
      const first = mediaType.charset ? textOf(chunks, mediaType.charset).next() : Promise.resolve(undefined);
      const next = await first.finally(close);
      return next && !next.done ? next.value : undefined;
    } catch (error) {
      if (!(error instanceof Base64Error)) throw error;
      return undefined;
    }
  }

  private contentOf(item: Item): Promise<Content> {
    // The place of a flaw is not wanted here, and finding it would read the file from its top.
    const text = unplaced(this.text);
    return readContent(text, item, { ...this.options, keep: LARGEST_THUMBNAIL });
  }
}
