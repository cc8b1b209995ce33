// RFC 8878. The library gets one block at a time, so that a bomb is met in pieces. Nothing here packs it again.
import { yieldToEventLoop } from '../codec/chunks';
import { checkLimit } from '../codec/limits';
import { concatBytes } from '../codec/output';
import { zstd as library } from '../platform/libraries';
import { damagedLayer, UNPACKED_LIMIT, type Layer } from './layer';
import { Xxh64 } from './xxh64';

const MAGIC = 0xfd2fb528;
const SKIPPABLE = 0x184d2a5;
const LARGEST_BLOCK = 128 * 1024;
/** As the zstd program has it. */
const WINDOW_LIMIT = {
  bytes: 128 * 1024 * 1024,
  purpose: 'a zstd window',
  workaround: 'Save it, and unpack it with zstd --long.',
};

const numberOf = (bytes: Uint8Array): number => bytes.reduceRight((sum, byte) => sum * 256 + byte, 0);
const damaged = (reason?: string): Error => damagedLayer('zstd', false, reason);

/** Asks for so many bytes by yielding their count, and gives content by yielding it. */
type Steps = Generator<number | Uint8Array, void, Uint8Array>;

function* frame(magic: Uint8Array): Steps {
  if (numberOf(magic) >>> 4 === SKIPPABLE) {
    for (let left = numberOf(yield 4); left > 0; left -= LARGEST_BLOCK) yield Math.min(left, LARGEST_BLOCK);
    return;
  }
  if (numberOf(magic) !== MAGIC) throw damaged('more bytes follow its end');
  const [flags] = yield 1;
  const isSingle = (flags & 0x20) !== 0;
  const window = yield Number(!isSingle);
  const dictionary = yield [0, 1, 2, 4][flags & 3];
  const size = yield [Number(isSingle), 2, 4, 8][flags >> 6];
  if (numberOf(dictionary) > 0) throw damaged('it needs a dictionary');
  checkLimit(isSingle ? numberOf(size) : 2 ** (10 + (window[0] >> 3)), WINDOW_LIMIT);

  const pieces: Uint8Array[] = [];
  const decoder = new (library().Decompress)((piece) => pieces.push(piece));
  const hash = flags & 4 ? new Xxh64() : undefined;
  let left = numberOf(size) + (size.length === 2 ? 256 : 0);
  let header = [magic, Uint8Array.of(flags), window, dictionary, size];
  for (let isLast = false; !isLast; header = []) {
    const start = yield 3;
    const length = (start[0] & 6) === 2 ? 1 : numberOf(start) >> 3;
    if (numberOf(start) >> 3 > LARGEST_BLOCK) throw damaged();
    isLast = (start[0] & 1) === 1;
    const [block, checksum] = [yield length, yield isLast && hash ? 4 : 0];
    try {
      decoder.push(concatBytes([...header, start, block, checksum]), isLast);
    } catch {
      throw damaged();
    }
    for (const piece of pieces.splice(0)) {
      hash?.add(piece);
      left -= piece.length;
      if (piece.length > 0) yield piece;
    }
    if (isLast && hash && hash.digest() !== numberOf(checksum)) throw damaged('its checksum does not match');
  }
  if (size.length > 0 && left !== 0) throw damaged('its size is not as declared');
}

class Frames {
  private isBetween = true;
  private held: Uint8Array = new Uint8Array(0);
  private readonly steps = this.all();
  private step = this.steps.next();

  *take(chunk: Uint8Array): Generator<Uint8Array> {
    this.held = concatBytes([this.held, chunk]);
    for (let { value } = this.step; value !== undefined; { value } = this.step) {
      if (typeof value !== 'number') yield value;
      const count = typeof value === 'number' ? value : 0;
      if (this.held.length < count) return;
      this.step = this.steps.next(this.held.subarray(0, count));
      this.held = this.held.subarray(count);
    }
  }

  end(): void {
    if (!this.isBetween || this.held.length > 0) throw damagedLayer('zstd', true);
  }

  private *all(): Steps {
    for (;;) {
      const magic = yield 4;
      this.isBetween = false;
      yield* frame(magic);
      this.isBetween = true;
    }
  }
}

export const zstd: Layer = {
  name: 'zstd',
  isCompression: true,
  detect: ({ bytes }) => numberOf(bytes.subarray(0, 4)) === MAGIC,
  async *takeOff(chunks) {
    const frames = new Frames();
    for await (const chunk of chunks) {
      for (const piece of frames.take(chunk)) {
        yield piece;
        await yieldToEventLoop();
      }
    }
    frames.end();
  },
  takeOffWhole(bytes) {
    const frames = new Frames();
    const pieces: Uint8Array[] = [];
    let size = 0;
    for (const piece of frames.take(bytes)) {
      checkLimit((size += piece.length), UNPACKED_LIMIT);
      pieces.push(piece);
    }
    frames.end();
    return concatBytes(pieces);
  },
};
