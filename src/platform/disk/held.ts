// On Windows, a virus scanner or an indexer holds a new file for a while, and nothing can rename or remove it meanwhile.
import { checkCancelled, systemCode } from '../failures';

/** As long as VS Code waits. */
const PATIENCE_MS = process.platform === 'win32' ? 60_000 : 0;
const LONGEST_PAUSE_MS = 100;

/** Tries the work again for as long as its file is held. */
export async function whenReleased<Result>(
  work: () => Promise<Result>,
  signal?: AbortSignal,
  patienceMs = PATIENCE_MS,
): Promise<Result> {
  for (let waited = 0, pause = 10; ; waited += pause, pause = Math.min(pause + 10, LONGEST_PAUSE_MS)) {
    try {
      return await work();
    } catch (error) {
      if (waited >= patienceMs || !['EPERM', 'EACCES', 'EBUSY'].includes(systemCode(error) ?? '')) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
    checkCancelled(signal);
  }
}
