// What all commands share: their input and their output.
import { fileSink, type Sink } from '../io/files';
import type { Choice } from '../locate/chosen';
import { openFile } from '../platform/disk';
import { unlessCancelled } from '../platform/failures';
import type { Input } from '../platform/input';
import type { CommandCall, Flags } from './arguments';
import { openStandardInput, standardOutputSink } from './standard-streams';

export interface Run extends CommandCall {
  /** The file, as messages call it. */
  name: string;
  signal: AbortSignal;
}

export function nameOf(file: string): string {
  return file === '-' ? '<stdin>' : file;
}

export async function open({ file, signal, flags }: Pick<Run, 'file' | 'signal'> & { flags?: Flags }): Promise<Input> {
  const input = await unlessCancelled(file === '-' ? openStandardInput() : openFile(file), signal);
  input.hints = { ...input.hints, type: flags?.type };
  return input;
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
