// The files under a folder, less .git and what is ignored.
import { Base64Error } from '../codec/errors';
import { AS_GIT, IgnoreRules, type Ignoring, type ReadText } from './ignore-files';

/** Paths are from the folder that is walked, with "/" between their parts. */
export interface Tree {
  /** Without links, which may lead in a circle or out of the folder. */
  list(folder: string): Promise<{ name: string; isFolder: boolean }[]>;
  readText: ReadText;
  /** The folder's own name and those of the folders above it, from the nearest up. */
  ancestors: string[];
}

export interface WalkOptions {
  ignoring?: Ignoring;
  /** A folder's path ends with "/". */
  isExcluded?: (path: string, hasSibling: (name: string) => boolean) => boolean;
}

export interface Walked {
  path: string;
  /** Set for a folder that cannot be listed. */
  error?: Base64Error;
}

export async function* walk(tree: Tree, { ignoring = AS_GIT, isExcluded }: WalkOptions = {}): AsyncGenerator<Walked> {
  async function* inside(folder: string, outer: IgnoreRules): AsyncGenerator<Walked> {
    let entries: Awaited<ReturnType<Tree['list']>>;
    try {
      entries = await tree.list(folder);
    } catch (error) {
      if (!(error instanceof Base64Error)) throw error;
      yield { path: folder, error };
      return;
    }
    const names = new Set(entries.map(({ name }) => name));
    const has = (name: string): boolean => names.has(name);
    const rules = await outer.withFilesIn(folder, has);
    for (const { name, isFolder } of entries.sort((one, other) => (one.name < other.name ? -1 : 1))) {
      const entry = isFolder ? `${name}/` : name;
      const path = folder + entry;
      if (name === '.git' || isExcluded?.(path, has) || rules.ignores(entry)) continue;
      if (isFolder) yield* inside(path, rules.below(name));
      else yield { path };
    }
  }
  yield* inside('', await IgnoreRules.above(tree.ancestors, ignoring, tree.readText));
}
