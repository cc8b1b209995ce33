// Runs the formats over text that comes in chunks, in linear time and flat memory. The grammar's lexer runs ahead, and
// the formats see only one of its values at a time, or the text between two.
import { CLAIMING, FORMATS } from '../formats';
import { readClaimed, type Candidate, type Finder, type Format } from '../formats/format';
import { grammarOf } from '../grammars';
import { HUNK } from '../grammars/diff';
import type { Grammar } from '../grammars/grammar';
import type { Mark } from '../grammars/lexer';
import { FIELD_REACH } from '../grammars/records';
import type { TypeHints } from '../platform/input';
import { runToValueEnd } from '../syntax/body';
import { regionRound, type Envelope, type Region } from '../syntax/envelope';
import { isContentOfRecord, namesOfValue } from '../syntax/names';
import type { Value } from '../text/value';
import { LOOK_AHEAD, Window, type Fence, type Scan } from '../text/window';
import { scanHunk } from './hunk';
import { allMarkers } from './markers';
import { grammarInside, mayHoldDocument } from './nesting';
import { scanRegion } from './region';
import { Sieve } from './sieve';
import { LAYOUT, placeBetweenValues, placeInValue } from './slots';
import { ValueQueue } from './value-queue';
import { HeldKeys, isSuggested, weigh } from './vouching';

const AT_RUNS = FORMATS.filter(({ marker }) => !marker);
/** JSON in a string of YAML in a Markdown fence is three deep. */
const DEEPEST = 6;
const SEVERAL_WORDS = /\S[ \t]+\S/;

/** A scan that starts from one finds what an unbroken scan would. */
export interface Checkpoint extends Mark {
  keys: readonly string[];
  /** How far back the last payload ends, and the last value. */
  sincePayload: number;
  sinceValue: number;
}

export interface ScanOptions {
  resume?: Checkpoint;
  /** No payload starts at or after it, but one may end there. With `onCheckpoint`, the scan ends at the first from here on. */
  until?: number;
  onCheckpoint?: (checkpoint: Checkpoint) => void;
  /** About how far apart the checkpoints are. */
  markDistance?: number;
  /** Where a value starts, or goes on, that the user asks for. It needs no evidence. */
  pointed?: number;
  /** Set where the user chose the whole text, so that its end can end that value. */
  isSelection?: boolean;
  /** The key of values that the user asks for. They need no evidence either. */
  named?: string;
}

export interface ScanRange extends ScanOptions {
  /** The offset of the first chunk. Text before `resume` is context only. */
  origin: number;
  hints?: TypeHints;
  /** For the text inside a region: its grammar, the envelopes that it was taken out of, and the document's keys. */
  grammar?: Grammar;
  envelopes?: Envelope[];
  keys?: HeldKeys;
}

function mayBeClaimed(value: Value): boolean {
  for (const format of CLAIMING) if (format.mayClaim?.(value)) return true;
  return false;
}

export function isAskedFor({ start, end, key, name }: Candidate, pointed: number, named: string | undefined): boolean {
  return (start <= pointed && pointed <= end) || (named !== undefined && (key === named || name === named));
}

export class Scanner implements Finder {
  done = false;
  readonly window: Window;
  /** Where the step at hand began. */
  stepStart = 0;
  private readonly values: ValueQueue;
  private readonly sieve = new Sieve(allMarkers());
  private readonly keys: HeldKeys;
  private readonly steps: Scan<void>;
  private readonly until: number;
  private found: Candidate[] = [];
  /** Where hits may be taken up to, with the text that has come. */
  private limit = 0;
  /** The formats that the next hit is for. */
  private isMarker = false;
  private isRun = false;
  /** The first character of the value at hand. */
  private first = 0;
  private isInHeaders = false;

  constructor(private readonly range: ScanRange) {
    const { origin, resume, until = Infinity, onCheckpoint, grammar, hints = {} } = range;
    const from = resume?.from ?? origin;
    this.window = new Window(origin, from);
    this.window.floor = from - (resume?.sincePayload ?? 0);
    this.values = new ValueQueue(this.window, from - (resume?.sinceValue ?? 0), {
      origin,
      start: resume ?? ((head) => grammar ?? grammarOf(hints, head)),
      marksUntil: onCheckpoint && until,
      markDistance: range.markDistance,
    });
    this.keys = range.keys ?? new HeldKeys(resume?.keys);
    this.until = onCheckpoint ? Infinity : until;
    if (range.pointed !== undefined) this.pointAt(range.pointed, range.isSelection);
    this.steps = this.scan();
  }

  get endsOpen(): boolean {
    return this.values.endsOpen;
  }

  pointAt(offset: number, isSelection = false): void {
    this.window.pointed = offset;
    this.window.selection = isSelection ? offset : -1;
  }

  /** With no chunk, ends the text. Returns the candidates that are now whole. */
  push(chunk?: string): Candidate[] {
    this.values.write(chunk);
    this.done ||= this.steps.next().done === true;
    return this.found.splice(0);
  }

  *searchRegion(region: Region, grammar?: Grammar): Scan<[]> {
    const { window } = this;
    const isRepeated = !grammar && this.range.envelopes?.some(({ name }) => name === region.envelope.name);
    if (isRepeated) return [];
    yield* scanRegion(window, region, this.inner(region.envelope, { grammar }), (candidate) => this.report(candidate));
    window.floor = window.position;
    return [];
  }

  *searchHeaders(end: number): Scan<void> {
    const { window, isInHeaders } = this;
    const { fence } = window;
    if (isInHeaders) return;
    this.isInHeaders = true;
    yield* this.search({ start: window.base, end });
    this.isInHeaders = false;
    window.confine(fence);
  }

  private *scan(): Scan<void> {
    const { window, values } = this;
    while (window.position < this.until) {
      if (window.lacks(LOOK_AHEAD * 2)) yield* window.need(LOOK_AHEAD * 2);
      const hit = this.nextHit();
      let next = values.takeUpTo(hit);
      // Most values hold nothing.
      while (next && 'to' in next && next.to <= hit && !this.deservesLook(next)) next = values.takeUpTo(hit);
      if (Math.min(next?.from ?? hit, hit) >= this.until) return;
      if (next && 'to' in next) yield* this.readValue(next);
      else if (next) {
        if (this.tell(next)) return;
      } else if (hit < this.limit) yield* this.step(hit, values);
      else if (window.seesEnd) return;
      else window.position = this.stepStart = hit;
    }
  }

  /** The next place where a payload may start, or else `limit`. */
  private nextHit(): number {
    const { window, sieve } = this;
    const { position, pointed, selection } = window;
    this.limit = Math.max(position, window.seesEnd ? window.end : window.end - LOOK_AHEAD);
    sieve.reach(window, this.limit);
    const marker = sieve.markers.next(window, position);
    const run = Math.min(
      sieve.runs.next(window, Math.max(position, selection)),
      pointed >= position ? pointed : Infinity,
    );
    const hit = Math.min(marker, run, this.limit);
    this.isMarker = hit === marker;
    this.isRun = hit === run;
    return hit;
  }

  /** Whether a value with no hit in it may be, or hold, a short payload. */
  private deservesLook(value: Value): boolean {
    if (value.start === value.end) return false;
    return (
      mayBeClaimed(value) ||
      this.isNamed(value) ||
      isSuggested(this.window, value, this.keys) ||
      mayHoldDocument(this.window, value)
    );
  }

  private isNamed(value: Value): boolean {
    const { named } = this.range;
    if (named === undefined) return false;
    return (
      value.key === named || (isContentOfRecord(value) && namesOfValue(value, value.start + FIELD_REACH).name === named)
    );
  }

  /** Says whether the scan ends here. */
  private tell(mark: Mark): boolean {
    const { window, values, range } = this;
    const { from } = mark;
    window.reach = Math.max(window.reach, mark.reach);
    if (from < window.position) return false;
    const sinceValue = from - values.start;
    const sincePayload = Math.min(sinceValue, from - window.floor);
    range.onCheckpoint?.({ ...mark, reach: window.reach, keys: this.keys.list, sincePayload, sinceValue });
    [window.position, window.reach] = [from, 0];
    return from >= (range.until ?? Infinity);
  }

  private *readValue(value: Value): Scan<void> {
    const { window } = this;
    window.floor = window.position = this.stepStart = value.start;
    if (window.lacks(LOOK_AHEAD * 2)) yield* window.need(LOOK_AHEAD * 2);
    const hasHit = this.nextHit() < Math.min(value.end, this.limit);
    const isWanted = this.isNamed(value) || isSuggested(window, value, this.keys);
    window.value = value;
    window.confine(value);
    this.first = value.start + window.lengthOf(LAYOUT);
    if (isWanted) window.suggested = this.first;

    const isHunk = value.quoting === HUNK;
    const mayNest = (this.range.envelopes?.length ?? 0) < DEEPEST && (mayHoldDocument(window, value) || hasHit);
    if (!(mayBeClaimed(value) && (yield* this.claim(value)))) {
      window.position = value.start;
      const grammar = mayNest && !isHunk ? grammarInside(window, value) : undefined;
      const inner = (envelope: Envelope): Scanner => this.inner(envelope, { hints: { fileName: value.key } });
      if (mayNest && isHunk) yield* scanHunk(window, value, inner, (candidate) => this.report(candidate));
      else if (grammar) yield* this.searchRegion({ envelope: { name: 'escapes', quoting: value.quoting } }, grammar);
      else yield* this.search(value, isWanted && !hasHit && !SEVERAL_WORDS.test(window.ahead(FIELD_REACH)));
    }
    window.value = undefined;
    window.confine();
    for (; value.to > window.end && !window.seesEnd; yield* window.need()) window.position = window.end;
    window.floor = window.position = value.to;
  }

  /** Says whether a format took all of the value. */
  private *claim(value: Value): Scan<boolean> {
    const { window } = this;
    for (const format of CLAIMING) {
      window.position = this.first;
      const fields = format.claim && format.mayClaim?.(value) ? yield* format.claim(window, value) : undefined;
      if (!fields) continue;
      for (const candidate of yield* readClaimed(window, value, fields)) this.report(candidate);
      return true;
    }
    return false;
  }

  /** Takes each hit up to the fence's end. With `isWanted`, the value's first character is one. */
  private *search(fence: Fence, isWanted = false): Scan<void> {
    const { window } = this;
    window.confine();
    if (isWanted && window.digitsAt(this.first) > 0) {
      this.isMarker = this.isRun = true;
      yield* this.step(this.first, fence);
    }
    while (window.position < Math.min(fence.end, this.until)) {
      if (window.lacks(LOOK_AHEAD * 2)) yield* window.need(LOOK_AHEAD * 2);
      const hit = this.nextHit();
      if (hit >= fence.end) return;
      if (hit < this.limit) yield* this.step(hit, fence);
      else if (window.seesEnd) return;
      else window.position = this.stepStart = hit;
    }
  }

  /** Tries each format at a hit, until one moves on. */
  private *step(start: number, fence: Fence): Scan<void> {
    const { window } = this;
    window.confine(fence);
    window.floor = Math.max(window.floor, fence.start);
    window.position = this.stepStart = start;
    const marked: Format[] = this.isMarker ? allMarkers().at(window.text, start - window.base) : [];
    const region =
      start === this.first && runToValueEnd(window) > 0 ? undefined : regionRound(window, this.range.envelopes);
    if (region) yield* this.searchRegion(region);
    for (const format of region ? [] : this.isRun ? [...marked, ...AT_RUNS] : marked) {
      for (const candidate of yield* format.read(window, this)) this.report(candidate);
      if (window.position > start) break;
    }
    window.position = Math.max(window.position, start + 1);
    window.confine();
  }

  private report(candidate: Candidate): void {
    const { window } = this;
    const { value, pointed } = window;
    const between = this.values.grammar?.between;
    const isOwn = candidate.slots === undefined;
    window.floor = Math.max(window.floor, candidate.end);
    if (!value && between) placeBetweenValues(candidate, between);
    if (value && placeInValue(candidate, window, value, this.first) && isOwn && candidate.kind === 'bare')
      weigh(candidate, value, this.keys);
    if (this.isInHeaders) candidate.isMinor = true;
    if (candidate.needs !== 'asked' || candidate.isVouchedFor || isAskedFor(candidate, pointed, this.range.named))
      this.found.push(candidate);
  }

  private inner(
    envelope: Envelope,
    { grammar, hints = { type: 'text' } }: Pick<ScanRange, 'grammar' | 'hints'>,
  ): Scanner {
    const { envelopes = [], named } = this.range;
    return new Scanner({ origin: 0, grammar, hints, named, envelopes: [...envelopes, envelope], keys: this.keys });
  }
}
