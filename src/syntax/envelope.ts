// An envelope is a spelling of a whole stretch of text, such as quoted-printable. Payloads are found in what it holds.
import type { Note } from '../codec/notes';
import type { TextSource } from '../text/source';
import { folding } from './folding';
import { margin } from './margin';
import { quotedPrintable } from './quoted-printable';

export interface Envelope {
  name: keyof typeof ENVELOPES;
  /** What starts each line, for a margin. */
  mark?: string;
}

/** A stretch in an envelope, which starts at the window's position. */
export interface Region {
  envelope: Envelope;
  /** Matches where the stretch ends. It may look up to `LONGEST_MATCH` ahead, and not back. */
  closer: RegExp;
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
  undo(match: string): string;
  redo(text: string, envelope: Envelope, neighbours: Neighbours): string;
  /** Whether a body still has to go through it, which is slower than reading the body as it stands. */
  matters(body: { isBase64: boolean; sample: string; isAsItStands: boolean }): boolean;
}

export const LONGEST_MATCH = 1200;

const ENVELOPES = { 'quoted-printable': quotedPrintable, margin, folding };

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
    envelope: Envelope,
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
      result += this.syntax.undo(match);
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

export function withoutEnvelopes(text: string, envelopes: readonly Envelope[] = []): string {
  return envelopes.reduce((rest, envelope) => new Unwrapper(envelope, 0, 0).write(rest, true), text);
}

export function withEnvelopes(text: string, envelopes: readonly Envelope[] = [], neighbours: Neighbours): string {
  return envelopes.reduceRight((inner, envelope) => syntaxOf(envelope).redo(inner, envelope, neighbours), text);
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
