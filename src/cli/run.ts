// What all commands share: their input and their output.
import { fileSink, type Sink } from '../io/files';
import type { Part } from '../io/pipe-cutter';
import { partsOf } from '../io/pipe-parts';
import type { Choice } from '../locate/chosen';
import type { FindOptions } from '../locate/find';
import { openFile } from '../platform/disk';
import { unlessCancelled } from '../platform/failures';
import type { Input, OpenOptions } from '../platform/input';
import type { CommandCall, Flags } from './arguments';
import { placeIn, say, showProgress } from './report';
import { openStandardInput, standardOutputSink } from './standard-streams';

export interface Run extends CommandCall {
  /** The file, as messages call it. */
  name: string;
  signal: AbortSignal;
}

export function nameOf(file: string): string {
  return file === '-' ? '<stdin>' : file;
}

export async function open(
  { file, signal, flags }: Pick<Run, 'file' | 'signal'> & { flags?: Flags },
  options?: OpenOptions,
): Promise<Input> {
  const input = await unlessCancelled(file === '-' ? openStandardInput(options) : openFile(file, options), signal);
  input.hints = { ...input.hints, type: flags?.type };
  return input;
}

/** A document, a part at a time: see `partsOf`. */
export async function* partsIn(
  input: Input,
  name: string,
  signal: AbortSignal,
  options: FindOptions = {},
): AsyncGenerator<Part> {
  let isTold = false;
  for await (const part of partsOf(input, options, { signal, onProgress: showProgress })) {
    if (part.followsSplit && !isTold) {
      const place = placeIn(name, { line: part.linesBefore + 1, column: 1 });
      say(
        `${place}: note: This line came after a pause, and is read apart from the value above it. If they are one value, save the text to a file first.`,
      );
      isTold = true;
    }
    yield part;
  }
}

export function choiceOf({ at, name }: Flags): Choice {
  return { at, name: name?.[0] };
}

/** Undefined for standard output. By its path, a file that the shell opened for appending would be replaced. */
export function outputPath({ output }: Flags): string | undefined {
  return output === '-' || output === '/dev/stdout' ? undefined : output;
}

export function sinkOf(flags: Flags): Sink {
  const path = outputPath(flags);
  return path === undefined ? standardOutputSink : fileSink(path);
}
