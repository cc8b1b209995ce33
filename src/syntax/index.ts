// The one list of syntaxes.
import { withoutFillers } from '../text/source';
import { matchEnd, type Window } from '../text/window';
import { brackets } from './brackets';
import type { Enclosure, Syntax } from './enclosure';
import { INVISIBLE } from './escapes';
import { heredoc } from './heredoc';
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

/** Undefined where the value would begin in the middle of something else. */
export function enclosureAt(window: Window, at: number): Enclosure | undefined {
  const context = withoutFillers(window.behind(CONTEXT_LENGTH, at));
  const layout = matchEnd(LAYOUT, context)?.[1] ?? '';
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
