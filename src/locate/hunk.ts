// Searches both sides of a diff's hunk, each as a document of its own.
import type { Candidate } from '../formats/format';
import { Unwrapper, type Envelope } from '../syntax/envelope';
import type { Value } from '../text/value';
import { LINE_END, type Scan, type Window } from '../text/window';
import { placed, pointInside } from './region';
import type { Scanner } from './scanner';

const SIGNS: Envelope = { name: 'signs' };
/** A line with the line end and the sign before it, or a further piece of a long one. */
const PIECE = new RegExp(String.raw`${LINE_END}([^\r\n]?)[^\r\n]{0,2048}|[^\r\n]{1,2048}`, 'y');
const FLUSHED_LENGTH = 8192;
const IN_PART = {
  code: 'truncated',
  message: 'This diff shows only some lines of the value. Read it in the file itself.',
  at: 0,
} as const;

/** Lines in a row with one sign. */
interface Run {
  start: number;
  sign: string;
}

/** The lines of the old file, or of the new. */
class Side {
  private readonly found: Candidate[] = [];
  private readonly unwrapper: Unwrapper;
  private text = '';
  /** The offset of its first character that is no space. */
  private firstText = -1;

  constructor(
    private readonly otherSign: string,
    private readonly scanner: Scanner,
    private readonly window: Window,
  ) {
    this.unwrapper = new Unwrapper(SIGNS, window.position, 0);
  }

  add(piece: string, sign: string): void {
    const { unwrapper } = this;
    const start = unwrapper.outer;
    if (sign === this.otherSign || sign === '\\') return unwrapper.skip(piece.length);
    this.text += unwrapper.write(piece, true);
    pointInside(this.window, this.scanner, unwrapper, start);
    if (this.text.length > FLUSHED_LENGTH) this.flush();
  }

  /** `isExcerpt` is set where the hunk starts amid its file. */
  end(runs: Run[], isExcerpt: boolean): Candidate[] {
    this.flush();
    this.take(this.scanner.push());
    let place = 0;
    return this.found.map((inner) => {
      const signsOf = (start: number, end: number): string[] => {
        while (place + 1 < runs.length && runs[place + 1].start < start) place++;
        let last = place;
        while (last + 1 < runs.length && runs[last + 1].start < end) last++;
        return runs.slice(place, last + 1).map(({ sign }) => sign);
      };
      let candidate = placed(inner, SIGNS, this.unwrapper, false);
      // Armor whose BEGIN and END are the same on both sides has two bodies between them.
      if (signsOf(candidate.start, candidate.end).length > 1) {
        [inner.start, inner.end] = [inner.bodyStart, inner.bodyEnd];
        candidate = { ...candidate, start: candidate.bodyStart, end: candidate.bodyEnd };
      }
      const signs = signsOf(candidate.start, candidate.end);
      if (signs.includes(this.otherSign) || (isExcerpt && this.isAtEdge(inner))) candidate.flaw = IN_PART;
      const count = candidate.end - candidate.start - (inner.end - inner.start);
      if (count > 0 && !candidate.flaw) candidate.emptyLines = { text: `\n${signs.at(-1)}`, count };
      return candidate;
    });
  }

  /** A block of lines at the hunk's first or last line may go on beyond it. */
  private isAtEdge({ kind, start, end, sample, digits }: Candidate): boolean {
    const isWrapped = /[\r\n]/.test(sample);
    const lacksStart = start === this.firstText && (isWrapped || digits >= 60);
    const lacksEnd = end === this.unwrapper.inner && isWrapped && !sample.endsWith('=');
    return kind === 'bare' && (lacksStart || lacksEnd);
  }

  private flush(): void {
    if (this.firstText < 0) this.firstText = this.text.search(/\S|$/);
    this.take(this.scanner.push(this.text));
    this.text = '';
  }

  private take(candidates: Candidate[]): void {
    for (const candidate of candidates) this.found.push(candidate);
  }
}

/** The window stands at the hunk's start, and is left at its end. */
export function* scanHunk(
  window: Window,
  { tag }: Value,
  scannerFor: (envelope: Envelope) => Scanner,
  report: (candidate: Candidate) => void,
): Scan<void> {
  const sides = ['+', '-'].map((otherSign) => new Side(otherSign, scannerFor(SIGNS), window));
  const runs: Run[] = [];
  for (let sign = ' '; ;) {
    if (window.lacks()) yield* window.need();
    const start = window.position;
    const piece = window.take(PIECE);
    if (!piece) break;
    if (piece[1] !== undefined) sign = piece[1] || ' ';
    if (sign !== runs.at(-1)?.sign) runs.push({ start, sign });
    for (const side of sides) side.add(piece[0], sign);
  }

  // A payload on the lines that both sides share was found twice. Of two that overlap, the longer is kept.
  const all = sides.flatMap((side) => side.end(runs, tag === 'excerpt'));
  let end = 0;
  for (const candidate of all.sort((one, other) => one.start - other.start || other.end - one.end)) {
    if (candidate.start < end) continue;
    end = candidate.end;
    report(candidate);
  }
}
