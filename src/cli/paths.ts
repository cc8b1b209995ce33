import { promises as fs } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { walk, type Tree, type Walked } from '../documents/walk';
import { fileFailure } from '../platform/failures';

function treeAt(root: string): Tree {
  return {
    async list(folder) {
      const entries = await fs.readdir(join(root, folder), { withFileTypes: true }).catch((error: unknown) => {
        throw fileFailure(error, 'read', join(root, folder));
      });
      const plain = entries.filter((entry) => entry.isFile() || entry.isDirectory());
      return plain.map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }));
    },
    readText: (file) => fs.readFile(join(root, file), 'utf8').catch(() => undefined),
    ancestors: resolve(root).split(sep).slice(1).filter(Boolean).reverse(),
  };
}

/** Each path, or the files under it. */
export async function* filesAt(paths: string[]): AsyncGenerator<Walked> {
  for (const root of paths) {
    const isFolder = root !== '-' && (await fs.stat(root).catch(() => undefined))?.isDirectory();
    if (!isFolder) yield { path: root };
    else for await (const { path, error } of walk(treeAt(root))) yield { path: join(root, path), error };
  }
}
