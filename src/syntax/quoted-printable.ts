// RFC 2045, section 6.7.
import { unwrapNote } from '../codec/notes';
import { hexText, latin1Text, utf8Bytes } from '../platform/bytes';
import { decodeText } from '../text/charsets';
import { withoutFillers } from '../text/source';
import { LINE_END } from '../text/window';
import type { EnvelopeSyntax } from './envelope';

const LONGEST_LINE = 76;
const SOFT_BREAK = String.raw`=[ \t]{0,80}${LINE_END}`;
/** The bytes of one UTF-8 character are undone together. */
const PATTERN = String.raw`${SOFT_BREAK}|=[C-Fc-f][\dA-Fa-f](?:(?:${SOFT_BREAK})?=[89ABab][\dA-Fa-f]){1,3}|=[\dA-Fa-f]{2}`;

export const quotedPrintable: EnvelopeSyntax = {
  note: unwrapNote('quoted-printable', 'Undid quoted-printable.'),
  pattern: () => new RegExp(PATTERN, 'g'),
  undo(match) {
    if (/^=\s/.test(match)) return '';
    const bytes = Uint8Array.from(match.match(/[\da-f]{2}/gi) ?? [], (hex) => parseInt(hex, 16));
    return (bytes.length > 1 ? decodeText(bytes, 'utf-8') : undefined) ?? latin1Text(bytes);
  },
  redo(text, _, { lineHead, after, lineEnd }) {
    let result = '';
    let column = withoutFillers(lineHead).length;
    const add = (unit: string): void => {
      if (column + unit.length >= LONGEST_LINE) [result, column] = [`${result}=${lineEnd}`, 0];
      result += unit;
      column += unit.length;
    };
    for (const [character] of text.matchAll(/\r?\n|[^]/gu)) {
      if (character.endsWith('\n')) [result, column] = [result + character, 0];
      else if (/[\t -<>-~]/.test(character)) add(character);
      else for (const hex of hexText(utf8Bytes(character)).match(/../g) ?? []) add(`=${hex.toUpperCase()}`);
    }
    const rest = /^[^\r\n]*/.exec(after)?.[0] ?? '';
    return column + rest.length > LONGEST_LINE ? `${result}=${lineEnd}` : result;
  },
  matters: () => true,
};
