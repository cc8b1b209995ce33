// Globs as VS Code's search reads them. It hands them to ripgrep, where each is a line of a .gitignore with braces.
import { Base64Error } from '../codec/errors';
import { patternsOf } from '../documents/ignore-files';
import type { WalkOptions } from '../documents/walk';

const MOST_ALTERNATIVES = 10_000;

/** The value of `files.exclude` or `search.exclude`. */
export type Exclusions = Record<string, boolean | { when?: unknown } | null>;

/** A text in pieces: "[,]" is one, and so is each character outside brackets. */
function piecesOf(text: string): string[] {
  return text.match(/\[[!^]?\]?[^\]]*\]|[^]/g) ?? [];
}

/** "a,{b,c}" gives "a" and "{b,c}". */
function splitAtCommas(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const piece of piecesOf(text)) {
    depth = Math.max(0, depth + Number(piece === '{') - Number(piece === '}'));
    if (piece === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += piece;
  }
  return parts;
}

/** "*.{js,ts}" gives "*.js" and "*.ts". */
function withoutBraces(glob: string): string[] {
  const all = new Set([glob]);
  for (const each of all) {
    const pieces = piecesOf(each);
    const close = pieces.indexOf('}', pieces.indexOf('{'));
    const open = close < 0 ? -1 : pieces.lastIndexOf('{', close);
    if (open < 0) continue;
    const text = (start: number, end?: number): string => pieces.slice(start, end).join('');
    all.delete(each);
    for (const choice of splitAtCommas(text(open + 1, close))) all.add(text(0, open) + choice + text(close + 1));
    if (all.size > MOST_ALTERNATIVES)
      throw new Base64Error('too-large', `The glob ${glob} has over ${MOST_ALTERNATIVES} alternatives.`);
  }
  return [...all];
}

/** Whether a path from the workspace's folder fits one of the globs, or lies in a folder that does. */
function matcherOf(globs: string[]): (path: string) => boolean {
  const lines = globs
    .flatMap((glob) => withoutBraces(glob.replace(/\/+$/, '')))
    .filter(Boolean)
    // With "/" before it, a glob counts from the top only, and "!" and "#" are letters.
    .map((glob) => (/^(?:\*\*|\/)/.test(glob) ? glob : `/${glob}`))
    // To say "out/" for "out/**" saves listing the folder.
    .map((line) => line.replace(/^(.*[^*])\/\*\*$/, '$1/'));
  const patterns = patternsOf(lines);
  return (path) => path !== '' && patterns.ignores(path);
}

const withSlashes = (glob: string): string => glob.replaceAll('\\', '/');

/** For a walk that starts at `start`, such as "src/app/". A folder that was asked for is searched though it is excluded. */
export function excluding(exclusions: Exclusions, start: string): Required<WalkOptions>['isExcluded'] {
  const matcher = (globs: string[]): ((path: string) => boolean) =>
    matcherOf(globs.flatMap((glob) => withoutBraces(withSlashes(glob))).filter((glob) => !matcherOf([glob])(start)));
  const always = matcher(Object.keys(exclusions).filter((glob) => exclusions[glob] === true));
  const bySibling = Object.entries(exclusions).flatMap(([glob, value]) =>
    typeof value === 'object' && typeof value?.when === 'string' ? { fits: matcher([glob]), when: value.when } : [],
  );
  return (path, hasSibling) =>
    always(start + path) ||
    bySibling.some(({ fits, when }) => !path.endsWith('/') && fits(start + path) && hasSibling(siblingOf(path, when)));
}

/** "src/main.js" and "$(basename).ts" give "main.ts". */
function siblingOf(file: string, when: string): string {
  const stem = file.slice(file.lastIndexOf('/') + 1).replace(/(?<=.)\.[^.]*$/, '');
  return when.replace('$(basename)', () => stem);
}

/**
 * As the Search view's "files to include": commas part globs, and a name counts at any depth. `tops` are the ways to
 * spell the workspace's folder, such as "." and its absolute path, after which a glob counts from there only.
 */
export function including(include: string, tops: string[]): (path: string) => boolean {
  const given = splitAtCommas(withSlashes(include))
    .map((glob) => glob.trim())
    .filter(Boolean);
  if (given.length === 0) return () => true;
  return matcherOf(
    given.flatMap((glob) => {
      const inside = tops.map(withSlashes).filter((top) => `${glob}/`.startsWith(`${top}/`));
      if (inside.length > 0) return inside.map((top) => glob.slice(top.length + 1) || '**');
      // ".yaml" stands for "*.yaml".
      return `**/${glob.replace(/^\./, '*.')}`;
    }),
  );
}
