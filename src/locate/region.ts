// Searches what an envelope holds, and gives each finding its place in the text as it stands.
import type { Candidate } from '../formats/format';
import { SAMPLE_LENGTH } from '../syntax/body';
import { LONGEST_MATCH, syntaxOf, Unwrapper, type Envelope, type Region } from '../syntax/envelope';
import { isJoinedAt } from '../syntax/joints';
import { LOOK_BEHIND, type Scan, type Window } from '../text/window';
import type { Scanner } from './scanner';

const PIECE_LENGTH = 8 * 1024;

/** Leaves the window at the region's end. */
export function* scanRegion(
  window: Window,
  region: Region,
  inner: Scanner,
  report: (candidate: Candidate) => void,
): Scan<void> {
  const unwrapper = new Unwrapper(region.envelope, window.position, 0);
  const start = window.position;
  const take = (chunk?: string): void => {
    for (const candidate of inner.push(chunk)) {
      const isJoined = isJoinedAt(window, unwrapper.outerOf(candidate.end, true) - 1);
      report(placed(candidate, region.envelope, unwrapper, isJoined));
    }
  };
  for (let isLast = false, pieces = 1; !isLast; pieces++) {
    yield* window.need(PIECE_LENGTH + LONGEST_MATCH);
    const ahead = window.ahead(PIECE_LENGTH + LONGEST_MATCH);
    const end = closerIn(window.behind(LONGEST_MATCH), ahead, region.closer);
    const length = Math.min(PIECE_LENGTH, end < 0 ? ahead.length : end);
    isLast = length < PIECE_LENGTH;
    const text = unwrapper.write(ahead.slice(0, length), isLast);
    window.position += length;
    pointInside(window, inner, unwrapper, start);
    take(text);
    // Only a payload's two ends need a way back, so a long one takes no more memory than a short one.
    if (pieces % 16 === 0) {
      unwrapper.forgetBefore(inner.stepStart - LOOK_BEHIND);
      unwrapper.forget(inner.stepStart + 8 * LOOK_BEHIND, inner.window.base);
    }
  }
  take();
}

function closerIn(before: string, ahead: string, closer: RegExp | undefined): number {
  if (!closer) return -1;
  closer.lastIndex = before.length;
  return (closer.exec(before + ahead)?.index ?? -1) - before.length;
}

/** Hands on where the user points, once the text from `start` on has been taken out of its envelope that far. */
export function pointInside({ pointed, selection }: Window, inner: Scanner, unwrapper: Unwrapper, start: number): void {
  const isReached = inner.window.pointed < 0 && start <= pointed && pointed < unwrapper.outer;
  if (isReached) inner.pointAt(unwrapper.innerOf(pointed), selection >= 0);
}

/** `isJoined` is set where the envelope is a value of several literals. */
export function placed(candidate: Candidate, envelope: Envelope, unwrapper: Unwrapper, isJoined: boolean): Candidate {
  const { sample, spelling, envelopes = [], notes = [] } = candidate;
  const [start, bodyStart] = [candidate.start, candidate.bodyStart].map((offset) => unwrapper.outerOf(offset));
  const [end, bodyEnd] = [candidate.end, candidate.bodyEnd].map((offset) =>
    Math.max(bodyStart, unwrapper.outerOf(offset, true)),
  );
  const isComplete = candidate.isComplete ?? sample.length === candidate.bodyEnd - candidate.bodyStart;
  const syntax = syntaxOf(envelope);
  const isAsItStands = end - start === candidate.end - candidate.start;
  const found = { ...candidate, start, end, bodyStart, bodyEnd, isComplete };
  for (const slot of candidate.slots ?? []) {
    const { whole } = slot;
    if (!whole) continue;
    const length = whole.before + whole.after;
    whole.before = start - unwrapper.outerOf(candidate.start - whole.before);
    whole.after = unwrapper.outerOf(candidate.end + whole.after, true) - end;
    // The value's own syntax may be written anew only if nothing else stands amid it, such as the lines of a diff.
    if (envelope.name !== 'escapes' && whole.before + whole.after !== length) slot.whole = undefined;
  }
  if (
    !syntax.matters({ isBase64: !spelling, sample: sample.slice(0, SAMPLE_LENGTH), isAsItStands, isJoined }) &&
    envelopes.length === 0
  )
    return found;
  return { ...found, envelopes: [envelope, ...envelopes], notes: [...(syntax.note ? [syntax.note] : []), ...notes] };
}
