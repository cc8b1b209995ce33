// The payloads of a gallery whose name or content holds a text.
import { yieldToEventLoop } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { matcherFor, patternOf } from '../documents/matcher';
import { hitsIn } from '../documents/search';
import type { TextSource } from '../text/source';
import type { Item } from './gallery';

const LEAD_LENGTH = 40;
export const EXCERPT_LENGTH = 240;

export class GalleryFilter {
  readonly matches: { item: number; excerpt?: string }[] = [];
  /** How many of the items it has been through. */
  checked = 0;
  private isRunning = false;
  private readonly stopping = new AbortController();

  constructor(
    readonly query: string,
    private readonly items: Item[],
    private readonly text: TextSource,
    private readonly onProgress: () => void,
  ) {}

  /** Goes through the items that have been listed since. */
  async catchUp(): Promise<void> {
    if (this.isRunning) return;
    this.isRunning = true;
    const pattern = patternOf(this);
    for (; this.checked < this.items.length && !this.stopping.signal.aborted; this.checked++) {
      const item = this.items[this.checked];
      const { text, at } =
        item.text === undefined ? await this.firstHit(item) : { text: item.text, at: item.text.search(pattern) };
      const start = Math.max(0, at - LEAD_LENGTH);
      if (at >= 0)
        this.matches.push({
          item: this.checked,
          excerpt: (start > 0 ? '…' : '') + text.slice(start, start + EXCERPT_LENGTH),
        });
      else if (pattern.test(item.name ?? '')) this.matches.push({ item: this.checked });
      if (this.checked % 256 > 0) continue;
      this.onProgress();
      await yieldToEventLoop();
    }
    this.isRunning = false;
    this.onProgress();
  }

  stop(): void {
    this.stopping.abort();
  }

  private async firstHit(item: Item): Promise<{ text: string; at: number }> {
    try {
      for await (const hit of hitsIn(this.text, item, matcherFor(this, this.stopping.signal))) return hit;
    } catch (error) {
      // A damaged payload was searched as far as it goes, and its row says that it is damaged.
      if (!(error instanceof Base64Error)) throw error;
    }
    return { text: '', at: -1 };
  }
}
