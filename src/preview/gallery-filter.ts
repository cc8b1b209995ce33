// The payloads of a gallery that hold a text, or whose tile shows it.
import { yieldToEventLoop } from '../codec/chunks';
import { formatSize } from '../codec/limits';
import { patternOf, type Matcher } from '../documents/matcher';
import { hitsIn } from '../documents/search';
import { isDamaged } from '../formats/payload';
import type { TextSource } from '../text/source';
import { nameOf, oneLine, startOf, unlessDamaged, type Item } from './gallery-item';

export interface Match {
  /** The line of its content that has the text, where that was searched for it. */
  line?: string;
}

/** What the user typed. A row shows any white space as one space, so a space stands for any. */
export class FilterQuery {
  readonly pattern: RegExp;

  constructor(readonly text: string) {
    const { source, flags } = patternOf({ query: oneLine(text) });
    this.pattern = new RegExp(source.replaceAll(' ', '\\s+'), flags);
  }

  async matchIn(source: TextSource, item: Item): Promise<Match | undefined> {
    const match =
      item.text === undefined
        ? await this.firstHit(source, item).catch(unlessDamaged)
        : this.pattern.test(item.text) && {};
    return match || ((await this.isOnTile(source, item)) ? {} : undefined);
  }

  private async firstHit(source: TextSource, item: Item): Promise<Match | undefined> {
    const matcher: Matcher = {
      search: (lines) => lines.map((line) => line.search(this.pattern)),
      stop: () => undefined,
    };
    for await (const { text } of hitsIn(source, item, matcher)) return { line: text };
    // A row joins the lines that it shows, so words may come from two of them.
    const start = /\s/.test(this.text) ? await startOf(source, item) : undefined;
    return start !== undefined && this.pattern.test(start) ? {} : undefined;
  }

  private async isOnTile(source: TextSource, item: Item): Promise<boolean> {
    const { mediaType, bytes, place, name = '' } = item;
    const words = [await nameOf(source, item), name, `${mediaType.label}${isDamaged(item) ? ', damaged' : ''}`];
    // A number counts only when typed whole, or "12" would find every twelfth line and every size with it.
    const numbers = [formatSize(bytes).toLowerCase(), `line ${place.line}`];
    return words.some((word) => this.pattern.test(word)) || numbers.includes(this.text.trim().toLowerCase());
  }
}

export class GalleryFilter {
  /** In the order of the items. */
  readonly matches: (Match & { item: number })[] = [];
  /** How many of the items it has been through. */
  checked = 0;
  private isRunning = false;
  private isStopped = false;

  constructor(
    readonly query: FilterQuery,
    private readonly items: Item[],
    private readonly text: TextSource,
    private readonly onProgress: () => void,
  ) {}

  /** Goes through the items that have been listed since. */
  async catchUp(): Promise<void> {
    if (this.isRunning) return;
    this.isRunning = true;
    while (this.checked < this.items.length && !this.isStopped) {
      const match = await this.query.matchIn(this.text, this.items[this.checked]).catch(unlessDamaged);
      if (match) this.matches.push({ ...match, item: this.checked });
      if (this.checked++ % 256 > 0) continue;
      this.onProgress();
      await yieldToEventLoop();
    }
    this.isRunning = false;
    this.onProgress();
  }

  stop(): void {
    this.isStopped = true;
  }
}
