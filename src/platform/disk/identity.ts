// Whether two looks at a file saw the same file, and the same content.
import type { Stats } from 'node:fs';
import { Base64Error } from '../../codec/errors';

export function checkNotSource(name: string, target: Stats, source: Stats | undefined): void {
  if (!source || !target.isFile() || target.ino === 0 || target.ino !== source.ino || target.dev !== source.dev) return;
  // A file's number on Windows has more bits than a double, so neighbours can seem to share one.
  if (!Number.isSafeInteger(target.ino) && target.birthtimeMs !== source.birthtimeMs) return;
  throw new Base64Error('same-file', `Cannot write ${name}: it is the source itself. Choose another target.`);
}

export function isSameVersion(one: Stats, other: Stats): boolean {
  return one.size === other.size && one.mtimeMs === other.mtimeMs && one.ino === other.ino;
}

export function sourceChanged(name: string): Base64Error {
  return new Base64Error('source-changed', `${name} changed while it was being read. Try again when it is complete.`);
}
