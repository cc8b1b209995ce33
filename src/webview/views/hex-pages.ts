import { ask } from '../host';

const PAGE_SIZE = 64 * 1024;
const KEPT_PAGES = 32;

/** The bytes round the rows in sight. One read is under way at a time, so that a fast scroll leaves no queue. */
export class HexPages {
  private readonly pages = new Map<number, Uint8Array>();
  private isReading = false;

  constructor(
    private readonly onRead: () => void,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  /** Undefined for a byte that is not here yet. Its page is then asked for. */
  byteAt(offset: number): number | undefined {
    const start = offset - (offset % PAGE_SIZE);
    const byte = this.pages.get(start)?.[offset - start];
    if (byte === undefined && !this.isReading) this.read(start, offset).catch(this.onFailure);
    return byte;
  }

  private async read(start: number, wanted: number): Promise<void> {
    this.isReading = true;
    const bytes = await ask({ type: 'hex', start, length: PAGE_SIZE });
    if (start + bytes.length <= wanted) throw new Error('The source changed while it was being read.');
    this.pages.delete(start);
    this.pages.set(start, bytes);
    const [oldest] = this.pages.keys();
    if (this.pages.size > KEPT_PAGES) this.pages.delete(oldest);
    this.isReading = false;
    this.onRead();
  }
}
