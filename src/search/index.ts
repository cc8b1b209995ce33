// Searches decoded content across the workspace.
import * as vscode from 'vscode';
import { Base64Error, hasCode } from '../codec/errors';
import { counted } from '../codec/notes';
import { registerCommand, type Call } from '../commands/call';
import { matcherFor, patternOf, type Matcher, type Query } from '../documents/matcher';
import { search } from '../documents/search';
import { failureOf, type Result } from '../editor/messages';
import { withProgress } from '../editor/progress';
import { SECTION } from '../editor/settings';
import { openText } from '../editor/sources';
import { checkCancelled } from '../platform/failures';
import { using, type Watch } from '../platform/input';
import { askForQuery } from './prompt';
import { Results } from './results';
import { workspaceFiles } from './workspace-files';

/** As in VS Code's own search. */
const MOST_RESULTS = 20_000;
/** Most of a small file's time is waiting for it. */
const FILES_AT_ONCE = 8;

class Search {
  private done = 0;

  constructor(
    private readonly results: Results,
    private readonly matcher: Matcher,
    private readonly watch: Required<Watch>,
  ) {}

  get isFull(): boolean {
    return this.results.matches.length + this.results.problems.length >= MOST_RESULTS;
  }

  async run(include: string | undefined): Promise<void> {
    const files = workspaceFiles(include);
    const work = async (): Promise<void> => {
      for (let next = await files.next(); !next.done && !this.isFull; next = await files.next()) {
        const { uri, error } = next.value;
        checkCancelled(this.watch.signal);
        await (error ? Promise.reject(error) : this.searchFile(uri)).catch((failure: unknown) => {
          if (hasCode(failure, 'cancelled')) throw failure;
          this.results.add({ uri, message: failureOf(failure).message });
        });
      }
    };
    await Promise.all(Array.from({ length: FILES_AT_ONCE }, work));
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
        checkCancelled(signal);
        for (const finding of findings) {
          if (this.isFull) return;
          const { line, column } = finding;
          this.results.add(
            'error' in finding ? { uri, line, column, message: finding.error.reason } : { uri, ...finding },
          );
        }
      }
    });
  }
}

export function registerSearch(): vscode.Disposable {
  // The tree is made on first use, to keep start-up short.
  let results: Results | undefined;
  let running = new AbortController();

  async function run(call: Call): Promise<Result> {
    const { include, ...given } = call.options as Partial<Query> & { include?: string } & Watch;
    if (!vscode.workspace.workspaceFolders) throw new Base64Error('not-found', 'Open a folder to search in.');
    if (include !== undefined && typeof include !== 'string')
      throw new Base64Error('invalid-option', '"include" must be a glob.');
    const query = given.query === undefined ? await askForQuery(given) : { ...given, query: given.query };
    const pattern = patternOf(query);
    running.abort();
    const own = (running = new AbortController());
    const shown = (results ??= new Results());
    await shown.begin(query.query, query.regex ? undefined : pattern);
    const work = async (watch: Required<Watch>): Promise<Result> => {
      const matcher = matcherFor(query, watch.signal);
      const job = new Search(shown, matcher, watch);
      await job.run(include).finally(() => matcher.stop());
      checkCancelled(watch.signal);
      shown.tell(job.isFull ? `Stopped at ${counted(MOST_RESULTS, 'result')}.` : '');
      const order = (match: { uri: vscode.Uri }): string => match.uri.path;
      const sorted = shown.matches.toSorted(
        (one, other) => Number(order(one) > order(other)) - Number(order(one) < order(other)),
      );
      const matches = sorted.map(({ uri, line, column, text }) => ({ uri, line, column, text }));
      return { ok: true, matches, problems: shown.problems, complete: !job.isFull };
    };
    const signal = given.signal ? AbortSignal.any([given.signal, own.signal]) : own.signal;
    return withProgress('Searching decoded content', work, { signal }).catch((error: unknown) => {
      if (running === own) shown.tell('The search was stopped.');
      throw error;
    });
  }

  return vscode.Disposable.from(
    registerCommand('search', run),
    vscode.commands.registerCommand(`${SECTION}.clearSearch`, () => {
      running.abort();
      results?.clear();
    }),
    { dispose: () => results?.dispose() },
  );
}
