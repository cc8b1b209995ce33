// The payloads that an editor shows, or is about to.
import * as vscode from 'vscode';
import { payloadsWithin } from '../editor/document-index';
import type { Span } from '../editor/sources';
import type { Found } from '../locate/find';

/** Lines above and below the screen, so that scrolling finds them ready. */
const SPARE_LINES = 20;
/** More of one line than any screen holds. VS Code says which lines are visible, but not which columns. */
const WIDEST_VIEW = 40_000;
/** In an editor whose lines wrap, a screen or so. */
const SPARE_LENGTH = 10_000;

const FIRST_SCREEN = { lines: 60, length: 512 * 1024 };

function spansOfLines(document: vscode.TextDocument, range: vscode.Range): Span[] {
  const spans: Span[] = [];
  for (let line = range.start.line; line <= range.end.line; line++) {
    const part = document.lineAt(line).range.intersection(range);
    if (!part) continue;
    const start = document.offsetAt(part.start);
    const end = start + Math.min(part.end.character - part.start.character, WIDEST_VIEW);
    const last = spans.at(-1);
    if (last && start - last.end <= '\r\n'.length) last.end = end;
    else spans.push({ start, end });
  }
  return spans;
}

function spareSpans({ document, visibleRanges }: vscode.TextEditor): Span[] {
  const [top, bottom] = [visibleRanges[0].start, visibleRanges[visibleRanges.length - 1].end];
  const [start, end] = [document.offsetAt(top), document.offsetAt(bottom)];
  const above = document.offsetAt(new vscode.Position(Math.max(0, top.line - SPARE_LINES), 0));
  const below = document.offsetAt(new vscode.Position(bottom.line + SPARE_LINES, 0));
  return [
    { start: end, end: Math.min(below, end + SPARE_LENGTH) },
    { start: Math.max(above, start - SPARE_LENGTH), end: start },
  ];
}

/** Those that a new editor would show first. */
export function payloadsAtTop(document: vscode.TextDocument): Promise<Found[]> {
  const end = Math.min(document.offsetAt(new vscode.Position(FIRST_SCREEN.lines, 0)), FIRST_SCREEN.length);
  return payloadsWithin(document, { start: 0, end });
}

/** The most urgent first. */
export async function payloadsInView(editor: vscode.TextEditor): Promise<Found[]> {
  const { document, visibleRanges, selection } = editor;
  if (visibleRanges.length === 0) return [];
  const spans = visibleRanges.flatMap((range) => spansOfLines(document, document.validateRange(range)));
  // Far along a line that does not wrap, only the cursor tells where the user is.
  if (selection.active.character > WIDEST_VIEW && visibleRanges.some((range) => range.contains(selection.active))) {
    const cursor = document.offsetAt(selection.active);
    spans.unshift({ start: cursor - SPARE_LENGTH, end: cursor + SPARE_LENGTH });
  }
  const payloads = new Set<Found>();
  for (const span of [...spans, ...spareSpans(editor)]) {
    for (const found of await payloadsWithin(document, span)) payloads.add(found);
  }
  return [...payloads];
}
