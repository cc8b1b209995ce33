// The colour codes of a terminal, as they are or as a JSON log escapes them.
import { unwrapNote } from '../codec/notes';
import { LINE_END, matchEnd, type Window } from '../text/window';
import type { EnvelopeSyntax } from './envelope';

/** ESC[1;34m */
const CODE = String.raw`(?:\x1b|\\u001[bB]|\\x1[bB]|\\033|\\e)\[[\d;]{0,20}[mK]`;
const CODE_NEAR = new RegExp(
  String.raw`(?<=(?:\x1b|1[bB]|033|\\e)\[[^\r\n]{0,200})|[\w+/=.-]{0,2048}(?:\x1b|\\u001[bB])`,
  'y',
);
/** A line that ends in digits or armor may go on below. */
const LAST_LINE_END = new RegExp(
  String.raw`(?=[\r\n])(?<!(?:[\w+/-]{16}|-----)(?:${CODE}){0,4}\r{0,2})${LINE_END}`,
  'g',
);

/** The text round a hit is searched for the escape character alone, which is much quicker than any pattern. */
function mayBeColoured(window: Window): boolean {
  const near = window.slice(window.position - 200, window.position + 200);
  return near.includes('\x1b') || (near.includes('\\') && near.includes('['));
}

export const colours: EnvelopeSyntax = {
  note: unwrapNote('colours', 'Took off the colour codes.'),
  pattern: () => new RegExp(CODE, 'g'),
  undo: () => '',
  redo: (text) => text,
  matters: ({ isAsItStands }) => !isAsItStands,
  round(window) {
    if (!mayBeColoured(window) || window.lengthOf(CODE_NEAR) < 0) return undefined;
    const line = matchEnd(/(?<=([^\r\n]*))/y, window.behind(2048))?.[1] ?? '';
    window.position = Math.min(window.position, Math.max(window.floor, window.position - line.length));
    return { envelope: { name: 'colours' }, closer: LAST_LINE_END };
  },
};
