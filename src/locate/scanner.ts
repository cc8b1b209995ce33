// Runs the formats over text that comes in chunks, in linear time and flat memory.
import { FORMATS } from '../formats';
import type { Candidate, Format } from '../formats/format';
import { lazily } from '../platform/libraries';
import type { Envelope, Region } from '../syntax/envelope';
import { marginRound } from '../syntax/margin';
import { LOOK_AHEAD, Window, type Scan } from '../text/window';
import { Markers } from './markers';
import { scanRegion } from './region';
import { Sieve } from './sieve';

const allMarkers = lazily<Markers>(() => new Markers(FORMATS));
const AT_RUNS = FORMATS.filter(({ marker }) => !marker);

/** One attempt to read a payload. A scan that starts anywhere between two steps finds what an unbroken one would. */
export interface Step {
  start: number;
  end: number;
  /** The window's floor after it. */
  floor: number;
  /** Set where text far beyond its end can decide it. */
  looksFar: boolean;
}

export interface ScanOptions {
  /** For a caller that searches a text piece by piece: the floor after the last step before the piece. */
  floor?: number;
  onStep?: (step: Step) => void;
  /** Where a value starts, or goes on, that the user asks for. It needs no evidence. */
  pointed?: number;
  /** Set where the user chose the whole text, so that its end can end that value. */
  isSelection?: boolean;
  /** Set to get the `content` of small payloads. */
  keepsContent?: boolean;
  /** Set where a type is wanted only as evidence. Telling it may take a library, which is slow to load. */
  skipsTypes?: boolean;
}

export interface ScanRange extends ScanOptions {
  /** The offset of the first chunk. Text before `from` is context only. */
  origin: number;
  from: number;
  /** No payload starts at or after it, but one may end there. */
  until: number;
  /** Those that the text was taken out of. */
  envelopes?: Envelope[];
}

export class Scanner {
  done = false;
  readonly window: Window;
  /** Where the step at hand began. */
  stepStart = 0;
  private readonly steps: Scan<void>;
  private found: Candidate[] = [];

  constructor(private readonly range: ScanRange) {
    this.window = new Window(range.origin, range.from);
    this.window.floor = range.floor ?? 0;
    if (range.pointed !== undefined) this.pointAt(range.pointed, range.isSelection);
    this.steps = this.scan();
  }

  pointAt(offset: number, isSelection = false): void {
    this.window.pointed = offset;
    this.window.selection = isSelection ? offset : -1;
  }

  /** With no chunk, ends the text. Returns the candidates that are now whole. */
  push(chunk?: string): Candidate[] {
    if (chunk === undefined) this.window.ended = true;
    else this.window.push(chunk);
    this.done ||= this.steps.next().done === true;
    return this.found.splice(0);
  }

  private *scan(): Scan<void> {
    const { window } = this;
    const { until, onStep } = this.range;
    const formats = allMarkers();
    const sieve = new Sieve(formats);
    while (window.position < until) {
      if (window.lacks(LOOK_AHEAD * 2)) yield* window.need(LOOK_AHEAD * 2);
      const allRead = !window.lacks(Infinity);
      const limit = allRead ? window.end : window.end - LOOK_AHEAD;
      sieve.reach(window, Math.min(limit, until));
      const marker = sieve.markers.next(window, window.position);
      const run = Math.min(
        sieve.runs.next(window, Math.max(window.position, window.selection)),
        window.pointed >= window.position ? window.pointed : Infinity,
      );
      const start = Math.min(marker, run);
      if (start >= limit && !allRead) {
        window.position = this.stepStart = limit;
        continue;
      }
      if (start >= Math.min(until, window.end)) return;

      window.position = this.stepStart = start;
      window.looksFar = false;
      const marked = start === marker ? formats.at(window.text, start - window.base) : [];
      yield* this.step(start === run ? [...marked, ...AT_RUNS] : marked);
      window.position = Math.max(window.position, start + 1);
      onStep?.({ start, end: window.position, floor: window.floor, looksFar: window.looksFar });
    }
  }

  /** Tries each format until one moves on. */
  private *step(formats: Format[]): Scan<void> {
    const { window } = this;
    const start = window.position;
    const margin = this.isInside('margin') ? undefined : marginRound(window);
    if (margin) return yield* this.search(margin);
    for (const format of formats) {
      const found = yield* format.read(window);
      if (!Array.isArray(found)) return this.isInside(found.envelope.name) ? undefined : yield* this.search(found);
      for (const candidate of found) this.report(candidate);
      if (window.position > start) return;
    }
  }

  private isInside(envelope: Envelope['name']): boolean {
    return this.range.envelopes?.some(({ name }) => name === envelope) ?? false;
  }

  private report(candidate: Candidate): void {
    const { window } = this;
    window.floor = Math.max(window.floor, candidate.end);
    if (candidate.needs !== 'asked' || (candidate.start <= window.pointed && window.pointed <= candidate.end))
      this.found.push(candidate);
  }

  private *search(region: Region): Scan<void> {
    const envelopes = [...(this.range.envelopes ?? []), region.envelope];
    const inner = new Scanner({ origin: 0, from: 0, until: Infinity, envelopes });
    yield* scanRegion(this.window, region, inner, (candidate) => this.report(candidate));
    this.window.floor = this.window.position;
  }
}
