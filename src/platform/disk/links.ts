// What a path stands for, and where Windows differs.
import { promises as fs } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { systemCode } from '../failures';

const MOST_LINKS = 40;
const RENAME_PAUSES_MS = process.platform === 'win32' ? [20, 80, 300, 600] : [];

/** The file that the path stands for, which a dangling link names before it exists. */
export async function followLinks(path: string): Promise<string> {
  let target = path;
  for (let links = 0; links < MOST_LINKS; links++) {
    const parent = dirname(target);
    // Some virtual drives on Windows have no real path. A folder that is missing shows when the file is opened.
    const folder = await fs.realpath(parent).catch(() => resolve(parent));
    target = join(folder, basename(target));
    const link = await fs.readlink(target).catch(() => undefined);
    if (link === undefined) break;
    // `join` would cancel a ".." against a name that may itself be a link.
    target = isAbsolute(link) ? link : folder + sep + link;
  }
  return target;
}

/** Node would make a real file named NUL, and looking at a named pipe uses up its connection. */
export function windowsDevice(path: string): string | undefined {
  if (process.platform !== 'win32') return undefined;
  if (/^nul:?$/i.test(path)) return '\\\\.\\NUL';
  return /^\\\\[.?]\\(?:pipe\\|nul$)/i.test(path) ? path : undefined;
}

/** On Windows, a virus scanner or an indexer holds a new file for a moment. */
export async function rename(from: string, to: string): Promise<void> {
  for (const pause of RENAME_PAUSES_MS) {
    try {
      return await fs.rename(from, to);
    } catch (error) {
      if (!['EPERM', 'EACCES', 'EBUSY'].includes(systemCode(error) ?? '')) throw error;
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
  }
  await fs.rename(from, to);
}
