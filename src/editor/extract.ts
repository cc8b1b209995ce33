import * as vscode from 'vscode';
import { counted } from '../codec/notes';
import { extractPayloads, type Wanted } from '../io/extract';
import { using, type Watch } from '../platform/input';
import {
  describeFailure,
  failureOf,
  inform,
  nameOf,
  reveal,
  warn,
  type Actions,
  type Failure,
  type Result,
} from './messages';
import { withProgress } from './progress';
import { renamingsIn } from './renamings';
import { askForFolder, type Destination } from './save';
import { folderFor } from './sinks';
import { openText, type OpenText } from './sources';

/** Saves every payload of a file, or of `text` where there is no file, to a folder. Damaged ones do not stop the rest. */
export async function extractAll(
  source: vscode.Uri | OpenText,
  options: Destination & { unpack?: boolean | 'all' } = {},
  isWanted?: Wanted,
): Promise<Result> {
  const from = source instanceof vscode.Uri ? source : undefined;
  const uri = options.target ?? (await askForFolder('Extract All Payloads', from));
  const files: vscode.Uri[] = [];
  const failures: Failure[] = [];
  const renamings: { renamed: string }[] = [];
  let repaired = 0;

  const work = async (watch: Required<Watch>): Promise<void> => {
    const { text, input } = source instanceof vscode.Uri ? await openText(source, watch) : source;
    await using(input, async () => {
      const how = { unpack: options.unpack, signal: watch.signal, source: input, isWanted };
      for await (const result of extractPayloads(text, folderFor(uri), how)) {
        if ('error' in result) failures.push(failureOf(result.error));
        else files.push(vscode.Uri.joinPath(uri, result.name));
        if ('notes' in result && result.notes.some(({ kind }) => kind === 'repair')) repaired++;
        if ('renamed' in result && result.renamed) renamings.push({ renamed: result.renamed });
      }
    });
  };
  await withProgress('Extracting payloads', work, options);

  const summary = `Saved ${counted(files.length, 'payload')} to ${nameOf(uri)}${repaired ? `, ${repaired} after repairs` : ''}.`;
  const { sentences, actions } = renamingsIn(renamings);
  const saved = { uri, files, failures, renamed: renamings.map(({ renamed }) => renamed) };
  const [first] = failures;
  if (!first) {
    inform(files.length > 0 ? [summary, ...sentences].join(' ') : 'No payload was found.', actions);
    return { ok: true, ...saved };
  }
  const { line = 1, column = 1 } = first;
  const lines =
    failures.length > 1
      ? `, on lines ${failures
          .slice(0, 10)
          .map((failure) => failure.line)
          .join(', ')}${failures.length > 10 ? '…' : ''}`
      : '';
  const message = [summary, `${failures.length} failed${lines}.`, describeFailure(first), ...sentences].join(' ');
  const goThere: Actions = from ? { 'Go to Error': () => reveal(from, { line, column }) } : {};
  warn(message, { ...goThere, ...actions });
  return Object.assign({ ...first, message }, saved);
}
