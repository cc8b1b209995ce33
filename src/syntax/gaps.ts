// The layout between two stretches of digits, and the stretch that follows it.
import { isWhitespace } from '../codec/alphabets';
import { jointAt } from '../grammars/joints';
import { isKeyName } from '../text/evidence';
import type { Gap, Progress } from './enclosure';
import { escapeAt, INVISIBLE, isLayout } from './escapes';
import { joins } from './joints';

export const LONGEST_GAP = 1024;
/** So much of a line is enough to judge it, unless its width matters. */
export const JUDGED_LENGTH = 512;

export function gapAt(body: Progress, start: number): Gap {
  const { window } = body;
  const { text, base } = window;
  const gap: Gap = { length: 0, breaks: 0, spaces: 0 };
  // CR CR LF is one line end, and so is a joint with the escaped line end before it.
  for (let previous = ''; gap.length < LONGEST_GAP && start + gap.length < window.end;) {
    const at = start + gap.length;
    const joint = '"\'`\\'.includes(text[at - base]) && !gap.isJoint ? jointAt(window, at) : undefined;
    const joining = joint && joins(body, joint, at, gap.breaks > 0);
    if (joint && joining) {
      Object.assign(gap, {
        length: gap.length + joint.text.length,
        breaks: 1,
        spaces: 0,
        joins: joining,
        isJoint: true,
      });
      continue;
    }
    const isPlain = isWhitespace(text.charCodeAt(at - base));
    const escape = isPlain ? undefined : escapeAt(text, at - base, { uri: body.escaping.uri });
    if (!isPlain && !(escape && isLayout(escape))) break;
    const value = escape?.value ?? text[at - base];
    const endsLine =
      value === '\n' ? previous !== '\r' : value === '\r' && !(previous === '\r' && text[at - base + 1] === '\n');
    if (endsLine) Object.assign(gap, { breaks: gap.breaks + 1, spaces: 0 });
    else if (value === ' ' || value === '\t' || text[at - base] === '\xa0')
      gap.spaces += Number(gap.breaks > 0 || value !== '');
    // After a space, a backslash goes on with the command, and not with the value.
    if (escape?.kind === 'backslash' && value === '' && gap.length === 0) gap.joins = 'surely';
    gap.length += escape?.length ?? 1;
    previous = value;
  }
  return gap;
}

/** The unbroken text after a gap, with its escapes undone. */
export interface Token {
  text: string;
  end: number;
  /** How many of its characters are neither digits nor padding. */
  foreign: number;
  /** Whether its line, or its enclosure, ends with it. */
  isAlone: boolean;
}

const TOKEN_RUN = new RegExp(String.raw`[^\s"'\x60<>(){}[\],;|^\\&%“”‘’»\0\x1a${INVISIBLE}]*`, 'y');
// eslint-disable-next-line no-control-regex
const TOKEN_END = /[ \t]{0,80}(?:[\r\n"'`<),;\]}\\&%|“”‘’»\0\x1a]|\*\/|$)/y;

export function tokenAt({ window, escaping }: Progress, start: number, longest = JUDGED_LENGTH): Token {
  let text = '';
  let end = start;
  while (text.length < longest && end - start < longest + 2048) {
    const run = Math.min(window.lengthOf(TOKEN_RUN, end), longest - text.length);
    const escape = run > 0 ? undefined : escapeAt(window.text, end - window.base, { uri: escaping.uri });
    if (run === 0 && (!escape || (isLayout(escape) && escape.kind !== 'invisible'))) break;
    text += escape?.value ?? window.slice(end, end + run);
    end += escape?.length ?? run;
  }
  const foreign = text.replace(/[\w+/=-]+/g, '').length;
  return { text, end, foreign, isAlone: text.length >= longest || window.lengthOf(TOKEN_END, end) >= 0 };
}

const MOST_FOREIGN = 3;
const KEY = /^([\w.-]+)(?::|=(?=[^=]))/;

/** Whether a token may be a line of Base64, perhaps a damaged one, and is no key. */
export function mayBeData({ text, foreign }: Token): boolean {
  const key = KEY.exec(text)?.[1];
  return text.length > foreign && foreign <= MOST_FOREIGN && !(key && isKeyName(key));
}
