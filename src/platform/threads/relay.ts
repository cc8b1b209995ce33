// What the threads of one stretch share. They take blocks in any order, and write them in the file's.
import { TAIL_SIZE, type Converted } from '../../codec/stretch';
import type { Group } from '../../codec/vector-decoder';

/** A step that blocks take one after the other: passing on the unfinished group, and writing. */
export type Turn = typeof GROUP_TURN | typeof WRITE_TURN;
export const GROUP_TURN = 0;
export const WRITE_TURN = 16;
const NEXT_BLOCK = 32;
/** From here on, each thread has a flag. The counters before it have a cache line each. */
const HAS_BEGUN = 48;
const COUNTERS = 64;
const STOPPED = -1;

const [REACHED, WRITTEN, WRITTEN_GROUP, PASSED_GROUP] = [0, 1, 2, 3];
const FIGURES_AT = COUNTERS * 4;
const TAIL_AT = FIGURES_AT + 4 * 8;

const packed = ({ bits, digits }: Group): number => bits * 4 + digits;
const unpacked = (group: number): Group => ({ bits: group >> 2, digits: group & 3 });

export class Relay {
  private readonly counters: Int32Array;
  /** Only the thread whose turn it is touches these. */
  private readonly figures: Float64Array;
  private readonly lastBytes: Uint8Array;

  constructor(readonly memory = new SharedArrayBuffer(TAIL_AT + TAIL_SIZE)) {
    this.counters = new Int32Array(memory, 0, COUNTERS);
    this.figures = new Float64Array(memory, FIGURES_AT, 4);
    this.lastBytes = new Uint8Array(memory, TAIL_AT);
  }

  begin(thread: number): void {
    Atomics.store(this.counters, HAS_BEGUN + thread, 1);
  }

  hasBegun(thread: number): boolean {
    return Atomics.load(this.counters, HAS_BEGUN + thread) === 1;
  }

  takeBlock(): number {
    return Atomics.add(this.counters, NEXT_BLOCK, 1);
  }

  /** False where the stretch was stopped first. */
  waitFor(turn: Turn, block: number): boolean {
    for (;;) {
      const now = Atomics.load(this.counters, turn);
      if (now === block || now === STOPPED) return now === block;
      Atomics.wait(this.counters, turn, now);
    }
  }

  pass(turn: Turn, block: number): void {
    Atomics.compareExchange(this.counters, turn, block, block + 1);
    Atomics.notify(this.counters, turn);
  }

  /** A write that has begun is finished, and no other begins. */
  stop(): void {
    for (const turn of [GROUP_TURN, WRITE_TURN]) {
      Atomics.store(this.counters, turn, STOPPED);
      Atomics.notify(this.counters, turn);
    }
  }

  get passedGroup(): Group {
    return unpacked(this.figures[PASSED_GROUP]);
  }

  set passedGroup(group: Group) {
    this.figures[PASSED_GROUP] = packed(group);
  }

  /** After a write: where its block ends, and the group that is unfinished there. */
  record(bytes: Uint8Array, reached: number, group: Group): void {
    const last = bytes.subarray(-TAIL_SIZE);
    this.lastBytes.copyWithin(0, last.length).set(last, TAIL_SIZE - last.length);
    this.figures.set([reached, this.written + bytes.length, packed(group)]);
  }

  get written(): number {
    return this.figures[WRITTEN];
  }

  get converted(): Converted {
    const tail = this.lastBytes.slice(Math.max(0, TAIL_SIZE - this.written));
    return { reached: this.figures[REACHED], group: unpacked(this.figures[WRITTEN_GROUP]), tail };
  }
}
