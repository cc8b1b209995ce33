import * as vscode from 'vscode';
import { peek, type Chunks } from '../codec/chunks';
import { formatSize } from '../codec/limits';
import type { Note } from '../codec/notes';
import { SNIFF_SIZE, type MediaType } from '../content/media-type';
import { fileNameFor, renaming, withoutEncodedExtension, type FileName, type Named } from '../content/names';
import { FreeNames } from '../io/extract';
import type { DecodeJob } from '../pipeline/decode-job';
import { cancelled } from '../platform/failures';
import type { Input, Watch } from '../platform/input';
import { nameOf, type Actions, type Success } from './messages';
import { withProgress } from './progress';
import { tellFilesSaved } from './renamings';
import { checkNotSameFile, folderBeside, folderFor, sinkFor } from './sinks';

export interface Destination extends Watch {
  /** With none, the user is asked. */
  target?: vscode.Uri;
  overwrite?: boolean;
}

type Proposed = FileName | string;

export interface Saving {
  /** What it comes from. The dialog opens beside it, and it cannot be the target. */
  source?: vscode.Uri;
  input?: Input;
  /** Called only if the user is to be asked. */
  proposeName(): Proposed | Promise<Proposed>;
  /** Its notes are read once its chunks have been. */
  content(watch: Required<Watch>): Chunks & { readonly notes?: Note[] };
  /** For one of several, which are told of together. */
  quiet?: boolean;
}

type Proposal = Pick<Saving, 'source' | 'proposeName'>;
type Target = Pick<Saved, 'uri' | 'renamed'>;

export interface Saved extends Success {
  uri: vscode.Uri;
  bytes: number;
  notes: Note[];
  /** Says why, where its name is ours and not the file name that it came with. */
  renamed?: string;
}

/** Asks where, if need be, and streams the content there with progress. */
export async function save(saving: Saving, destination: Destination = {}): Promise<Saved> {
  const { uri, overwrite, renamed } = await targetOf(saving, destination);
  const write = async (watch: Required<Watch>): Promise<Saved> => {
    const content = saving.content(watch);
    const bytes = await sinkFor(uri)(content, { overwrite, signal: watch.signal, source: saving.input });
    return { ok: true, uri, bytes, notes: content.notes ?? [], ...(renamed && { renamed }) };
  };
  const saved = await withProgress(`Writing ${nameOf(uri)}`, write, destination);
  const actions: Actions = destination.target ? {} : { Open: () => vscode.commands.executeCommand('vscode.open', uri) };
  if (!saving.quiet)
    tellFilesSaved(`Saved ${nameOf(uri)} (${formatSize(saved.bytes)}).`, [saved], saved.notes, actions);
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
    const wanted = await proposedBy(saving);
    await folderFor(folder).create();
    const file = await names.take(wanted);
    const uri = vscode.Uri.joinPath(folder, file.name);
    return { ...(await save({ ...saving, quiet: true }, { ...destination, target: uri })), renamed: renaming(file) };
  };
}

/** The target that was named, or else the one that the user picks. It is never the source. */
export async function targetOf(
  saving: Proposal,
  { target, overwrite }: Destination,
): Promise<Target & { overwrite?: boolean }> {
  const { uri, renamed } = target ? { uri: target } : await askForTarget(saving);
  if (saving.source) await checkNotSameFile(uri, saving.source);
  // The dialog has already asked about replacing.
  return { uri, renamed, overwrite: target ? overwrite : true };
}

async function proposedBy(saving: Proposal): Promise<FileName> {
  const proposed = await saving.proposeName();
  return typeof proposed === 'string' ? { name: proposed, reasons: [] } : proposed;
}

async function askForTarget(saving: Proposal): Promise<Target> {
  const folder = folderBeside(saving.source);
  const file = await new FreeNames((each) => folderFor(folder).has(each)).take(await proposedBy(saving));
  const uri = await vscode.window.showSaveDialog({ defaultUri: vscode.Uri.joinPath(folder, file.name) });
  if (!uri) throw cancelled();
  return { uri, renamed: nameOf(uri) === file.name ? renaming(file) : undefined };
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
export async function decodedName(job: DecodeJob, source: vscode.Uri): Promise<FileName> {
  const { head, complete, close } = await peek(job, SNIFF_SIZE);
  await close();
  const mediaType = await job.typeOf(head, complete);
  return savedName(job.payload ?? {}, mediaType, source, job.layers.length > 0);
}

/** "logo.png.b64" holds "logo.png", but "site.css" holds no stylesheet. */
function stemOf(source: vscode.Uri): string {
  const file = nameOf(source);
  const inner = withoutEncodedExtension(file);
  return inner === file ? file.replace(/(?<=.)\.[^.]*$/, '') : inner;
}

/** A payload with no name is named after its source, which is no renaming. */
export function savedName(named: Named, type: MediaType, source: vscode.Uri | undefined, isUnpacked = false): FileName {
  if (named.name !== undefined || named.fileName !== undefined) return fileNameFor(named, type, isUnpacked);
  return { name: fileNameFor({ name: source && stemOf(source) }, type, isUnpacked).name, reasons: [] };
}

/** For a tab, which always needs an extension: VS Code chooses its language or viewer by that. */
export function contentName(name: string | undefined, mediaType: MediaType, source: vscode.Uri | undefined): string {
  return savedName({ name }, mediaType, source).name;
}
