// Paths and facts of the machine that the code runs on.
export { homedir as homeFolder } from 'node:os';
export { basename as fileNameOf, isAbsolute as isAbsolutePath, join as joinPath, posix } from 'node:path';
export { fileURLToPath as pathOfUrl } from 'node:url';
export { MIMEType } from 'node:util';

export const IS_MAC = process.platform === 'darwin';

/** Runs the work once the event loop has had a turn. */
export function nextTurn(work: () => void): void {
  setImmediate(work);
}
