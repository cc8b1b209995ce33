import { promises as fs } from 'node:fs';
import { systemPath } from './file-names';
import { checkNotSource } from './identity';

/** For a source that is not open as a file. Links and letter case can give one file several paths. */
export async function checkOtherFile(target: string, source: string): Promise<void> {
  const [written, read] = await Promise.all(
    [target, source].map((path) => fs.stat(systemPath(path)).catch(() => undefined)),
  );
  if (written) checkNotSource(target, written, read);
}
