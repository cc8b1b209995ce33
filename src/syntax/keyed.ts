// A value after a key. As in YAML, INI files and headers, it goes on in the lines that are indented further.
import { matchEnd } from '../text/window';
import type { Syntax } from './enclosure';

/** YAML's tags, anchors and block headers, and a comment before the first line. */
const PROPERTIES = String.raw`(?: +[!&][\w!.-]{1,60}){0,2}(?: +[|>][+\d-]{0,2})?`;
const KEY_END = String.raw`(?::|(?:^|[\r\n]) *-)${PROPERTIES}`;
const YAML_KEY = new RegExp(`(?<=${KEY_END})`, 'y');
/** It has to try every place in the line. */
const COMMENTED_KEY = new RegExp(String.raw`(?<=${KEY_END}( +#[^\r\n]{0,200})?)`, 'y');
const LINE_INDENT = /(?<=(?:^|[\r\n])([ \t\xa0]*)(?![ \t\xa0])((?:- +)*)[^\r\n]*)/y;

/** Of the key on the text's last line. A list's dash counts as indentation for a key that follows it. */
export function indentOfKey(before: string): number {
  const [, spaces = '', dashes = ''] = matchEnd(LINE_INDENT, before) ?? [];
  return spaces.length + (before.includes(':', before.lastIndexOf('\n')) ? dashes.length : 0);
}

export const keyed: Syntax = (before, layout) => {
  const breaks = /[\r\n]/.test(layout);
  // Padding ends a line too, so "=" is a key's only where a space sets it off, or the value follows on its line.
  const isAssigned = before.endsWith('=') && (!breaks || before.endsWith(' ='));
  const yaml = isAssigned ? undefined : matchEnd(before.includes('#') ? COMMENTED_KEY : YAML_KEY, before);
  const isKey = isAssigned || (yaml && (yaml[1] ? breaks : layout !== '' || before.endsWith(':')));
  return isKey ? { place: 'keyed', indent: indentOfKey(before) } : undefined;
};
