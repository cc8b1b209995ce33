import * as vscode from 'vscode';
import { peek, type Chunks } from '../codec/chunks';
import { formatSize } from '../codec/limits';
import type { Note } from '../codec/notes';
import { SNIFF_SIZE, type MediaType } from '../content/media-type';
import { fileNameFor, withoutEncodedExtension } from '../content/names';
import { FreeNames } from '../io/extract';
import type { DecodeJob } from '../pipeline/decode-job';
import { cancelled } from '../platform/failures';
import type { Input, Watch } from '../platform/input';
import { nameOf, tellNotes, type Actions, type Success } from './messages';
import { withProgress } from './progress';
import { checkNotSameFile, folderBeside, folderFor, sinkFor } from './sinks';

export interface Destination extends Watch {
  /** With none, the user is asked. */
  target?: vscode.Uri;
  overwrite?: boolean;
}

export interface Saving {
  /** What it comes from. The dialog opens beside it, and it cannot be the target. */
  source?: vscode.Uri;
  input?: Input;
  /** Called only if the user is to be asked. */
  proposeName(): string | Promise<string>;
  /** Its notes are read once its chunks have been. */
  content(watch: Required<Watch>): Chunks & { readonly notes?: Note[] };
  /** For one of several, which are told of together. */
  quiet?: boolean;
}

type Proposal = Pick<Saving, 'source' | 'proposeName'>;

export interface Saved extends Success {
  uri: vscode.Uri;
  bytes: number;
  notes: Note[];
}

/** Asks where, if need be, and streams the content there with progress. */
export async function save(saving: Saving, destination: Destination = {}): Promise<Saved> {
  const { uri, overwrite } = await targetOf(saving, destination);
  const write = async (watch: Required<Watch>): Promise<Saved> => {
    const content = saving.content(watch);
    const bytes = await sinkFor(uri)(content, { overwrite, signal: watch.signal, source: saving.input });
    return { ok: true, uri, bytes, notes: content.notes ?? [] };
  };
  const saved = await withProgress(`Writing ${nameOf(uri)}`, write, destination);
  const actions: Actions = destination.target ? {} : { Open: () => vscode.commands.executeCommand('vscode.open', uri) };
  if (!saving.quiet) tellNotes(`Saved ${nameOf(uri)} (${formatSize(saved.bytes)}).`, saved.notes, actions);
  return saved;
}

export type Saver = (saving: Saving) => Promise<Saved>;

/**
 * Saves each of several, unasked: into the target folder, or else beside its source. Overwriting is for older files
 * only, never for what this run writes or for its `sources`.
 */
export function saverOfSeveral({ target, ...destination }: Destination, sources: vscode.Uri[]): Saver {
  const keyOf = (uri: vscode.Uri): string => uri.toString().toLowerCase();
  const read = new Set(sources.map(keyOf));
  const namesByFolder = new Map<string, FreeNames>();
  return async (saving) => {
    const folder = target ?? folderBeside(saving.source);
    const isTaken = (name: string): boolean | Promise<boolean> =>
      destination.overwrite ? read.has(keyOf(vscode.Uri.joinPath(folder, name))) : folderFor(folder).has(name);
    const names = namesByFolder.get(folder.toString()) ?? new FreeNames(isTaken);
    namesByFolder.set(folder.toString(), names);
    const wanted = await saving.proposeName();
    await folderFor(folder).create();
    const uri = vscode.Uri.joinPath(folder, await names.take(wanted));
    return save({ ...saving, quiet: true }, { ...destination, target: uri });
  };
}

/** The target that was named, or else the one that the user picks. It is never the source. */
export async function targetOf(
  saving: Proposal,
  { target, overwrite }: Destination,
): Promise<{ uri: vscode.Uri; overwrite?: boolean }> {
  const uri = target ?? (await askForTarget(saving));
  if (saving.source) await checkNotSameFile(uri, saving.source);
  // The dialog has already asked about replacing.
  return { uri, overwrite: target ? overwrite : true };
}

async function askForTarget(saving: Proposal): Promise<vscode.Uri> {
  const folder = folderBeside(saving.source);
  const name = await new FreeNames((each) => folderFor(folder).has(each)).take(await saving.proposeName());
  const target = await vscode.window.showSaveDialog({ defaultUri: vscode.Uri.joinPath(folder, name) });
  if (!target) throw cancelled();
  return target;
}

export async function askForFolder(title: string, source: vscode.Uri | undefined): Promise<vscode.Uri> {
  const folders = await vscode.window.showOpenDialog({
    title,
    openLabel: 'Save Here',
    defaultUri: folderBeside(source),
    canSelectFiles: false,
    canSelectFolders: true,
  });
  if (!folders) throw cancelled();
  return folders[0];
}

/** A file name for what the job gives: from the payload's surroundings or its source, with the bytes' extension. */
export async function decodedName(job: DecodeJob, source: vscode.Uri): Promise<string> {
  const { head, complete, close } = await peek(job, SNIFF_SIZE);
  await close();
  const mediaType = await job.typeOf(head, complete);
  return contentName(job.payload?.name, mediaType, source);
}

/** "logo.png.b64" holds "logo.png", but "site.css" holds no stylesheet. */
function stemOf(source: vscode.Uri): string {
  const file = nameOf(source);
  const inner = withoutEncodedExtension(file);
  return inner === file ? file.replace(/(?<=.)\.[^.]*$/, '') : inner;
}

export function contentName(name: string | undefined, mediaType: MediaType, source: vscode.Uri | undefined): string {
  const stem = name ?? (source && stemOf(source));
  return fileNameFor(mediaType.extension === 'gz' ? stem : stem?.replace(/\.gz$/i, ''), mediaType);
}
