// A merge conflict amid the lines of a wrapped value cuts it into pieces, none of which is a value.
import { matchEnd, type Window } from '../text/window';

export const IN_CONFLICT = {
  code: 'truncated',
  message: 'A merge conflict cuts this value into pieces. Resolve the conflict first.',
} as const;

const REACH = 2048;
const FULL_LINE = String.raw`[\w+/-]{60}`;
const LINE = String.raw`[\w+/-]{2,}=*(?![^\r\n])`;
const LINES = String.raw`(?:\s+${LINE})*`;
const [OPENING, MIDDLE, CLOSING] = ['<', '[=|]', '>'].map((sign) => String.raw`\r?\n${sign}{7}[^\r\n]*`);
/** A full line, then "<<<<<<< HEAD" and perhaps the first side, or ">>>>>>> other". */
const ABOVE = new RegExp(String.raw`(?<=${FULL_LINE}(?:${OPENING}(?:${LINES}${MIDDLE})*|${CLOSING})\s+)`, 'y');
/** The same, downwards. */
const BELOW = new RegExp(
  String.raw`^${FULL_LINE}(?:${OPENING}|(?:${MIDDLE}${LINES})*${CLOSING})\s+(?=[\w+/-]{16}|\w+=)${LINE}`,
);

/** Whether the value that starts at the window's position has begun above a conflict marker. */
export function beginsAboveMarker(window: Window): boolean {
  const { position } = window;
  return (
    ' \n'.includes(window.peek(position - 1, position)) &&
    matchEnd(ABOVE, window.peek(position - REACH, position)) !== null
  );
}

/** Whether the value that ends at the window's position goes on below a conflict marker. */
export function goesOnBelowMarker(window: Window): boolean {
  const { position } = window;
  return (
    /^\r?\n[<=>|]/.test(window.peek(position, position + 3)) && BELOW.test(window.peek(position - 60, position + REACH))
  );
}
