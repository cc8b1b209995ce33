// The one writer of files. A target is replaced only once the new content is whole.
import { constants, promises as fs, type Stats } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import type { Chunks } from '../../codec/chunks';
import { Base64Error } from '../../codec/errors';
import { checkCancelled, fileFailure, openUnlessCancelled, systemCode, unlessCancelled } from '../failures';
import { drainToFile } from '../threads';
import { drain, targetExists, type WriteOptions } from '../writing';
import { systemPath } from './file-names';
import { whenReleased } from './held';
import { checkNotSource, isSameVersion } from './identity';
import { followLinks, windowsDevice } from './links';

const targetsInUse = new Set<string>();

/** Returns the count of bytes written. */
export async function writeFile(path: string, chunks: Chunks, options: WriteOptions = {}): Promise<number> {
  try {
    const device = windowsDevice(path);
    if (device) return await writeDirectly(device, chunks, options);
    const old = await fs.stat(systemPath(path)).catch(unlessMissing);
    if (old?.isDirectory() || path.endsWith('/') || path.endsWith(sep)) {
      throw new Base64Error('is-folder', `Cannot write ${path}: it is a folder.`);
    }
    if (old && !old.isFile()) return await writeDirectly(path, chunks, options);
    if (old) {
      if (!options.overwrite) throw targetExists(path);
      checkNotSource(path, old, options.source?.stats);
      // A rename would replace a read-only file without a murmur.
      await fs.access(systemPath(path), constants.W_OK);
    }

    const target = await followLinks(path);
    const key = process.platform === 'win32' ? target.toLowerCase() : target;
    if (targetsInUse.has(key)) throw new Base64Error('target-busy', `Another job is already writing ${path}.`);
    targetsInUse.add(key);
    return await writeThenRename(path, target, old, chunks, options).finally(() => targetsInUse.delete(key));
  } catch (error) {
    throw fileFailure(error, 'write', path);
  }
}

function unlessMissing(error: unknown): undefined {
  if (systemCode(error) !== 'ENOENT') throw error;
  return undefined;
}

/** Some network and virtual file systems cannot flush. A flush that fails for want of space is a failed write. */
function unlessUnsupported(error: unknown): void {
  if (!['EINVAL', 'ENOTSUP', 'ENOSYS', 'EISDIR', 'EPERM'].includes(systemCode(error) ?? '')) throw error;
}

async function writeThenRename(
  path: string,
  target: string,
  old: Stats | undefined,
  chunks: Chunks,
  options: WriteOptions,
): Promise<number> {
  const temporary = join(dirname(target), `.base64-lens-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  const handle = await fs.open(systemPath(temporary), 'wx', old ? 0o600 : 0o666);
  try {
    const size = await drainToFile(chunks, writerOf(handle), { descriptor: handle.fd, name: path }, options);
    if (old) {
      await inherit(handle, old);
      // Without this, a crash just after the rename could leave neither version.
      await handle.sync().catch(unlessUnsupported);
    }
    await handle.close();
    checkCancelled(options.signal);
    const place = (): Promise<boolean> =>
      old ? replaceIfUnchanged(temporary, target, old) : placeIfFree(temporary, target);
    if (await whenReleased(place, options.signal)) return size;
    if (!options.overwrite) throw targetExists(target);
    throw new Base64Error('target-busy', `Another job or program wrote ${target} meanwhile. Its version was kept.`);
  } finally {
    await handle.close().catch(() => undefined);
    await whenReleased(() => fs.unlink(systemPath(temporary))).catch(() => undefined);
  }
}

/** Only root may give a file away, and some file systems have no modes. Set-ID bits go, as they do on any write. */
async function inherit(handle: fs.FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  await handle
    .chown(uid, gid)
    .catch(() => handle.chown(-1, gid))
    .catch(() => undefined);
  await handle.chmod(mode & 0o777).catch(() => undefined);
}

async function replaceIfUnchanged(temporary: string, target: string, old: Stats): Promise<boolean> {
  const now = await fs.stat(systemPath(target)).catch(unlessMissing);
  if (now && !isSameVersion(now, old)) return false;
  await fs.rename(systemPath(temporary), systemPath(target));
  return true;
}

/** A hard link fails if the name was taken meanwhile, which a rename does not. Not every file system has them. */
async function placeIfFree(temporary: string, target: string): Promise<boolean> {
  try {
    await fs.link(systemPath(temporary), systemPath(target));
  } catch {
    if (await isTaken(target)) return false;
    await fs.rename(systemPath(temporary), systemPath(target));
  }
  return true;
}

/** For devices and pipes, which cannot be renamed over. */
async function writeDirectly(path: string, chunks: Chunks, options: WriteOptions): Promise<number> {
  const handle = await openUnlessCancelled(fs.open(systemPath(path), constants.O_WRONLY), options.signal);
  try {
    return await drain(chunks, writerOf(handle), options);
  } finally {
    // Closing waits for the write in flight, which a pipe that nobody reads holds for ever.
    await unlessCancelled(handle.close(), options.signal);
  }
}

function writerOf(handle: fs.FileHandle): (chunk: Uint8Array) => Promise<void> {
  return async (chunk) => {
    for (let at = 0; at < chunk.length;) at += (await handle.write(chunk, at)).bytesWritten;
  };
}

export async function makeFolder(path: string): Promise<void> {
  try {
    await fs.mkdir(systemPath(path), { recursive: true });
  } catch (error) {
    // On Windows, making the root of a drive fails, though it is there.
    if ((await fs.stat(systemPath(path)).catch(() => undefined))?.isDirectory()) return;
    throw systemCode(error) === 'EEXIST'
      ? new Base64Error('io', `Cannot write into ${path}: it is not a folder.`)
      : fileFailure(error, 'write', path);
  }
}

/** True also for a dangling link, which writing would follow out of its folder. */
export async function isTaken(path: string): Promise<boolean> {
  return (await fs.lstat(systemPath(path)).catch(() => undefined)) !== undefined;
}
