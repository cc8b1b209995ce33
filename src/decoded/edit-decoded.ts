// The command Edit Decoded.
import * as vscode from 'vscode';
import { runCommand, type Call } from '../commands/call';
import { onePayload } from '../commands/one-payload';
import { pickReading } from '../commands/pick';
import { SNIFF_SIZE } from '../content/media-type';
import { firstLayerOf } from '../editor/layer-name';
import { inform, nameOf, tellNotes, type Actions, type Result } from '../editor/messages';
import { chainOf, namesOf } from '../layers';
import { whyReadOnly } from '../pipeline/rewrap';
import { mayBeLegacyText, possibleReadings } from '../text/reading';
import type { DecodedFileSystem } from './file-system';
import { HEX_EDITOR, openDecoded } from './open';

export async function editDecoded(files: DecodedFileSystem, call: Call): Promise<Result> {
  const { alphabet, charset, unpack, force } = call.options;
  const { document, payload } = await onePayload(call, 'Use Decode File instead.');
  const view = { alphabet, charset, depth: unpack === false ? 0 : undefined };
  const { uri, snapshot, mediaType, isShown } = await openDecoded(files, document, payload, view, force);
  const { layers, notes } = snapshot.parts;

  if (isShown) {
    const chain = chainOf(firstLayerOf(payload), layers, mediaType.label);
    const repairs = notes.filter(({ kind }) => kind === 'repair');
    tellNotes(
      `${chain}. ${whyReadOnly(snapshot.parts) ?? `Saving writes it back into ${nameOf(document.uri)}.`}`,
      repairs,
    );
  } else {
    const again = { ...call.options, source: document.uri, offset: payload.start };
    const head = snapshot.bytes.subarray(0, SNIFF_SIZE);
    const asText = async (): Promise<Result> => {
      const readings = possibleReadings(head, head.length === snapshot.bytes.length);
      return runCommand('editDecoded', { ...again, charset: await pickReading('Edit in Charset', readings, document) });
    };
    const actions: Actions = {
      ...(mayBeLegacyText(head) ? { 'Edit as Text...': asText } : {}),
      'Get a Hex Editor': () => vscode.commands.executeCommand('extension.open', HEX_EDITOR),
      Preview: () => runCommand('preview', again),
    };
    inform(`${nameOf(uri)} is not Unicode text, and no installed editor takes its bytes.`, actions);
  }
  return { ok: true, uri, layers: namesOf(layers), mediaType: mediaType.mime };
}
