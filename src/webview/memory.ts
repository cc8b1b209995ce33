// What a tab remembers across a reload. It never holds content.
import type { Position, ViewKind } from '../preview/protocol';
import { api } from './host';

/** Of the stored format. State of another version is dropped, so what is added must be optional. */
const VERSION = 1;

/** How one payload, at one layer, is being looked at. */
interface Viewing {
  view?: ViewKind;
  /** With none, it fits the window. */
  zoom?: number;
  scroll?: Partial<Record<ViewKind, { left: number; top: number }>>;
  hexOffset?: number;
  charset?: string;
  /** The choice under Read As. */
  reading?: string;
}

interface Memory extends Viewing {
  version: number;
  position: Position;
  /** The gallery's chosen tile, and the first one in sight. Under a filter, they count among the matches. */
  galleryItem?: number;
  galleryTop?: number;
  /** With none, the content decides. */
  layout?: 'tiles' | 'rows';
  showsFacts?: boolean;
  formats?: boolean;
  wraps?: boolean;
}

const stored = api.getState() as Memory | undefined;

export const memory: Readonly<Memory> = stored?.version === VERSION ? stored : { version: VERSION, position: {} };

export function remember(changes: Partial<Memory>): void {
  api.setState(Object.assign(memory, changes));
}

export function moveTo(position: Position): void {
  const { item, layer } = memory.position;
  if (position.item !== item || position.layer !== layer) {
    remember({
      view: undefined,
      zoom: undefined,
      scroll: undefined,
      hexOffset: undefined,
      charset: undefined,
      reading: undefined,
    });
  }
  remember({ position });
}

/** The gallery comes back with the open payload chosen, and in sight. */
export function chooseInGallery(place: number | undefined): void {
  if (place !== undefined && place !== memory.galleryItem) remember({ galleryItem: place, galleryTop: undefined });
}

/** Scrolls to where the view was, and notes where it goes from now on. */
export function keepScroll(view: ViewKind, scroller: HTMLElement): void {
  scroller.scrollTo(memory.scroll?.[view]);
  scroller.onscroll = () =>
    remember({ scroll: { ...memory.scroll, [view]: { left: scroller.scrollLeft, top: scroller.scrollTop } } });
}
