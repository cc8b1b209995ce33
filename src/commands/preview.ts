import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { checkLimit, LIMITS } from '../codec/limits';
import type { CoreDecodeOptions } from '../codec/options';
import { SNIFF_SIZE } from '../content/media-type';
import { nameOf, type Result } from '../editor/messages';
import { addressOfPayload } from '../editor/payload-link';
import { holdText, openPreview } from '../editor/preview-address';
import { contentName } from '../editor/save';
import { documentSource } from '../editor/sources';
import type { Payload } from '../formats/payload';
import { readContent } from '../pipeline/content';
import { filesOf, type Call } from './call';
import {
  documentOf,
  hasSelection,
  isWhole,
  payloadsAtCursors,
  payloadsIn,
  type InDocument,
  type Pointed,
} from './subject';

export async function previewPayload(
  document: vscode.TextDocument,
  payload: Payload,
  options: CoreDecodeOptions,
): Promise<vscode.Uri> {
  const address = addressOfPayload(document, payload);
  const head = { ...payload, bodyEnd: Math.min(payload.bodyEnd, payload.bodyStart + SNIFF_SIZE * 2) };
  const { mediaType } = await readContent(documentSource(document), head, { ...options, keep: SNIFF_SIZE });
  const name = contentName(payload.name, mediaType, document.uri);
  return openPreview({ kind: 'payload', ...address, options }, name, vscode.ViewColumn.Beside);
}

/** Undefined where the whole document is meant, which may hold several payloads. */
async function chosenIn(inDocument: InDocument, options: CoreDecodeOptions): Promise<Pointed | undefined> {
  const { document } = inDocument;
  const first = { ...inDocument, selections: inDocument.selections.slice(0, 1) };
  if (!hasSelection(first)) return (await payloadsAtCursors(first))[0];
  return isWhole(document, first.selections[0])
    ? undefined
    : (await payloadsIn(document, first.selections, options))[0];
}

export async function preview(call: Call): Promise<Result> {
  const { alphabet, policy } = call.options;
  const inDocument = await documentOf(call);
  const chosen = inDocument && (await chosenIn(inDocument, call.options));
  if (inDocument && chosen)
    return { ok: true, uri: await previewPayload(inDocument.document, chosen.payload, { alphabet, policy }) };

  const files = await filesOf(call, 'Preview Base64');
  for (const uri of files)
    await openPreview(
      { kind: 'file', uri, options: { alphabet, policy } },
      nameOf(uri),
      inDocument && vscode.ViewColumn.Beside,
    );
  return { ok: true, uri: files[0] };
}

export async function previewClipboard({ options: { alphabet, policy } }: Call): Promise<Result> {
  const text = await vscode.env.clipboard.readText();
  if (!text.trim()) throw new Base64Error('no-payload', 'The clipboard holds no text.');
  checkLimit(text.length, {
    bytes: LIMITS.media,
    purpose: 'the clipboard',
    workaround: 'Save it to a file, and preview that.',
  });
  return { ok: true, uri: await openPreview({ ...holdText(text), options: { alphabet, policy } }, 'Clipboard') };
}
