import { hasCode } from '../codec/errors';

/** An edit overtook the work. Whoever wanted its result will ask again. */
export function unlessEdited(error: unknown): undefined {
  if (!hasCode(error, 'source-changed')) throw error;
  return undefined;
}

/** Runs a job that brings something up to date: one run at a time, and one for a burst of requests. */
export class Refresher {
  private timer: ReturnType<typeof setTimeout> | undefined;
  private running = false;
  private wantedAgain = false;
  private readonly life = new AbortController();

  /** The job's signal says that it was disposed of meanwhile. */
  constructor(private readonly job: (signal: AbortSignal) => Promise<void>) {}

  /** Runs it before anything that waits for the event loop. */
  now(): void {
    this.unplan();
    void this.run();
  }

  /** Runs it within `delay` milliseconds, unless a run is already planned. */
  soon(delay = 0): void {
    if (!this.life.signal.aborted) this.timer ??= setTimeout(() => void this.run(), delay);
  }

  /** Runs it once there has been no such request for `pause` milliseconds. */
  afterPause(pause: number): void {
    this.unplan();
    this.soon(pause);
  }

  dispose(): void {
    this.life.abort();
    this.unplan();
  }

  private unplan(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private async run(): Promise<void> {
    this.timer = undefined;
    this.wantedAgain = this.running;
    if (this.running) return;
    this.running = true;
    try {
      await this.job(this.life.signal).catch(unlessEdited);
    } finally {
      this.running = false;
      if (this.wantedAgain) this.soon();
    }
  }
}

/** Longer than the time between two keys of a quick typist's burst, and too short to wait for. */
export const TYPING_PAUSE = 100;
