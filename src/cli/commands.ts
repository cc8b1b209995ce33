import { join } from 'node:path';
import type { Alphabet } from '../codec/alphabets';
import { formatSize } from '../codec/limits';
import { counted } from '../codec/notes';
import { checkChoice, checkDecodeOptions, completeEncodeOptions, LINE_ENDS, type Policy } from '../codec/options';
import { printable } from '../content/names';
import { diskFolder, extractPayloads } from '../io/extract';
import { decodeInput, encodeInput, fileSink, type FileOptions, type Sink } from '../io/files';
import { textOfInput } from '../io/input-text';
import type { EncodeOptions } from '../library/encoder';
import { findInBatches, type Found } from '../locate/find';
import { utf8Bytes } from '../platform/bytes';
import { openFile } from '../platform/disk';
import { unlessCancelled } from '../platform/failures';
import { using, type Input } from '../platform/input';
import { requireCharset } from '../text/charsets';
import { PlaceFinder, type Place } from '../text/source';
import { wrongCall, type CommandName, type Flags } from './arguments';
import { clearProgress, placeIn, say, sayError, sayNotes, showProgress } from './report';
import { isTerminal, openStandardInput, standardOutputSink, writeStandardOutput } from './standard-streams';
import { terminalSink } from './terminal';
import { useOneWorker } from './thread-pool';

export interface Run {
  file: string;
  /** The file, as messages call it. */
  name: string;
  flags: Flags;
  signal: AbortSignal;
}

function open({ file, signal }: Run): Promise<Input> {
  return unlessCancelled(file === '-' ? openStandardInput() : openFile(file), signal);
}

type CommonOptions = Pick<EncodeOptions, 'alphabet' | 'padding' | 'hex' | 'charset'> & FileOptions;

function codecJob({ file, flags, signal }: Run): { sink: Sink; options: CommonOptions; onTerminal: boolean } {
  // By its path, a file that the shell opened for appending would be replaced.
  const path = flags.output === '-' || flags.output === '/dev/stdout' ? undefined : flags.output;
  // zlib runs on the same workers.
  if (path !== undefined && file !== '-' && !flags.unpack) useOneWorker(file, path);
  const onTerminal = path === undefined && isTerminal();
  const sink: Sink = path === undefined ? standardOutputSink : fileSink(path);
  const options = {
    alphabet: flags.alphabet as Alphabet | undefined,
    padding: !flags['no-padding'],
    hex: flags.hex,
    charset: flags.charset === undefined ? undefined : requireCharset(flags.charset),
    overwrite: true,
    signal,
    onProgress: onTerminal ? undefined : showProgress,
  };
  return { sink, options, onTerminal };
}

async function encode(run: Run): Promise<boolean> {
  const { flags } = run;
  const { sink, options, onTerminal } = codecJob(run);
  checkChoice('line end', flags.eol, Object.keys(LINE_ENDS));
  if (!/^\d+$/.test(flags.wrap ?? '0')) throw wrongCall('--wrap takes a whole number.');
  const wrap = Number(flags.wrap ?? 0);
  const eol = LINE_ENDS[(flags.eol ?? 'lf') as keyof typeof LINE_ENDS];
  const layout = completeEncodeOptions({ ...options, wrap, eol, finalEol: wrap > 0 || onTerminal });
  await encodeInput(await open(run), run.file, sink, {
    ...options,
    ...layout,
    gzip: flags.gzip,
    dataUri: flags['data-uri'],
  });
  return true;
}

async function decode(run: Run): Promise<boolean> {
  const { policy, unpack, hex, output } = run.flags;
  const { sink, options, onTerminal } = codecJob(run);
  const isShown = onTerminal && output === undefined && !hex;
  const text = run.flags.text || isShown;
  const all = { ...options, policy: policy as Policy | undefined, unpack, text };
  checkDecodeOptions(all);
  const { notes } = await decodeInput(await open(run), isShown ? terminalSink : sink, all);
  sayNotes(run.name, notes);
  return true;
}

function listing(run: Run, found: Found, place: Place): string {
  const { kind, mediaType, bytes, name, damaged } = found;
  if (run.flags.json) {
    const json = JSON.stringify({
      ...place,
      kind,
      mediaType: mediaType.mime,
      bytes,
      name,
      damaged: damaged || undefined,
    });
    // JSON leaves the C1 controls and the bidirectional marks raw.
    return json.replace(/[\x7f-\x9f\u200e\u200f\u2028-\u202e\u2066-\u2069]/g, (character) => {
      return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    });
  }
  const facts = [kind, mediaType.mime, formatSize(bytes), name, damaged && '(damaged)'].filter(Boolean);
  return printable(`${placeIn(run.name, place)}: ${facts.join('  ')}`);
}

async function scan(run: Run): Promise<boolean> {
  const input = await open(run);
  return using(input, async () => {
    const source = await textOfInput(input, { signal: run.signal, onProgress: showProgress });
    const places = new PlaceFinder(source);
    for await (const batch of findInBatches(source)) {
      let lines = '';
      for (const found of batch)
        lines += `${listing(run, found, places.placeInReach(found.start) ?? (await places.placeOf(found.start)))}\n`;
      clearProgress();
      if (lines) await writeStandardOutput(utf8Bytes(lines));
    }
    await places.close();
    await input.checkUnchanged?.();
    return true;
  });
}

async function extract(run: Run): Promise<boolean> {
  const { flags, name, signal } = run;
  const input = await open(run);
  return using(input, async () => {
    const source = await textOfInput(input, { signal, onProgress: showProgress });
    const options = { unpack: flags.unpack, signal, source: input };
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
      await writeStandardOutput(utf8Bytes(`${printable(join(flags.output ?? '', result.name))}\n`));
      sayNotes(
        placeIn(name, result.place),
        result.notes.filter(({ kind }) => kind === 'repair'),
      );
    }
    say(`${name}: saved ${counted(saved, 'payload')}${failed ? `; ${failed} failed` : ''}.`);
    return failed === 0;
  });
}

/** Each resolves to whether all went well. */
export const COMMANDS: Record<CommandName, (run: Run) => Promise<boolean>> = { encode, decode, scan, extract };
