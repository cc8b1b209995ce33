import { Base64Error, type ErrorCode } from '../codec/errors';

const CAUSES: Record<string, [ErrorCode, string]> = {
  ENOENT: ['not-found', 'there is no such file or folder'],
  ENOTDIR: ['not-found', 'a part of its path is not a folder'],
  EISDIR: ['is-folder', 'it is a folder'],
  EACCES: ['no-permission', 'permission is denied'],
  EPERM: ['no-permission', 'permission is denied, or another program holds it'],
  EBUSY: ['no-permission', 'another program holds it'],
  EROFS: ['read-only', 'its file system is read-only'],
  ENOSPC: ['no-space', 'there is no space left on the disk'],
  EDQUOT: ['no-space', 'the disk quota is used up'],
  EFBIG: ['no-space', 'it would be larger than a file may be there'],
  EPIPE: ['closed-pipe', 'the pipe was closed by its reader'],
  ECONNRESET: ['closed-pipe', 'the pipe was closed by its reader'],
  // What Windows reports for a closed pipe.
  EOF: ['closed-pipe', 'the pipe was closed by its reader'],
  EIO: ['io', 'the device failed, or was taken away'],
  ELOOP: ['io', 'its symbolic links form a loop'],
  ENAMETOOLONG: ['io', 'its name is too long'],
  EMFILE: ['io', 'too many files are open'],
};

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Turns a system error into one that names the file and the cause. */
export function fileFailure(error: unknown, action: 'read' | 'write', path: string): unknown {
  const code = systemCode(error);
  if (error instanceof Base64Error || code === undefined) return error;
  const [kind, cause] = CAUSES[code] ?? ['io', `the system reports ${code}`];
  const reason = code === 'ENOENT' && action === 'write' ? 'its folder does not exist' : cause;
  return new Base64Error(kind, `Cannot ${action} ${path}: ${reason}.`);
}

export function cancelled(): Base64Error {
  return new Base64Error('cancelled', 'Cancelled.');
}

export function checkCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw Object.assign(cancelled(), { cause: signal.reason as unknown });
}

/** As `unlessCancelled`, for opening a named pipe, which waits for its other end. What opens too late is closed. */
export async function openUnlessCancelled<Opened extends { close(): Promise<void> }>(
  opening: Promise<Opened>,
  signal: AbortSignal | undefined,
): Promise<Opened> {
  try {
    return await unlessCancelled(opening, signal);
  } catch (error) {
    opening.then((opened) => opened.close()).catch(() => undefined);
    throw error;
  }
}

/** Gives up on work that may wait for ever, such as reading a quiet pipe. */
export async function unlessCancelled<Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  if (!signal) return work;
  let onAbort = (): void => undefined;
  const aborted = new Promise<void>((resolve) => (onAbort = resolve));
  signal.addEventListener('abort', onAbort);
  try {
    if (signal.aborted) onAbort();
    await Promise.race([work, aborted]);
    checkCancelled(signal);
    return await work;
  } finally {
    signal.removeEventListener('abort', onAbort);
  }
}
