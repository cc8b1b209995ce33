// Searches decoded content across the workspace, or in the folders and files that were chosen.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { counted } from '../codec/notes';
import { registerCommand, type Call } from '../commands/call';
import { patternOf, type Query } from '../documents/matcher';
import { nameOf, type Result } from '../editor/messages';
import { withProgress } from '../editor/progress';
import { SECTION } from '../editor/settings';
import type { Watch } from '../platform/input';
import { MOST_RESULTS, searchFiles } from './job';
import { askForQuery } from './prompt';
import { Results } from './results';
import { filesIn } from './workspace-files';

const MOST_NAMED = 3;

/** As in "dev, prod". Empty for the whole workspace. */
function scopeOf(sources: vscode.Uri[], include: string | undefined): string {
  const names = sources.length > MOST_NAMED ? counted(sources.length, 'chosen item') : sources.map(nameOf).join(', ');
  return [include?.trim(), names].filter(Boolean).join(' of ');
}

export function registerSearch(): vscode.Disposable {
  // The tree is made on first use, to keep start-up short.
  let results: Results | undefined;
  let running = new AbortController();

  async function run({ sources, options }: Call): Promise<Result> {
    const { include, ...given } = options as Partial<Query> & { include?: string } & Watch;
    const roots = sources.length > 0 ? sources : vscode.workspace.workspaceFolders?.map(({ uri }) => uri);
    if (!roots) throw new Base64Error('not-found', 'Open a folder to search in.');
    if (include !== undefined && typeof include !== 'string')
      throw new Base64Error('invalid-option', '"include" must be a glob.');
    const scope = scopeOf(sources, include);
    const query = given.query === undefined ? await askForQuery(given, scope) : { ...given, query: given.query };
    // A wrong query leaves the last results as they are.
    patternOf(query);
    running.abort();
    const own = (running = new AbortController());
    const shown = (results ??= new Results());
    await shown.begin(query, scope);
    const work = async (watch: Required<Watch>): Promise<Result> => {
      const complete = await searchFiles(filesIn(roots, include), query, shown, watch);
      shown.tell(complete ? '' : `Stopped at ${counted(MOST_RESULTS, 'result')}.`);
      const { all } = shown;
      const matches = all.flatMap(({ uri, entry }) =>
        'text' in entry ? { uri, line: entry.line, column: entry.column, text: entry.text } : [],
      );
      const problems = all.flatMap(({ uri, entry }) => ('text' in entry ? [] : { uri, ...entry }));
      return { ok: true, matches, problems, complete };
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
