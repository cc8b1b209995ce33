import { collect, type Chunks } from '../codec/chunks';
import { replaceInFile, VALUE_LIMIT } from '../documents/replace';
import { fileSink } from '../io/files';
import { using, watched } from '../platform/input';
import { sayNotes, showProgress } from './report';
import { choiceOf, open, sinkOf, type Run } from './run';

export async function replace(run: Run): Promise<number> {
  const { file, name, flags, signal } = run;
  const watch = { signal, onProgress: showProgress };
  const contentPath = flags.with === '/dev/stdin' ? '-' : (flags.with ?? '-');
  const given = await open({ file: contentPath, signal });
  const content = await using(given, () => collect(watched(given, { signal }).read(), VALUE_LIMIT));

  const input = await open(run);
  await using(input, async () => {
    const bytes = input.size === undefined && input.spool ? await input.spool(watch) : watched(input, watch);
    const choice = { ...choiceOf(flags), force: flags.force };
    const { chunks, notes } = await replaceInFile(bytes, input.hints, choice, content, contentPath);
    // Windows lets nothing replace a file that is open.
    async function* thenClosing(): Chunks {
      yield* chunks;
      await input.checkUnchanged?.();
      await input.close();
    }
    if (flags['in-place']) await fileSink(file)(thenClosing(), { overwrite: true, signal });
    else await sinkOf(flags)(chunks, { overwrite: true, signal, source: input });
    sayNotes(name, notes);
  });
  return 0;
}
