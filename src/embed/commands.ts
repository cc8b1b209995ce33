// Copy as Data URI, Insert File as Base64, and Replace Payload with File.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { formatSize } from '../codec/limits';
import { filesOf, pickFiles, type Call } from '../commands/call';
import { encodeDefaults } from '../commands/forms';
import { onePayload } from '../commands/one-payload';
import { pick } from '../commands/pick';
import { documentOf, select, type InDocument } from '../commands/subject';
import { checkWritable, editorOf, lineEndOf, replaceIn } from '../editor/edits';
import { nameOf, tellNotes, type Result } from '../editor/messages';
import { checkWriteIn, confirmGuessedEnd } from '../editor/safe-write';
import { documentSource, openDocumentAt, textIn } from '../editor/sources';
import { surroundingsOf } from '../editor/surroundings';
import { sameUri } from '../editor/uris';
import { rewrapFile } from '../pipeline/from-file';
import { takeApart } from '../pipeline/parts';
import { whyReadOnly } from '../pipeline/rewrap';
import { checkFits, dataUriOf, encodeToEmbed, readToEmbed } from './read-file';

export async function copyAsDataUri(call: Call): Promise<Result> {
  const [file] = call.options.file ? [call.options.file] : await filesOf(call, 'Copy as Data URI');
  const { text, notes } = await dataUriOf(file);
  await vscode.env.clipboard.writeText(text);
  tellNotes(`Copied ${nameOf(file)} as a data URI (${formatSize(text.length)}).`, notes);
  return { ok: true, notes };
}

/** With no `file`, the source is the file to insert, unless it only names the editor whose menu was used. */
function partiesOf(call: Call): { into: Call; file?: vscode.Uri } {
  const { sources, explicit, options } = call;
  const isActive = sameUri(sources[0], vscode.window.activeTextEditor?.document.uri);
  const namesDocument = options.file !== undefined || (isActive && !explicit);
  return {
    into: { ...call, sources: namesDocument ? sources : [], explicit: false },
    file: namesDocument ? options.file : sources[0],
  };
}

async function cursorsFor(call: Call): Promise<InDocument> {
  const [source] = call.sources;
  const document = source && call.options.offset === undefined ? openDocumentAt(source) : undefined;
  if (document && editorOf(document) !== vscode.window.activeTextEditor) await vscode.window.showTextDocument(document);
  const inDocument = await documentOf(call);
  if (!inDocument) throw new Base64Error('no-payload', 'Put the cursor in a text editor first.');
  return inDocument;
}

export async function insertFile(call: Call): Promise<Result> {
  const { into, file: named } = partiesOf(call);
  const inDocument = await cursorsFor(into);
  const { document, version, selections } = inDocument;
  await checkWritable(document);
  const file = named ?? (await pickFiles('Insert File as Base64'))[0];

  const [{ start }] = selections;
  const hasPrefix = textIn(document, Math.max(0, start - 8), start) === ';base64,';
  const dataUri = call.options.dataUri ?? (!hasPrefix && (named !== undefined || (await wantsDataUri())));
  // A data URI has one spelling, whatever the settings say.
  const defaults = dataUri || hasPrefix ? {} : encodeDefaults(document);
  const text = await encodeToEmbed(file, { ...defaults, eol: lineEndOf(document), ...call.options, dataUri });
  checkFits(text.length * selections.length, file);
  const spans = await replaceIn(
    document,
    version,
    selections.map((span) => ({ ...span, text })),
  );
  select(
    inDocument,
    spans.map(({ end }) => ({ start: end, end })),
  );
  return { ok: true, uri: document.uri };
}

async function wantsDataUri(): Promise<boolean> {
  const choices = [
    { id: 'dataUri', label: 'Data URI', description: 'data:…;base64,…' },
    { id: 'plain', label: 'Base64 only' },
  ];
  return (await pick('Insert File As', choices)) === 'dataUri';
}

export async function replaceWithFile(call: Call): Promise<Result> {
  const { document, version, payload } = await onePayload(call, 'Use Encode File instead.');
  const reason = whyReadOnly({ payload });
  if (reason) throw new Base64Error('read-only', reason);
  await checkWritable(document);
  const { alphabet, unpack } = call.options;
  const parts = await takeApart(documentSource(document), payload, {
    alphabet,
    depth: unpack === false ? 0 : undefined,
  });
  const file = call.options.file ?? (await pickFiles('Replace Payload with File'))[0];

  const rewrapped = await rewrapFile(parts, await readToEmbed(file), nameOf(file), surroundingsOf(document, payload));
  const { text, notes } = rewrapped;
  checkFits(text.length, file);
  await checkWriteIn(document, payload, rewrapped);
  await confirmGuessedEnd(document, payload, call.options.force);
  await replaceIn(document, version, [{ start: payload.start, end: payload.end, text }]);
  tellNotes(`Put ${nameOf(file)} in the payload’s place.`, notes);
  return { ok: true, uri: document.uri, notes };
}
