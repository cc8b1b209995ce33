// The content lines of vCard and iCalendar, which may be folded anywhere (RFC 6350, section 3.2).
import { LINE_END } from '../text/window';
import type { EnvelopeSyntax } from './envelope';

const LONGEST_LINE = 75;
/** vCard 2.1 indents lines of Base64 by any amount. */
const FOLD = String.raw`${LINE_END}(?:[ \t]{2,80}(?=[\w+/=]{1,1000}(?:[\r\n]|$))|[ \t])`;

export const folding: EnvelopeSyntax = {
  pattern: () => new RegExp(FOLD, 'g'),
  undo: () => '',
  redo(text, _, { lineHead, lineEnd }) {
    const first = Math.max(1, LONGEST_LINE - lineHead.length);
    return [text.slice(0, first), ...(text.slice(first).match(/.{1,74}/gu) ?? [])].join(`${lineEnd} `);
  },
  // Among digits a fold is only whitespace.
  matters: ({ isBase64, sample }) => !isBase64 || /[%&\\]/.test(sample),
};
