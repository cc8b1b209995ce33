import { createReadStream, promises as fs, type Stats } from 'node:fs';
import { Base64Error } from '../../codec/errors';
import { fileFailure } from '../failures';
import type { Input, OpenOptions } from '../input';
import { FileInput } from './file-input';
import { systemPath } from './file-names';
import { PipeInput } from './pipe-source';

export async function openFile(path: string, options?: OpenOptions): Promise<Input> {
  try {
    const stats = await fs.stat(systemPath(path));
    if (stats.isDirectory()) throw new Base64Error('is-folder', `Cannot read ${path}: it is a folder.`);
    if (!stats.isFile() || isMadeOnDemand(stats))
      return await PipeInput.open(createReadStream(systemPath(path)), path, stats, options);
    const handle = await fs.open(systemPath(path), 'r');
    return new FileInput(path, handle, await handle.stat());
  } catch (error) {
    throw fileFailure(error, 'read', path);
  }
}

/** Files under /proc and /sys give no size, or that of a memory page, whatever they hold. */
function isMadeOnDemand({ blocks, size }: Stats): boolean {
  return blocks === 0 && [0, 4096, 16384, 65536].includes(size);
}
