// What all writers of chunks share.
import type { Chunks } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { checkCancelled, unlessCancelled } from './failures';
import type { Input } from './input';

export interface WriteOptions {
  overwrite?: boolean;
  signal?: AbortSignal;
  /** What the content is read from. It must not be the target, and must not change meanwhile. */
  source?: Pick<Input, 'stats' | 'checkUnchanged'>;
  threadPlan?: ThreadPlan;
}

/** Lets tests run threads on small files, and on any machine. */
export interface ThreadPlan {
  smallestFile?: number;
  blockSize?: number;
  cores?: number;
  script?: string;
}

export function targetExists(path: string): Base64Error {
  return new Base64Error('target-exists', `${path} already exists.`).advising('overwrite');
}

/** Keeps one write in flight while the next chunk is made. */
export async function drain(
  chunks: Chunks,
  write: (chunk: Uint8Array) => Promise<void>,
  { signal, source }: WriteOptions,
): Promise<number> {
  let size = 0;
  let writing = Promise.resolve();
  const pump = async (): Promise<void> => {
    for await (const chunk of chunks) {
      await writing;
      checkCancelled(signal);
      size += chunk.length;
      writing = write(chunk);
      writing.catch(() => undefined);
    }
    await writing;
  };
  await unlessCancelled(pump(), signal);
  await source?.checkUnchanged?.();
  return size;
}
