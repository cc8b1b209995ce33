// Cuts what a pipe has given into parts that end at a line end, outside all payloads. Each scan starts at a checkpoint
// some way back, as the editor's does after an edit.
import { memorySource, type ByteSource } from '../codec/chunks';
import { kindOf } from '../formats';
import { move } from '../formats/payload';
import { plainText } from '../grammars/plain';
import { findInBatches, type Batches, type FindOptions, type Found } from '../locate/find';
import type { Checkpoint } from '../locate/scanner';
import { latin1Text } from '../platform/bytes';
import type { TypeHints } from '../platform/input';
import { lastLineOf } from '../text/last-line';
import { narrowSource } from '../text/saved-text';
import { LineCounter, type TextSource } from '../text/source';
import { LOOK_BEHIND } from '../text/window';
import type { Arrivals } from './arrivals';

/** No step of the finder looks further ahead without saying so in its checkpoint. */
const LOOK_FAR = 80 * 1024;
/** A lexer marks between its values, so a few marks will do. In plain text, most fall inside a payload and are lost. */
const SPARSE_MARKS = 8 * 1024;
const LINE_FEED = 0x0a;

/** So much of the text's end shows whether more is to come. */
const TAIL_LENGTH = 2048;
/** A line that is continued, as in `"iVBORw0K" +`, or the first lines of armor: `-----BEGIN CERTIFICATE-----`. */
const UNFINISHED = /(?:\\|["'] ?\+)\s*$|[-\x93\x94] ?BEGIN .*\r?\n(?:(?!.*END ).*\r?\n){0,6}$/;
/** A line of nothing but digits, as in a block; or as many digits as encoders wrap at, as in `KEY=$(base64 file)`. */
const WRAPPED_LINE =
  /^[^\w=]*[\w+/-]{56,128}[^\w=]*$|[^\w+/-](?:[\w+/-]{64}|[\w+/-]{70}|[\w+/-]{72}|[\w+/-]{76})\+?(?![\w+/=-]|.*\}$)/;

export interface Part {
  bytes: ByteSource;
  text: TextSource;
  /** Its payloads, with offsets in the part. */
  batches: Batches;
  linesBefore: number;
  /** Set where a payload that was given already turned out to go on in this part. */
  followsSplit?: boolean;
}

interface Scanned {
  payloads: Found[];
  /** Those that no further text can change. */
  checkpoints: Checkpoint[];
  /** Whether the text ends inside a value or a container. */
  isOpen: boolean;
}

/** The offset after the last line end up to `offset`. */
const lineStartAt = (bytes: Uint8Array, offset: number): number => bytes.subarray(0, offset).lastIndexOf(LINE_FEED) + 1;

/** For the last payload of a text that has `length` bytes and ends in `tail`. */
function mayGoOn(found: Found, tail: string, length: number): boolean {
  const line = lastLineOf(tail.trimEnd());
  const tailStart = length - tail.length;
  const lineStart = tailStart + tail.trimEnd().length - line.length;
  const isEnded = found.bodyEnd < found.end || tail[found.end - tailStart - 1] === '=';
  if (found.end < lineStart || (isEnded && !found.missing)) return false;
  const isWrapped = (found.start < lineStart && lineStart > tailStart) || kindOf(found).isFolded === true;
  return isWrapped || found.missing !== undefined || WRAPPED_LINE.test(line);
}

/** The last line start up to `settled`, or to a checkpoint, that lies in no payload, nor after one that may go on. */
function cutIn(bytes: Uint8Array, { payloads, checkpoints, isOpen }: Scanned, settled: number): number {
  const tail = latin1Text(bytes.subarray(-TAIL_LENGTH));
  const sure = checkpoints.at(-1)?.from ?? 0;
  // Blank lines may turn out to be the start of a mail's body.
  const lastLineEnd = bytes.indexOf(LINE_FEED, bytes.length - tail.length + tail.trimEnd().length) + 1;
  let cut = lineStartAt(bytes, isOpen || UNFINISHED.test(tail) ? sure : Math.max(sure, Math.min(settled, lastLineEnd)));
  for (const found of payloads.toReversed()) {
    const start = found.start - (found.slots?.[0]?.whole?.before ?? 0);
    const isCut = cut <= found.end || (found === payloads.at(-1) && mayGoOn(found, tail, bytes.length));
    if (start < cut && isCut) cut = lineStartAt(bytes, Math.max(0, start));
  }
  return cut;
}

/** Those from `start` to `end`, with offsets from `start`. Armor's or a token's first line may have been given already. */
function payloadsBetween(payloads: Found[], start: number, end: number): Found[] {
  const own = payloads.filter((found) => found.end > start && found.start < end);
  for (const found of own) {
    if (found.start < start)
      Object.assign(found, { start, frame: found.frame && { signature: found.frame.signature } });
    move(found, -start);
  }
  return own;
}

export class Cutter {
  /** How much of the held text has been given, and where its next scan starts. */
  private given = 0;
  private resume: Checkpoint | undefined;
  private linesBefore = 0;
  private followsSplit = false;

  constructor(
    private readonly pipe: Arrivals,
    private readonly hints: TypeHints | undefined,
    private readonly options: FindOptions,
  ) {}

  get isFresh(): boolean {
    return this.linesBefore === 0;
  }

  /** The text that has come since the last part. What lies before `settled` has waited for a pause. */
  async next(settled: number): Promise<Part | undefined> {
    const { pipe, given } = this;
    const bytes = pipe.held.subarray(0, pipe.ended ? undefined : lineStartAt(pipe.held, pipe.held.length));
    if (bytes.length <= given) return undefined;
    const scanned = await this.scan(bytes);
    const { payloads, checkpoints } = scanned;
    if (payloads.some(({ bodyStart, end }) => bodyStart < given && given < end)) {
      pipe.drop(given);
      Object.assign(this, { given: 0, resume: undefined, followsSplit: true });
      return this.next(Math.max(0, settled - given));
    }

    const cut = pipe.ended ? bytes.length : cutIn(bytes, scanned, settled);
    if (cut <= given) return undefined;
    const own = bytes.slice(given, cut);
    const part = this.partOf(memorySource(own), [payloadsBetween(payloads, given, cut)]);
    this.linesBefore += new LineCounter().add(latin1Text(own)).line - 1;
    this.moveTo(cut, checkpoints.findLast(({ from }) => from <= cut) ?? this.resume);
    return part;
  }

  /** `all` is the held text with the rest of the pipe. */
  last(all: ByteSource): Part {
    const { given, resume, options } = this;
    const found = findInBatches(narrowSource(all, this.hints), { ...options, resume });
    async function* batches(): AsyncGenerator<Found[]> {
      for await (const batch of found) yield payloadsBetween(batch, given, Infinity);
    }
    const rest: ByteSource = {
      size: all.size && all.size - given,
      read: (start = 0, end, chunkSize) => all.read(given + start, end === undefined ? end : given + end, chunkSize),
    };
    return this.partOf(rest, batches());
  }

  private partOf(bytes: ByteSource, batches: Batches): Part {
    const { linesBefore, followsSplit } = this;
    this.followsSplit = false;
    return { bytes, text: narrowSource(bytes, this.hints), batches, linesBefore, followsSplit };
  }

  private async scan(bytes: Uint8Array): Promise<Scanned> {
    const scanned: Scanned = { payloads: [], checkpoints: [], isOpen: false };
    let reach = 0;
    const onCheckpoint = (checkpoint: Checkpoint): void => {
      reach = Math.max(reach, checkpoint.reach, checkpoint.from + LOOK_FAR);
      if (reach < bytes.length) scanned.checkpoints.push(checkpoint);
    };
    const options = {
      ...this.options,
      resume: this.resume,
      onCheckpoint,
      markDistance: this.resume && this.resume.grammar !== plainText ? SPARSE_MARKS : undefined,
      onEnd: (isOpen: boolean) => void (scanned.isOpen = isOpen),
    };
    for await (const batch of findInBatches(narrowSource(memorySource(bytes), this.hints), options))
      for (const found of batch) scanned.payloads.push(found);
    return scanned;
  }

  /** Lets go of the text that no later scan looks at. */
  private moveTo(cut: number, checkpoint: Checkpoint | undefined): void {
    const dropped = Math.max(0, (checkpoint?.from ?? 0) - LOOK_BEHIND);
    this.pipe.drop(dropped);
    this.given = cut - dropped;
    this.resume = checkpoint && { ...checkpoint, from: checkpoint.from - dropped };
  }
}
