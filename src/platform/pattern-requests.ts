// A user's regular expression may backtrack for ever, and only ending its thread stops it.
import { cancelled } from './failures';

/** The source of what the thread runs. */
export const SEARCH_LINES = '({ pattern, lines }) => lines.map((line) => line.search(pattern))';

interface Port {
  postMessage(request: { pattern: RegExp; lines: string[] }): void;
  terminate(): unknown;
}

export class PatternThread {
  private readonly waiting: { resolve: (places: number[]) => void; reject: (error: Error) => void }[] = [];
  private failure: Error | undefined;

  constructor(
    private readonly pattern: RegExp,
    private readonly port: Port,
  ) {}

  /** Where the pattern first matches in each line, or -1. */
  search(lines: string[]): Promise<number[]> {
    if (this.failure) return Promise.reject(this.failure);
    this.port.postMessage({ pattern: this.pattern, lines });
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  answer(places: number[]): void {
    this.waiting.shift()?.resolve(places);
  }

  stop(failure: Error = cancelled()): void {
    this.failure ??= failure;
    this.port.terminate();
    for (const { reject } of this.waiting.splice(0)) reject(this.failure);
  }
}
