// Moves a data URI out to a file, and embeds the file that a path refers to.
import * as vscode from 'vscode';
import { chunksOf } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { formatSize } from '../codec/limits';
import type { Call } from '../commands/call';
import { onePayload } from '../commands/one-payload';
import { requireDocument } from '../commands/subject';
import { extensionOf, type FileName } from '../content/names';
import { lossNotes, typeToSave } from '../content/type-of-file';
import { checkWritable, replaceIn } from '../editor/edits';
import { nameOf, tellNotes, type Result } from '../editor/messages';
import { foundAt } from '../editor/payload-at';
import { tellFilesSaved } from '../editor/renamings';
import { confirmGuessedEnd } from '../editor/safe-write';
import { savedName, targetOf } from '../editor/save';
import { SECTION } from '../editor/settings';
import { sinkFor } from '../editor/sinks';
import { documentChanged, documentSource, rangeOf, textIn } from '../editor/sources';
import { exists } from '../editor/uris';
import { dataUriHeader } from '../formats/data-uri-header';
import { isDataUri } from '../formats/payload';
import { readContent } from '../pipeline/content';
import { IMAGE_NAME } from './markup';
import { dataUriOf } from './read-file';
import { referenceAt, relativePath, requireFolder } from './references';

/** What is worth offering unasked. The command embeds any file. */
const EMBEDDABLE = new RegExp(
  String.raw`${IMAGE_NAME.source}|\.(?:cur|woff2?|[ot]tf|eot|mp[34]|wav|ogg|webm|pdf|wasm)$`,
  'i',
);

export async function moveToFile(call: Call): Promise<Result> {
  const { document, version, payload } = await onePayload(call, 'Use Extract All Payloads instead.');
  if (!isDataUri(payload))
    throw new Base64Error('no-payload', 'Only a data URI can be replaced by a path. Use Save Decoded As instead.');
  const folder = requireFolder(document);
  await checkWritable(document);
  const { bytes, notes, error } = await readContent(documentSource(document), payload, { keep: Infinity });
  if (error) throw error;
  await confirmGuessedEnd(document, payload, call.options.force);

  // A server tells a file's type by its extension.
  const named = extensionOf(payload.fileName ?? '') ? payload : { name: payload.name };
  const proposeName = async (): Promise<FileName> => savedName(named, await typeToSave(bytes, payload), document.uri);
  const { uri, overwrite, renamed } = await targetOf({ source: document.uri, proposeName }, call.options);
  const parameters = dataUriHeader(textIn(document, payload.start, payload.bodyStart))?.otherParameters ?? [];
  notes.push(...(await lossNotes(bytes, nameOf(uri), payload, parameters)));
  const path = { start: payload.start, end: payload.end, text: relativePath(folder, uri) };
  const checkUnchanged = (): Promise<void> =>
    document.version === version ? Promise.resolve() : Promise.reject(documentChanged(document));

  if (await exists(uri)) {
    // Undoing a workspace edit deletes the file that it wrote, even where that took another's place.
    await sinkFor(uri)(chunksOf(bytes), { overwrite, source: { checkUnchanged } });
    await replaceIn(document, version, [path]);
  } else {
    // Only a file that a workspace edit made is taken back by the same undo as the text.
    const edit = new vscode.WorkspaceEdit();
    edit.createFile(uri, { contents: bytes });
    edit.replace(document.uri, rangeOf(document, path), path.text);
    await checkUnchanged();
    if (!(await vscode.workspace.applyEdit(edit))) {
      await checkUnchanged();
      throw new Base64Error('io', `Cannot write ${nameOf(uri)}, so the data URI stays.`);
    }
  }
  tellFilesSaved(`Moved the data URI to ${nameOf(uri)} (${formatSize(bytes.length)}).`, [{ renamed }], notes);
  return { ok: true, uri, notes };
}

export async function embedFile(call: Call): Promise<Result> {
  const { document, version, selections } = await requireDocument(call, 'Use Encode File instead.');
  requireFolder(document);
  const reference = selections.length > 0 ? await referenceAt(document, selections[0]) : undefined;
  if (!reference)
    throw new Base64Error(
      'not-found',
      'Put the cursor in a relative path to a file that exists, such as images/logo.png.',
    );
  const { text, notes } = await dataUriOf(reference.file);
  await replaceIn(document, version, [{ ...reference, text }]);
  tellNotes(`Embedded ${nameOf(reference.file)} (${formatSize(text.length)}).`, notes);
  return { ok: true, uri: document.uri, notes };
}

const EXTRACT = vscode.CodeActionKind.RefactorExtract.append(SECTION);
const INLINE = vscode.CodeActionKind.RefactorInline.append(SECTION);

async function provideCodeActions(document: vscode.TextDocument, range: vscode.Range): Promise<vscode.CodeAction[]> {
  const offset = document.offsetAt(range.start);
  const action = (title: string, kind: vscode.CodeActionKind, name: string): vscode.CodeAction[] => [
    { title, kind, command: { title, command: `${SECTION}.${name}`, arguments: [{ source: document.uri, offset }] } },
  ];
  const found = await foundAt(document, offset);
  if (found)
    return isDataUri(found) && !found.damaged ? action('Move data URI to a file...', EXTRACT, 'moveToFile') : [];
  const reference = await referenceAt(document, { start: offset, end: offset }, EMBEDDABLE);
  return reference ? action(`Embed ${nameOf(reference.file)} as a data URI`, INLINE, 'embedFile') : [];
}

export function registerRefactorings(): vscode.Disposable {
  const metadata = { providedCodeActionKinds: [EXTRACT, INLINE] };
  return vscode.languages.registerCodeActionsProvider('*', { provideCodeActions }, metadata);
}
