// Runs the readers over text that comes in chunks, in linear time and flat memory.
import { lazily } from '../../platform/libraries';
import { armor } from './armor';
import { readBareRun } from './bare-runs';
import { dataUris } from './data-uris';
import {
  basicCredentials,
  ldifValues,
  notebookOutputs,
  powershellCommands,
  vcardValues,
  yamlBinaries,
} from './labelled';
import { encodedWords, mimeParts } from './mail';
import { Markers } from './markers';
import { nextRun } from './runs';
import { secretValues } from './secrets';
import { tokens } from './tokens';
import { LOOK_AHEAD, Window, type Candidate, type Scan } from './window';

// Those with short starts stand in the middle, where they share a bucket with no other.
const allMarkers = lazily<Markers>(
  () =>
    new Markers([
      ...[dataUris, secretValues, mimeParts, vcardValues],
      ...[armor, encodedWords, ldifValues, tokens],
      ...[yamlBinaries, basicCredentials, powershellCommands, notebookOutputs],
    ]),
);

/** Remembers its last hit, so that no stretch of the window is searched twice. */
class Search {
  private hit = -1;
  private windowEnd = -1;

  constructor(private readonly find: (window: Window, from: number) => number) {}

  next(window: Window, from: number): number {
    if (this.hit < from || this.windowEnd !== window.end) {
      const index = this.find(window, from - window.base);
      this.hit = index < 0 ? Infinity : window.base + index;
      this.windowEnd = window.end;
    }
    return this.hit;
  }
}

/** One attempt to read a payload. A scan that starts anywhere between two steps finds what an unbroken one would. */
export interface Step {
  start: number;
  end: number;
  /** The window's floor after it. */
  floor: number;
  /** Set for the attempt at a Secret, which text far beyond its end can decide. */
  farSighted: boolean;
}

/** For a caller that searches a text piece by piece. */
export interface Resumption {
  /** The floor after the last step before the piece. */
  floor?: number;
  onStep?: (step: Step) => void;
}

export interface ScanRange extends Resumption {
  /** The offset of the first chunk. Text before `from` is context only. */
  origin: number;
  from: number;
  /** No payload starts at or after it, but one may end there. */
  until: number;
}

export class Scanner {
  done = false;
  private readonly window: Window;
  private readonly steps: Scan<void>;
  private found: Candidate[] = [];

  constructor({ origin, from, until, floor = 0, onStep }: ScanRange) {
    this.window = new Window(origin, from);
    this.window.floor = floor;
    this.steps = this.scan(until, onStep);
  }

  /** With no chunk, ends the text. Returns the candidates that are now whole. */
  push(chunk?: string): Candidate[] {
    if (chunk === undefined) this.window.ended = true;
    else this.window.push(chunk);
    this.done ||= this.steps.next().done === true;
    return this.found.splice(0);
  }

  private *scan(until: number, onStep: Resumption['onStep']): Scan<void> {
    const { window } = this;
    const readers = allMarkers();
    const markers = new Search((_, from) => readers.next(window, from));
    const runs = new Search(nextRun);
    // A marker that leads nowhere may still be the start of a run.
    let markersFrom = 0;
    while (window.position < until) {
      if (window.lacks(LOOK_AHEAD * 2)) yield* window.need(LOOK_AHEAD * 2);
      const marker = markers.next(window, Math.max(window.position, markersFrom));
      const start = Math.min(marker, runs.next(window, window.position));
      const allRead = !window.lacks(Infinity);
      if (start >= until && allRead) return;
      if (start > window.end - LOOK_AHEAD && !allRead) {
        window.position = window.end - LOOK_AHEAD;
        continue;
      }
      if (start >= until) return;

      window.position = start;
      const reader = start === marker ? readers.readerAt(window.text, start - window.base) : undefined;
      const found = reader ? yield* reader.read(window) : yield* readBareRun(window);
      if (reader) markersFrom = start + 1;
      else window.position = Math.max(window.position, start + 1);
      for (const candidate of found) {
        if (!candidate.needsProof) window.floor = candidate.end;
        this.found.push(candidate);
      }
      onStep?.({
        start,
        end: window.position,
        floor: window.floor,
        farSighted: reader === secretValues,
      });
    }
  }
}
