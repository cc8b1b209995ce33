// Lets threads write a large file's stretches between the chunks of the serial path.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { BLOCK_SIZE, startKernel } from '../../codec/kernel';
import type { Convertible } from '../../codec/stretch';
import { workerThreads } from '../node-modules';
import { drain, type ThreadPlan, type WriteOptions } from '../writing';
import { Team, type Target } from './team';

/** Writes to one file take turns, so more would only wait, at 10 MB each. */
const MOST_THREADS = 3;
const SMALLEST_FILE = 96 * 1024 * 1024;

/** As `drain`, for a regular file that `write` writes at its own position. */
export async function drainToFile(
  content: Convertible,
  write: (chunk: Uint8Array) => Promise<void>,
  file: Omit<Target, 'flushed'>,
  options: WriteOptions,
): Promise<number> {
  const { smallestFile = SMALLEST_FILE, blockSize = BLOCK_SIZE, ...plan } = options.threadPlan ?? {};
  let writing = Promise.resolve();
  let team: Team | undefined;
  content.allowThreads?.((size) => {
    const workers = size >= smallestFile && !options.signal?.aborted ? startWorkers(plan) : [];
    if (workers.length > 0) team = new Team(workers, blockSize, { ...file, flushed: () => writing }, options.signal);
    return team;
  });
  try {
    return (await drain(content, (chunk) => (writing = write(chunk)), options)) + (team?.written ?? 0);
  } finally {
    await team?.close();
  }
}

function startWorkers({ cores = availableParallelism(), script = join(__dirname, 'thread.js') }: ThreadPlan): Worker[] {
  const count = cores > 1 && startKernel() ? Math.min(cores, MOST_THREADS) : 0;
  // They need none of this process's flags, environment or streams.
  const options = { execArgv: [], env: {}, stdout: true, stderr: true };
  const workers: Worker[] = [];
  try {
    while (workers.length < count) workers.push(new (workerThreads().Worker)(script, options));
  } catch {
    // Node's permission model may forbid threads. The serial path gives the same result.
  }
  return workers;
}
