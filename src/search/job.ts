// One search through files, whose results go to the tree as they come.
import type * as vscode from 'vscode';
import { hasCode } from '../codec/errors';
import { matcherFor, type Matcher, type Query } from '../documents/matcher';
import { search } from '../documents/search';
import { failureOf } from '../editor/messages';
import { openText } from '../editor/sources';
import { checkCancelled } from '../platform/failures';
import { using, type Watch } from '../platform/input';
import type { Entry } from './follow';
import type { Listed } from './workspace-files';

/** As in VS Code's own search. */
export const MOST_RESULTS = 20_000;
/** Most of a small file's time is waiting for it. */
const FILES_AT_ONCE = 8;

export interface Collector {
  add(uri: vscode.Uri, entry: Entry): void;
  /** No more will come for the file. */
  finish?(uri: vscode.Uri): Promise<void>;
}

class Job {
  private done = 0;
  private count = 0;

  constructor(
    private readonly collector: Collector,
    private readonly matcher: Matcher,
    private readonly watch: Required<Watch>,
  ) {}

  get isFull(): boolean {
    return this.count >= MOST_RESULTS;
  }

  async run(files: AsyncIterator<Listed> | Iterator<Listed>): Promise<void> {
    const work = async (): Promise<void> => {
      for (let next = await files.next(); !next.done && !this.isFull; next = await files.next()) {
        const { uri, error } = next.value;
        checkCancelled(this.watch.signal);
        await (error ? Promise.reject(error) : this.searchFile(uri))
          .catch((failure: unknown) => {
            if (hasCode(failure, 'cancelled')) throw failure;
            this.add(uri, { message: failureOf(failure).message });
          })
          .finally(() => this.collector.finish?.(uri));
      }
    };
    await Promise.all(Array.from({ length: FILES_AT_ONCE }, work));
  }

  private add(uri: vscode.Uri, entry: Entry): void {
    checkCancelled(this.watch.signal);
    this.count++;
    this.collector.add(uri, entry);
  }

  private async searchFile(uri: vscode.Uri): Promise<void> {
    const { signal } = this.watch;
    let read = 0;
    const onProgress = ({ done }: { done: number }): void => {
      this.watch.onProgress({ done: (this.done += done - read), total: undefined });
      read = done;
    };
    const { text, input } = await openText(uri, { signal, onProgress });
    await using(input, async () => {
      for await (const findings of search(text, this.matcher)) {
        for (const finding of findings) {
          if (this.isFull) return;
          const { line, column } = finding;
          this.add(uri, 'error' in finding ? { line, column, message: finding.error.reason } : finding);
        }
      }
    });
  }
}

/** Resolves to whether all results were taken. */
export async function searchFiles(
  files: AsyncIterator<Listed> | Iterator<Listed>,
  query: Query,
  collector: Collector,
  watch: Required<Watch>,
): Promise<boolean> {
  const matcher = matcherFor(query, watch.signal);
  const job = new Job(collector, matcher, watch);
  await job.run(files).finally(() => matcher.stop());
  checkCancelled(watch.signal);
  return !job.isFull;
}
