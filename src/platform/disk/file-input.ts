import { promises as fs, type Stats } from 'node:fs';
import type { Chunks, LendFile } from '../../codec/chunks';
import { Base64Error } from '../../codec/errors';
import { fileFailure } from '../failures';
import type { Input, TypeHints } from '../input';
import { systemPath } from './file-names';
import { isSameVersion, sourceChanged } from './identity';
import { FIRST_READ_SIZE, readAhead } from './read-ahead';

/** Windows lets nothing replace a file that is open, and a preview keeps its input for as long as its tab. */
const IDLE_MS = 1000;
/** From here on, larger chunks are worth buffers of their own. */
const LONG_READ = 256 * 1024 * 1024;

export class FileInput implements Input {
  readonly size: number;
  hints: TypeHints;
  /** Reads that have finished leave their buffers for the next. */
  private readonly spare: Uint8Array[] = [];
  /** Given up while nothing is read. */
  private handle: Promise<fs.FileHandle> | undefined;
  private readonly idle = setTimeout(() => void this.releaseIfIdle(), IDLE_MS).unref();
  private reads = 0;
  private closed = false;

  constructor(
    readonly path: string,
    handle: fs.FileHandle,
    readonly stats: Stats,
    /** For a file that has no name to be opened by again. */
    private readonly options: { staysOpen?: boolean } = {},
  ) {
    this.size = stats.size;
    this.hints = { fileName: path };
    this.handle = Promise.resolve(handle);
  }

  async *read(start = 0, wantedEnd = this.size, chunkSize?: number): Chunks {
    const end = Math.min(wantedEnd, this.size);
    if (start >= end) return;
    if (end - start <= FIRST_READ_SIZE) {
      yield await this.fill(new Uint8Array(end - start), start);
      return;
    }

    let at = start;
    const next = async (buffer: Uint8Array): Promise<Uint8Array> => {
      const chunk = await this.fill(buffer.subarray(0, end - at), at);
      at += chunk.length;
      return chunk;
    };
    const isLong = chunkSize !== undefined && end - start > LONG_READ;
    yield* isLong ? readAhead(next, [], chunkSize) : readAhead(next, this.spare);
  }

  readonly lendFile: LendFile = (work) => this.withHandle(({ fd }) => work(fd, () => undefined));

  async checkUnchanged(): Promise<void> {
    const now = await fs.stat(systemPath(this.path)).catch(() => undefined);
    if (!now) throw new Base64Error('source-changed', `${this.path} was removed while it was being read.`);
    if (!isSameVersion(now, this.stats)) throw sourceChanged(this.path);
  }

  close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.idle);
    return this.release();
  }

  private async releaseIfIdle(): Promise<void> {
    if (this.reads === 0 && !this.options.staysOpen) await this.release().catch(() => undefined);
  }

  private async release(): Promise<void> {
    const { handle } = this;
    this.handle = undefined;
    await (await handle?.catch(() => undefined))?.close();
  }

  private async reopen(): Promise<fs.FileHandle> {
    if (this.closed) throw new Base64Error('io', `Cannot read ${this.path}: it was closed.`);
    // Before, since opening what has become a pipe would wait for ever. After, since it may change in between.
    await this.checkUnchanged();
    const handle = await fs.open(systemPath(this.path), 'r');
    try {
      if (!isSameVersion(await handle.stat(), this.stats)) throw sourceChanged(this.path);
      return handle;
    } catch (error) {
      await handle.close();
      throw error;
    }
  }

  private async withHandle<Result>(work: (handle: fs.FileHandle) => Promise<Result>): Promise<Result> {
    this.reads++;
    try {
      this.handle ??= this.reopen().catch((error: unknown) => {
        this.handle = undefined;
        throw fileFailure(error, 'read', this.path);
      });
      return await work(await this.handle);
    } finally {
      this.reads--;
      if (!this.closed) this.idle.refresh();
    }
  }

  private async fill(buffer: Uint8Array, position: number): Promise<Uint8Array> {
    if (buffer.length === 0) return buffer;
    try {
      return await this.withHandle(async (handle) => {
        for (let filled = 0; filled < buffer.length;) {
          const { bytesRead } = await handle.read(buffer, filled, buffer.length - filled, position + filled);
          if (bytesRead === 0) throw sourceChanged(this.path);
          filled += bytesRead;
        }
        return buffer;
      });
    } catch (error) {
      throw fileFailure(error, 'read', this.path);
    }
  }
}
