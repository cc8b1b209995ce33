import { fstatSync, read, write, type Stats } from 'node:fs';
import { hasCode } from '../codec/errors';
import type { Sink } from '../io/files';
import { checkNotSource, isSameVersion, sourceChanged } from '../platform/disk/identity';
import { PipeInput } from '../platform/disk/pipe-source';
import { readAhead } from '../platform/disk/read-ahead';
import { fileFailure } from '../platform/failures';
import type { Input, OpenOptions } from '../platform/input';
import { drainToFile } from '../platform/threads';
import { drain } from '../platform/writing';

/** The reader of standard output has stopped, as `head` does. It has all that it wants, so that is no error. */
export class ReaderGone extends Error {}

/** What a standard stream was redirected to, if it is on a disk. Node's own streams read a folder or a drive as empty. */
function onDisk(descriptor: 0 | 1): Stats | undefined {
  try {
    const stats = fstatSync(descriptor);
    return stats.isFile() || stats.isDirectory() || stats.isBlockDevice() ? stats : undefined;
  } catch {
    // Windows may refuse to describe a console or a pipe.
    return undefined;
  }
}

export async function openStandardInput(options?: OpenOptions): Promise<Input> {
  const name = 'standard input';
  const stats = onDisk(0);
  if (!stats) return PipeInput.open(process.stdin, name, undefined, options);
  // It is read as a pipe, since the shell may have left it in mid-file.
  return Object.assign(await PipeInput.open(readAhead(readFromFile), name, stats), {
    checkUnchanged: () =>
      isSameVersion(fstatSync(0), stats) ? Promise.resolve() : Promise.reject(sourceChanged(name)),
  });
}

function readFromFile(buffer: Uint8Array): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    read(0, buffer, 0, buffer.length, null, (error, count) =>
      error ? reject(error) : resolve(buffer.subarray(0, count)),
    );
  });
}

export function isTerminal(): boolean {
  return !onDisk(1) && process.stdout.isTTY === true;
}

export async function writeStandardOutput(chunk: Uint8Array): Promise<void> {
  try {
    await (onDisk(1) ? writeToFile(chunk) : writeToStream(chunk));
  } catch (error) {
    const failure = fileFailure(error, 'write', 'standard output');
    throw hasCode(failure, 'closed-pipe') ? new ReaderGone() : failure;
  }
}

/** Node's own stream for a file blocks, so nothing could be converted meanwhile. */
async function writeToFile(chunk: Uint8Array): Promise<void> {
  for (let at = 0; at < chunk.length;) {
    at += await new Promise<number>((resolve, reject) => {
      write(1, chunk, at, (error, written) => (error ? reject(error) : resolve(written)));
    });
  }
}

function writeToStream(chunk: Uint8Array): Promise<void> {
  // The callback gets the error; without a listener, Node would also throw it.
  if (process.stdout.listenerCount('error') === 0) process.stdout.on('error', () => undefined);
  return new Promise((resolve, reject) => process.stdout.write(chunk, (error) => (error ? reject(error) : resolve())));
}

export const standardOutputSink: Sink = (chunks, options) => {
  const name = 'standard output';
  const target = onDisk(1);
  if (!target) return drain(chunks, writeStandardOutput, options);
  checkNotSource(name, target, options.source?.stats);
  return drainToFile(chunks, writeStandardOutput, { descriptor: 1, name }, options);
};
