// Lines that all start with the mark of a comment or of a quoted reply.
import { unwrapNote } from '../codec/notes';
import { LINE_END, matchEnd, type Window } from '../text/window';
import type { EnvelopeSyntax, Region } from './envelope';

/** A mark that is made of digits, or could be an operator or an escape, needs a space after it. "*" at the edge is a bullet. */
const MARK = String.raw`[ \t]{0,80}(?:>(?: ?>){0,8}|#{1,3}'?(?![!{])|;{1,3}|(?://[/!]?|--|%{1,2}|REM|(?<=[ \t])\*)(?=\s))`;
const OWN_MARK = new RegExp(String.raw`^(?:[\ufeff\uffff]*)((${MARK})[^]*)`);
const NEXT_MARK = new RegExp(String.raw`[^\r\n]{0,2048}(?:${LINE_END}(${MARK})?|([^\r\n]))?`, 'y');
const ENDS_WITH_MARK = /(?<=[>#;/%*M!'-] )/y;
const LINE_SO_FAR = /(?<=([^\r\n]*))/y;
const REACH = 2048;

const literally = (mark: string): string => mark.replace(/[*/]/g, '\\$&');
const markPattern = (mark = ''): string => literally(mark) + (/[>#;']$/.test(mark) ? '' : String.raw`(?=\s|$)`);

export const margin: EnvelopeSyntax = {
  note: unwrapNote('margin', 'Took off the comment or quote mark before each line.'),
  pattern: ({ mark }) => new RegExp(`${LINE_END}${markPattern(mark)} ?`, 'g'),
  undo: (match) => /^[\r\n]+/.exec(match)?.[0] ?? '',
  redo: (text, { mark = '' }, { lineHead }) =>
    text.replace(/\r?\n/g, `$&${mark}${lineHead.startsWith(mark) && lineHead[mark.length] !== ' ' ? '' : ' '}`),
  matters: ({ isAsItStands }) => !isAsItStands,
};

/** If the window stands in lines behind a margin: moves it back to the first of them, and gives their region. */
export function marginRound(window: Window): Region | undefined {
  const { position } = window;
  const before = window.behind(200);
  const line = matchEnd(LINE_SO_FAR, before)?.[1] ?? '';
  const isInSight = line.length < before.length || position <= 200;
  const [, lineHead = '', own] = (isInSight && OWN_MARK.exec(line)) || [];
  if (own === undefined && !matchEnd(ENDS_WITH_MARK, before)) return undefined;
  const [, next, goesOn] = window.match(NEXT_MARK) ?? [];
  // A comment may open behind code, or with "/*".
  const opensHere = own === undefined && next !== undefined && before.endsWith(`${next.trim()} `);
  const mark = opensHere ? next : own;
  if (mark === undefined) return undefined;

  let start = opensHere ? position : position - lineHead.length;
  const linesAbove = new RegExp(
    String.raw`(?<=(?<![^\r\n\ufeff\uffff])((?:${markPattern(mark)}[^\r\n]*${LINE_END})*))`,
    'y',
  );
  const above = opensHere ? '' : (matchEnd(linesAbove, window.slice(start - REACH, start))?.[1] ?? '');
  if (next !== mark && !goesOn && !above) return undefined;
  if (!opensHere)
    start += mark.length - above.length + Number(window.slice(start - above.length + mark.length, position)[0] === ' ');
  window.position = Math.min(position, Math.max(start, window.floor));
  return { envelope: { name: 'margin', mark }, closer: new RegExp(`${LINE_END}(?!${markPattern(mark)})`) };
}
