// What a command was called with: nothing, Explorer's files, or an options object.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { LINE_ENDS } from '../codec/options';
import { report, type Result } from '../editor/messages';
import { PREVIEW_SCHEME } from '../editor/preview-address';
import type { Destination } from '../editor/save';
import { SECTION } from '../editor/settings';
import { uriOfTab } from '../editor/sources';
import type { DecodeJobOptions } from '../pipeline/decode-job';
import type { EncodeJobOptions } from '../pipeline/encode-job';
import { HAS_DISK } from '../platform/disk';
import { cancelled } from '../platform/failures';
import { isAbsolutePath } from '../platform/system';

export interface Options extends EncodeJobOptions, DecodeJobOptions, Destination {
  /** One of the forms of Encode As or Decode As, by its id. */
  form?: string;
  /** Treat each line as a value of its own. */
  lineByLine?: boolean;
  /** Where decoded text goes. */
  destination?: 'inPlace' | 'newTab' | 'clipboard';
  /** Act on the payload at this offset of the source, and not on the selection. */
  offset?: number;
  /** Overwrite a value whose end was guessed, without showing it first. */
  force?: boolean;
  /** The file to bring in, where `source` is the document. */
  file?: vscode.Uri;
  /** The left side of a comparison. */
  other?: vscode.Uri;
}

export interface Call {
  /** The files that the caller named. */
  sources: vscode.Uri[];
  /** Whether they came as `source`, which means the file. A menu's uri may as well mean the editor that shows it. */
  explicit: boolean;
  options: Options;
  /** For several values at once. `options.offset` is the first. */
  offsets?: number[];
}

/** Runs a command as it was called, or otherwise. */
export type Redirect = (name: string, call: Call, run: (call: Call) => Promise<Result>) => Promise<Result>;

let redirect: Redirect | undefined;

/** For the decoded view, where commands act on its source. */
export function redirectCalls(own: Redirect): vscode.Disposable {
  redirect = own;
  return new vscode.Disposable(() => (redirect = undefined));
}

function toUri(value: unknown, name: string): vscode.Uri | undefined {
  if (value === undefined || value instanceof vscode.Uri) return value;
  if (typeof value !== 'string' || !value)
    throw new Base64Error('invalid-option', `"${name}" must be a Uri or a path.`);
  if (/^[a-z][\w+.-]+:/i.test(value)) return vscode.Uri.parse(value);
  const folder = vscode.workspace.workspaceFolders?.[0];
  if (folder && !isAbsolutePath(value)) return vscode.Uri.joinPath(folder.uri, value);
  const file = vscode.Uri.file(value);
  // In a browser, a path is one of the workspace's file system.
  return HAS_DISK || !folder ? file : folder.uri.with({ path: file.path });
}

function callOf(first: unknown, second: unknown): Call {
  if (first instanceof vscode.Uri) {
    const chosen = Array.isArray(second) ? second.filter((item) => item instanceof vscode.Uri) : [];
    return { sources: chosen.length > 0 ? chosen : [first], explicit: false, options: {} };
  }
  // Source Control passes its entry.
  const {
    resourceUri,
    source = resourceUri,
    target,
    file,
    other,
    ...options
  } = (typeof first === 'object' && first ? first : {}) as Record<string, unknown>;
  const sources = [source].flat().flatMap((each) => toUri(each, 'source') ?? []);
  if (typeof options.eol === 'string' && Object.hasOwn(LINE_ENDS, options.eol))
    options.eol = LINE_ENDS[options.eol as 'lf'];
  return {
    sources,
    explicit: sources.length > 0,
    options: { ...options, target: toUri(target, 'target'), file: toUri(file, 'file'), other: toUri(other, 'other') },
  };
}

/** The command never throws: a failure is shown, and is its result. */
export function registerCommand(name: string, run: (call: Call) => Promise<Result>): vscode.Disposable {
  return vscode.commands.registerCommand(`${SECTION}.${name}`, async (first: unknown, second: unknown) => {
    let source = activeFile();
    try {
      const call = callOf(first, second);
      source = call.sources[0] ?? source;
      return await (redirect ? redirect(name, call, run) : run(call));
    } catch (error) {
      return report(error, source);
    }
  });
}

export function runCommand(name: string, options: Options & { source?: vscode.Uri } = {}): Thenable<Result> {
  return vscode.commands.executeCommand<Result>(`${SECTION}.${name}`, options);
}

/** Also a file that is too large to be handed to extensions, and so has no active editor. */
export function activeFile(): vscode.Uri | undefined {
  const tab = vscode.window.tabGroups.activeTabGroup.activeTab;
  const uri = vscode.window.activeTextEditor?.document.uri ?? (tab && uriOfTab(tab));
  return uri?.scheme === PREVIEW_SCHEME ? undefined : uri;
}

export async function pickFiles(title: string, canSelectMany = false): Promise<vscode.Uri[]> {
  const picked = await vscode.window.showOpenDialog({ title, canSelectMany });
  if (!picked) throw cancelled();
  return picked;
}

/** Explorer's files, the active tab's file, or picked ones. */
export async function filesOf({ sources }: Call, title: string, many = false): Promise<vscode.Uri[]> {
  const active = activeFile();
  return sources.length > 0 ? sources : active ? [active] : pickFiles(title, many);
}
