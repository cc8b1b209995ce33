// The payload that the user points at, with a cursor or a selection.
import type * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import type { CoreDecodeOptions } from '../codec/options';
import { shifted, type Payload } from '../formats/payload';
import { CONTEXT_LENGTH, nameBefore } from '../payload/finder/context';
import type { Found } from '../payload/finder/find';
import { unwrap } from '../payload/unwrap';
import { decodeLeniently, isConvincingText, isKeyName, isWordy } from '../text/evidence';
import type { TextSource } from '../text/source';
import { payloadsWithin } from './document-index';
import { documentSource, placeIn, textIn, type Span } from './sources';

/** The finder reports any longer value that is Base64. */
const LONGEST_TOKEN = 4096;
const KEY = /^[\w.-]+=(?=[^=])/;

/** What the finder reports at the offset. Where one payload ends and the next starts, the next. */
export async function foundAt(document: vscode.TextDocument, offset: number): Promise<Found | undefined> {
  return (await payloadsWithin(document, { start: offset, end: offset })).at(-1);
}

/** For an explicit command: also a value that is too short or too damaged for the finder. */
export async function payloadAt(document: vscode.TextDocument, offset: number): Promise<Payload | undefined> {
  const near = await payloadsWithin(document, { start: offset - 1, end: offset + 1 });
  const found = near.findLast(({ start, end }) => start <= offset && offset <= end) ?? near.find(({ quote }) => quote);
  const span = found ?? tokenAt(document, offset);
  if (!span || (found && (found.kind !== 'bare' || found.quote))) return found && { ...found };
  const block = blockRound(document, span);
  if (found && block.start === found.start && block.end === found.end) return { ...found };
  return plainPayload(document, block);
}

/** The payload that a selection holds. */
export async function payloadIn(
  document: vscode.TextDocument,
  span: Span,
  options: CoreDecodeOptions = {},
): Promise<Payload> {
  const unwrapped = options.policy !== 'strict' && !options.alphabet;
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
    const payload = shifted(await unwrap(part, options), span.start);
    return payload.name ? payload : { ...payload, name: nameAt(document, payload.start) };
  } catch (error) {
    if (error instanceof Base64Error) Object.assign(error, placeIn(document, span.start));
    throw error;
  }
}

export function nameAt(document: vscode.TextDocument, offset: number): string | undefined {
  return nameBefore(textIn(document, Math.max(0, offset - CONTEXT_LENGTH), offset));
}

function plainPayload(document: vscode.TextDocument, { start, end }: Span): Payload {
  const quote = start > 0 ? /["'`]/.exec(textIn(document, start - 1, start))?.[0] : undefined;
  return { kind: 'plain', start, end, bodyStart: start, bodyEnd: end, quote, name: nameAt(document, start) };
}

function startsWithKey(text: string): boolean {
  const key = KEY.exec(text)?.[0];
  return key !== undefined && isKeyName(key.slice(0, -1));
}

/** The unbroken value round the offset, without any key before it, unless it reads as a word. */
export function tokenAt(document: vscode.TextDocument, offset: number): Span | undefined {
  const from = Math.max(0, offset - LONGEST_TOKEN);
  const text = textIn(document, from, offset + LONGEST_TOKEN);
  for (const { 0: run, index } of text.matchAll(/(?:&#\w{1,6};|[^\s"'`<>(){}[\],;:?&“”‘’])+/g)) {
    const end = from + index + run.length - (/[^.]\.$/.test(run) ? 1 : 0);
    if (from + index > offset) break;
    if (end < offset) continue;
    const key = KEY.exec(run)?.[0] ?? '';
    const isBlock = key.length % 4 === 0 && !startsWithKey(run);
    const start = from + index + (isBlock ? 0 : key.length);
    const value = text.slice(start - from, end - from);
    const isCut = (index === 0 && from > 0) || end === offset + LONGEST_TOKEN;
    const isKey = /^["']? ?:/.test(text.slice(end - from, end - from + 3));
    const isQuoted = /["'`]/.test(text[start - from - 1] ?? '');
    const isText = isConvincingText(decodeLeniently(value).bytes);
    const isValue = isText || value.endsWith('=') || (value.length >= 4 && (isQuoted || !isWordy(value)));
    return !isCut && !isKey && isValue && /[A-Za-z\d]/.test(value) ? { start, end } : undefined;
  }
  return undefined;
}

/** Widens a value that fills its lines to the wrapped block that it is part of, damage and all. */
function blockRound(document: vscode.TextDocument, span: Span): Span {
  let first = document.positionAt(span.start).line;
  let last = document.positionAt(span.end).line;
  const lineText = (line: number): string => document.lineAt(line).text.trim();
  const isOneToken = (text: string): boolean =>
    /^[^\s:"'`]+$/.test(text) && !/^[<#-]|^\W+$/.test(text) && !startsWithKey(text);
  if (!isOneToken(lineText(first)) || !isOneToken(lineText(last))) return span;

  const neighbour = (line: number, step: 1 | -1): number | undefined => {
    for (const distance of [1, 2]) {
      const other = line + step * distance;
      if (other < 0 || other >= document.lineCount) break;
      if (!lineText(other)) continue;
      const [upper, lower] = (step === 1 ? [line, other] : [other, line]).map(lineText);
      const fills = upper.length >= (distance === 1 ? Math.min(lower.length, 16) : Math.max(lower.length, 40));
      const isWord = lineText(other).length >= 6 && isWordy(lineText(other));
      return fills && !upper.endsWith('=') && isOneToken(lineText(other)) && !isWord ? other : undefined;
    }
    return undefined;
  };
  for (let line = neighbour(first, -1); line !== undefined; line = neighbour(line, -1)) first = line;
  for (let line = neighbour(last, 1); line !== undefined; line = neighbour(line, 1)) last = line;
  if (first === last) return span;
  const startOf = (line: number): number =>
    document.offsetAt(document.lineAt(line).range.start) + document.lineAt(line).firstNonWhitespaceCharacterIndex;
  return { start: startOf(first), end: startOf(last) + lineText(last).length };
}
