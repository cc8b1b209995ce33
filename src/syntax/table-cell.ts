// A cell of several lines in a table that psql prints. Each line but the last ends with "+".
//
//     id |                 encode                  | note
//    ----+-----------------------------------------+------
//      1 | iVBORw0KGgoAAAANSUhEUgAAAAYAAAAGCAIAAAB+| logo
//        | vrngfAAAACHRFWHRUaXRsZQB4eEr5sXw=       |
import { unwrapNote } from '../codec/notes';
import { USUAL_WIDTHS } from '../text/evidence';
import { LINE_END } from '../text/window';
import type { EnvelopeSyntax } from './envelope';

const OTHER_CELLS = String.raw`(?:\|[^\r\n]{0,600})?`;
const FIRST_LINE = new RegExp(
  String.raw`(?<=(?:^|[|\r\n\ufeff\uffff]) )(?:-----BEGIN [\w ]{1,60}-----|([\w+/]{60,80}?))( {0,300})\+${OTHER_CELLS}${LINE_END} [ |]{0,200}([\w+/]{2,81}=*)`,
  'y',
);

export const tableCell: EnvelopeSyntax = {
  note: unwrapNote('margin', 'Took off the "+" that ends each line of the table’s cell.'),
  title: 'in a table that psql printed',
  pattern: () => new RegExp(String.raw` {0,300}\+${OTHER_CELLS}${LINE_END}[ |]{0,200}`, 'g'),
  undo: () => '\n',
  matters: ({ isAsItStands }) => !isAsItStands,
  neighbours: (text) => /\+(\|[^\r\n]*)/.exec(text)?.[1] ?? '',
  round(window) {
    if (window.behind(1) !== ' ') return undefined;
    const [line, digits, spaces, next] = window.match(FIRST_LINE) ?? [];
    if (!line) return undefined;
    // Lines of 77 may end with a "+" that is a digit. Then the next is as long, and ends with another.
    const width = digits?.length ?? 64;
    if (!spaces && !(USUAL_WIDTHS.includes(width) && width % 4 === 0 && (next.length <= width || next.endsWith('+'))))
      return undefined;
    const closer = String.raw`(?=[\r\n])(?<![\r\n]|(?:[\w+/]{${width}}| )\+${OTHER_CELLS})`;
    return { envelope: { name: 'cell' }, closer: new RegExp(closer, 'g') };
  },
};
