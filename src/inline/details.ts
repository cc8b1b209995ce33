// What a hover shows of content that is not a picture.
import type { MediaType } from '../content/media-type';
import { formatText, HEX_ROW_LENGTH, hexRows, LANGUAGES } from '../content/pretty';
import { flattened, headingOf, type Inspection } from '../content/tree';
import { codeBlock, table } from './markdown';

/** A sentence of our own, under the line of facts. */
export interface Remark {
  text: string;
  isWarning?: boolean;
  /** Set for what a diagnostic would say too. */
  isFlaw?: boolean;
}

export interface Details {
  /** Where the content says better what it is than its type does. */
  title?: string;
  remarks: Remark[];
  /** Made from the content. It is shown untrusted, so that it can run no command whatever it holds. */
  markdown?: string;
}

const MOST_LINES = 200;
const HEX_ROWS = 8;
const TREE_ROWS = 6;

/** Laid out, and cut to a readable length. `text` may be only the start, which `complete` says. */
export function excerptOf(text: string, mediaType: MediaType, length: number, complete = true): string {
  // Layout may take out whitespace, so it starts from more than is shown.
  const start = text.slice(0, length * 4);
  const formatted = formatText(start.replace(/^\ufeff/, ''), mediaType).replace(/\r?\n$/, '');
  const shown = formatted
    .slice(0, length)
    .replace(/[\ud800-\udbff]$/, '')
    .split('\n', MOST_LINES)
    .join('\n');
  return !complete || shown.length < formatted.length || start.length < text.length ? `${shown}…` : shown;
}

/** With no language, VS Code would colour a block as the document that it hovers over. */
export function textBlock(text: string, mediaType: MediaType, length: number, complete: boolean): string {
  return codeBlock(excerptOf(text, mediaType, length, complete), LANGUAGES[mediaType.extension] ?? 'plaintext');
}

export function hexBlock(bytes: Uint8Array, size: number): string {
  const shown = bytes.subarray(0, HEX_ROWS * HEX_ROW_LENGTH);
  return codeBlock(hexRows(shown) + (size > shown.length ? '\n…' : ''), 'plaintext');
}

/** The first few values of content that has a tree. A name says where in the tree each stands. */
export function treeDetails(inspection: Inspection): Details | undefined {
  const rows: [string, string][] = [];
  const path: string[] = [];
  for (const [{ name, value }, depth] of flattened(inspection.fields)) {
    path.splice(depth, Infinity, name);
    if (value !== undefined && rows.push([path.slice(-2).join(' › '), value]) > TREE_ROWS) break;
  }
  if (rows.length > TREE_ROWS) rows[TREE_ROWS] = ['…', 'more in the preview'];
  return rows.length > 0 ? { remarks: [], title: headingOf(inspection), markdown: table(rows) } : undefined;
}
