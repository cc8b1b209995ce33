import { statSync } from 'node:fs';
import { systemPath } from '../platform/disk/file-names';

/**
 * For a process of our own, before its first file call. One worker stays awake from read to write, while several take
 * the converting thread's core. A pipe or a device could hold the only worker for ever, so both must be plain files.
 */
export function useOneWorker(source: string, target: string): void {
  try {
    const isPlain =
      statSync(systemPath(source)).isFile() &&
      (statSync(systemPath(target), { throwIfNoEntry: false })?.isFile() ?? true);
    if (isPlain) process.env.UV_THREADPOOL_SIZE ??= '1';
  } catch {
    // Opening them names the cause.
  }
}
