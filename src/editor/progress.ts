import * as vscode from 'vscode';
import { formatSize } from '../codec/limits';
import type { Progress, Watch } from '../platform/input';
import { withoutLinks } from './messages';

/** Work that is done sooner shows nothing. */
const QUIET_MS = 400;
const UPDATE_MS = 200;

const running = new Set<{ stopping: AbortController; ended: Promise<unknown> }>();

/** Shows long work in bytes, and lets the user or `signal` cancel it. */
export function withProgress<Result>(
  title: string,
  work: (watch: Required<Watch>) => Promise<Result>,
  outer: Watch = {},
): Promise<Result> {
  const stopping = new AbortController();
  const signal = outer.signal ? AbortSignal.any([outer.signal, stopping.signal]) : stopping.signal;
  let latest: Progress | undefined;
  const onProgress = (progress: Progress): void => {
    latest = progress;
    outer.onProgress?.(progress);
  };
  const result = work({ signal, onProgress });
  const job = { stopping, ended: result.catch(() => undefined) };

  const show = (): void => {
    const options = { location: vscode.ProgressLocation.Notification, title: withoutLinks(title), cancellable: true };
    void vscode.window.withProgress(options, async (bar, token) => {
      token.onCancellationRequested(() => stopping.abort());
      let shown = 0;
      const updates = setInterval(() => {
        if (!latest) return;
        const { done, total } = latest;
        const percent = total ? Math.max(shown, (done / total) * 100) : 0;
        bar.report({
          message: `${formatSize(done)}${total ? ` of ${formatSize(total)}` : ''}`,
          increment: percent - shown,
        });
        shown = percent;
      }, UPDATE_MS);
      await job.ended;
      clearInterval(updates);
    });
  };
  const delay = setTimeout(show, QUIET_MS);
  running.add(job);
  return result.finally(() => {
    clearTimeout(delay);
    running.delete(job);
  });
}

/** Cancels all work and waits for it, so that closing the window leaves no temporary file. */
export async function stopAllWork(): Promise<void> {
  for (const { stopping } of running) stopping.abort();
  await Promise.all([...running].map(({ ended }) => ended));
}
