import { yieldToEventLoop } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { LIMITS } from '../codec/limits';
import { counted } from '../codec/notes';
import type { CoreDecodeOptions } from '../codec/options';
import { isDrawable } from '../content/media-type';
import { pictureOf } from '../content/picture';
import { isDamaged } from '../formats/payload';
import type { Wanted } from '../io/extract';
import { findPayloads, type Found } from '../locate/find';
import { readContent } from '../pipeline/content';
import { PlaceFinder, unplaced, type TextSource } from '../text/source';
import { FilterQuery, GalleryFilter, type Match } from './gallery-filter';
import { excerptOf, itemOf, mayBeText, nameOf, type Item } from './gallery-item';
import { problemOf } from './inspection';
import type { Among, GalleryScene, Tile } from './protocol';

const LARGEST_THUMBNAIL = 16 * 1024 * 1024;
/** A screenful of thumbnails is decoded at once. */
const THUMBNAIL_PIXELS = 25_000_000;

const hasThumbnail = ({ mediaType, bytes }: Found): boolean => isDrawable(mediaType) && bytes <= LARGEST_THUMBNAIL;

const isNamesake = (one: Item, other: Item): boolean => one.kind === other.kind && one.name === other.name;
const isTwin = (one: Item, other: Item): boolean =>
  isNamesake(one, other) && one.bytes === other.bytes && one.crc === other.crc;

/** The payloads of a document that has several. The page asks only for those in sight. */
export class Gallery {
  readonly items: Item[] = [];
  private done = false;
  private texts = 0;
  private filter: GalleryFilter | undefined;
  private overflow: Base64Error | undefined;
  /** The place of a flaw is not wanted in a tile, and finding it would read the file from its top. */
  private readonly unplaced: TextSource;

  constructor(
    private readonly text: TextSource,
    private readonly options: CoreDecodeOptions,
    private readonly onProgress: () => void,
  ) {
    this.unplaced = unplaced(text);
  }

  async search(onListed?: () => void): Promise<void> {
    const { onProgress } = this;
    const places = new PlaceFinder(this.text);
    try {
      for await (const found of findPayloads(this.text, { keepsContent: true })) {
        if (this.items.length === LIMITS.galleryPayloads) {
          const limit = counted(LIMITS.galleryPayloads, 'payload');
          this.overflow = new Base64Error('too-large', `A gallery lists the first ${limit}. Save All saves every one.`);
          break;
        }
        this.items.push(itemOf(found, await places.placeOf(found.start)));
        this.texts += Number(mayBeText(found));
        void this.filter?.catchUp();
        onListed?.();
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
      query: filter.query.text,
      count: filter.matches.length,
      done: filter.checked === items.length,
    };
    return { kind: 'gallery', count: items.length, texts, filter: filtered, done, problem };
  }

  filterBy(query: string): void {
    this.filter?.stop();
    this.filter = query
      ? new GalleryFilter(new FilterQuery(query), this.items, this.unplaced, this.onProgress)
      : undefined;
    void this.filter?.catchUp();
    this.onProgress();
  }

  /** What Save All saves. It reads the source anew, which may have changed by then, so it is given the filter itself. */
  wanted(): Wanted | undefined {
    const query = this.filter?.query;
    return query && (async (found, place, text) => (await query.matchIn(text, itemOf(found, place))) !== undefined);
  }

  item(index: number): Item {
    if (index >= this.items.length) throw new Base64Error('not-found', 'There is no such payload.');
    return this.items[index];
  }

  /** Where an item stands among those that the filter lets through. After an edit, it may no longer be one of them. */
  among(item: number): Among {
    const matches = this.filter?.matches;
    const count = matches?.length ?? this.items.length;
    const itemAt = (place: number): number | undefined =>
      place < 0 || place >= count ? undefined : (matches?.[place].item ?? place);
    const place = matches ? matches.findLastIndex((match) => match.item < item) + 1 : item;
    const isListed = itemAt(place) === item;
    const [previous, next] = [itemAt(place - 1), itemAt(isListed ? place + 1 : place)];
    return { item, place: isListed ? place : undefined, count, previous, next, filter: this.filter?.query.text };
  }

  tiles(start: number, count: number): Promise<Tile[]> {
    const pattern = this.filter?.query.pattern;
    const tileOf = async (shown: Match & { item: number }): Promise<Tile> => {
      const item = this.items[shown.item];
      return {
        item: shown.item,
        excerpt: await excerptOf(this.unplaced, item, { pattern, line: shown.line }),
        name: await nameOf(this.unplaced, item),
        label: item.mediaType.label,
        mime: item.mediaType.mime,
        size: item.bytes,
        line: item.place.line,
        damaged: isDamaged(item),
        hasThumbnail: hasThumbnail(item),
      };
    };
    const all = (): { item: number }[] => this.items.slice(start, start + count).map((_, at) => ({ item: start + at }));
    return Promise.all((this.filter?.matches.slice(start, start + count) ?? all()).map(tileOf));
  }

  async thumbnail(index: number): Promise<Uint8Array<ArrayBuffer> | undefined> {
    const item = this.item(index);
    const options = { ...this.options, keep: LARGEST_THUMBNAIL };
    const picture = hasThumbnail(item) && pictureOf(await readContent(this.unplaced, item, options));
    return picture && 'bytes' in picture && picture.pixels <= THUMBNAIL_PIXELS
      ? new Uint8Array(picture.bytes)
      : undefined;
  }

  /** Whether an item of the gallery before an edit stands where it stood, as it does when a log grows. */
  isUnmoved(before: Gallery, index: number): boolean {
    const [old, item] = [before.item(index), this.items.at(index)];
    return item !== undefined && item.start === old.start && item.crc !== undefined && isTwin(item, old);
  }

  /** Where an item of the gallery before an edit is now. It never settles for one of several look-alikes. */
  successorOf(before: Gallery, index: number): number | undefined {
    if (this.isUnmoved(before, index)) return index;
    const old = before.item(index);
    const byRank = (isAlike: typeof isTwin): Item | undefined => {
      const [then, now] = [before, this].map(({ items }) => items.filter((item) => isAlike(item, old)));
      return then.length === now.length ? now[then.indexOf(old)] : undefined;
    };
    const inItsPlace = this.items.find((item) => item.start === old.start && isTwin(item, old));
    const namesake = byRank(isNamesake);
    // Where a log drops its first line and gains a last, a neighbour moves into the rank.
    const edited = namesake && !before.items.some((item) => isTwin(item, namesake)) ? namesake : undefined;
    const item = byRank(isTwin) ?? inItsPlace ?? edited;
    return item && this.items.indexOf(item);
  }
}
