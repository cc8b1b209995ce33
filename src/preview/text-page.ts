// The content as text, for the text view and for an editor.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { checkLimit } from '../codec/limits';
import { showInNewTab } from '../commands/deliver';
import { CHARSET_SAMPLE_SIZE } from '../commands/pick';
import { canFormat, formatText, LANGUAGES } from '../content/pretty';
import { EDITOR_LIMIT } from '../editor/edits';
import { tellNotes } from '../editor/messages';
import { possibleReadings, readTextIn } from '../text/reading';
import { PARTIAL_NOTE } from './exports';
import type { Inspection } from './inspection';
import { SHOWN_TEXT_SIZE, type TextPage } from './protocol';

interface Wish {
  charset?: string;
  formatted: boolean;
}

export async function textPageOf(inspection: Inspection, wish: Wish, most = SHOWN_TEXT_SIZE): Promise<TextPage> {
  const { stage, index, chosen } = inspection;
  const { mediaType } = stage;
  const bytes = await index.read(0, most + 1);
  const complete = bytes.length <= most && index.done && !inspection.isDamaged(chosen);
  const sample = bytes.subarray(0, CHARSET_SAMPLE_SIZE);
  const possible = possibleReadings(sample, complete && sample.length === bytes.length).map(({ charset }) => charset);
  const charset = wish.charset ?? mediaType.charset ?? possible[0] ?? 'utf-8';
  const text = readTextIn(bytes.subarray(0, most), charset, complete)?.text.replace(/^\ufeff/, '');
  return {
    text: text && wish.formatted ? formatText(text, mediaType) : text,
    charset,
    charsets: [...new Set([mediaType.charset ?? [], possible, charset].flat())],
    isGuess: !wish.charset && !mediaType.charset,
    canFormat: canFormat(mediaType),
    size: Math.min(bytes.length, most),
  };
}

export async function openInEditor(inspection: Inspection, wish: Wish): Promise<void> {
  checkLimit(inspection.index.size, EDITOR_LIMIT);
  const { text, charset, size } = await textPageOf(inspection, wish, EDITOR_LIMIT.bytes + 1);
  checkLimit(Math.max(size, text?.length ?? 0), EDITOR_LIMIT);
  if (text === undefined) throw new Base64Error('binary', `The content is not text in ${charset} throughout.`);
  const language = LANGUAGES[inspection.stage.mediaType.extension];
  const { document, notes } = await showInNewTab(text);
  if (inspection.isDamaged(inspection.chosen)) notes.push(PARTIAL_NOTE);
  if (notes.length > 0) tellNotes('Opened the decoded text.', notes);
  if (language) await vscode.languages.setTextDocumentLanguage(document, language);
}
