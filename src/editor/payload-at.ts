// The payload that the user points at, with a cursor or a selection.
import type * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import type { CoreDecodeOptions } from '../codec/options';
import { shifted, type Payload } from '../formats/payload';
import { payloadOf } from '../locate/asked';
import { TOKEN_REACH, tokenStart } from '../locate/cursor';
import { findPointed, type Found } from '../locate/find';
import { CONTEXT_LENGTH } from '../syntax';
import { keyBefore } from '../syntax/names';
import { isConvincingText } from '../text/evidence';
import type { TextSource } from '../text/source';
import { payloadsWithin, resumptionBefore } from './document-index';
import { documentSource, placeIn, textIn, type Span } from './sources';

/** What is reported unasked at the offset. Where one payload ends and the next starts, the next. */
export async function foundAt(document: vscode.TextDocument, offset: number): Promise<Found | undefined> {
  return (await payloadsWithin(document, { start: offset, end: offset })).at(-1);
}

/** Where a value starts that an explicit command would take at the offset. */
export function tokenAt(document: vscode.TextDocument, offset: number): number | undefined {
  const from = Math.max(0, offset - TOKEN_REACH);
  const start = tokenStart(textIn(document, from, offset + TOKEN_REACH), offset - from);
  return start === undefined ? undefined : from + start;
}

/** For an explicit command: also a value that is too short or too damaged to be reported. */
export async function payloadAt(document: vscode.TextDocument, offset: number): Promise<Payload | undefined> {
  const near = await payloadsWithin(document, { start: offset - 1, end: offset + 1 });
  const found = near.findLast(({ start, end }) => start <= offset && offset <= end) ?? near.find(({ quote }) => quote);
  const pointed = found ? undefined : tokenAt(document, offset);
  if (pointed === undefined) return found && { ...found };
  const { from, floor } = resumptionBefore(document, pointed);
  const value = await findPointed(documentSource(document), from, { floor, pointed });
  return value?.kind === 'bare'
    ? { ...value, kind: 'plain', name: value.name ?? nameAt(document, value.start) }
    : value;
}

/** The payload that a selection holds. */
export async function payloadIn(
  document: vscode.TextDocument,
  span: Span,
  options: CoreDecodeOptions = {},
): Promise<Payload> {
  const unwrapped = options.policy !== 'strict' && !options.alphabet && !options.base;
  const same =
    unwrapped &&
    (await payloadsWithin(document, span)).find(({ start, end }) => start === span.start && end === span.end);
  if (same) return { ...same };
  const whole = documentSource(document);
  const length = span.end - span.start;
  const part: TextSource = {
    length,
    read: (start = 0, end = length) => whole.read(span.start + start, span.start + Math.min(end, length)),
  };
  try {
    const payload = shifted(await payloadOf(part, options), span.start);
    return payload.name ? payload : { ...payload, name: nameAt(document, payload.start) };
  } catch (error) {
    if (error instanceof Base64Error) Object.assign(error, placeIn(document, span.start));
    throw error;
  }
}

export function nameAt(document: vscode.TextDocument, offset: number): string | undefined {
  return keyBefore(textIn(document, Math.max(0, offset - CONTEXT_LENGTH), offset));
}

/** A value that is too short to be reported, where its padding or its key says Base64 and it decodes to plain text. */
export async function shortValueAt(document: vscode.TextDocument, offset: number): Promise<Found | undefined> {
  const pointed = tokenAt(document, offset);
  if (pointed === undefined) return undefined;
  const { from, floor } = resumptionBefore(document, pointed);
  const value = await findPointed(documentSource(document), from, { floor, pointed, keepsContent: true });
  if (value?.kind !== 'bare' || !value.content || !isConvincingText(value.content)) return undefined;
  const isPadded = textIn(document, value.end - 1, value.end) === '=';
  return isPadded || /b(?:ase)?[_-]?64/i.test(nameAt(document, value.start) ?? '') ? value : undefined;
}
