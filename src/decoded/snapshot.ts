// A payload as it was at one moment, in the form that a tab gets, and what a tab's bytes mean for it.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { checkLimit } from '../codec/limits';
import { EDITOR_LIMIT } from '../editor/edits';
import { documentSource } from '../editor/sources';
import { kindOf } from '../formats';
import type { Payload } from '../formats/payload';
import { contentFor, editorTextOf, savedText, type EditorText } from '../pipeline/editor-text';
import { contentOf, takeApart, type Parts } from '../pipeline/parts';
import { isAscii, utf8Bytes } from '../platform/bytes';
import { decodeText } from '../text/charsets';
import type { View } from './records';

export interface Snapshot {
  parts: Parts;
  /** Absent for binary. */
  text?: EditorText;
  /** The tab's file. */
  bytes: Uint8Array;
}

export async function takeSnapshot(document: vscode.TextDocument, payload: Payload, view: View): Promise<Snapshot> {
  const parts = await takeApart(documentSource(document), payload, view);
  const text = editorTextOf(parts, view.charset);
  if (text) checkLimit(text.text.length, { ...EDITOR_LIMIT, workaround: 'Use Save Decoded As instead.' });
  return { parts, text, bytes: text ? utf8Bytes(text.text) : contentOf(parts) };
}

/** `document` is the tab's, where a text editor and not a binary one has it. */
export function contentAfterSave(
  { parts, text: old }: Snapshot,
  bytes: Uint8Array,
  document: vscode.TextDocument | undefined,
): { content: Uint8Array; text?: EditorText } {
  if (!old && document)
    throw new Base64Error('binary', 'The content is binary, and a text editor would damage it. Use a hex editor.');
  if (!old) return { content: bytes };

  const saved = decodeText(bytes, 'utf-8');
  if (saved === undefined || (document && document.encoding !== 'utf8' && !isAscii(bytes))) {
    const message = `Save this tab as UTF-8, without a BOM. Its text is then written back in ${old.charset}, as it came.`;
    throw new Base64Error('unencodable', message);
  }
  const lineEnd = document?.eol === vscode.EndOfLine.CRLF ? '\r\n' : '\n';
  // Text in mail has CRLF (RFC 2046).
  const prescribed = kindOf(parts.payload).isMail && parts.layers.length === 0 ? '\r\n' : '\n';
  const text = document ? savedText(old, saved, lineEnd, prescribed) : { ...old, text: saved };
  return { content: contentFor(text.text, old, parts), text };
}
