// One thread's share of a stretch. It reads, converts and writes each of its blocks itself, in its own cache.
import { readSync, writeSync } from 'node:fs';
import { isWhitespace } from '../../codec/alphabets';
import { INPUT, type Kernel } from '../../codec/kernel';
import type { Stretch } from '../../codec/stretch';
import { joinGroup, packDigits, readDigits, type Clean, type Group } from '../../codec/vector-decoder';
import { bytesToFill, columnAfter, encodeGroups, type Layout } from '../../codec/vector-encoder';
import { GROUP_TURN, Relay, WRITE_TURN } from './relay';

export interface Order extends Stretch {
  thread: number;
  /** Descriptors. The target is written at its own position. */
  source: number;
  target: number;
  /** In characters. */
  blockSize: number;
  relay: SharedArrayBuffer;
}

interface Block {
  bytes: Uint8Array;
  end: number;
  group: Group;
}

/** A block looks so far back for the start of the gap that its edge falls in. */
const LONGEST_GAP = 256;
const BLOCKS_PER_REPORT = 32;

export class Share {
  private readonly relay: Relay;

  constructor(
    private readonly kernel: Kernel,
    private readonly order: Order,
  ) {
    this.relay = new Relay(order.relay);
  }

  /** Ends at the stretch's end or at its first block that is not clean. It throws only where a write fails. */
  convert(onReached: (offset: number) => void): void {
    const { relay } = this;
    const { start, end, conversion, blockSize, target, thread } = this.order;
    const size = 'layout' in conversion ? bytesToFill(blockSize, conversion.layout) : blockSize;
    if (size === 0) return;
    relay.begin(thread);
    for (let index = relay.takeBlock(); start + index * size < end; index = relay.takeBlock()) {
      const from = start + index * size;
      const to = Math.min(end, from + size);
      const block =
        'layout' in conversion
          ? this.encode(from, to, conversion.layout)
          : this.decode(index, from, to, conversion.clean);
      if (!relay.waitFor(WRITE_TURN, index)) return;
      if (!block) return relay.stop();
      for (let at = 0; at < block.bytes.length;) at += writeSync(target, block.bytes, at);
      relay.record(block.bytes, block.end, block.group);
      relay.pass(WRITE_TURN, index);
      if (index % BLOCKS_PER_REPORT === 0) onReached(block.end);
    }
  }

  private encode(from: number, end: number, layout: Layout): Block | undefined {
    if (!this.read(from, end)) return undefined;
    const bytes = encodeGroups(this.kernel, end - from, columnAfter(0, from - this.order.start, layout), layout);
    return { bytes, end, group: { bits: 0, digits: 0 } };
  }

  /** Both edges move back to the last digit before them, so that each gap is judged whole. */
  private decode(index: number, from: number, to: number, clean: Clean): Block | undefined {
    const { kernel, relay } = this;
    const origin = Math.max(0, from - LONGEST_GAP);
    if (!this.read(origin, to)) return undefined;
    const [start, end] = [this.gapStart(from - origin), this.gapStart(to - origin)];
    const { stop, count } = readDigits(kernel, start, end, clean);
    if (start === 0 || stop < end || !relay.waitFor(GROUP_TURN, index)) return undefined;
    const group = relay.passedGroup;
    const whole = joinGroup(kernel, count, group);
    relay.passedGroup = group;
    relay.pass(GROUP_TURN, index);
    return { bytes: packDigits(kernel, whole), end: origin + end, group };
  }

  private gapStart(end: number): number {
    let at = end;
    while (at > 0 && isWhitespace(this.kernel.memory[INPUT + at - 1])) at--;
    return at;
  }

  /** Where it cannot, the serial path tries the same bytes, and names the cause. */
  private read(from: number, to: number): boolean {
    try {
      return readSync(this.order.source, this.kernel.memory, INPUT, to - from, from) === to - from;
    } catch {
      return false;
    }
  }
}
