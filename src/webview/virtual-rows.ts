import { clamp, element, onResize } from './dom';

/** Browsers cap an element's height, at about twice this when zoomed in. */
const TALLEST = 4_000_000;

/**
 * Scrolls through any number of equal rows, and has only those in sight drawn. Where they are taller together than an
 * element may be, the scroll bar is scaled, and the wheel is handled here so that it still moves by rows.
 */
export class VirtualRows {
  /** Holds the rows in sight. */
  readonly rows = element('div', { class: 'rows' });
  readonly element: HTMLElement;
  private readonly extent = element('div', {}, element('div', { class: 'pinned' }, this.rows));
  private count = 0;
  private top = 0;
  /** Where this class last put the scroll bar. Anywhere else, the user has moved it. */
  private placed = 0;

  constructor(
    attributes: Record<string, string | number>,
    public rowHeight: number,
    private readonly draw: (first: number, end: number) => void,
  ) {
    this.element = element('div', { ...attributes, tabindex: 0 }, this.extent);
    this.element.classList.add('virtual');
    this.element.addEventListener('scroll', () => {
      if (this.element.scrollTop === this.placed) return;
      this.placed = this.element.scrollTop;
      this.top = clamp(this.placed * this.scale, 0, this.lastTop);
      this.redraw();
    });
    const onWheel = (event: WheelEvent): void => {
      if (this.scale === 1 || event.ctrlKey) return;
      event.preventDefault();
      this.scrollTo(this.top + event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : this.rowHeight));
    };
    this.element.addEventListener('wheel', onWheel, { passive: false });
  }

  get firstRow(): number {
    return Math.floor(this.top / this.rowHeight);
  }

  get rowsInSight(): number {
    return Math.max(1, Math.floor(this.element.clientHeight / this.rowHeight));
  }

  /** `layOut` calls `setCount`, now and whenever the size changes. */
  keepLaidOut(signal: AbortSignal, layOut: () => void): void {
    layOut();
    onResize(this.element, signal, () => this.element.clientHeight > 0 && layOut());
  }

  setCount(count: number, firstRow?: number): void {
    this.count = count;
    this.extent.style.height = `${Math.min(TALLEST, count * this.rowHeight)}px`;
    this.scrollTo(firstRow === undefined ? this.top : firstRow * this.rowHeight);
  }

  reveal(row: number): void {
    const top = row * this.rowHeight;
    this.scrollTo(Math.min(top, Math.max(this.top, top + this.rowHeight - this.element.clientHeight)));
  }

  redraw(): void {
    const { rowHeight, top, firstRow } = this;
    this.rows.style.transform = `translateY(${Math.round(firstRow * rowHeight - top)}px)`;
    this.draw(firstRow, Math.min(this.count, Math.ceil((top + this.element.clientHeight) / rowHeight)));
  }

  private get lastTop(): number {
    return Math.max(0, this.count * this.rowHeight - this.element.clientHeight);
  }

  private get scale(): number {
    return this.count * this.rowHeight <= TALLEST ? 1 : this.lastTop / (TALLEST - this.element.clientHeight);
  }

  private scrollTo(top: number): void {
    this.top = clamp(top, 0, this.lastTop);
    this.element.scrollTop = this.top / this.scale;
    this.placed = this.element.scrollTop;
    this.redraw();
  }
}
