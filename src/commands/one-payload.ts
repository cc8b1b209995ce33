import type * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import type { CoreDecodeOptions } from '../codec/options';
import { foundAt, payloadIn } from '../editor/payload-at';
import { documentSource, textIn, type Span } from '../editor/sources';
import type { Payload } from '../formats/payload';
import { readContent } from '../pipeline/content';
import type { Call } from './call';
import { hasSelection, payloadsAtCursors, requireDocument, wholeOf } from './subject';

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
    : ((await payloadsAtCursors(first))[0]?.payload ?? (await onlyOne(document, options, selections.length > 0)));
  if (!payload || payload.start === payload.end)
    throw new Base64Error('no-payload', 'There is no Base64 here. Put the cursor in a value, or select it.');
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

async function onlyOne(
  document: vscode.TextDocument,
  options: CoreDecodeOptions,
  cursorMissed: boolean,
): Promise<Payload | undefined> {
  const payload = await payloadIn(document, wholeOf(document), options);
  if (payload.kind !== 'plain' || !cursorMissed) return payload;
  // Ordinary text must not be reported as one damaged value.
  const { error } = await readContent(documentSource(document), payload, { ...options, keep: 0 });
  return error ? undefined : payload;
}
