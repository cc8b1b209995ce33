// Lines that all start with the mark of a comment or of a quoted reply.
import { unwrapNote } from '../codec/notes';
import { lastLineOf } from '../text/last-line';
import { LINE_END, matchEnd, type Window } from '../text/window';
import type { EnvelopeSyntax, Region } from './envelope';

/** A mark that is made of digits, or could be an operator or an escape, needs a space after it. "*" at the edge is a bullet. */
const MARK = String.raw`[ \t]{0,80}(?:>(?: ?>){0,8}|#{1,3}'?(?![!{])|;{1,3}|(?://[/!]?|--|%{1,2}|REM|(?<=[ \t])\*)(?=\s))`;
const OWN_MARK = new RegExp(String.raw`^(?:[\ufeff\uffff]*)((${MARK})[^]*)`);
const NEXT_MARK = new RegExp(String.raw`[^\r\n]{0,2048}(?:${LINE_END}(${MARK})?|([^\r\n]))?`, 'y');
const ENDS_WITH_MARK = /(?<=[>#;/%*M!'-] )/y;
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
  round: marginRound,
};

function marginRound(window: Window): Region | undefined {
  const { position } = window;
  const before = window.behind(200);
  const line = lastLineOf(before);
  const isInSight = line.length < before.length || before.length < 200;
  const [, lineHead = '', own] = (isInSight && OWN_MARK.exec(line)) || [];
  if (own === undefined && !matchEnd(ENDS_WITH_MARK, before)) return undefined;
  const [, seen, goesOn] = window.match(NEXT_MARK) ?? [];
  // Where the next line is out of sight, "/*" tells what its mark would be.
  const next = goesOn && /^[\s\uffff]*\/\* $/.test(line) ? `${line.replace(/[^ \t]/g, '')}*` : seen;
  // A comment may open behind code, or with "/*".
  const opensHere = own === undefined && next !== undefined && before.endsWith(`${next.trim()} `);
  const mark = opensHere ? next : own;
  if (mark === undefined) return undefined;

  const lineStart = position - lineHead.length;
  const first = opensHere ? position : firstTextOf(window, mark, lineStart);
  if (next !== mark && !goesOn && first >= lineStart) return undefined;
  window.position = Math.min(position, Math.max(first, window.floor));
  return { envelope: { name: 'margin', mark }, closer: new RegExp(`${LINE_END}(?!${markPattern(mark)})`, 'g') };
}

/** Where the text starts in the first of the marked lines that lead down to one, or behind the mark that opens them. */
function firstTextOf(window: Window, mark: string, lineStart: number): number {
  const text = window.slice(lineStart - REACH, lineStart);
  const lines = String.raw`(?:${markPattern(mark)}[^\r\n]*${LINE_END})*`;
  const above = matchEnd(new RegExp(String.raw`(?<=(?<![^\r\n\ufeff\uffff])(${lines}))`, 'y'), text)?.[1] ?? '';
  const opening = new RegExp(String.raw`(?<=${literally(mark.trim())} ([\w+/-]+${LINE_END}))`, 'y');
  const opened = matchEnd(opening, text.slice(0, text.length - above.length))?.[1];
  const top = lineStart - above.length;
  if (opened) return top - opened.length;
  return top + mark.length + Number(window.slice(top + mark.length, window.position)[0] === ' ');
}
