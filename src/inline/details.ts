// What a hover shows of content that is not a picture.
import type { MediaType } from '../content/media-type';
import { formatText, HEX_ROW_LENGTH, hexRows, LANGUAGES } from '../content/pretty';
import { codeBlock } from './markdown';

/** A sentence of our own, under the line of facts. */
export interface Remark {
  text: string;
  isWarning?: boolean;
  /** Set for what a diagnostic would say too. */
  isFlaw?: boolean;
}

export interface Details {
  remarks: Remark[];
  /** Made from the content. It is shown untrusted, so that it can run no command whatever it holds. */
  markdown?: string;
}

const MOST_LINES = 200;
const HEX_ROWS = 8;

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
