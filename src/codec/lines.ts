import { SLICE_LENGTH } from '../platform/bytes';
import type { Output } from './output';

/** Characters are moved in steps of this many, so a move may overshoot its line by nearly as much. */
const STEP = 40;

/** Where one slice of characters waits to be cut into lines. */
export const unwrapped = new Uint8Array(SLICE_LENGTH + STEP);
const unwrappedWords = new DataView(unwrapped.buffer);

/**
 * Appends the first `count` characters of `unwrapped` in lines, and returns the new column. A line's end is written
 * only when more follows, so that the caller alone decides about the last.
 */
export function appendLines(output: Output, count: number, column: number, width: number, eol: Uint8Array): number {
  const first = Math.min(count, width - column);
  const lines = Math.ceil((count - first) / width);
  const size = count + lines * eol.length;
  const target = output.reserve(size + STEP);
  const words = new DataView(target.buffer, target.byteOffset + output.length);
  move(words, 0, 0, first);
  if (lines > 0) moveLines(words, first, count, Math.min(width, count), eol);
  output.length += size;
  return lines > 0 ? count - first - (lines - 1) * width : column + count;
}

function moveLines(words: DataView, start: number, end: number, width: number, eol: Uint8Array): void {
  for (let from = start, to = start; from < end; from += width, to += width) {
    for (let index = 0; index < eol.length; index++) words.setUint8(to++, eol[index]);
    move(words, to, from, Math.min(width, end - from));
  }
}

/** Moving words is twice as fast as a call for each line. ASCII never forms a NaN, so the bits hold. */
function move(words: DataView, to: number, from: number, length: number): void {
  const source = unwrappedWords;
  for (let moved = 0; moved < length; moved += STEP) {
    const at = to + moved;
    const start = from + moved;
    words.setFloat64(at, source.getFloat64(start, true), true);
    words.setFloat64(at + 8, source.getFloat64(start + 8, true), true);
    words.setFloat64(at + 16, source.getFloat64(start + 16, true), true);
    words.setFloat64(at + 24, source.getFloat64(start + 24, true), true);
    words.setFloat64(at + 32, source.getFloat64(start + 32, true), true);
  }
}
