// Decodes clean stretches with vector instructions. It only has to notice that something is wrong; the plain path then
// finds what and where.
import { SLICE_LENGTH, writeLowBytes } from '../platform/bytes';
import { ALPHABETS, FOREIGN, LINE_END, PADDING, SPACE, spellingOf, type Alphabet } from './alphabets';
import type { Output } from './output';
import { VECTOR_CODE } from './vector-code';

/** Below this, a call costs more than it saves. */
export const SHORTEST_FAST_SLICE = 256;

/** The digits of an unfinished group, and their count. */
interface Group {
  bits: number;
  digits: number;
}

interface Kernel {
  memory: Uint8Array;
  readDigits(from: number, to: number, tables: number, lineEnd: number, space: number): [number, number];
  packDigits(from: number, end: number, to: number): void;
  translate(from: number, end: number, table: number): void;
}

/** Node's types leave it out. */
declare const WebAssembly: {
  Memory: new (size: { initial: number }) => { buffer: ArrayBuffer };
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Omit<Kernel, 'memory'> };
};

// The memory holds the tables, the text and its digits. The bytes then take the text's place.
// Text in any other alphabet is first translated into the standard one.
const TABLE_NAMES: (Alphabet | undefined)[] = ['standard', 'url', 'ordered', undefined];
const TABLES_SIZE = 320;
const OVERSHOOT = 64;
const TRANSLATION = TABLE_NAMES.length * TABLES_SIZE;
const TEXT = TRANSLATION + 128;
const DIGITS = TEXT + SLICE_LENGTH + OVERSHOOT;
const PAGES = Math.ceil((DIGITS + SLICE_LENGTH + OVERSHOOT) / 65536);

let kernel: Kernel | null | undefined;

/**
 * Decodes the slice's start for as long as it holds only digits and gaps with a line end, and returns its length.
 * It goes on from `group`, and leaves the new unfinished one there. `spaces` allows indented and padded lines.
 */
export function decodeCleanStart(
  slice: string | Uint8Array,
  alphabet: Alphabet | undefined,
  spaces: boolean,
  group: Group,
  output: Output,
): number {
  if (kernel === undefined) kernel = startKernel();
  if (!kernel) return 0;
  const { memory } = kernel;
  const length = load(slice, memory);
  const own = TABLE_NAMES.indexOf(alphabet);
  if (own < 0) {
    spellingOf(alphabet).table.forEach((meaning, code) => {
      memory[TRANSLATION + code] =
        meaning < FOREIGN ? ALPHABETS.standard.charCodeAt(meaning) : meaning > PADDING ? code : 0;
    });
    kernel.translate(TEXT, TEXT + length, TRANSLATION);
  }
  memory[TEXT + length] = 0;
  for (let index = 0; index < group.digits; index++) {
    memory[DIGITS + index] = (group.bits >> (6 * (group.digits - 1 - index))) & 63;
  }
  const tables = Math.max(0, own) * TABLES_SIZE;
  const [stop, end] = kernel.readDigits(TEXT, DIGITS + group.digits, tables, LINE_END, spaces ? SPACE : LINE_END);

  group.digits = (end - DIGITS) % 4;
  const groupsEnd = end - group.digits;
  group.bits = 0;
  for (let at = groupsEnd; at < end; at++) group.bits = (group.bits << 6) | memory[at];
  kernel.packDigits(DIGITS, groupsEnd, TEXT);
  output.append(memory.subarray(TEXT, TEXT + ((groupsEnd - DIGITS) / 4) * 3));
  return stop - TEXT;
}

/** Turns a slice of standard digits into those of another alphabet, in place. False where it cannot. */
export function translateStandard(slice: Uint8Array, digits: Uint8Array): boolean {
  if (kernel === undefined) kernel = startKernel();
  if (!kernel) return false;
  const { memory } = kernel;
  digits.forEach((code, digit) => (memory[TRANSLATION + ALPHABETS.standard.charCodeAt(digit)] = code));
  memory.set(slice, TEXT);
  kernel.translate(TEXT, TEXT + slice.length, TRANSLATION);
  slice.set(memory.subarray(TEXT, TEXT + slice.length));
  return true;
}

/** Returns how many characters it took: none that is wider than a byte. */
function load(slice: string | Uint8Array, memory: Uint8Array): number {
  if (typeof slice !== 'string') {
    memory.set(slice, TEXT);
    return slice.length;
  }
  writeLowBytes(slice, memory.subarray(TEXT));
  // On a one-byte string this search costs nothing.
  const wide = slice.search(/[^\0-\xff]/);
  return wide < 0 ? slice.length : wide;
}

/** Null where WebAssembly is switched off or lacks vectors, or where a cap on address space leaves it no room. */
function startKernel(): Kernel | null {
  try {
    const pages = new WebAssembly.Memory({ initial: PAGES });
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(VECTOR_CODE), { host: { memory: pages } });
    const memory = new Uint8Array(pages.buffer);
    TABLE_NAMES.forEach((name, index) => writeTables(name, memory.subarray(index * TABLES_SIZE)));
    return { ...exports, memory };
  } catch {
    return null;
  }
}

/** As vector-decoder.wat describes them. */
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
