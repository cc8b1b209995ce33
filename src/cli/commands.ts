import { join } from 'node:path';
import { otherBase, type Base } from '../codec/bases';
import type { Chunks } from '../codec/chunks';
import { counted, type Note } from '../codec/notes';
import { checkChoice, checkDecodeOptions, completeEncodeOptions, LINE_ENDS, type Policy } from '../codec/options';
import { printable } from '../content/names';
import { decodeLines, encodeLines } from '../documents/lines';
import { diskFolder, extractPayloads } from '../io/extract';
import { decodeInput, encodeInput, type FileOptions, type Sink } from '../io/files';
import { textOfInput } from '../io/input-text';
import type { EncodeOptions } from '../library/encoder';
import { utf8Bytes } from '../platform/bytes';
import { using, watched } from '../platform/input';
import { requireCharset } from '../text/charsets';
import { wrongCall, type CommandName, type Flags } from './arguments';
import { inspect } from './inspect';
import { grep, scan } from './listings';
import { clearProgress, placeIn, say, sayError, sayNotes, showProgress } from './report';
import { replace } from './replace';
import { reveal } from './reveal';
import { choiceOf, open, outputPath, sinkOf, type Run } from './run';
import { isTerminal, ReaderGone, writeStandardOutput } from './standard-streams';
import { terminalSink } from './terminal';
import { useOneWorker } from './thread-pool';

type CommonOptions = Pick<EncodeOptions, 'alphabet' | 'padding' | 'hex' | 'charset'> & FileOptions & { base?: Base };

const unpackOf = (flags: Flags): boolean | 'all' | undefined => (flags['unpack-all'] ? 'all' : flags.unpack);

function codecJob({ file, flags, signal }: Run): { sink: Sink; options: CommonOptions; onTerminal: boolean } {
  const path = outputPath(flags);
  // zlib runs on the same workers.
  if (path !== undefined && file !== '-' && !unpackOf(flags)) useOneWorker(file, path);
  const onTerminal = path === undefined && isTerminal();
  const sink = sinkOf(flags);
  const options = {
    alphabet: flags.alphabet,
    base: otherBase({ base: flags.base === undefined ? undefined : (Number(flags.base) as Base) }),
    padding: !flags['no-padding'],
    hex: flags.hex,
    charset: flags.charset === undefined ? undefined : requireCharset(flags.charset),
    overwrite: true,
    signal,
    onProgress: onTerminal ? undefined : showProgress,
  };
  return { sink, options, onTerminal };
}

async function convert(run: Run, sink: Sink, options: FileOptions, through: (chunks: Chunks) => Chunks): Promise<void> {
  const input = await open(run, { isLive: true });
  await using(input, () => sink(through(watched(input, options).read()), { ...options, source: input }));
}

async function encode(run: Run): Promise<number> {
  const { flags } = run;
  const { sink, options, onTerminal } = codecJob(run);
  checkChoice('line end', flags.eol, Object.keys(LINE_ENDS));
  if (!/^\d+$/.test(flags.wrap ?? '0')) throw wrongCall('--wrap takes a whole number.');
  const wrap = Number(flags.wrap ?? 0);
  const eol = LINE_ENDS[(flags.eol ?? 'lf') as keyof typeof LINE_ENDS];
  const layout = completeEncodeOptions({ ...options, wrap, eol, finalEol: wrap > 0 || onTerminal });
  const all = { ...options, ...layout, gzip: flags.gzip, dataUri: flags['data-uri'] };
  if (flags.lines) await convert(run, sink, all, (chunks) => encodeLines(chunks, all));
  else await encodeInput(await open(run), run.file, sink, all);
  return 0;
}

async function decode(run: Run): Promise<number> {
  const { policy, hex, output } = run.flags;
  const unpack = unpackOf(run.flags);
  const { sink, options, onTerminal } = codecJob(run);
  const isShown = onTerminal && output === undefined && !hex;
  const text = run.flags.text || isShown;
  const all = { ...options, policy: policy as Policy | undefined, unpack, text };
  checkDecodeOptions(all);
  const target = isShown ? terminalSink : sink;
  const notes: Note[] = [];
  if (run.flags.lines) await convert(run, target, all, (chunks) => decodeLines(chunks, all, notes));
  else notes.push(...(await decodeInput(await open(run), target, all, choiceOf(run.flags))).notes);
  sayNotes(run.name, notes);
  return 0;
}

/** The files are the job, and their names only a report. */
function goOn(error: unknown): void {
  if (!(error instanceof ReaderGone)) throw error;
}

async function extract(run: Run): Promise<number> {
  const { flags, name, signal } = run;
  const input = await open(run);
  return using(input, async () => {
    const source = await textOfInput(input, { signal, onProgress: showProgress });
    const options = { unpack: unpackOf(flags), signal, source: input };
    let saved = 0;
    let failed = 0;
    for await (const result of extractPayloads(source, diskFolder(flags.output ?? ''), options)) {
      if ('error' in result) {
        failed++;
        sayError(name, result.error);
        continue;
      }
      saved++;
      clearProgress();
      await writeStandardOutput(utf8Bytes(`${join(printable(flags.output ?? ''), result.name)}\n`)).catch(goOn);
      if (result.renamed) say(`${placeIn(name, result.place)}: note: ${result.renamed}`);
      sayNotes(
        placeIn(name, result.place),
        result.notes.filter(({ kind }) => kind === 'repair'),
      );
    }
    say(`${name}: saved ${counted(saved, 'payload')}${failed ? `; ${failed} failed` : ''}.`);
    return failed === 0 ? 0 : 1;
  });
}

/** Each resolves to the exit status. */
export const COMMANDS: Record<CommandName, (run: Run) => Promise<number>> = {
  encode,
  decode,
  scan,
  grep,
  reveal,
  inspect,
  extract,
  replace,
};
