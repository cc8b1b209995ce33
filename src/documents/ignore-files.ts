// What .gitignore and its like leave out of a walk.
import type { Ignore } from 'ignore';
import { ignore } from '../platform/libraries';

/** Which files have a say. Git and ripgrep differ. */
export interface Ignoring {
  /** An earlier one overrules a later one, however deep that lies. All overrule the repository's `info/exclude`. */
  names: string[];
  /** How many folders above the start are looked at. */
  reach: number;
  /** Whether rules end at a repository's edge. Outside a repository, none from above the start count then. */
  isPerRepository: boolean;
}

export const AS_GIT: Ignoring = { names: ['.gitignore'], reach: Infinity, isPerRepository: true };

/** Takes an absolute path, or one from the start. Undefined where there is no such file. */
export type ReadText = (file: string) => Promise<string | undefined>;

/** The rules of one file. */
interface Rules {
  patterns: Ignore;
  /** The place of its name in `names`. */
  rank: number;
  /** From its folder to the current one, as in "src/app/". */
  way: string;
}

/** A text in .gitignore's format, or its lines. A path matches too where a folder on its way does. */
export function patternsOf(...parts: (string | string[] | Ignore)[]): Ignore {
  return parts.reduce<Ignore>((all, part) => all.add(part), ignore()({ ignorecase: false, allowRelativePaths: true }));
}

/** The rules in force in one folder. */
export class IgnoreRules {
  private constructor(
    private readonly ignoring: Ignoring,
    private readonly readText: ReadText,
    /** The one that overrules comes first. */
    private readonly rules: Rules[],
  ) {}

  /** Those that reach the start from above. `ancestors` has its name and those above it, from the nearest up. */
  static async above(ancestors: string[], ignoring: Ignoring, readText: ReadText): Promise<IgnoreRules> {
    let top = Math.min(ignoring.reach, ancestors.length);
    if (ignoring.isPerRepository) top = await levelsToRepository(top, readText);
    let found = new IgnoreRules(ignoring, readText, []);
    for (let level = top; level > 0; level--) {
      const name = ancestors[level - 1];
      found = await found.withFilesIn('../'.repeat(level));
      // A folder that was asked for is walked though it is ignored.
      if (found.ignores(`${name}/`))
        found = found.with(found.rules.filter(({ patterns, way }) => !patterns.ignores(`${way}${name}/`)));
      found = found.below(name);
    }
    return found;
  }

  /** Adds the current folder's own files. `has` saves looking for those that are not there. */
  async withFilesIn(folder: string, has: (name: string) => boolean = () => true): Promise<IgnoreRules> {
    const { names, isPerRepository } = this.ignoring;
    const repository = names.length > 0 && has('.git') ? await repositoryAt(folder, this.readText) : undefined;
    const files = [...names.map((name) => has(name) && folder + name), repository && `${repository}/info/exclude`];
    const own: Rules[] = [];
    for (const [rank, file] of files.entries()) {
      const text = file && (await this.readText(file));
      if (text) own.push({ patterns: patternsOf(text), rank, way: '' });
    }
    const outer = repository && isPerRepository ? [] : this.rules;
    return this.with([...own, ...outer].sort((one, other) => one.rank - other.rank));
  }

  /** A folder's name ends with "/". */
  ignores(name: string): boolean {
    for (const { patterns, way } of this.rules) {
      const { ignored, unignored } = patterns.test(way + name);
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** Those that reach into a subfolder that is not ignored. */
  below(name: string): IgnoreRules {
    return this.with(
      this.rules.map(({ patterns, rank, way: above }) => {
        const way = `${above}${name}/`;
        // Another file has re-included the folder, so this one must judge what it holds by name: "a/b/" adds "!/*/*/".
        const judging = patterns.ignores(way) ? patternsOf(patterns, `!/${way.replace(/[^/]+/g, '*')}`) : patterns;
        return { patterns: judging, rank, way };
      }),
    );
  }

  private with(rules: Rules[]): IgnoreRules {
    return new IgnoreRules(this.ignoring, this.readText, rules);
  }
}

/** 0 outside a repository. */
async function levelsToRepository(most: number, readText: ReadText): Promise<number> {
  for (let level = 0; level <= most; level++) if (await repositoryAt('../'.repeat(level), readText)) return level;
  return 0;
}

/** Where git keeps the data of the repository whose top is `folder`. Undefined for any other folder. */
async function repositoryAt(folder: string, readText: ReadText): Promise<string | undefined> {
  if ((await readText(`${folder}.git/HEAD`)) !== undefined) return `${folder}.git`;
  // A submodule or a further work tree has a file: "gitdir: ../.git/modules/lib"
  const link = /^gitdir: (.+)/.exec((await readText(`${folder}.git`)) ?? '')?.[1];
  if (link === undefined) return undefined;
  const own = pathFrom(folder, link);
  const shared = (await readText(`${own}/commondir`))?.trim();
  return shared ? pathFrom(`${own}/`, shared) : own;
}

/** Git writes an absolute path as "/home/me" or "C:/Users/me". */
export function isAbsolute(path: string): boolean {
  return /^(?:[a-z]:)?\//i.test(path);
}

function pathFrom(folder: string, path: string): string {
  return isAbsolute(path) ? path : folder + path;
}
