// The payloads of a text that is being edited. It is kept in blocks, and an edit has only those round it searched again.
import type { TextSource } from '../text/source';
import { LOOK_AHEAD, LOOK_BEHIND } from '../text/window';
import { findPayloads, type Found } from './find';
import type { Step } from './scanner';

const BLOCK_LENGTH = 2048;
/** One search takes no more, so that nobody waits long for it and an edit throws little work away. */
const LONGEST_PIECE = 1024 * 1024;
/** A longer block is one large payload, which is read again only for an edit that is `TOUCHING` it. */
const LARGE_BLOCK = 64 * 1024;
const TOUCHING = 320;
/** How far below a step that looks far an edit can change it, as a kind makes a mapping a Secret's. */
const FAR_REACH = 64 * 1024;
/** Between a Secret's data and its kind, its annotations may hold further `data` keys. */
const NEAREST_MAPPINGS = 3;

/** From its start to the next one's. It never starts inside a step of the finder. */
interface Block {
  start: number;
  /** How much of the text before it a value that goes on in it could start in. */
  context: number;
  /** Those that end in it. The first may start a little before it. */
  payloads: Found[];
  /** A shift that its payloads have yet to be given. */
  moved: number;
  stale: boolean;
  looksFar: boolean;
}

function blockAt(start: number, floor: number, stale = false, payloads: Found[] = []): Block {
  return { start, context: Math.min(start - floor, LOOK_AHEAD), payloads, moved: 0, stale, looksFar: false };
}

function move(found: Found, by: number): void {
  found.start += by;
  found.end += by;
  found.bodyStart += by;
  found.bodyEnd += by;
}

function payloadsIn(block: Block): Found[] {
  if (block.moved !== 0) for (const found of block.payloads) move(found, block.moved);
  block.moved = 0;
  return block.payloads;
}

/** A payload stays the same object for as long as it decodes the same, so that it can key a cache. */
export class PayloadIndex {
  private blocks = [blockAt(0, 0, true)];
  /** The place of the first stale block, or the count of blocks. */
  private firstStale = 0;
  private edits = 0;

  constructor(private length: number) {}

  /** The text from `start` to `end` was replaced by `length` characters. */
  noteEdit(start: number, end: number, length: number): void {
    const { blocks } = this;
    const by = length - (end - start);
    const [first, last] = this.affectedBy(start, end);
    const affected = blocks.slice(first, last + 1);
    const untouched = affected.flatMap(payloadsIn).filter((found) => found.end <= start || found.start >= end);
    for (const found of untouched) if (found.start >= end) move(found, by);
    blocks.splice(first, affected.length, { ...blocks[first], payloads: untouched, stale: true });
    for (let at = first + 1; at < blocks.length; at++) {
      blocks[at].start += by;
      blocks[at].moved += by;
    }
    this.firstStale = Math.min(this.firstStale, first);
    this.length += by;
    this.edits++;
  }

  /** Those that overlap or touch the range, in order. Undefined until `search` has come that far. */
  within(start: number, end: number): Found[] | undefined {
    const last = this.placeOf(end + BLOCK_LENGTH);
    if (last >= this.firstStale) return undefined;
    const result: Found[] = [];
    for (let at = this.placeOf(start - 1); at <= last; at++) {
      for (const found of payloadsIn(this.blocks[at])) if (found.end >= start && found.start <= end) result.push(found);
    }
    return result;
  }

  /** Where a scan can start that is to find what stands at the offset. `search` must have come that far. */
  resumptionBefore(offset: number): { from: number; floor: number } {
    const { start, context } = this.blocks[this.placeOf(offset - LOOK_AHEAD)];
    return { from: start, floor: start - context };
  }

  /** Searches the next piece on the way to `offset`. One at a time; an edit meanwhile makes it come to nothing. */
  async search(source: TextSource, offset: number): Promise<void> {
    const { edits, firstStale: first } = this;
    if (first === this.blocks.length) return;
    const { start, context } = this.blocks[first];
    const until = Math.min(this.endOf(first), start + LONGEST_PIECE, Math.max(start, offset) + LOOK_BEHIND);
    const piece = new Piece(start, start - context);
    const fresh: Found[] = [];
    const options = { floor: piece.floor, onStep: (step: Step) => piece.add(step) };
    for await (const found of findPayloads(source, start, until, options)) fresh.push(found);
    piece.extendTo(until);
    if (edits === this.edits) this.replace(first, piece, fresh);
  }

  /** The places of the first and the last block that an edit can change. */
  private affectedBy(start: number, end: number): [number, number] {
    const { blocks } = this;
    const [near, above, below]: number[][] = [[], [], []];
    for (let at = this.placeOf(start - FAR_REACH); at < blocks.length && blocks[at].start <= end + LOOK_BEHIND; at++) {
      const margin = this.marginOf(at);
      if (blocks[at].start - margin <= end && start <= this.endOf(at) + margin) near.push(at);
      if (blocks[at].looksFar) (blocks[at].start <= end ? above : below).push(at);
    }
    const all = [
      ...above.slice(-NEAREST_MAPPINGS),
      near[0],
      near[near.length - 1],
      ...below.slice(0, NEAREST_MAPPINGS),
    ];
    return [Math.min(...all), Math.max(...all)];
  }

  private replace(first: number, piece: Piece, fresh: Found[]): void {
    const { blocks } = this;
    let next = first + 1;
    while (next < blocks.length && (blocks[next].start < piece.end || piece.end >= this.length)) next++;
    const old = blocks.slice(first, next).flatMap(payloadsIn);
    const byStart = new Map(old.map((found) => [found.start, found]));
    piece.fill(fresh.map((found) => reused(byStart.get(found.start), found)));

    const beyond = old.filter((found) => found.end > piece.end);
    const rest = blockAt(piece.end, piece.floor, true, beyond);
    const isShort = piece.end < this.endOf(next - 1);
    if (!isShort && next < blocks.length && blocks[next].context !== rest.context) {
      blocks[next].stale ||= Math.min(blocks[next].context, rest.context) < this.marginOf(next);
      blocks[next].context = rest.context;
    }
    this.blocks = blocks.slice(0, first).concat(piece.blocks, isShort ? [rest] : [], blocks.slice(next));
    while (this.firstStale < this.blocks.length && !this.blocks[this.firstStale].stale) this.firstStale++;
  }

  /** The place of the block that holds the offset, or of the nearest. */
  private placeOf(offset: number): number {
    let [low, high] = [0, this.blocks.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.blocks[middle].start <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** How near a block other text can matter to it. */
  private marginOf(at: number): number {
    return this.endOf(at) - this.blocks[at].start > LARGE_BLOCK ? TOUCHING : LOOK_AHEAD;
  }

  private endOf(at: number): number {
    return at + 1 < this.blocks.length ? this.blocks[at + 1].start : this.length;
  }
}

function reused(old: Found | undefined, found: Found): Found {
  const { name, delimited } = found;
  const isSame = old && JSON.stringify({ ...old, name, delimited }) === JSON.stringify({ ...found, name });
  return isSame ? Object.assign(old, found) : found;
}

/** Cuts the text that one search covers into blocks. */
class Piece {
  readonly blocks: Block[] = [];
  private last: Block;

  constructor(
    public end: number,
    public floor: number,
  ) {
    this.last = this.cut(end);
  }

  add(step: Step): void {
    this.extendTo(step.start + 1);
    if (step.end - step.start > BLOCK_LENGTH && step.start > this.last.start) this.cut(step.start);
    this.last.looksFar ||= step.looksFar;
    this.end = step.end;
    this.floor = step.floor;
  }

  extendTo(end: number): void {
    for (let at = Math.max(this.end, this.last.start + BLOCK_LENGTH); at < end; at += BLOCK_LENGTH) this.cut(at);
    this.end = Math.max(this.end, end);
  }

  fill(payloads: Found[]): void {
    let at = 0;
    for (const found of payloads) {
      while (at + 1 < this.blocks.length && this.blocks[at + 1].start < found.end) at++;
      this.blocks[at].payloads.push(found);
    }
  }

  private cut(at: number): Block {
    this.blocks.push((this.last = blockAt(at, this.floor)));
    return this.last;
  }
}
