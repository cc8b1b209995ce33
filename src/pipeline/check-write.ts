// What stands between new text and the document: a write changes one value, and nothing else.
import { collect } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import type { Payload } from '../formats/payload';
import { findPayloads, type Found } from '../locate/find';
import { sameBytes } from '../platform/bytes';
import type { TextSource } from '../text/source';
import { Decoding } from './decoding';
import type { Rewrapped } from './rewrap';

/** For a front end that cannot show the range, and was not told to go on. */
export function guessedEnd({ end }: Payload): Base64Error {
  const message =
    'The value has several lines, and nothing marks its end. It was taken to end here, so nothing was written.';
  return new Base64Error('guessed-end', message, end).advising('guessed-end');
}

/** The source with `text` in place of a range. */
export function spliced(source: TextSource, { start, end }: Pick<Payload, 'start' | 'end'>, text: string): TextSource {
  const shift = text.length - (end - start);
  return {
    hints: source.hints,
    length: source.length === undefined ? undefined : source.length + shift,
    async *read(from = 0, until = Infinity) {
      if (from < start) yield* source.read(from, Math.min(start, until));
      for (let at = Math.max(from, start); at < Math.min(until, end + shift); at += 65536)
        yield text.slice(at - start, Math.min(until, at + 65536) - start);
      if (until > end + shift)
        yield* source.read(Math.max(end, from - shift), until === Infinity ? undefined : until - shift);
    },
  };
}

/** Goes through a text's payloads, and sets those in the written range apart. */
class Listing {
  readonly own: Found[] = [];
  private readonly all: AsyncIterator<Found>;

  constructor(
    source: TextSource,
    private readonly start: number,
    private readonly end: number,
    pointed: number,
  ) {
    this.all = findPayloads(source, { pointed, skipsTypes: true });
  }

  /** The next neighbour, told by its distance from the range. Short values come and go with the keys that hold payloads. */
  async next(): Promise<string | undefined> {
    for (let next; !(next = await this.all.next()).done;) {
      const { start, end, kind, isMinor } = next.value;
      if (start < Math.max(this.end, this.start + 1) && end > this.start) this.own.push(next.value);
      else if (!isMinor) return `${kind} ${start < this.start ? start - this.start : start - this.end} ${end - start}`;
    }
    return undefined;
  }

  async close(): Promise<void> {
    await this.all.return?.();
  }
}

/**
 * Locates anew in the text as it would be, with none of the old offsets: the value has to be found with the new content,
 * and every other payload as it was.
 */
export async function checkWrite(
  old: TextSource,
  fresh: TextSource,
  payload: Payload,
  { parts, offset }: Rewrapped,
): Promise<void> {
  const { start, end } = payload;
  const newEnd = end + (fresh.length ?? 0) - (old.length ?? 0);
  const before = new Listing(old, start, end, payload.bodyStart);
  const after = new Listing(fresh, start, newEnd, start + offset + parts.payload.bodyStart);
  try {
    for (let one, other; ([one, other] = [await before.next(), await after.next()]).some(Boolean);)
      if (one !== other) throw refusal('another value in the document would be read differently');
  } finally {
    await Promise.all([before.close(), after.close()]);
  }

  // A range that the user selected may be one that the locator never gives. An empty value is not listed.
  const wasLocated =
    before.own.length === 1 &&
    before.own[0].bodyStart === payload.bodyStart &&
    before.own[0].bodyEnd === payload.bodyEnd;
  const [bytes] = parts.stages;
  if (!wasLocated || bytes.length === 0) return;
  const [found] = after.own;
  const isInPlace = after.own.length === 1 && found.start >= start && found.end <= newEnd;
  const read = isInPlace
    ? await collect(new Decoding(fresh, found, { alphabet: parts.alphabet })).catch(() => undefined)
    : undefined;
  if (!read || !sameBytes(read, bytes)) throw refusal('the new value could not be told from the text round it');
}

function refusal(reason: string): Base64Error {
  return new Base64Error('unencodable', `Nothing was written, since ${reason}. Put the value in quotes first.`);
}
