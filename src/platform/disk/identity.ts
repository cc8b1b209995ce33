// Whether two looks at a file saw the same file, and the same content.
import type { Stats } from 'node:fs';
import { Base64Error } from '../../codec/errors';
import type { FileIdentity } from '../input';

/**
 * On Windows, libuv 1.49 and 1.50 give a path and a handle different device numbers, and a file's number has more bits
 * than a double. The time of its making tells files apart there.
 */
export function isSameFile(one: FileIdentity, other: FileIdentity, onWindows = process.platform === 'win32'): boolean {
  const isSameDevice = onWindows || one.dev === other.dev;
  const isExact = !onWindows && Number.isSafeInteger(one.ino);
  return one.ino !== 0 && one.ino === other.ino && isSameDevice && (isExact || one.birthtimeMs === other.birthtimeMs);
}

export function checkNotSource(name: string, target: Stats, source: FileIdentity | undefined): void {
  if (!source || !target.isFile() || !isSameFile(target, source)) return;
  throw new Base64Error('same-file', `Cannot write ${name}: it is the source itself. Choose another target.`);
}

export function isSameVersion(one: Stats, other: Stats): boolean {
  return one.size === other.size && one.mtimeMs === other.mtimeMs && one.ino === other.ino;
}

export function sourceChanged(name: string): Base64Error {
  return new Base64Error('source-changed', `${name} changed while it was being read. Try again when it is complete.`);
}
