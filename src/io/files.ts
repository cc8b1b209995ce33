// File to file, at any size.
import type { Chunks } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import type { Note } from '../codec/notes';
import { textOfInput } from '../io/input-text';
import { chosenPayload, isChosen, type Choice } from '../locate/chosen';
import { DecodeJob, type DecodeJobOptions } from '../pipeline/decode-job';
import { encodeSource, type EncodeJobOptions } from '../pipeline/encode-job';
import { fileNameOf, openFile, pathOfUrl, writeFile } from '../platform/disk';
import { openUnlessCancelled } from '../platform/failures';
import { using, watched, type Input, type Watch } from '../platform/input';
import type { WriteOptions } from '../platform/writing';

export interface FileOptions extends Watch {
  /** Replace a target that exists. Default: false. */
  overwrite?: boolean;
}

export interface FileResult {
  /** The size of what was written. */
  bytes: number;
  notes: Note[];
}

/** Takes chunks to their place, and returns their size. */
export type Sink = (chunks: Chunks, options: WriteOptions) => Promise<number>;

export function encodeInput(
  input: Input,
  name: string,
  sink: Sink,
  options: EncodeJobOptions & FileOptions,
): Promise<FileResult> {
  return using(input, async () => {
    const chunks = encodeSource(watched(input, options), options, name);
    return { bytes: await sink(chunks, { ...options, source: input }), notes: [] };
  });
}

export function decodeInput(
  input: Input,
  sink: Sink,
  options: DecodeJobOptions & FileOptions,
  choice: Choice = {},
): Promise<FileResult> {
  return using(input, async () => {
    const source = await textOfInput(input, options, isChosen(choice) ? undefined : options);
    const job = new DecodeJob(source, options, isChosen(choice) ? await chosenPayload(source, choice) : undefined);
    return { bytes: await sink(job, { ...options, source: input }), notes: job.notes };
  });
}

export function fileSink(path: string): Sink {
  return (chunks, options) => writeFile(path, chunks, options);
}

function pathOf(file: string | URL): string {
  if (typeof file === 'string' && file !== '' && !file.includes('\0')) return file;
  if (file instanceof URL && file.protocol === 'file:') return pathOfUrl(file);
  throw new Base64Error('invalid-option', 'The source and the target must each be a path or a file URL.');
}

export async function encodeFile(
  source: string | URL,
  target: string | URL,
  options: EncodeJobOptions & FileOptions = {},
): Promise<FileResult> {
  const [path, sink] = [pathOf(source), fileSink(pathOf(target))];
  return encodeInput(await openUnlessCancelled(openFile(path), options.signal), fileNameOf(path), sink, options);
}

/** Takes off the file's text encoding and any wrapping first, unless the policy is `strict`. */
export async function decodeFile(
  source: string | URL,
  target: string | URL,
  options: DecodeJobOptions & FileOptions = {},
): Promise<FileResult> {
  const [path, sink] = [pathOf(source), fileSink(pathOf(target))];
  return decodeInput(await openUnlessCancelled(openFile(path), options.signal), sink, options);
}
