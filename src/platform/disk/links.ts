// What a path stands for, and where Windows differs.
import { promises as fs } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';

const MOST_LINKS = 40;

/** The file that the path stands for, which a dangling link names before it exists. */
export async function followLinks(path: string): Promise<string> {
  let target = path;
  for (let links = 0; links < MOST_LINKS; links++) {
    const parent = dirname(target);
    // Windows cancels ".." by the name alone, and its real path for a mapped drive is a UNC path that VS Code refuses.
    // A folder that is missing shows when the file is opened.
    const folder =
      process.platform === 'win32' ? resolve(parent) : await fs.realpath(parent).catch(() => resolve(parent));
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
