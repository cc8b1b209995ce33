// An envelope is a spelling of a whole stretch of text, such as quoted-printable. Payloads are found in what it holds.
import { unwrapNote, type Note } from '../codec/notes';
import type { TextSource } from '../text/source';
import type { Quoting } from '../text/value';
import { LINE_END, type Window } from '../text/window';
import { colours } from './colours';
import { folding } from './folding';
import { logMargin } from './log-margin';
import { margin } from './margin';
import { quotedPrintable } from './quoted-printable';
import { tableCell } from './table-cell';

export interface Envelope {
  name: keyof typeof ENVELOPES;
  /** What starts each line, for a margin. */
  mark?: string;
  /** Of the value, for its escapes. */
  quoting?: Quoting;
}

/** A stretch in an envelope, which starts at the window's position. */
export interface Region {
  envelope: Envelope;
  /** Global. Matches where the stretch ends, and may look `LONGEST_MATCH` to each side. Without it, the fence ends it. */
  closer?: RegExp;
}

/** The text round a stretch that is written anew, as it stands. */
export interface Neighbours {
  lineHead: string;
  after: string;
  lineEnd: string;
}

export interface EnvelopeSyntax {
  note?: Note;
  /** Global. Matches each stretch that does not stand for itself. */
  pattern(envelope: Envelope): RegExp;
  undo(match: string, envelope: Envelope): string;
  /** Absent where it cannot be put back. `title` then says where such a value stands. */
  redo?(text: string, envelope: Envelope, neighbours: Neighbours): string;
  title?: string;
  /** For one that no format opens: if the window stands in it, moves back to its start, and gives its region. */
  round?(window: Window): Region | undefined;
  /** The text of other values that lies inside a payload's range, given that range's start. */
  neighbours?(text: string): string;
  /** Whether a body still has to go through it, which is slower than reading the body as it stands. */
  matters(body: { isBase64: boolean; sample: string; isAsItStands: boolean; isJoined: boolean }): boolean;
}

export const LONGEST_MATCH = 1200;

/** The escapes of a value that holds a document. The Base64 reader knows them too, but not mixed with joints. */
const escapes: EnvelopeSyntax = {
  pattern: ({ quoting }) => new RegExp(quoting?.escapes?.pattern ?? '(?!)', 'g'),
  undo: (match, { quoting }) => quoting?.escapes?.undo(match) ?? match,
  redo: (text, { quoting }) => quoting?.escape(text, { quoting, isFirst: false }) ?? text,
  matters: ({ isBase64, isAsItStands, isJoined }) => !isAsItStands && (!isBase64 || isJoined),
};

/** The first column of a diff. */
const signs: EnvelopeSyntax = {
  note: unwrapNote('margin', 'Took off the sign of the diff before each line.'),
  title: 'on several lines of a diff',
  pattern: () => new RegExp(`${LINE_END}[-+ ]`, 'g'),
  undo: (match) => match.slice(0, -1),
  matters: ({ isAsItStands }) => !isAsItStands,
};

/** Of those that have a `round`, the first that fits is taken off first. */
const ENVELOPES = {
  colours,
  log: logMargin,
  cell: tableCell,
  margin,
  'quoted-printable': quotedPrintable,
  folding,
  escapes,
  signs,
};
const FOUND_BY_LOOKS = Object.entries(ENVELOPES).filter(([, syntax]) => syntax.round !== undefined);

/** The envelope that the window stands in, unless its text was taken out of such a one already. */
export function regionRound(window: Window, outer: readonly Envelope[] = []): Region | undefined {
  for (const [name, syntax] of FOUND_BY_LOOKS) {
    const region = outer.some((envelope) => envelope.name === name) ? undefined : syntax.round?.(window);
    if (region) return region;
  }
  return undefined;
}

export function syntaxOf({ name }: Envelope): EnvelopeSyntax {
  return ENVELOPES[name];
}

/** Takes an envelope off in chunks, and leads from offsets in what it gives back to the user's. */
export class Unwrapper {
  private readonly syntax: EnvelopeSyntax;
  private readonly pattern: RegExp;
  private held = '';
  /** For each match: where its meaning starts and ends, and where it ends itself. */
  private marks: [inner: number, innerEnd: number, outerEnd: number][];

  /** Both kinds of offset start at `outer` and `inner`. */
  constructor(
    private readonly envelope: Envelope,
    public outer: number,
    public inner: number,
  ) {
    this.syntax = syntaxOf(envelope);
    this.pattern = this.syntax.pattern(envelope);
    this.marks = [[-1, inner, outer]];
  }

  write(chunk: string, last: boolean): string {
    const text = this.held + chunk;
    const safe = last ? text.length : text.length - LONGEST_MATCH;
    let result = '';
    let at = 0;
    for (const { 0: match, index } of text.matchAll(this.pattern)) {
      if (index >= safe) break;
      result += text.slice(at, index);
      const start = this.inner + result.length;
      result += this.syntax.undo(match, this.envelope);
      at = index + match.length;
      this.marks.push([start, this.inner + result.length, this.outer + at]);
    }
    result += text.slice(at, Math.max(at, safe));
    at = Math.max(at, safe);
    this.held = text.slice(at);
    this.outer += at;
    this.inner += result.length;
    return result;
  }

  /** Leaves out so much of the outer text. Nothing may be held. */
  skip(length: number): void {
    this.marks.push([this.inner, this.inner, (this.outer += length)]);
  }

  /** A start lies after what was taken out at its place, and an end before it. */
  outerOf(offset: number, isEnd = false): number {
    const [, innerEnd, outerEnd] = this.lastMark(([start, end]) => (isEnd ? start < offset : end <= offset));
    return outerEnd + Math.max(0, offset - innerEnd);
  }

  innerOf(offset: number): number {
    const [, innerEnd, outerEnd] = this.lastMark(([, , end]) => end <= offset);
    return innerEnd + offset - outerEnd;
  }

  /** Lets go of the way back from inner offsets between these two. */
  forget(start: number, end: number): void {
    const last = this.lastMark(([, innerEnd]) => innerEnd < end);
    const first = this.lastMark(([, innerEnd]) => innerEnd < start);
    this.marks = this.marks.filter((mark) => mark[1] <= first[1] || mark[1] >= last[1]);
  }

  /** Lets go of the way back from all before this inner offset. */
  forgetBefore(offset: number): void {
    this.marks = this.marks.slice(this.marks.indexOf(this.lastMark(([, innerEnd]) => innerEnd < offset)));
  }

  private lastMark(holds: (mark: [number, number, number]) => boolean): [number, number, number] {
    let [low, high] = [0, this.marks.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (holds(this.marks[middle])) low = middle;
      else high = middle - 1;
    }
    return this.marks[low];
  }
}

/** `text` is the start of a payload. */
export function neighboursIn(envelopes: readonly Envelope[] = [], text: string): string {
  return envelopes.map((envelope) => syntaxOf(envelope).neighbours?.(text) ?? '').join('');
}

export function withoutEnvelopes(text: string, envelopes: readonly Envelope[] = []): string {
  return envelopes.reduce((rest, envelope) => new Unwrapper(envelope, 0, 0).write(rest, true), text);
}

export function withEnvelopes(text: string, envelopes: readonly Envelope[] = [], neighbours: Neighbours): string {
  return envelopes.reduceRight(
    (inner, envelope) => syntaxOf(envelope).redo?.(inner, envelope, neighbours) ?? inner,
    text,
  );
}

/** What a stretch of a source holds. Its offsets begin at the stretch's start, and its end is unknown if it is not the stretch's. */
export function insideEnvelopes(
  source: TextSource,
  envelopes: readonly Envelope[] = [],
  start: number,
  end: number,
): { text: TextSource; end?: number } {
  const outside = { text: source, end: Number.isFinite(end) ? end : undefined };
  return envelopes.reduce<{ text: TextSource; end?: number }>(
    (outer, envelope) => ({ text: new EnvelopeSource(outer.text, envelope, start, outer.end) }),
    outside,
  );
}

/** The text that a stretch of a source holds. Its offsets begin at the stretch's start. */
export class EnvelopeSource implements TextSource {
  readonly length = undefined;

  constructor(
    private readonly source: TextSource,
    private readonly envelope: Envelope,
    private readonly start: number,
    private readonly end: number | undefined,
  ) {}

  async *read(from = this.start, until = Infinity): AsyncIterable<string> {
    for await (const { text, unwrapper } of this.unwrapped()) {
      const offset = unwrapper.inner - text.length;
      yield text.slice(Math.max(0, from - offset), Math.max(0, until - offset));
      if (unwrapper.inner >= until) return;
    }
  }

  /** Where an offset of this text stands in the user's. */
  async outerOf(offset: number): Promise<number> {
    let outer = this.start;
    for await (const { unwrapper } of this.unwrapped()) {
      outer = unwrapper.outerOf(offset);
      if (unwrapper.inner > offset) break;
    }
    return this.source instanceof EnvelopeSource ? this.source.outerOf(outer) : outer;
  }

  private async *unwrapped(): AsyncIterable<{ text: string; unwrapper: Unwrapper }> {
    const unwrapper = new Unwrapper(this.envelope, this.start, this.start);
    for await (const chunk of this.source.read(this.start, this.end)) {
      yield { text: unwrapper.write(chunk, false), unwrapper };
      unwrapper.forgetBefore(unwrapper.inner);
    }
    yield { text: unwrapper.write('', true), unwrapper };
  }
}
