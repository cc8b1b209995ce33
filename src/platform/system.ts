// Facts of the machine that the code runs on.
export { homedir as homeFolder } from 'node:os';
export { isAbsolute as isAbsolutePath } from 'node:path';

export const IS_MAC = process.platform === 'darwin';

/** Runs the work once the event loop has had a turn. */
export function nextTurn(work: () => void): void {
  setImmediate(work);
}
