import type * as vscode from 'vscode';
import type { CoreDecodeOptions } from '../codec/options';
import { foundAt, payloadIn } from '../editor/payload-at';
import { textIn, type Span } from '../editor/sources';
import type { Payload } from '../formats/payload';
import type { Call } from './call';
import {
  errorOfOtherText,
  hasSelection,
  noValueHere,
  payloadsAtCursors,
  requireDocument,
  wholeOf,
  type InDocument,
} from './subject';

export interface OnePayload {
  document: vscode.TextDocument;
  version: number;
  payload: Payload;
}

/** For a command that rewrites a payload: the first selection, the payload at the cursor, or the document's only one. */
export async function onePayload(call: Call, workaround: string): Promise<OnePayload> {
  const all = await requireDocument(call, workaround);
  const first = { ...all, selections: all.selections.slice(0, 1) };
  const { document, version, selections } = first;
  const options = { alphabet: call.options.alphabet };
  const payload = hasSelection(first)
    ? await selected(document, selections[0], options)
    : ((await payloadsAtCursors(first))[0]?.payload ?? (await onlyOne(first, options)));
  if (!payload || payload.start === payload.end) throw noValueHere();
  return { document, version, payload };
}

/** A double click selects a part of a value, without its padding. Rewriting only that would damage the whole. */
async function selected(document: vscode.TextDocument, span: Span, options: CoreDecodeOptions): Promise<Payload> {
  const padding = /^={0,2}/.exec(textIn(document, span.end, span.end + 2))?.[0] ?? '';
  const payload = await payloadIn(document, { start: span.start, end: span.end + padding.length }, options);
  const found = await foundAt(document, payload.start);
  if (!found || found.end < payload.end) return payload;
  // Whole lines of a block with no label may well be values of their own.
  const edges = textIn(document, payload.start - 1, payload.start) + textIn(document, payload.end, payload.end + 1);
  return found.kind === 'bare' && !edges.trim() ? payload : { ...found };
}

async function onlyOne(inDocument: InDocument, options: CoreDecodeOptions): Promise<Payload | undefined> {
  const payload = await payloadIn(inDocument.document, wholeOf(inDocument.document), options);
  return (await errorOfOtherText(inDocument, payload, options)) ? undefined : payload;
}
