// RFC 8878.
import { yieldToEventLoop } from '../codec/chunks';
import { checkLimit, overLimit } from '../codec/limits';
import { repairNote } from '../codec/notes';
import { concatBytes } from '../codec/output';
import { firstZstdFrame } from '../content/zstd-frames';
import { zstdEncoder } from '../platform/libraries';
import { ZstdStream, type ZstdFault } from '../platform/zstd';
import { damagedLayer, UNPACKED_LIMIT, type Layer } from './layer';
import { checksumOf } from './xxh64';

/** The library's own, as the zstd program has it. */
const WINDOW_LIMIT = {
  bytes: 128 * 1024 * 1024,
  purpose: 'a zstd window',
  workaround: 'Save it, and unpack it with zstd --long.',
};
const REASONS = {
  'no-frame': 'more bytes follow its end',
  checksum: 'its checksum does not match',
  dictionary: 'it needs a dictionary',
  damaged: undefined,
};
/** In the byte that follows a frame's magic number. */
const HAS_CHECKSUM = 4;

const errorFor = (fault: ZstdFault): Error =>
  fault === 'window' ? overLimit(WINDOW_LIMIT) : damagedLayer('zstd', false, REASONS[fault]);

function checkEnd(stream: ZstdStream): void {
  if (!stream.isBetweenFrames) throw damagedLayer('zstd', true);
}

function withChecksum(frame: Uint8Array, content: Uint8Array): Uint8Array {
  const checked = concatBytes([frame, checksumOf(content)]);
  checked[4] |= HAS_CHECKSUM;
  return checked;
}

export const zstd: Layer = {
  name: 'zstd',
  isCompression: true,
  detect: ({ bytes, complete }) => firstZstdFrame(bytes, complete) !== undefined,
  async *takeOff(chunks) {
    const stream = new ZstdStream(errorFor);
    try {
      for await (const chunk of chunks) {
        for (const piece of stream.take(chunk)) {
          yield piece;
          await yieldToEventLoop();
        }
      }
      checkEnd(stream);
    } finally {
      stream.close();
    }
  },
  takeOffWhole(bytes) {
    const stream = new ZstdStream(errorFor);
    try {
      const pieces: Uint8Array[] = [];
      let size = 0;
      for (const piece of stream.take(bytes)) {
        checkLimit((size += piece.length), UNPACKED_LIMIT);
        pieces.push(piece);
      }
      checkEnd(stream);
      return concatBytes(pieces);
    } finally {
      stream.close();
    }
  },
  async putBack(content, old) {
    const frame = (await zstdEncoder().Zstd.load()).compress(content);
    const start = firstZstdFrame(old, true) ?? 0;
    const note = repairNote('layers', "Left out zstd's skippable frames, which may describe the old content.");
    return {
      bytes: old[start + 4] & HAS_CHECKSUM ? withChecksum(frame, content) : frame,
      notes: start > 0 ? [note] : [],
    };
  },
};
