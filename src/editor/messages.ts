// What commands resolve to, and what they tell the user. Nothing here waits for a notification to be dismissed.
import * as vscode from 'vscode';
import type { Wording } from '../codec/advice';
import { Base64Error, type ErrorCode } from '../codec/errors';
import type { Note } from '../codec/notes';
import { printable } from '../content/names';
import type { Place } from '../text/source';
import { sameUri } from './uris';

export interface Failure extends Partial<Place> {
  ok: false;
  code: ErrorCode | 'internal';
  message: string;
  offset?: number;
}

export interface Success {
  ok: true;
  uri?: vscode.Uri;
  [detail: string]: unknown;
}

export type Result = Success | Failure;

/** The buttons of a notification, by their titles. */
export type Actions = Record<string, () => unknown>;

const WORDING: Wording = {
  isolate: 'Select only the encoded text.',
  'skip-foreign': 'Correct it, select only the encoded text, or skip such characters with Decode As.',
  lenient: 'Set "base64Lens.decode.policy" to "lenient" to accept it.',
  extract: 'Select one, or use Extract All Payloads.',
  'line-by-line': 'Use Decode As, and choose Line by Line.',
  unpack: 'Use Decode As to unpack it, or Save Decoded As.',
  'try-bcrypt': 'The text fits the bcrypt alphabet: choose that in Decode As.',
  'try-imap': 'The text fits the IMAP alphabet: choose that in Decode As.',
  'try-cloudfront': 'The text fits the CloudFront alphabet: choose that in Decode As.',
  'unpack-all': 'Use Decode As to unpack it, or Save Decoded As.',
  save: 'Use Save Decoded As, or Decode As for hex.',
  charset: 'If it is text in another charset, choose that in Decode As.',
};

export function messageOf(error: Base64Error): string {
  return error.worded(WORDING);
}

const STATUS_MS = 6000;
const offers = new WeakMap<Error, { uri?: vscode.Uri; actions?: Actions }>();

export function nameOf(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf('/') + 1);
}

/** Says which file an error's place is in, and what to offer beside it. Returns the error, to be thrown. */
export function withOffers<Thrown>(error: Thrown, offer: { uri?: vscode.Uri; actions?: Actions }): Thrown {
  if (error instanceof Error) offers.set(error, { ...offer, ...offers.get(error) });
  return error;
}

export function failureOf(error: unknown): Failure {
  if (!(error instanceof Base64Error)) {
    return { ok: false, code: 'internal', message: error instanceof Error ? error.message : String(error) };
  }
  const { code, offset, line, column } = error;
  const message = messageOf(error);
  return { ok: false, code, message, ...(offset === undefined ? {} : { offset }), ...(line ? { line, column } : {}) };
}

export function describeFailure({ message, line, column }: Failure, uri?: vscode.Uri): string {
  return line ? `${uri ? `${nameOf(uri)}, line` : 'Line'} ${line}, column ${column}: ${message}` : message;
}

/** Shows an error, with a way to its place, and returns it as a command's result. */
export function report(error: unknown, source?: vscode.Uri): Failure {
  const failure = failureOf(error);
  if (failure.code === 'cancelled') return failure;
  const { uri = source, actions } = (error instanceof Error && offers.get(error)) || {};
  const { line, column = 1 } = failure;
  const goThere: Actions = uri && line ? { 'Go to Error': () => reveal(uri, { line, column }) } : {};
  notify('showErrorMessage', describeFailure(failure, uri), { ...goThere, ...actions });
  return failure;
}

export function inform(message: string, actions: Actions = {}): void {
  notify('showInformationMessage', message, actions);
}

export function warn(message: string, actions: Actions = {}): void {
  notify('showWarningMessage', message, actions);
}

/** For what needs no answer and no attention. */
export function mention(message: string): void {
  vscode.window.setStatusBarMessage(withoutIcons(message), STATUS_MS);
}

/** A repair deserves a notification. Taking off sound wrapping does not. */
export function tellNotes(done: string, notes: readonly Note[], actions: Actions = {}): void {
  const message = [done, ...new Set(notes.map((note) => note.message))].join(' ');
  if (notes.some(({ kind }) => kind === 'repair')) warn(message, actions);
  else if (Object.keys(actions).length > 0) inform(message, actions);
  else mention(message);
}

/** The status bar and a quick pick would draw `$(name)` as an icon. */
export function withoutIcons(text: string): string {
  return printable(text).replaceAll('$(', '\\$(');
}

/** A notification turns `[text](command:…)` into a link, and a file's name could spell one. */
export function withoutLinks(message: string): string {
  return printable(message).replaceAll('](', '] (');
}

function notify(show: `show${'Error' | 'Warning' | 'Information'}Message`, message: string, actions: Actions): void {
  void Promise.resolve(vscode.window[show](withoutLinks(message), ...Object.keys(actions)))
    .then((choice) => (choice === undefined ? undefined : actions[choice]()))
    .catch(report);
}

/** Opens the source as text, even where the preview is its default editor, or it is too large for extensions. */
export async function reveal(uri: vscode.Uri, { line, column }: Place): Promise<void> {
  const start = new vscode.Position(line - 1, column - 1);
  const selection = new vscode.Range(start, start.translate(0, 1));
  const editor = vscode.window.visibleTextEditors.find(({ document }) => sameUri(document.uri, uri));
  const options: vscode.TextDocumentShowOptions = { selection, viewColumn: editor?.viewColumn };
  if (editor) await vscode.window.showTextDocument(editor.document, options);
  else await vscode.commands.executeCommand('vscode.openWith', uri, 'default', options);
}
