// Decodes clean stretches in the kernel. It only has to notice that something is wrong; the plain path then finds what
// and where.
import { writeLowBytes } from '../platform/bytes';
import { ALPHABETS, FOREIGN, LINE_END, PADDING, SPACE, spellingOf, type Alphabet } from './alphabets';
import { DECODER_TABLES, INPUT, startKernel, type Kernel } from './kernel';
import type { Output } from './output';

/** The digits of an unfinished group, and their count. */
export interface Group {
  bits: number;
  digits: number;
}

/** What is clean: an alphabet's digits, and gaps with a line end. `spaces` allows indented and padded lines. */
export interface Clean {
  alphabet: Alphabet | undefined;
  spaces: boolean;
}

// Text in any other alphabet is first translated into the standard one.
const TABLE_NAMES: (Alphabet | undefined)[] = ['standard', 'url', 'ordered', undefined];
const TABLES_SIZE = 320;
const TRANSLATION = DECODER_TABLES + TABLE_NAMES.length * TABLES_SIZE;
/** Digits and then bytes take the text's place, so that a block stays in the cache. */
const DIGITS = INPUT - 32;
const BYTES = DIGITS - 32;

let hasTables = false;

/**
 * Decodes the slice's start for as long as it is clean, and returns its length. It goes on from `group`, and leaves the
 * new unfinished one there.
 */
export function decodeCleanStart(slice: string | Uint8Array, clean: Clean, group: Group, output: Output): number {
  const kernel = startKernel();
  if (!kernel) return 0;
  const { stop, count } = readDigits(kernel, 0, load(slice, kernel.memory), clean);
  output.append(packDigits(kernel, joinGroup(kernel, count, group)));
  return stop;
}

/** The first step, on a range of the kernel's input: gives where it stops being clean, and the count of its digits. */
export function readDigits(kernel: Kernel, start: number, end: number, clean: Clean): { stop: number; count: number } {
  const { memory } = kernel;
  if (!hasTables) TABLE_NAMES.forEach((name, index) => writeTables(name, memory.subarray(tablesAt(index))));
  hasTables = true;
  const own = TABLE_NAMES.indexOf(clean.alphabet);
  if (own < 0) {
    spellingOf(clean.alphabet).table.forEach((meaning, code) => {
      memory[TRANSLATION + code] =
        meaning < FOREIGN ? ALPHABETS.standard.charCodeAt(meaning) : meaning > PADDING ? code : 0;
    });
    kernel.translate(INPUT + start, INPUT + end, TRANSLATION);
  }
  memory[INPUT + end] = 0;
  const tables = tablesAt(Math.max(0, own));
  const [stop, last] = kernel.readDigits(INPUT + start, DIGITS, tables, LINE_END, clean.spaces ? SPACE : LINE_END);
  return { stop: stop - INPUT, count: last - DIGITS };
}

/** The second: puts `group` before the digits, leaves the new unfinished one in it, and gives where the whole ones are. */
export function joinGroup({ memory }: Kernel, count: number, group: Group): [start: number, end: number] {
  const start = DIGITS - group.digits;
  for (let at = DIGITS - 1, { bits } = group; at >= start; at--, bits >>= 6) memory[at] = bits & 63;
  group.digits = (group.digits + count) % 4;
  const end = DIGITS + count - group.digits;
  group.bits = 0;
  for (let at = end; at < DIGITS + count; at++) group.bits = (group.bits << 6) | memory[at];
  return [start, end];
}

/** The third. The bytes hold until the kernel's next use. */
export function packDigits(kernel: Kernel, [start, end]: [number, number]): Uint8Array {
  kernel.packDigits(start, end, BYTES);
  return kernel.memory.subarray(BYTES, BYTES + ((end - start) / 4) * 3);
}

/** Returns how many characters it took: none that is wider than a byte. */
function load(slice: string | Uint8Array, memory: Uint8Array): number {
  if (typeof slice !== 'string') {
    memory.set(slice, INPUT);
    return slice.length;
  }
  writeLowBytes(slice, memory.subarray(INPUT));
  // On a one-byte string this search costs nothing.
  const wide = slice.search(/[^\0-\xff]/);
  return wide < 0 ? slice.length : wide;
}

function tablesAt(index: number): number {
  return DECODER_TABLES + index * TABLES_SIZE;
}

/** As kernel.wat describes them. */
function writeTables(name: Alphabet | undefined, tables: Uint8Array): void {
  const [columns, rowBits, shifts] = [256, 272, 288].map((start) => tables.subarray(start));
  const odd = (name === 'standard' ? '/' : '_').charCodeAt(0);
  tables.fill(FOREIGN, 0, 256).set(spellingOf(name).table);
  tables.fill(odd, 304, TABLES_SIZE);
  spellingOf(name).table.forEach((digit, code) => {
    if (digit >= FOREIGN) return;
    const row = code >> 4;
    columns[code & 15] |= rowBits[row] = 1 << row;
    shifts[code === odd ? 0 : row] = digit - code;
  });
}
