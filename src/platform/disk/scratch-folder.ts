// Files that last no longer than this process, and that make room for newer ones.
import { promises as fs, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Chunks } from '../../codec/chunks';
import { systemCode } from '../failures';
import { Queue } from '../queue';
import { isTaken, writeFile } from './file-writer';

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return systemCode(error) !== 'ESRCH';
  }
}

/** Each process has a folder of its own in `parent`, named by its id. */
export class ScratchFolder {
  private readonly path: string;
  /** The least recently used first. */
  private readonly sizes = new Map<string, number>();
  private readonly queue = new Queue();

  constructor(
    private readonly parent: string,
    private readonly most: { bytes: number; files: number },
  ) {
    this.path = join(parent, String(process.pid));
  }

  /** Gives the file's path, and writes it if it is not there. A name always stands for the same content. */
  keep(name: string, content: () => Chunks): Promise<string> {
    return this.queue.run(async () => {
      const file = join(this.path, name);
      let size = this.sizes.get(name);
      if (size === undefined || !(await isTaken(file))) {
        await fs.mkdir(this.path, { recursive: true, mode: 0o700 });
        size = await writeFile(file, content(), { overwrite: true });
      }
      this.sizes.delete(name);
      await this.makeRoom(size);
      this.sizes.set(name, size);
      return file;
    });
  }

  /** Removes the folders of processes that ended without tidying up. */
  async sweep(): Promise<void> {
    for (const name of await fs.readdir(this.parent).catch(() => [])) {
      if (!/^[1-9]\d*$/.test(name) || isRunning(Number(name))) continue;
      await fs.rm(join(this.parent, name), { recursive: true, force: true }).catch(() => undefined);
    }
  }

  dispose(): void {
    rmSync(this.path, { recursive: true, force: true });
  }

  private async makeRoom(needed: number): Promise<void> {
    let total = [...this.sizes.values()].reduce((sum, size) => sum + size, needed);
    for (const [name, size] of this.sizes) {
      if (total <= this.most.bytes && this.sizes.size < this.most.files) return;
      await fs.rm(join(this.path, name), { force: true });
      this.sizes.delete(name);
      total -= size;
    }
  }
}
