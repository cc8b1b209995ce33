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
const IN_PART = {
  code: 'truncated',
  message: 'This diff shows only some lines of the value. Read it in the file itself.',
  at: 0,
} as const;

/** The lines of the old file, or of the new. */
class Side {
  readonly found: Candidate[] = [];
  private readonly unwrapper: Unwrapper;
  /** Where each run of the other side's lines starts. */
  private readonly holes: number[] = [];
  private text = '';
  private firstText = -1;

  constructor(
    private readonly sign: string,
    private readonly scanner: Scanner,
    private readonly window: Window,
  ) {
    this.unwrapper = new Unwrapper(SIGNS, window.position, 0);
  }

  add(piece: string, sign: string): void {
    const { unwrapper, window } = this;
    const start = unwrapper.outer;
    if (sign === this.sign || !'+-\\'.includes(sign || ' ')) {
      this.text += unwrapper.write(piece, true);
      pointInside(window, this.scanner, unwrapper, start);
    } else {
      if (sign !== '\\') this.holes.push(start);
      unwrapper.skip(piece.length);
    }
    if (this.text.length > 8192) this.flush();
  }

  /** `isExcerpt` is set where the hunk starts amid its file. */
  end(isExcerpt: boolean): void {
    this.flush();
    this.take(this.scanner.push());
    const { unwrapper, holes } = this;
    let hole = 0;
    this.found.forEach((inner, index) => {
      const isWrapped = /[\r\n]/.test(inner.sample);
      const lacksStart = inner.start === this.firstText && (isWrapped || inner.digits >= 60);
      const lacksEnd = inner.end === unwrapper.inner && isWrapped && !inner.sample.endsWith('=');
      const candidate = (this.found[index] = placed(inner, SIGNS, unwrapper, false));
      while (holes[hole] < candidate.start) hole++;
      // Armor whose BEGIN and END are the same on both sides has two bodies between them.
      if (holes[hole] < candidate.end) [candidate.start, candidate.end] = [candidate.bodyStart, candidate.bodyEnd];
      while (holes[hole] < candidate.start) hole++;
      if (holes[hole] < candidate.end || (isExcerpt && inner.kind === 'bare' && (lacksStart || lacksEnd)))
        candidate.flaw = IN_PART;
    });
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
  const sides = ['-', '+'].map((sign) => new Side(sign, scannerFor(SIGNS), window));
  for (let sign = ' '; ;) {
    if (window.lacks()) yield* window.need();
    const piece = window.take(PIECE);
    if (!piece) break;
    sign = piece[1] ?? sign;
    for (const side of sides) side.add(piece[0], sign);
  }
  for (const side of sides) side.end(tag === 'excerpt');

  // A payload on the lines that both sides share was found twice. Of two that overlap, the longer is kept.
  const all = sides.flatMap(({ found }) => found).sort((one, other) => one.start - other.start || other.end - one.end);
  let end = 0;
  for (const candidate of all) {
    if (candidate.start < end) continue;
    end = candidate.end;
    report(candidate);
  }
}
