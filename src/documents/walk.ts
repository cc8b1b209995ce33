// The files under a folder, less .git and what git ignores.
import type { Ignore } from 'ignore';
import { Base64Error } from '../codec/errors';
import { ignore } from '../platform/libraries';

/** Paths are from the folder that is walked, with "/" between their parts. */
export interface Tree {
  /** Without links, which may lead in a circle or out of the folder. */
  list(folder: string): Promise<{ name: string; isFolder: boolean }[]>;
  /** Undefined where there is no such file. */
  readText(file: string): Promise<string | undefined>;
  /** The folder's own name and those of the folders above it, from the nearest up. */
  ancestors: string[];
}

export interface WalkOptions {
  usesIgnoreFiles?: boolean;
  isExcluded?: (path: string) => boolean;
}

/** The rules of one file, and how a path of the walk becomes one from that file's folder. */
interface Rules {
  patterns: Ignore;
  localPath: (path: string) => string;
}

async function rulesIn(tree: Tree, file: string, localPath: Rules['localPath']): Promise<Rules[]> {
  const text = await tree.readText(file);
  return text === undefined
    ? []
    : [{ patterns: ignore()({ ignorecase: false, allowRelativePaths: true }).add(text), localPath }];
}

/** Those of the repository that the folder lies in, the nearest first. Outside a repository, none above it count. */
async function rulesAbove(tree: Tree): Promise<Rules[]> {
  const rules: Rules[] = [];
  for (let depth = 0; depth <= tree.ancestors.length; depth++) {
    const up = '../'.repeat(depth);
    const prefix = tree.ancestors.slice(0, depth).reduce((path, name) => `${name}/${path}`, '');
    const localPath = (path: string): string => prefix + path;
    // A folder that was asked for is walked though it is ignored.
    const applying = (found: Rules[]): Rules[] => found.filter(({ patterns }) => !(prefix && patterns.ignores(prefix)));
    if (depth > 0) rules.push(...applying(await rulesIn(tree, `${up}.gitignore`, localPath)));
    const isRoot = ((await tree.readText(`${up}.git/HEAD`)) ?? (await tree.readText(`${up}.git`))) !== undefined;
    if (isRoot) return [...rules, ...applying(await rulesIn(tree, `${up}.git/info/exclude`, localPath))];
  }
  return [];
}

function isIgnored(rules: Rules[], path: string): boolean {
  for (const { patterns, localPath } of rules) {
    const { ignored, unignored } = patterns.test(localPath(path));
    if (ignored || unignored) return ignored;
  }
  return false;
}

export interface Walked {
  path: string;
  /** Set for a folder that cannot be listed. */
  error?: Base64Error;
}

export async function* walk(
  tree: Tree,
  { usesIgnoreFiles = true, isExcluded }: WalkOptions = {},
): AsyncGenerator<Walked> {
  async function* inside(folder: string, outer: Rules[]): AsyncGenerator<Walked> {
    let entries: Awaited<ReturnType<Tree['list']>>;
    try {
      entries = await tree.list(folder);
    } catch (error) {
      if (!(error instanceof Base64Error)) throw error;
      yield { path: folder, error };
      return;
    }
    const hasRules = usesIgnoreFiles && entries.some(({ name }) => name === '.gitignore');
    const own = hasRules ? await rulesIn(tree, `${folder}.gitignore`, (path) => path.slice(folder.length)) : [];
    const rules = [...own, ...outer];
    for (const { name, isFolder } of entries.sort((one, other) => (one.name < other.name ? -1 : 1))) {
      const path = folder + name;
      if (name === '.git' || isExcluded?.(path) || isIgnored(rules, isFolder ? `${path}/` : path)) continue;
      if (isFolder) yield* inside(`${path}/`, rules);
      else yield { path };
    }
  }
  yield* inside('', usesIgnoreFiles ? await rulesAbove(tree) : []);
}
