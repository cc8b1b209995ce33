// What a path stands for, and where Windows differs.
import { promises as fs } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { nameFromBytes, systemPath } from './file-names';

const MOST_LINKS = 40;

/** Its absolute path. A folder that is missing shows when a file in it is opened. */
export async function realFolder(path: string): Promise<string> {
  // Windows cancels ".." by the name alone, and its real path for a mapped drive is a UNC path that VS Code refuses.
  if (process.platform === 'win32') return resolve(path);
  return fs.realpath(systemPath(path), 'buffer').then(nameFromBytes, () => resolve(path));
}

/** The file that the path stands for, which a dangling link names before it exists. */
export async function followLinks(path: string): Promise<string> {
  let target = path;
  for (let links = 0; links < MOST_LINKS; links++) {
    const folder = await realFolder(dirname(target));
    target = join(folder, basename(target));
    const link = await fs.readlink(systemPath(target), 'buffer').then(nameFromBytes, () => undefined);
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
