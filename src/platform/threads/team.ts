// The threads of one job, as the thread that runs the job sees them.
import type { Worker } from 'node:worker_threads';
import type { LendFile } from '../../codec/chunks';
import { Base64Error } from '../../codec/errors';
import type { Converted, Stretch, Threads } from '../../codec/stretch';
import { checkCancelled, fileFailure } from '../failures';
import type { Order } from './blocks';
import { Relay } from './relay';
import type { Report } from './thread';

export interface Target {
  descriptor: number;
  name: string;
  /** Resolves once all chunks that were given so far are written. */
  flushed(): Promise<void>;
}

export class Team implements Threads {
  written = 0;
  private readonly workers: Set<Worker>;
  private relay: Relay | undefined;
  private running: Promise<unknown> = Promise.resolve();

  constructor(
    workers: Worker[],
    readonly blockSize: number,
    private readonly target: Target,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.workers = new Set(workers);
    // An error ends its thread, and the end is what counts.
    for (const worker of workers) worker.on('error', () => undefined).on('exit', () => this.workers.delete(worker));
  }

  async convert(source: LendFile, stretch: Stretch): Promise<Converted> {
    await this.target.flushed();
    return source(async (descriptor, onRead) => {
      checkCancelled(this.signal);
      const relay = (this.relay = new Relay());
      if ('group' in stretch.conversion) relay.passedGroup = stretch.conversion.group;
      const { blockSize, target } = this;
      const order = { ...stretch, blockSize, source: descriptor, target: target.descriptor, relay: relay.memory };
      const onReached = (offset: number): void => onRead(stretch.start, offset);
      const shares = [...this.workers].map((worker, thread) =>
        this.run(worker, { ...order, thread }, relay, onReached),
      );
      const failures = (await (this.running = Promise.all(shares))).flat();
      checkCancelled(this.signal);
      if (failures.length > 0) throw failures[0];

      this.written += relay.written;
      const { reached, group, tail } = relay.converted;
      onReached(reached);
      return { reached: Math.max(reached, stretch.start), group, tail };
    });
  }

  /** After it, no thread uses the descriptors, so that they may be closed. */
  async close(): Promise<void> {
    this.relay?.stop();
    await this.running;
    await Promise.all([...this.workers].map((worker) => worker.terminate()));
  }

  /** Resolves to what went wrong, and only once the thread has left the files alone. */
  private run(worker: Worker, order: Order, relay: Relay, onReached: (offset: number) => void): Promise<unknown[]> {
    const { name } = this.target;
    const failures: unknown[] = [];
    const fail = (error: unknown): void => {
      failures.push(error);
      relay.stop();
    };
    return new Promise((resolve) => {
      const finish = (): void => {
        worker.off('message', onReport).off('exit', onExit);
        resolve(failures);
      };
      const onReport = (report: Report): void => {
        if ('failure' in report) {
          if (report.failure) fail(fileFailure(Object.assign(new Error(), { code: report.failure }), 'write', name));
          return finish();
        }
        try {
          if (failures.length === 0 && !this.signal?.aborted) onReached(report.reached);
        } catch (error) {
          fail(error);
        }
      };
      // One that could not start holds no block, so the others or the serial path do its share.
      const onExit = (): void => {
        if (relay.hasBegun(order.thread))
          fail(new Base64Error('io', `Cannot write ${name}: a thread that was converting it ended unexpectedly.`));
        finish();
      };
      worker.on('message', onReport).on('exit', onExit).postMessage(order);
    });
  }
}
