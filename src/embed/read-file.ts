// A file's content, if its Base64 fits into an editor.
import type * as vscode from 'vscode';
import { collect } from '../codec/chunks';
import { encodedLength } from '../codec/lengths';
import { checkLimit } from '../codec/limits';
import { repairNote, type Note } from '../codec/notes';
import { runCommand } from '../commands/call';
import { encodeBytes } from '../commands/encode';
import { lacksCharset, typeOfFile } from '../content/type-of-file';
import { ENCODED_LIMIT } from '../editor/edits';
import { nameOf, withOffers } from '../editor/messages';
import { openBytes } from '../editor/sources';
import { dataUriPrefix } from '../library/data-uri';
import type { EncodeJobOptions } from '../pipeline/encode-job';
import { using } from '../platform/input';

/** `source` is the file that Encode File is offered for. */
export function checkFits(length: number, source: vscode.Uri | undefined): void {
  try {
    checkLimit(length, ENCODED_LIMIT);
  } catch (error) {
    const actions = { 'Encode File...': () => runCommand('encodeFile', { source }) };
    throw source ? withOffers(error, { actions }) : error;
  }
}

/** A file that is too large is refused before any of it is read. */
export async function readToEmbed(uri: vscode.Uri): Promise<Uint8Array> {
  const checkSize = (size: number): void => checkFits(encodedLength(size), uri);
  const input = await openBytes(uri, checkSize);
  return using(input, async () => {
    checkSize(input.size ?? 0);
    const bytes = await collect(input.read(), ENCODED_LIMIT);
    await input.checkUnchanged?.();
    return bytes;
  });
}

/** With all of a file at hand, its charset is told from more than its start. */
export async function dataUriOf(uri: vscode.Uri): Promise<{ text: string; notes: Note[] }> {
  const bytes = await readToEmbed(uri);
  const type = await typeOfFile(bytes, true, nameOf(uri));
  const text = dataUriPrefix(type) + (await encodeBytes(bytes, nameOf(uri), {}));
  checkFits(text.length, uri);
  const advice = `It is not UTF-8, and names no charset: add ";charset=…" after ${type.mime}.`;
  return { text, notes: lacksCharset(type) ? [repairNote('declared-charset', advice)] : [] };
}

export async function encodeToEmbed(uri: vscode.Uri, options: EncodeJobOptions): Promise<string> {
  const text = await encodeBytes(await readToEmbed(uri), nameOf(uri), options);
  checkFits(text.length, uri);
  return text;
}
