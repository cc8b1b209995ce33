// Joints in plain text, where no grammar says which literals are one string: a selection, a log, a pipe.
import { addsToString, JOINT, LONGEST_JOINT, type Joint } from '../grammars/joints';
import { canEndValue } from '../text/evidence';
import { matchEnd, type Window } from '../text/window';
import type { Gap, Progress } from './enclosure';

const JOINT_BEFORE = new RegExp(String.raw`(?<=[\w+/-](?:\\r)?(?:\\n)?(${JOINT.source}))`, 'y');
/** Where literals on one line are one string, and not two words of a command or a log: x = "…" "…" */
const ONE_STRING = /(?:^\s*|[=(] *|return +)[bruL@]?["']$|\b(?:TXT|v=DKIM1)\b/;
const STARTS_LINE = /(?<=(?:^|(?:^|[^\s=(\\])\s*[\r\n])["'])/y;
/** Lisp, Nix and the shell part the items of a list by space alone: ["…   KEYS=("…   or an item before */
const IN_LIST = /(?<=(?:\[|\w=\(|[\w+/]{16}["']\s)\s*["'])/y;
const WIDEST_IN_CODE = 128;

/** The length of the joint that ends at the offset, or 0. */
export function jointBefore(window: Window, at: number): number {
  return matchEnd(JOINT_BEFORE, window.behind(LONGEST_JOINT, at))?.[1].length ?? 0;
}

/** Whether the grammar has joined literals up to this offset of the value at hand. */
export function isJoinedAt({ value }: Window, at: number): boolean {
  return value?.joinedAt !== undefined && value.joinedAt <= at;
}

/** Whether the joint joins. `endsLine` is set where the literal before it ends with an escaped line end. */
export function joins(body: Progress, joint: Joint, at: number, endsLine: boolean): Gap['joins'] {
  const { window, enclosure, before, digits, escaping } = body;
  // After a line end, the next literal is one more line, which may be another field.
  const joined = endsLine && !enclosure.claims ? 'as lines' : 'surely';
  if (enclosure.claims || joint.by === 'operator' || isJoinedAt(window, at)) return joined;
  // Notebooks keep a text as the list of its lines.
  if (joint.by === 'comma') return body.isInJoinedList || endsLine ? joined : undefined;
  if (joint.by === 'call') return escaping.joined || addsToString(before, joint) ? joined : undefined;
  if (joint.text.startsWith('`') || (!escaping.joined && matchEnd(IN_LIST, before))) return undefined;
  const isOneString = /[\r\n]|\\n/.test(joint.text) ? !isListed(body, joint) : ONE_STRING.test(before);
  return isOneString || escaping.joined || !canEndValue(digits) ? 'perhaps' : undefined;
}

/** Programs print a string on each line. With no code before them, such lines are one value only as a block is. */
function isListed({ window, before, lineLength }: Progress, { text }: Joint): boolean {
  const next = window.lengthOf(/[\w+/=-]*/y, window.position + text.length);
  return (
    matchEnd(STARTS_LINE, before) !== null && next !== lineLength && (lineLength > WIDEST_IN_CODE || next > lineLength)
  );
}
