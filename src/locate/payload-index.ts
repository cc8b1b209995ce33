// The payloads of a text that is being edited. It is kept in blocks, each with the scanner's state at its start. After an
// edit, the scan starts again at the block before it, and stops once it reaches a block in the state that that block has.
import { move } from '../formats/payload';
import type { TextSource } from '../text/source';
import { LOOK_AHEAD, LOOK_BEHIND } from '../text/window';
import { findPayloads, type Found } from './find';
import type { Checkpoint } from './scanner';

const BLOCK_LENGTH = 2048;
/** One search takes no more, so that nobody waits long for it and an edit throws little work away. */
const LONGEST_PIECE = 1024 * 1024;
/** A longer block is one large payload, which is read again only for an edit that is `TOUCHING` it. */
const LARGE_BLOCK = 64 * 1024;
const TOUCHING = 320;

/** From its start to the next one's. */
interface Block {
  start: number;
  /** Absent for the first. Its own offset is stale once an edit has moved the block. */
  checkpoint?: Checkpoint;
  /** Those that end in it. The first may start a little before it. */
  payloads: Found[];
  /** A shift that its payloads have yet to be given. */
  moved: number;
  stale: boolean;
  /** How far from its start text can decide it, as a kind below makes a mapping a Secret's. 0 for no further than usual. */
  reach: number;
}

function blockAt(checkpoint?: Checkpoint, stale = false, payloads: Found[] = []): Block {
  return { start: checkpoint?.from ?? 0, checkpoint, payloads, moved: 0, stale, reach: 0 };
}

function payloadsIn(block: Block): Found[] {
  if (block.moved !== 0) for (const found of block.payloads) move(found, block.moved);
  block.moved = 0;
  return block.payloads;
}

/** A payload stays the same object for as long as it decodes the same, so that it can key a cache. */
export class PayloadIndex {
  private blocks = [blockAt(undefined, true)];
  /** The place of the first stale block, or the count of blocks. */
  private firstStale = 0;
  private edits = 0;
  /** How much a search takes at least. It doubles while an edit, such as a new bracket, changes all that follows. */
  private stride = 0;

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
  checkpointBefore(offset: number): Checkpoint | undefined {
    return checkpointOf(this.blocks[this.placeOf(offset - LOOK_AHEAD)]);
  }

  /** Searches the next piece on the way to `offset`. One at a time; an edit meanwhile makes it come to nothing. */
  async search(source: TextSource, offset: number): Promise<void> {
    const { edits, firstStale: first } = this;
    if (first === this.blocks.length) return;
    const { start } = this.blocks[first];
    const aim = this.endOf(Math.max(first, this.placeOf(start + this.stride)));
    const until = Math.min(aim, start + LONGEST_PIECE, Math.max(start, offset) + LOOK_BEHIND);
    const resume = checkpointOf(this.blocks[first]);
    const piece = new Piece(resume, until);
    const fresh: Found[] = [];
    const options = { resume, until, onCheckpoint: (checkpoint: Checkpoint) => piece.add(checkpoint) };
    for await (const found of findPayloads(source, options)) fresh.push(found);
    if (edits === this.edits) this.replace(first, piece, fresh);
  }

  /** The places of the first and the last block that an edit can change. */
  private affectedBy(start: number, end: number): [number, number] {
    const { blocks } = this;
    let [first, last] = [this.placeOf(start), this.placeOf(end)];
    for (let at = 0; at < blocks.length && blocks[at].start <= end + LOOK_BEHIND; at++) {
      const { reach } = blocks[at];
      if (reach === 0 && this.endOf(at) + LOOK_AHEAD < start) continue;
      const margin = this.marginOf(at);
      const isNear = blocks[at].start - margin <= end && start <= this.endOf(at) + margin;
      if (isNear || (reach > 0 && start <= blocks[at].start + reach))
        [first, last] = [Math.min(first, at), Math.max(last, at)];
    }
    return [first, last];
  }

  private replace(first: number, piece: Piece, fresh: Found[]): void {
    const { blocks } = this;
    const end = piece.end && piece.end.from < this.length ? piece.end : undefined;
    let next = first + 1;
    while (next < blocks.length && blocks[next].start < (end?.from ?? Infinity)) next++;
    const old = blocks.slice(first, next).flatMap(payloadsIn);
    const byStart = new Map(old.map((found) => [found.start, found]));
    piece.fill(fresh.map((found) => reused(byStart.get(found.start), found)));

    const meets = end !== undefined && blocks[next]?.start === end.from;
    const agrees = !end || (meets && isSameState(end, blocks[next].checkpoint, this.marginOf(next)));
    this.stride = agrees ? 0 : Math.min(LONGEST_PIECE, Math.max(BLOCK_LENGTH, this.stride * 2));
    if (meets) Object.assign(blocks[next], { checkpoint: end, stale: blocks[next].stale || !agrees });
    const rest =
      end && !meets
        ? [
            blockAt(
              end,
              true,
              old.filter((found) => found.end > end.from),
            ),
          ]
        : [];
    this.blocks = blocks.slice(0, first).concat(piece.blocks, rest, blocks.slice(next));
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

function checkpointOf({ checkpoint, start }: Block): Checkpoint | undefined {
  return checkpoint && { ...checkpoint, from: start };
}

/** What ends further back than the margin is out of sight either way. */
function isSameState(one: Checkpoint, other: Checkpoint | undefined, margin: number): boolean {
  if (one.grammar !== other?.grammar || one.state !== other.state || one.keys.join('\n') !== other.keys.join('\n'))
    return false;
  return (['sincePayload', 'sinceValue'] as const).every(
    (name) => Math.min(margin, one[name]) === Math.min(margin, other[name]),
  );
}

function reused(old: Found | undefined, found: Found): Found {
  const content = (each: Found): string =>
    JSON.stringify({ ...each, name: 0, fileName: 0, key: 0, delimited: 0, slots: 0 });
  return old && content(old) === content(found) ? Object.assign(old, found) : found;
}

/** Cuts the text that one search covers into blocks. */
class Piece {
  readonly blocks: Block[];
  /** Absent where the search ran to the text's end. */
  end: Checkpoint | undefined;
  private previous: Checkpoint | undefined;

  constructor(
    start: Checkpoint | undefined,
    private readonly until: number,
  ) {
    this.blocks = [blockAt(start)];
  }

  add(checkpoint: Checkpoint): void {
    const { blocks, previous } = this;
    const { from, reach } = checkpoint;
    // A long payload gets a block of its own.
    if (previous && from - previous.from > BLOCK_LENGTH && previous !== blocks[blocks.length - 1].checkpoint)
      blocks.push(blockAt(previous));
    const last = blocks[blocks.length - 1];
    if (reach > 0) last.reach = Math.max(last.reach, reach - last.start);
    if (from >= this.until) this.end = checkpoint;
    else if (from - last.start >= BLOCK_LENGTH) blocks.push(blockAt(checkpoint));
    this.previous = checkpoint;
  }

  fill(payloads: Found[]): void {
    let at = 0;
    for (const found of payloads) {
      while (at + 1 < this.blocks.length && this.blocks[at + 1].start < found.end) at++;
      this.blocks[at].payloads.push(found);
    }
  }
}
