// The payload that the user points at, with a cursor or a selection.
import type * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import type { CoreDecodeOptions } from '../codec/options';
import { shifted, type Payload } from '../formats/payload';
import { payloadOf } from '../locate/asked';
import { payloadAtCursor, TOKEN_REACH, tokenStart, valueAt, type Searched } from '../locate/cursor';
import type { Found } from '../locate/find';
import { CONTEXT_LENGTH } from '../syntax';
import { keyBefore } from '../syntax/names';
import { isConvincingText } from '../text/evidence';
import type { TextSource } from '../text/source';
import { checkpointBefore, payloadsWithin } from './document-index';
import { documentSource, placeIn, textIn, type Span } from './sources';
import { isView } from './view-address';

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

function searched(document: vscode.TextDocument): Searched {
  return {
    get source() {
      return documentSource(document);
    },
    within: (start, end) => payloadsWithin(document, { start, end }),
    checkpointBefore: (offset) => checkpointBefore(document, offset),
  };
}

/** For an explicit command: also a value that is too short or too damaged to be reported. */
export async function payloadAt(document: vscode.TextDocument, offset: number): Promise<Payload | undefined> {
  const payload = await payloadAtCursor(searched(document), offset);
  return payload?.kind === 'plain' ? { ...payload, name: payload.name ?? nameAt(document, payload.start) } : payload;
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
  // The user has shown where it ends.
  if (same) return { ...same, isGuessed: false };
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
  const value = isView(document.uri) ? undefined : await valueAt(searched(document), offset);
  if (value?.kind !== 'bare' || !value.content || !isConvincingText(value.content)) return undefined;
  const isPadded = textIn(document, value.end - 1, value.end) === '=';
  return isPadded || /b(?:ase)?[_-]?64/i.test(nameAt(document, value.start) ?? '') ? value : undefined;
}
