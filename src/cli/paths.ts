import { promises as fs } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { walk, type Tree, type Walked } from '../documents/walk';
import { nameFromBytes, systemPath } from '../platform/disk/file-names';
import { realFolder } from '../platform/disk/links';
import { fileFailure } from '../platform/failures';

async function treeAt(root: string): Promise<Tree> {
  // Git's rules are those above the folder itself, and not above a link to it.
  const real = await realFolder(root);
  return {
    async list(folder) {
      const entries = await fs
        .readdir(systemPath(join(real, folder)), { withFileTypes: true, encoding: 'buffer' })
        .catch((error: unknown) => {
          throw fileFailure(error, 'read', join(root, folder));
        });
      const plain = entries.filter((entry) => entry.isFile() || entry.isDirectory());
      return plain.map((entry) => ({ name: nameFromBytes(entry.name), isFolder: entry.isDirectory() }));
    },
    readText: (file) => fs.readFile(systemPath(resolve(real, file))).then(nameFromBytes, () => undefined),
    ancestors: real.split(sep).slice(1).filter(Boolean).reverse(),
  };
}

/** Each path, or the files under it. */
export async function* filesAt(paths: string[]): AsyncGenerator<Walked> {
  for (const root of paths) {
    const isFolder = root !== '-' && (await fs.stat(systemPath(root)).catch(() => undefined))?.isDirectory();
    if (!isFolder) yield { path: root };
    else for await (const { path, error } of walk(await treeAt(root))) yield { path: join(root, path), error };
  }
}
