// The WebAssembly that converts with vector instructions, and the layout of its memory. Each thread has its own.
import { startModule } from '../platform/wasm';
import { KERNEL_CODE } from './kernel-code';

/** Below this, a call costs more than it saves. */
export const SHORTEST_FAST_SLICE = 256;

/** As kernel.wat describes them. */
export interface Kernel {
  memory: Uint8Array;
  readDigits(from: number, to: number, tables: number, lineEnd: number, space: number): [number, number];
  packDigits(from: number, end: number, to: number): void;
  translate(from: number, end: number, table: number): void;
  encodeGroups(from: number, end: number, to: number, tables: number, hasRanges: number): void;
  wrapLines(from: number, end: number, to: number, room: number, width: number, eol: number, length: number): number;
}

/** The most characters in one conversion. Smaller blocks cost more in system calls, and larger ones leave the cache. */
export const BLOCK_SIZE = 512 * 1024;

/** The size of each area. Only the decoder's tables keep their content from one conversion to the next. */
export const SIZES = { decoderTables: 2048, encoderTables: 1024, unwrapped: 8192, input: BLOCK_SIZE + 1024 };

/** The kernel works in whole vectors, so it may reach a little past either end of an area. */
const MARGIN = 128;
export const DECODER_TABLES = 0;
export const ENCODER_TABLES = DECODER_TABLES + SIZES.decoderTables;
export const UNWRAPPED = ENCODER_TABLES + SIZES.encoderTables + MARGIN;
export const INPUT = UNWRAPPED + SIZES.unwrapped + MARGIN;
export const RESULT = INPUT + SIZES.input + MARGIN;
const MEMORY_SIZE = RESULT + BLOCK_SIZE + SIZES.unwrapped + MARGIN;

let started: Kernel | null | undefined;

/** Null where WebAssembly cannot run. */
export function startKernel(): Kernel | null {
  return started === undefined ? (started = startModule<Kernel>(KERNEL_CODE, MEMORY_SIZE)) : started;
}
