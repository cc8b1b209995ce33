// The payloads of each open document, kept up to date as it is edited.
import * as vscode from 'vscode';
import { hasCode } from '../codec/errors';
import type { Found } from '../locate/find';
import { PayloadIndex } from '../locate/payload-index';
import type { Checkpoint } from '../locate/scanner';
import { documentSource, lengthOf, type Span } from './sources';
import { isView } from './view-address';

/** After more changes at once, as from Replace All, a fresh search is quicker than following each. */
const MOST_CHANGES = 200;

interface Indexed {
  index: PayloadIndex;
  eol: vscode.EndOfLine;
  /** It chooses the grammar. */
  language: string;
  searching?: Promise<void>;
}

const indexes = new WeakMap<vscode.TextDocument, Indexed>();

function indexed(document: vscode.TextDocument): Indexed {
  const { eol, languageId: language } = document;
  const known = indexes.get(document);
  const entry = known?.language === language ? known : { index: new PayloadIndex(lengthOf(document)), eol, language };
  indexes.set(document, entry);
  return entry;
}

/**
 * Those that overlap or touch the span, in order, as of the document's version when this resolves.
 * Later edits move them in place, so copy one to keep its offsets.
 */
export async function payloadsWithin(document: vscode.TextDocument, { start, end }: Span): Promise<Found[]> {
  // A Secret's view still looks like a Secret, but its values are decoded already.
  if (isView(document.uri)) return [];
  for (;;) {
    const entry = indexed(document);
    const payloads = entry.index.within(start, end);
    if (payloads) return payloads;
    entry.searching ??= entry.index.search(documentSource(document), end).finally(() => (entry.searching = undefined));
    try {
      await entry.searching;
    } catch (error) {
      if (!hasCode(error, 'source-changed')) throw error;
    }
  }
}

/** For an offset that `payloadsWithin` has just been asked for. */
export function checkpointBefore(document: vscode.TextDocument, offset: number): Checkpoint | undefined {
  return indexed(document).index.checkpointBefore(offset);
}

export function payloadsOf(document: vscode.TextDocument): Promise<Found[]> {
  return payloadsWithin(document, { start: 0, end: Infinity });
}

export function registerDocumentIndex(): vscode.Disposable {
  return vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    const entry = indexes.get(document);
    if (!entry) return;
    // A change of line ends moves every offset, and comes as a change with no content.
    if (entry.eol !== document.eol || contentChanges.length > MOST_CHANGES) return void indexes.delete(document);
    for (const { rangeOffset, rangeLength, text } of contentChanges) {
      entry.index.noteEdit(rangeOffset, rangeOffset + rangeLength, text.length);
    }
  });
}
