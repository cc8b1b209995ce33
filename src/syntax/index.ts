// The one list of syntaxes.
import { withoutFillers } from '../text/source';
import { LOOK_AHEAD, matchEnd, type Window } from '../text/window';
import { brackets } from './brackets';
import type { Enclosure, Syntax } from './enclosure';
import { INVISIBLE } from './escapes';
import { LONGEST_GAP } from './gaps';
import { heredoc } from './heredoc';
import { isJoinedAt } from './joints';
import { keyed } from './keyed';
import { literal } from './literal';
import { markup } from './markup';

/** The first that knows the text before a value decides. */
const SYNTAXES: Syntax[] = [heredoc, literal, markup, brackets, keyed];

/** So much of the text before a value is looked at. */
export const CONTEXT_LENGTH = 300;

/** DOS editors end a file with Ctrl-Z, and C strings end with a zero. */
export const BLANK = String.raw`[\s${INVISIBLE}\0\x1a]`;
const SELECTION: Enclosure = { place: 'enclosed', closer: new RegExp(`${BLANK}{0,1024}$`, 'y'), isSelection: true };
const LAYOUT = new RegExp(String.raw`(?<=((?:[\s${INVISIBLE}]|\\{1,4}[nrt]|\\(?=[\r\n])|&#(?:1[03]|x[AaDd]);)*))`, 'y');

const VALUE_END = new RegExp(String.raw`${BLANK}{0,1024}$`, 'y');
/** A joint ends a percent-encoded body, which has no way to pass over one. */
const LITERAL_END = new RegExp(`${VALUE_END.source}|(?<!\\\\)["'\\x60]`, 'y');

function layoutBefore(context: string): string {
  return matchEnd(LAYOUT, context)?.[1] ?? '';
}

/** Whether only layout stands before the offset, in the value at hand. */
export function startsValue(window: Window, at: number): boolean {
  const { value } = window;
  if (!value || at - value.start > LONGEST_GAP) return false;
  return at === value.start || layoutBefore(window.slice(value.start, at)).length === at - value.start;
}

/** Undefined where the value would begin in the middle of something else. */
export function enclosureAt(window: Window, at: number): Enclosure | undefined {
  if (window.value && startsValue(window, at)) {
    const { quote, isBare, holdsLines } = window.value.quoting;
    const closer = isJoinedAt(window, at + LOOK_AHEAD / 2) ? LITERAL_END : VALUE_END;
    return isBare
      ? { place: 'keyed', indent: -1, closer }
      : { place: 'enclosed', closer, quote, holdsLines, isValue: true };
  }
  const context = withoutFillers(window.behind(CONTEXT_LENGTH, at));
  const layout = layoutBefore(context);
  const before = context.slice(0, context.length - layout.length);
  const isChosen = at === window.selection;
  for (const syntax of before ? SYNTAXES : []) {
    const enclosure = syntax(before, layout);
    if (enclosure) return enclosure;
  }
  if (isChosen) return SELECTION;
  if (!before || /[\r\n]|\\[nr]|&#/.test(layout)) return { place: 'line' };
  if (',;|^'.includes(before.slice(-1)) || layout.includes('\t')) return { place: 'field' };
  return layout ? { place: 'prose' } : undefined;
}
