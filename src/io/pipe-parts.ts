// A pipe is worked on a part at a time. So `kubectl logs -f |` gives output as lines arrive, and memory stays flat.
import { memorySource, type ByteSource } from '../codec/chunks';
import { findInBatches, type FindOptions } from '../locate/find';
import { watched, type Input, type Watch } from '../platform/input';
import { unicodeFormOf } from '../text/charsets';
import { savedText } from '../text/saved-text';
import { Arrivals } from './arrivals';
import { bytesOfInput } from './input-text';
import { Cutter, type Part } from './pipe-cutter';

/** Text is taken as it stands once this much time has brought nothing that changes it. */
const PAUSE_MS = 100;
/** A busy pipe is cut about this often. */
const PART_SIZE = 384 * 1024;
/** With no place to cut in this much, the rest of the pipe is one part. */
const LARGEST_HELD = 16 * 1024 * 1024;

async function wholeOf(bytes: ByteSource, { hints }: Input, options: FindOptions): Promise<Part> {
  const text = await savedText(bytes, hints);
  return { bytes, text, batches: findInBatches(text, options), linesBefore: 0 };
}

/** A file is one part. So is a pipe that ends at once, or is in UTF-16. */
export async function* partsOf(input: Input, options: FindOptions, watch: Watch): AsyncGenerator<Part, void, void> {
  if (input.size !== undefined || !input.spool) return yield wholeOf(await bytesOfInput(input, watch), input, options);
  const pipe = new Arrivals(watched(input, watch).read(), watch.signal);
  const cutter = new Cutter(pipe, input.hints, options);
  for (let pause = PAUSE_MS, isAllSettled = true; !pipe.ended;) {
    if (isAllSettled) await pipe.awaitMore();
    const settled = pipe.held.length;
    await pipe.gather(pause, settled + Math.max(settled, PART_SIZE));
    isAllSettled = pipe.held.length === settled;

    const isWide = cutter.isFresh && unicodeFormOf(pipe.held) !== 'utf-8';
    if (cutter.isFresh && pipe.ended) return yield wholeOf(memorySource(pipe.held), input, options);
    if (isWide || pipe.held.length > LARGEST_HELD) {
      const all = await input.spool({ signal: watch.signal }, pipe.all());
      return yield cutter.isFresh ? wholeOf(all, input, options) : cutter.last(all);
    }
    const started = Date.now();
    const part = await cutter.next(settled);
    // A long value is scanned again after each pause, which must not take most of the time.
    pause = Math.max(PAUSE_MS, 2 * (Date.now() - started));
    if (part) yield part;
  }
}
