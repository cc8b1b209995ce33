// Finds a result again after its file has changed.
import type { Hit } from '../documents/search';
import type { Place } from '../text/source';

/** Each has the place and the name of its payload. */
export type Match = Place & Hit & { name?: string };
export type Problem = Partial<Place> & { message: string; name?: string };
export type Entry = Match | Problem;

/** The text from `start` to `end` was replaced. */
export interface Edit {
  start: Place;
  end: Place;
  text: string;
}

const isBefore = (one: Place, other: Place): boolean => (one.line - other.line || one.column - other.column) < 0;

/** Moves the entries that stand after the edit. */
export function follow(entries: Entry[], { start, end, text }: Edit): void {
  const lines = text.split(/\r\n?|\n/);
  const endColumn = (lines.length > 1 ? 1 : start.column) + lines[lines.length - 1].length;
  for (const entry of entries) {
    const { line, column = 1 } = entry;
    if (line === undefined || isBefore({ line, column }, end)) continue;
    entry.line = line - end.line + start.line + lines.length - 1;
    if (line === end.line) entry.column = column - end.column + endColumn;
  }
}

export const textOf = (entry: Entry): string => ('text' in entry ? entry.text : entry.message);

/**
 * Which of a file's results `now` the entry has become. `before` are the results that it stood among. Of several with
 * its text and its name, it keeps its turn while their count stays, and else is the nearest.
 */
export function counterpartOf(entry: Entry, before: Entry[], now: Entry[]): Entry | undefined {
  const isAlike = (other: Entry): boolean => textOf(other) === textOf(entry) && other.name === entry.name;
  const [old, alike] = [before.filter(isAlike), now.filter(isAlike)];
  if (old.length === alike.length && old.includes(entry)) return alike[old.indexOf(entry)];
  const away = (other: Entry, part: keyof Place): number => Math.abs((other[part] ?? 0) - (entry[part] ?? 0));
  return alike.sort((a, b) => away(a, 'line') - away(b, 'line') || away(a, 'column') - away(b, 'column'))[0];
}
