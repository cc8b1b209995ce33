// A payload taken apart, with all that is needed to put other content in its place.
import type { Alphabet } from '../codec/alphabets';
import { copyOf, exhaust } from '../codec/chunks';
import { hasCode } from '../codec/errors';
import { repairNote, type Note } from '../codec/notes';
import { concatBytes } from '../codec/output';
import type { Declared } from '../content/media-type';
import { declaredBy } from '../formats';
import { shifted, type Payload } from '../formats/payload';
import { isBetterAsText } from '../layers';
import { UNPACKED_LIMIT, type Layer } from '../layers/layer';
import type { Style } from '../syntax/style';
import { charsetNotes, readText } from '../text/reading';
import { textBetween, type TextSource } from '../text/source';
import { DecodeJob } from './decode-job';

export interface Parts {
  layers: Layer[];
  /** The content as it was before each layer came off, and last as it is now. */
  stages: Uint8Array[];
  /** From the payload's start to its end. */
  text: string;
  /** Its offsets are in `text`. */
  payload: Payload;
  /** The charset that the wrapping declares for the first stage. */
  charset?: string;
  /** The alphabet that the caller named. */
  alphabet?: Alphabet;
  notes: Note[];
  /** What earlier texts of this value showed, by stage. A short value shows little. */
  styles: (Style | undefined)[];
}

/** The text round a payload, as far as it decides how the payload may be written. */
export interface Surroundings {
  before: string;
  after: string;
  lineEnd: string;
  isYaml?: boolean;
}

export interface PartsOptions {
  alphabet?: Alphabet;
  /** How many layers to take off at most. Default: all. */
  depth?: number;
}

/** Refuses a damaged payload: writing it back would lose what could not be read. */
export async function takeApart(source: TextSource, payload: Payload, options: PartsOptions = {}): Promise<Parts> {
  const { alphabet, depth } = options;
  const chunks: Uint8Array[][] = [];
  const onChunk = (stage: number, chunk: Uint8Array): number => (chunks[stage] ??= []).push(copyOf(chunk));
  const job = new DecodeJob(source, { alphabet, unpack: 'all' }, payload, { depth, limit: UNPACKED_LIMIT, onChunk });
  try {
    await exhaust(job);
  } catch (error) {
    if (!hasCode(error, 'damaged-layer')) throw error;
    const packed = await takeApart(source, payload, { alphabet, depth: 0 });
    packed.notes.push(repairNote(error.code, 'An inner layer is damaged, so the content stays packed.'));
    return packed;
  }
  const { charset, layers, decodingNotes: notes } = job;
  const stages = Array.from({ length: layers.length + 1 }, (_, stage) => concatBytes(chunks[stage] ?? []));
  if (depth === undefined && layers.length > 0 && isBetterAsText(layers, await job.typeOf(stages[layers.length], true)))
    return takeApart(source, payload, { alphabet, depth: layers.length - 1 });
  if (charset && layers.length === 0) notes.push(...charsetNotes(stages[0], charset, readText(stages[0])?.charset));
  return {
    text: await textBetween(source, payload.start, payload.end),
    payload: shifted(payload, -payload.start),
    layers,
    stages,
    charset,
    alphabet,
    notes,
    styles: [],
  };
}

export function contentOf({ stages }: Parts): Uint8Array {
  return stages[stages.length - 1];
}

export function declaredIn({ payload, layers, charset }: Parts): Declared {
  return layers.length > 0 ? {} : declaredBy(payload, charset);
}
