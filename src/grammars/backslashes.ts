// The backslash escapes that JSON, YAML and most languages share.
import type { Quoting } from '../text/value';

/** Controls, and what YAML 1.1 or JavaScript takes for a line end or a mark. */
// eslint-disable-next-line no-control-regex
export const CONTROLS = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;
const ON_ONE_LINE = new RegExp(`${CONTROLS.source}|\\n`, 'g');
const LEFT_BY_JSON = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;
const NAMED: Record<string, string | undefined> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '"': '\\"', '\\': '\\\\' };
const LETTERS: Record<string, string | undefined> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', e: '\x1b' };

/** "," becomes \u002c. */
export function numbered(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

export function escapeOf(character: string): string {
  return NAMED[character] ?? numbered(character);
}

/** For the inside of double quotes, in JSON and YAML alike. */
export function escaped(text: string): string {
  return JSON.stringify(text).slice(1, -1).replace(LEFT_BY_JSON, escapeOf);
}

export function oneLine(text: string): string {
  return text.replace(ON_ONE_LINE, escapeOf);
}

/** Its lines stay lines, each behind a margin. */
export function asLines(text: string, margin = ''): string {
  return text.replaceAll('\r\n', '\n').replace(CONTROLS, escapeOf).replaceAll('\n', `\n${margin}`);
}

/** \n, \", \u00e9, \x41, or a line that is continued. `also` matches further text that stands for nothing. */
export function backslashEscapes(also?: string): Quoting['escapes'] {
  return {
    pattern: String.raw`\\(?:u[\da-fA-F]{4}|x[0-7][\da-fA-F]|\r?\n[ \t]{0,80}|[nrtbfe"'\x60/\\$ ])${also ? `|${also}` : ''}`,
    undo(escape) {
      if (escape[0] !== '\\' || /^\\[\r\n]/.test(escape)) return '';
      return escape.length > 2 ? String.fromCharCode(parseInt(escape.slice(2), 16)) : (LETTERS[escape[1]] ?? escape[1]);
    },
  };
}
