// Lays text out for reading. Only whitespace changes: parsing would round large numbers and drop repeated keys.
import { isJsonStart, jsonTokens } from './json-syntax';
import { JSON_TYPE, SVG, XML, type MediaType } from './media-type';

/** Deeper nesting is not indented further, or the result could grow with the square of the text. */
const DEEPEST_INDENT = 32;

function newLine(depth: number): string {
  return `\n${'  '.repeat(Math.max(0, Math.min(depth, DEEPEST_INDENT)))}`;
}

/** The editor's language ids, by a media type's extension. */
export const LANGUAGES: Record<string, string | undefined> = {
  json: 'json',
  xml: 'xml',
  svg: 'xml',
  html: 'html',
  css: 'css',
  js: 'javascript',
  md: 'markdown',
  yaml: 'yaml',
  sh: 'shellscript',
  ps1: 'powershell',
};

export function canFormat({ mime }: MediaType): boolean {
  return [JSON_TYPE.mime, XML.mime, SVG.mime].includes(mime);
}

/** The text may be cut off anywhere. */
export function formatText(text: string, mediaType: MediaType): string {
  if (!canFormat(mediaType)) return text;
  return mediaType.mime === JSON_TYPE.mime ? formatJson(text) : formatXml(text);
}

/** The type was told from the text's start. Where the rest is not JSON, its whitespace may mean something. */
function formatJson(text: string): string {
  if (!isJsonStart(text)) return text;
  let result = '';
  let depth = 0;
  let previous = '';
  for (const token of jsonTokens(text)) {
    const opened = previous === '{' || previous === '[';
    const closes = token === '}' || token === ']';
    depth += Number(opened) - Number(closes);
    if (opened !== closes || previous === ',') result += newLine(depth);
    result += token === ':' ? ': ' : token;
    previous = token;
  }
  return result;
}

/** XML that already has lines keeps them. */
function formatXml(text: string): string {
  if (/\n[ \t]+</.test(text)) return text;
  const parts = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<[^<>]*>?|[^<]+/g;
  let result = '';
  let depth = 0;
  let previous: 'open' | 'text' | 'other' = 'text';
  for (const [part] of text.trim().matchAll(parts)) {
    if (!part.trim()) continue;
    const isText = !part.startsWith('<') || part.startsWith('<![CDATA[');
    const closes = part.startsWith('</');
    const opens = /^<[^/!?]/.test(part) && !part.endsWith('/>');
    if (closes) depth--;
    const staysInLine = isText || previous === 'text' || (closes && previous === 'open');
    result += staysInLine ? part : newLine(depth) + part;
    if (opens) depth++;
    previous = isText ? 'text' : opens ? 'open' : 'other';
  }
  return result;
}

export const HEX_ROW_LENGTH = 16;

export function hexRows(bytes: Uint8Array): string {
  const rows: string[] = [];
  for (let at = 0; at < bytes.length; at += HEX_ROW_LENGTH) {
    const row = [...bytes.subarray(at, at + HEX_ROW_LENGTH)];
    const digits = row.map((byte) => byte.toString(16).padStart(2, '0')).join(' ');
    const characters = row.map((byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.')).join('');
    rows.push(`${at.toString(16).padStart(4, '0')}  ${digits.padEnd(HEX_ROW_LENGTH * 3 - 1)}  ${characters}`);
  }
  return rows.join('\n');
}
