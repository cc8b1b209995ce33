// The one locator: it finds the payloads of a text, and says what each holds.
import { Base64Error } from '../codec/errors';
import { concatBytes, Output } from '../codec/output';
import { BINARY, isKnownBinary, JSON_TYPE, sniff, sniffQuickly, type MediaType } from '../content/media-type';
import { declaredBy } from '../formats';
import { bodyReaderFor } from '../formats/body-reader';
import type { Candidate } from '../formats/format';
import type { Payload } from '../formats/payload';
import { decodeWords } from '../formats/words';
import { layerOf } from '../layers';
import { insideEnvelopes } from '../syntax/envelope';
import { isConvincingText } from '../text/evidence';
import type { TextSource } from '../text/source';
import { LOOK_BEHIND } from '../text/window';
import { isAskedFor, Scanner, type ScanOptions } from './scanner';
import { holdsNothing } from './traces';
import { typeByEnd } from './type-by-end';

export interface Found extends Payload {
  mediaType: MediaType;
  /** The size of its content. */
  bytes: number;
  /** Whether its wrapping shows beyond doubt where it starts and ends. */
  delimited: boolean;
  /** Set where a flaw showed while it was found. Decoding names the flaw, and may find others. */
  damaged: boolean;
  /** Set where it is given only because the user points at it. */
  isAsked?: boolean;
  /** Set where it is no rival to a document's one main payload. */
  isMinor?: boolean;
  isSelection?: boolean;
  /** All of its bytes, where the scan was asked to keep them, and has decoded and checked them anyway. */
  content?: Uint8Array;
}

export interface FindOptions extends ScanOptions {
  /** Set to get the `content` of small payloads. */
  keepsContent?: boolean;
  /** Set where a type is wanted only as evidence. Telling it may take a library, which is slow to load. */
  skipsTypes?: boolean;
  /** Set for the decoded view, which also shows what only names another payload. */
  isForView?: boolean;
  /** For a text that may go on: hears whether it stops inside a value or a container. */
  onEnd?: (isOpen: boolean) => void;
}

export type Batches = AsyncIterable<Found[]> | Iterable<Found[]>;

/** Gives the payloads in order, a few at a time. */
export async function* findInBatches(source: TextSource, options: FindOptions = {}): AsyncGenerator<Found[]> {
  const { pointed = -1, named, resume } = options;
  if (pointed < 0 && named === undefined && !resume && !options.onCheckpoint && (await holdsNothing(source))) return;
  const origin = Math.max(0, (resume?.from ?? 0) - LOOK_BEHIND);
  const scanner = new Scanner({ origin, hints: source.hints, ...options });
  const output = new Output();
  const described = async (candidates: Candidate[]): Promise<Found[]> => {
    const batch: Found[] = [];
    for (const candidate of candidates) {
      const isPointed = isAskedFor(candidate, pointed, named);
      const isWanted = isPointed || candidate.isVouchedFor === true;
      if (candidate.needs === 'view' && options.isForView) candidate.needs = undefined;
      const head = decodeSample(candidate, output);
      if (candidate.needs && head.bytes.length < 3 && !isWanted) continue;
      // Most payloads need no wait, and a log may have one on every line.
      const declared = declaredBy(
        candidate,
        candidate.spelling === 'words' ? /^=\?([\w.:-]+)/.exec(candidate.sample)?.[1] : candidate.charset,
      );
      const type =
        sniffQuickly(head.bytes, head.isAll, declared) ??
        (options.skipsTypes && candidate.needs !== 'content'
          ? BINARY
          : await typeByEnd(await sniff(head.bytes, head.isAll, declared), source, candidate));
      const lacksProof = candidate.needs !== undefined && !(candidate.needs === 'content' && isProof(head, type));
      if (lacksProof && !isWanted) continue;
      if (lacksProof) candidate.isMinor = true;
      const isAsked = lacksProof && !candidate.isVouchedFor;
      const size = head.isAll
        ? head.bytes.length
        : candidate.spelling === 'percent'
          ? await measure(source, candidate)
          : Math.floor((candidate.digits * 3) / 4);
      const found = foundOf(candidate, head, type, size, isAsked);
      if (found.frame && !options.isForView) found.frame = undefined;
      const isChecked = head.isAll && !found.damaged && !found.checksum && found.spelling !== 'words';
      if (options.keepsContent && isChecked) found.content = head.bytes.slice();
      batch.push(found);
    }
    return batch;
  };
  for await (const chunk of source.read(origin)) {
    // The lexer reads all that it is given. Its values are cheap only while they die young, and the editor wants few.
    const step = options.until === undefined ? LOOK_BEHIND * 2 : LOOK_BEHIND / 2;
    for (let at = 0; at < chunk.length; at += step) {
      const candidates = scanner.push(chunk.slice(at, at + step));
      if (candidates.length > 0) yield await described(candidates);
      if (scanner.done) return;
    }
  }
  yield await described(scanner.push());
  options.onEnd?.(scanner.endsOpen);
}

export async function* findPayloads(...range: Parameters<typeof findInBatches>): AsyncGenerator<Found> {
  for await (const batch of findInBatches(...range)) yield* batch;
}

/** The value that the user points at. */
export async function findPointed(
  source: TextSource,
  options: FindOptions & { pointed: number },
): Promise<Found | undefined> {
  const { pointed } = options;
  let last: Found | undefined;
  for await (const found of findPayloads(source, { ...options, until: pointed + 1 })) {
    if (found.start > pointed) break;
    if (found.end >= pointed) last = found;
  }
  return last;
}

interface Head {
  bytes: Uint8Array;
  /** Whether the sample is all of the body, whether it decodes, and both. */
  complete: boolean;
  sound: boolean;
  isAll: boolean;
}

function foundOf(candidate: Candidate, head: Head, mediaType: MediaType, bytes: number, isAsked: boolean): Found {
  const hasLoneDigit = !candidate.spelling && candidate.digits % 4 === 1 && !head.complete;
  const damaged = Boolean(candidate.damaged || candidate.missing || candidate.flaw) || !head.sound || hasLoneDigit;
  // The sample would keep its window's text in memory.
  const found = candidate as Candidate & Found;
  found.sample = '';
  found.mediaType = mediaType;
  found.bytes = bytes;
  found.damaged = damaged;
  found.isAsked = isAsked;
  return found;
}

function decodeSample(candidate: Candidate, output: Output): Head {
  const { sample, bodyStart, bodyEnd, isComplete: complete = sample.length === bodyEnd - bodyStart } = candidate;
  try {
    if (candidate.spelling === 'words') output.append(concatBytes(decodeWords(sample).map(({ bytes }) => bytes)));
    else {
      const reader = bodyReaderFor(candidate, { sample, complete }, {}, output);
      reader.write(sample);
      if (complete) reader.end();
    }
    return { bytes: output.lend(), complete, sound: true, isAll: complete };
  } catch (error) {
    if (!(error instanceof Base64Error)) throw error;
    return { bytes: output.lend(), complete, sound: false, isAll: false };
  }
}

function isProof({ bytes, isAll }: Head, mediaType: MediaType): boolean {
  if (isKnownBinary(mediaType) && mediaType.extension !== 'zlib') return true;
  if (isAll && mediaType.mime === JSON_TYPE.mime && bytes.length >= 24) return true;
  if (mediaType.charset) return isConvincingText(bytes, isAll) && (isAll || bytes.length >= 12);
  return bytes.length >= 24 && layerOf(bytes, isAll) !== undefined;
}

/** Percent escapes give no size by their count. */
async function measure(source: TextSource, candidate: Candidate): Promise<number> {
  const { text, end } = insideEnvelopes(source, candidate.envelopes, candidate.bodyStart, candidate.bodyEnd);
  const output = new Output();
  const reader = bodyReaderFor(candidate, { sample: candidate.sample, complete: false }, {}, output);
  let size = 0;
  for await (const chunk of text.read(candidate.bodyStart, end)) {
    reader.write(chunk);
    size += output.lend().length;
  }
  reader.end();
  return size + output.length;
}
