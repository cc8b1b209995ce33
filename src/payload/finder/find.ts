// The one finder of payloads.
import { Base64Error } from '../../codec/errors';
import { concatBytes, Output } from '../../codec/output';
import { isKnownBinary, sniff, type MediaType } from '../../content/media-type';
import { declaredBy, type Payload } from '../../formats/payload';
import { layerOf } from '../../layers';
import { bodyReaderFor, Decoding } from '../../pipeline/decoding';
import { isConvincingText } from '../../text/evidence';
import type { TextSource } from '../../text/source';
import { decodeWords } from '../encoded-words';
import { Scanner, type Resumption } from './scanner';
import { LOOK_BEHIND, type Candidate } from './window';

export interface Found extends Payload {
  mediaType: MediaType;
  /** The size of its content. */
  bytes: number;
  /** Whether its wrapping shows beyond doubt where it starts and ends. */
  delimited: boolean;
  /** Set where a flaw showed while it was found. Decoding names the flaw, and may find others. */
  damaged: boolean;
}

/** Gives each payload that starts in the range, in order. */
export async function* findPayloads(
  source: TextSource,
  from = 0,
  until = Infinity,
  resumption: Resumption = {},
): AsyncGenerator<Found> {
  const origin = Math.max(0, from - LOOK_BEHIND);
  const scanner = new Scanner({ origin, from, until, ...resumption });
  async function* described(candidates: Candidate[]): AsyncGenerator<Found> {
    for (const candidate of candidates) {
      const found = await describe(source, candidate);
      if (found) yield found;
    }
  }
  for await (const chunk of source.read(origin)) {
    const candidates = scanner.push(chunk);
    if (candidates.length > 0) yield* described(candidates);
    if (scanner.done) return;
  }
  yield* described(scanner.push());
}

async function describe(source: TextSource, candidate: Candidate): Promise<Found | undefined> {
  const { sample, digits, needsProof, damaged, ...payload } = candidate;
  const { head, sound, complete } = decodeSample(candidate);
  if (needsProof && head.length < 3) return undefined;
  const charset = payload.spelling === 'words' ? /^=\?([\w.:-]+)/.exec(sample)?.[1] : payload.charset;
  const mediaType = await sniff(head, complete && sound, declaredBy(payload, charset));
  if (needsProof && !isProof(head, complete && sound, mediaType)) return undefined;

  const flawed =
    Boolean(damaged || payload.missing || payload.flaw) ||
    !sound ||
    (!payload.spelling && digits % 4 === 1 && !complete);
  const bytes =
    complete && sound ? head.length : payload.spelling ? await measure(source, payload) : Math.floor((digits * 3) / 4);
  return { ...payload, mediaType, bytes, damaged: flawed };
}

function decodeSample(candidate: Candidate): { head: Uint8Array; sound: boolean; complete: boolean } {
  const { sample, bodyStart, bodyEnd } = candidate;
  const complete = sample.length === bodyEnd - bodyStart;
  const output = new Output();
  try {
    if (candidate.spelling === 'words') output.append(concatBytes(decodeWords(sample).map(({ bytes }) => bytes)));
    else {
      const reader = bodyReaderFor(candidate, sample, {}, output);
      reader.write(sample);
      if (complete) reader.end();
    }
    return { head: output.take(), sound: true, complete };
  } catch (error) {
    if (!(error instanceof Base64Error)) throw error;
    return { head: output.take(), sound: false, complete };
  }
}

function isProof(head: Uint8Array, complete: boolean, mediaType: MediaType): boolean {
  if (isKnownBinary(mediaType) && mediaType.extension !== 'zlib') return true;
  if (mediaType.charset) return isConvincingText(head, complete) && (complete || head.length >= 12);
  return head.length >= 24 && layerOf(head, complete) !== undefined;
}

async function measure(source: TextSource, payload: Payload): Promise<number> {
  let size = 0;
  try {
    for await (const chunk of new Decoding(source, payload)) size += chunk.length;
  } catch (error) {
    if (!(error instanceof Base64Error)) throw error;
  }
  return size;
}
