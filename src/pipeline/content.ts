import { Base64Error, hasCode } from '../codec/errors';
import { LIMITS } from '../codec/limits';
import type { Note } from '../codec/notes';
import type { CoreDecodeOptions } from '../codec/options';
import { Output } from '../codec/output';
import type { MediaType } from '../content/media-type';
import type { Payload } from '../formats/payload';
import { UNPACKED_LIMIT, type Layer } from '../layers/layer';
import { charsetNotes } from '../text/reading';
import type { TextSource } from '../text/source';
import { DecodeJob } from './decode-job';

/** What a view shows of a payload. */
export interface Content {
  /** Its first bytes, as many as were asked for. */
  bytes: Uint8Array;
  size: number;
  /** Whether `bytes` is all of it, and sound. */
  complete: boolean;
  mediaType: MediaType;
  layers: Layer[];
  notes: Note[];
  /** Why it stops short. The rest then describes what came before. */
  error?: Base64Error;
}

export interface ContentOptions extends CoreDecodeOptions {
  /** How many bytes to hold. The rest is only checked and counted. */
  keep: number;
  unpack?: boolean | 'all';
}

export async function readContent(source: TextSource, payload: Payload, options: ContentOptions): Promise<Content> {
  const { alphabet, padding, policy, base, unpack, keep } = options;
  const job = new DecodeJob(source, { alphabet, padding, policy, base, unpack }, payload, { limit: UNPACKED_LIMIT });
  const kept = new Output();
  // Fresh memory is slow to get, so the room is taken once.
  kept.reserve(Math.min(keep, LIMITS.media, Math.ceil((payload.bodyEnd - payload.bodyStart) * 0.75)));
  let size = 0;
  let error: Base64Error | undefined;
  try {
    for await (const chunk of job) {
      if (size < keep) kept.append(chunk.subarray(0, keep - size));
      size += chunk.length;
    }
  } catch (thrown) {
    if (!(thrown instanceof Base64Error) || hasCode(thrown, 'source-changed', 'cancelled')) throw thrown;
    error = thrown;
  }
  if (error && unpack && size === 0) {
    return { ...(await readContent(source, payload, { ...options, unpack: false })), complete: false, error };
  }
  const bytes = kept.lend();
  const complete = !error && bytes.length === size;
  const { declared, layers } = job;
  const mediaType = await job.typeOf(bytes, complete);
  const notes = [...job.decodingNotes, ...charsetNotes(bytes, declared.charset, mediaType.charset)];
  return { bytes, size, complete, mediaType, layers, notes, error };
}
