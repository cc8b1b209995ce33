// A file's content, if its Base64 fits into an editor.
import type * as vscode from 'vscode';
import { collect } from '../codec/chunks';
import { encodedLength } from '../codec/lengths';
import { checkLimit } from '../codec/limits';
import { runCommand } from '../commands/call';
import { encodeBytes } from '../commands/encode';
import { ENCODED_LIMIT } from '../editor/edits';
import { nameOf, withOffers } from '../editor/messages';
import { openBytes } from '../editor/sources';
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

export async function encodeToEmbed(uri: vscode.Uri, options: EncodeJobOptions = { dataUri: true }): Promise<string> {
  const text = await encodeBytes(await readToEmbed(uri), nameOf(uri), options);
  checkFits(text.length, uri);
  return text;
}
