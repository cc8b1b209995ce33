// File to file, for one file or several.
import * as vscode from 'vscode';
import { Base64Error, hasCode } from '../codec/errors';
import { counted } from '../codec/notes';
import { extractAll as extractAllOf } from '../editor/extract';
import { describeFailure, failureOf, nameOf, warn, withOffers, type Failure, type Result } from '../editor/messages';
import { renamingsIn, tellFilesSaved } from '../editor/renamings';
import { decodedName, save, saverOfSeveral, type Saved, type Saver } from '../editor/save';
import { openBytes, openText } from '../editor/sources';
import { DecodeJob } from '../pipeline/decode-job';
import { encodeSource } from '../pipeline/encode-job';
import { using, watched, type Watch } from '../platform/input';
import { filesOf, type Call, type Options } from './call';
import { decodeOptions, encodeOptions } from './forms';

type Convert = (source: vscode.Uri, options: Options, saver: Saver) => Promise<Saved>;

const encodeOne: Convert = async (source, given, saver) => {
  const options = encodeOptions(given, source);
  const input = await openBytes(source);
  return using(input, () =>
    saver({
      source,
      input,
      proposeName: () => `${nameOf(source)}.b64`,
      content: (watch) => encodeSource(watched(input, watch), options, nameOf(source)),
    }),
  );
};

const decodeOne: Convert = async (source, given, saver) => {
  const options = decodeOptions(given, source);
  // The text is opened before the dialog, to propose a name, and watched only once writing has begun.
  let writing: Watch = {};
  const stopping = new AbortController();
  const relay: Watch = { signal: stopping.signal, onProgress: (progress) => writing.onProgress?.(progress) };
  const { text, input } = await openText(source, relay, options);
  return using(input, () =>
    saver({
      source,
      input,
      proposeName: () => decodedName(new DecodeJob(text, options), source),
      content(watch) {
        writing = watch;
        watch.signal.addEventListener('abort', () => stopping.abort());
        return new DecodeJob(text, options);
      },
    }),
  );
};

/** A file that fails does not stop the rest. */
async function convertAll(sources: vscode.Uri[], options: Options, convert: Convert): Promise<Result> {
  if (sources.length === 1) {
    return convert(sources[0], options, (saving) => save(saving, options)).catch((error: unknown) => {
      throw withOffers(error, { uri: sources[0] });
    });
  }
  const saver = saverOfSeveral(options, sources);
  const saved: Saved[] = [];
  const failures: (Failure & { source: vscode.Uri })[] = [];
  for (const source of sources) {
    try {
      saved.push(await convert(source, options, saver));
    } catch (error) {
      if (hasCode(error, 'cancelled')) throw error;
      failures.push({ ...failureOf(error), source });
    }
  }
  const files = saved.map(({ uri }) => uri);
  const summary = `Saved ${counted(files.length, 'file')}.`;
  const repairs = saved.flatMap(({ uri, notes }) =>
    notes
      .filter(({ kind }) => kind === 'repair')
      .map((note) => ({ ...note, message: `${nameOf(uri)}: ${note.message}` })),
  );
  if (failures.length === 0) {
    tellFilesSaved(summary, saved, repairs, {
      Reveal: () => vscode.commands.executeCommand('revealInExplorer', files[0]),
    });
    return { ok: true, files, failures, notes: repairs };
  }
  const accounts = failures.map((failure) =>
    failure.line ? describeFailure(failure, failure.source) : `${nameOf(failure.source)}: ${failure.message}`,
  );
  const { sentences, actions } = renamingsIn(saved);
  const message = [
    summary,
    `${failures.length} failed.`,
    ...accounts,
    ...repairs.map((note) => note.message),
    ...sentences,
  ].join(' ');
  warn(message, actions);
  return Object.assign({ ...failures[0], message }, { files, failures });
}

export async function encodeFile(call: Call): Promise<Result> {
  return convertAll(await filesOf(call, 'Encode File', true), call.options, encodeOne);
}

export async function decodeFile(call: Call): Promise<Result> {
  return convertAll(await filesOf(call, 'Decode File', true), call.options, decodeOne);
}

export async function extractAll(call: Call): Promise<Result> {
  const [source, other] = await filesOf(call, 'Extract All Payloads');
  if (other) throw new Base64Error('invalid-option', 'Extract All takes one file at a time.');
  return extractAllOf(source, call.options);
}
