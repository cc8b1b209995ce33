// Finds the places where a step may start. The kernel passes over most of a text, and the rest is looked at closely.
import { CAPACITY, classify, ZEROS } from '../text/kernel';
import type { Window } from '../text/window';
import type { Markers } from './markers';
import { isData, JUDGED_LENGTH, listRuns } from './runs';

/** A piece comes with some text on either side. */
const BEFORE = 16;
const AFTER = JUDGED_LENGTH + 16;
const PIECE_LENGTH = CAPACITY - BEFORE - AFTER - ZEROS;

/** Places in rising order, which are confirmed only once the scan gets near. */
class Hits<Hit extends { place: number }> {
  readonly listed: Hit[] = [];
  private index = 0;
  private confirmed: Hit | undefined;

  constructor(private readonly confirm: (window: Window, hit: Hit) => boolean) {}

  next(window: Window, from: number): number {
    for (; this.index < this.listed.length; this.index++) {
      const hit = this.listed[this.index];
      if (hit.place >= from && (hit === this.confirmed || this.confirm(window, hit)))
        return (this.confirmed = hit).place;
    }
    return Infinity;
  }

  dropPassed(): void {
    this.listed.splice(0, this.index);
    this.index = 0;
  }
}

export class Sieve {
  readonly markers: Hits<{ place: number }>;
  readonly runs = new Hits(isData);
  private end = 0;

  constructor(private readonly formats: Markers) {
    this.markers = new Hits(({ text, base }, { place }) => formats.anyAt(text, place - base));
  }

  /** Takes in the places from the window's position up to `end`, but none twice. */
  reach(window: Window, end: number): void {
    if (end <= this.end) return;
    this.markers.dropPassed();
    this.runs.dropPassed();
    for (let start = Math.max(this.end, window.position); start < end; start += PIECE_LENGTH)
      this.sift(window, start, Math.min(end, start + PIECE_LENGTH));
    this.end = end;
  }

  private sift(window: Window, start: number, end: number): void {
    const origin = start - BEFORE;
    classify(window.slice(origin, end + AFTER), Math.max(0, window.base - origin));
    this.formats.list(BEFORE, end - origin, origin, this.markers.listed);
    listRuns(BEFORE, end - origin, origin, this.runs.listed);
  }
}
