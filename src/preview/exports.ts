// What leaves a preview: files, the clipboard's text, hashes.
import * as vscode from 'vscode';
import { collect, type Chunks } from '../codec/chunks';
import { encodedLength } from '../codec/lengths';
import { checkLimit, formatSize, LIMITS, type Limit } from '../codec/limits';
import { repairNote, type Note } from '../codec/notes';
import { mention } from '../editor/messages';
import { withProgress } from '../editor/progress';
import { save, savedName, type Saved } from '../editor/save';
import { dataUriPrefix } from '../library/data-uri';
import { encode } from '../library/encoder';
import { hexText } from '../platform/bytes';
import { checkCancelled } from '../platform/failures';
import { hasher } from '../platform/hash';
import type { Input, Watch } from '../platform/input';
import { withPlace } from '../text/source';
import type { Inspection } from './inspection';
import type { LayeredPayload } from './layered-payload';
import type { Hash, Request } from './protocol';
import { isFlaw } from './sparse-index';

const CLIPBOARD_LIMIT: Limit = { bytes: LIMITS.editorText, purpose: 'the clipboard' };
const HASHES = ['MD5', 'SHA-1', 'SHA-256'] as const;

export const PARTIAL_NOTE = repairNote('partial', 'It is partial: it ends where the damage begins.');

/** All of a stage, with progress. With `partial`, a flaw ends it and becomes a note. */
function contentOf(
  layered: LayeredPayload,
  stage: number,
  { signal, onProgress }: Required<Watch>,
  partial = false,
): Chunks & { notes: Note[] } {
  const notes: Note[] = [];
  const { bodyStart, bodyEnd } = layered.payload;
  return {
    notes,
    async *[Symbol.asyncIterator]() {
      const job = layered.whole(stage, signal);
      try {
        for await (const chunk of job) {
          checkCancelled(signal);
          onProgress({ done: (job.reached ?? bodyEnd) - bodyStart, total: bodyEnd - bodyStart });
          yield chunk;
        }
      } catch (error) {
        if (!partial || !isFlaw(error)) throw await withPlace(error, layered.text);
        notes.push(PARTIAL_NOTE);
      }
      notes.push(...job.decodingNotes);
    },
  };
}

export function saveStage(
  layered: LayeredPayload,
  stage: number,
  { source, input, partial }: { source?: vscode.Uri; input: Input; partial?: boolean },
): Promise<Saved> {
  const file = savedName(layered.payload, layered.stages[stage].mediaType, source, stage > 0);
  return save({
    source,
    input,
    proposeName: () => (partial ? file.name.replace(/(?:(?<=.)\.[^.]*)?$/, '.partial$&') : file),
    content: (watch) => contentOf(layered, stage, watch, partial),
  });
}

export function hashesOf({ layered, chosen, signal }: Inspection, input: Input): Promise<Hash[]> {
  const work = async (watch: Required<Watch>): Promise<Hash[]> => {
    const hashes = HASHES.map(hasher);
    for await (const chunk of contentOf(layered, chosen, watch)) for (const hash of hashes) hash.update(chunk);
    await input.checkUnchanged?.();
    return hashes.map((hash, at) => {
      const digest = hash.digest();
      return { name: HASHES[at], hex: hexText(digest), base64: encode(digest) };
    });
  };
  return withProgress('Computing hashes', work, { signal });
}

export async function copyDataUri({ layered, chosen, stage, index, signal }: Inspection): Promise<void> {
  const prefix = dataUriPrefix(stage.mediaType);
  const checkFits = (size: number): void => checkLimit(prefix.length + encodedLength(size), CLIPBOARD_LIMIT);
  checkFits(index.size);
  const bytes = await collect(contentOf(layered, chosen, { signal, onProgress: () => undefined }), CLIPBOARD_LIMIT);
  checkFits(bytes.length);
  await vscode.env.clipboard.writeText(prefix + encode(bytes));
  mention(`Copied ${formatSize(bytes.length)} as a data URI.`);
}

/** With no end, it reads to the content's own, which the pass in the background may not have reached. */
export async function copyBytes(
  { index }: Inspection,
  { start, end = Infinity, as }: Extract<Request, { type: 'copyBytes' }>,
): Promise<void> {
  const limit = { ...CLIPBOARD_LIMIT, workaround: 'Select fewer bytes, or save them to a file.' };
  const checkFits = (size: number): void => checkLimit(as === 'hex' ? size * 2 : encodedLength(size), limit);
  const upTo = (offset: number): number => Math.max(0, Math.min(end, offset) - start);
  checkFits(upTo(index.size));
  // Their text is longer than the bytes, so a read that stops at the limit is refused, and never copied.
  const bytes = await index.read(start, upTo(index.done ? index.size : start + limit.bytes));
  checkFits(bytes.length);
  await vscode.env.clipboard.writeText(as === 'hex' ? hexText(bytes) : encode(bytes));
  mention(`Copied ${formatSize(bytes.length)} as ${as === 'hex' ? 'hex' : 'Base64'}.`);
}
