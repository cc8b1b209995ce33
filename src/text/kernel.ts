// The WebAssembly that looks at every character of a text, the layout of its memory, and its plain twin.
import { writeUnits } from '../platform/bytes';
import { lazily } from '../platform/libraries';
import { startModule } from '../platform/wasm';
import { KERNEL_CODE } from './kernel-code';

/** As kernel.wat describes them. */
export interface TextKernel {
  memory: Uint8Array;
  widen(from: number, end: number, to: number): number;
  classify(from: number, end: number, codes: number, planes: number, planeSize: number): void;
  findStarts(from: number, end: number, list: number): number;
}

/** The most characters in one call. */
export const CAPACITY = 16 * 1024;

const MARGIN = 64;
export const START_TABLE_SIZE = 256 * 8;
export const CODES = START_TABLE_SIZE + MARGIN;
export const UNITS = CODES + CAPACITY + MARGIN;
export const PLANES = UNITS + CAPACITY * 2 + MARGIN;
export const PLANE_SIZE = CAPACITY / 8 + MARGIN;
export const LIST = PLANES + PLANE_SIZE * 3;
const MEMORY_SIZE = LIST + CAPACITY * 4 + MARGIN;

/** The byte that `classify` gives a code unit. */
export const codeOf = (unit: number): number => (unit < 0x80 ? unit : (unit & 0xff) | 0x80);

export const textKernel = lazily<TextKernel>(() => startModule(KERNEL_CODE, MEMORY_SIZE) ?? plainKernel());

/** So many zeros are classified after a text. */
export const ZEROS = 64;

/** Fills the codes and the planes. The text's first character gets the index `at`, and zeros stand round it. */
export function classify(text: string, at = 0): void {
  const kernel = textKernel();
  const first = UNITS + at * 2;
  const last = first + text.length * 2;
  kernel.memory.fill(0, UNITS, first).fill(0, last, last + ZEROS * 2);
  writeUnits(text, kernel.memory.subarray(first));
  kernel.classify(UNITS, last + ZEROS * 2, CODES, PLANES, PLANE_SIZE);
}

/** For where WebAssembly cannot run. */
export function plainKernel(): TextKernel {
  const memory = new Uint8Array(MEMORY_SIZE);
  const view = new DataView(memory.buffer);
  const classes = [/[\w+/-]/, /[a-z]/, /[A-Z]/].map((pattern) =>
    Uint8Array.from({ length: 256 }, (_, code) => Number(pattern.test(String.fromCharCode(code)))),
  );
  return {
    memory,
    // Its caller has a plain path of its own, for what the kernel refuses.
    widen: () => 0,
    classify(from, end, codes, planes, planeSize) {
      const length = (end - from) / 2;
      for (let at = 0; at < length; at++) memory[codes + at] = codeOf(view.getUint16(from + at * 2, true));
      classes.forEach((isMember, index) => {
        const plane = planes + index * planeSize;
        memory.fill(0, plane, plane + Math.ceil(length / 8));
        for (let at = 0; at < length; at++) memory[plane + (at >> 3)] |= isMember[memory[codes + at]] << (at & 7);
      });
    },
    findStarts(from, end, list) {
      let to = list;
      for (let at = from; at + 4 <= end; at++) {
        let misses = 0;
        for (let place = 0; place < 4; place++) misses |= view.getUint16(memory[at + place] * 8 + place * 2, true);
        if (misses === 0xffff) continue;
        view.setInt32(to, at, true);
        to += 4;
      }
      return to;
    },
  };
}
