// Encodes whole groups in the kernel, and wraps their lines there.
import { ENCODER_TABLES, INPUT, RESULT, SIZES, UNWRAPPED, type Kernel } from './kernel';

/** What the characters are, and how they are laid out. */
export interface Layout {
  digits: Uint8Array;
  /** Infinite for one line. */
  width: number;
  eol: Uint8Array;
}

const RANGES = ENCODER_TABLES + 64;
const EOL = RANGES + 16;
/** So many bytes are encoded before they are wrapped, which keeps their characters in the nearest cache. */
const STEP = (SIZES.unwrapped / 4) * 3;

/** How many bytes give at most `size` characters, with their line ends. 0 where the kernel has no room for those. */
export function bytesToFill(size: number, { width, eol }: Layout): number {
  if (EOL + eol.length > ENCODER_TABLES + SIZES.encoderTables) return 0;
  return Math.max(0, Math.floor((size - eol.length) / (1 + eol.length / width) / 4) * 3);
}

/** A line's end is written only when more follows, so a full line's column is its width. */
export function columnAfter(column: number, bytes: number, { width }: Layout): number {
  return bytes === 0 ? column : ((column + (bytes / 3) * 4 - 1) % width) + 1;
}

/** Encodes the start of the kernel's input. The characters hold until the kernel's next use. */
export function encodeGroups(kernel: Kernel, length: number, column: number, layout: Layout): Uint8Array {
  const { memory } = kernel;
  const { digits, width, eol } = layout;
  const hasRanges = Number(writeTables(digits, memory));
  if (width === Infinity) {
    kernel.encodeGroups(INPUT, INPUT + length, RESULT, ENCODER_TABLES, hasRanges);
    return memory.subarray(RESULT, RESULT + (length / 3) * 4);
  }
  memory.set(eol, EOL);
  let to = RESULT;
  for (let at = 0; at < length; at += STEP) {
    const size = Math.min(STEP, length - at);
    const count = (size / 3) * 4;
    const room = Math.min(count, width - columnAfter(column, at, layout));
    kernel.encodeGroups(INPUT + at, INPUT + at + size, UNWRAPPED, ENCODER_TABLES, hasRanges);
    to = kernel.wrapLines(UNWRAPPED, UNWRAPPED + count, to, room, Math.min(width, count), EOL, eol.length);
  }
  return memory.subarray(RESULT, to);
}

/** As kernel.wat describes them. Returns whether the alphabet fits the ranges. */
function writeTables(digits: Uint8Array, memory: Uint8Array): boolean {
  const rangeOf = (digit: number): number => RANGES + Math.max(0, digit - 51) + Number(digit > 25);
  memory.set(digits, ENCODER_TABLES);
  memory.set([25, 51], RANGES + 14);
  for (let digit = 0; digit < 64; digit++) memory[rangeOf(digit)] = digits[digit] - digit;
  for (let digit = 0; digit < 64; digit++)
    if (((memory[rangeOf(digit)] + digit) & 0xff) !== digits[digit]) return false;
  return true;
}
