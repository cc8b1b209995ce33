import { promises as fs } from 'node:fs';

const OWNER_MAY_WRITE = 0o200;

/** By its mode alone, as VS Code judges it. A file that is not there yet counts as writable. */
export function isWritable(path: string): Promise<boolean> {
  return fs.stat(path).then(
    ({ mode }) => (mode & OWNER_MAY_WRITE) !== 0,
    () => true,
  );
}
