// scan and grep: a line for each payload or match, in any number of files.
import type { Chunks } from '../codec/chunks';
import { Base64Error, hasCode } from '../codec/errors';
import { formatSize } from '../codec/limits';
import { printable } from '../content/names';
import { matcherFor } from '../documents/matcher';
import { FOR_SEARCH, search } from '../documents/search';
import type { Found } from '../io/found';
import { listPayloads } from '../io/list-payloads';
import type { Part } from '../io/pipe-cutter';
import type { FindOptions } from '../locate/find';
import { utf8Bytes } from '../platform/bytes';
import { checkOtherFile } from '../platform/disk';
import { filesAt } from './paths';
import { clearProgress, placeIn, sayError } from './report';
import { nameOf, open, outputPath, partsIn, sinkOf, type Run } from './run';

/** JSON leaves the C1 controls and the bidirectional marks raw. */
function asJson(value: object): string {
  return JSON.stringify(value).replace(/[\x7f-\x9f\u200e\u200f\u2028-\u202e\u2066-\u2069]/g, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

export function jsonLine(value: object): string {
  return `${asJson(value)}\n`;
}

/** A log's payloads differ in little but their numbers, so the rest of each line is made only when it changes. */
function jsonLinesOf(file: string): (found: Found) => string {
  let last: Found | undefined;
  let [type, rest] = ['', ''];
  return (found) => {
    const { line, column, kind, mediaType, bytes, name, damaged, encrypted } = found;
    if (kind !== last?.kind || mediaType !== last.mediaType) type = asJson({ kind, mediaType }).slice(1, -1);
    if (!last || name !== last.name || damaged !== last.damaged || encrypted !== last.encrypted)
      rest = asJson({ name, damaged, encrypted, file }).slice(1);
    last = found;
    return `{"line":${line},"column":${column},${type},"bytes":${bytes},${rest}\n`;
  };
}

/** Writes the lines of each file. One that cannot be read is named, and the rest go on. Resolves to whether all were read. */
async function list(
  run: Run,
  options: FindOptions,
  linesOf: (part: Part, name: string) => AsyncIterable<string>,
): Promise<boolean> {
  const { signal, flags, paths } = run;
  const output = outputPath(flags);
  if (output) for (const path of paths) await checkOtherFile(output, path);
  let isWhole = true;
  async function* all(): Chunks {
    for await (const { path, error } of filesAt(paths)) {
      try {
        if (error) throw error;
        const input = await open({ file: path, signal, flags }, { isLive: true });
        try {
          for await (const part of partsIn(input, nameOf(path), signal, options)) {
            for await (const lines of linesOf(part, nameOf(path))) {
              clearProgress();
              if (lines) yield utf8Bytes(lines);
            }
          }
          await input.checkUnchanged?.();
        } finally {
          await input.close();
        }
      } catch (failure) {
        if (!(failure instanceof Base64Error) || hasCode(failure, 'cancelled')) throw failure;
        sayError(nameOf(path), failure);
        isWhole = false;
      }
    }
  }
  await sinkOf(flags)(all(), { overwrite: true, signal });
  return isWhole;
}

export async function scan(run: Run): Promise<number> {
  const lineOf = (file: string, found: Found): string => {
    const { kind, mediaType, bytes, name, damaged, encrypted } = found;
    const state = damaged ? '(damaged)' : encrypted && '(encrypted)';
    const facts = [kind, mediaType, formatSize(bytes), name, state].filter(Boolean);
    return `${printable(`${placeIn(file, found)}: ${facts.join('  ')}`)}\n`;
  };
  const isWhole = await list(run, {}, async function* ({ text, batches, linesBefore }, file) {
    const write = run.flags.json ? jsonLinesOf(file) : (found: Found) => lineOf(file, found);
    for await (const batch of listPayloads(text, batches)) {
      for (const found of batch) found.line += linesBefore;
      yield batch.map(write).join('');
    }
  });
  return isWhole ? 0 : 1;
}

export async function grep(run: Run): Promise<number> {
  const { flags, pattern = '', signal } = run;
  const matcher = matcherFor(
    { query: pattern, regex: !flags['fixed-strings'], matchCase: !flags['ignore-case'] },
    signal,
  );
  let [isFound, isTroubled] = [false, false];
  try {
    const isWhole = await list(run, FOR_SEARCH, async function* ({ text: source, batches, linesBefore }, file) {
      for await (const findings of search(source, matcher, batches)) {
        let lines = '';
        for (const finding of findings) {
          finding.line += linesBefore;
          const { line, column } = finding;
          if ('error' in finding) {
            sayError(file, Object.assign(finding.error, { line, column }));
            // A damaged payload was searched as far as it goes. A bomb was not.
            isTroubled ||= finding.error.code === 'too-large';
            continue;
          }
          const { text } = finding;
          const shown = `${placeIn(file, finding)}: ${text}`.replace(/[^\t]+/g, printable);
          lines += flags.json ? jsonLine({ file, line, column, text }) : `${shown}\n`;
          isFound = true;
        }
        yield lines;
      }
    });
    return !isWhole || isTroubled ? 2 : isFound ? 0 : 1;
  } finally {
    matcher.stop();
  }
}
