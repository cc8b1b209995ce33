// Literals that code joins into one string. A joint is the text from one literal's end to the next one's start.
import { canEndValue } from '../text/evidence';
import { matchEnd, type Scan, type Window } from '../text/window';
import type { Gap, Progress } from './enclosure';

export const LONGEST_JOINT = 512;

const COMMENT = String.raw`(?://|#|--) [^\r\n]{0,100}(?=[\r\n])|/\*[^*]{0,100}\*/`;
const BETWEEN = String.raw`(?:\s|\\(?=[\r\n])|\\[nrt]|_(?=\s)|${COMMENT}){0,200}`;
const NAME = String.raw`[A-Za-z_$@][\w$.]{0,60}`;
const OPERATOR = String.raw`\+\+?|\.\.?|&|\|\||<[<>]|~`;
const APPEND = String.raw`\)?;?${BETWEEN}(?:(${NAME})\s{0,80})?(?:\.|->)(?:[aA]ppend\w{0,6}|concat|[wW]rite\w{0,6})\(${BETWEEN}`;
const ADD_TO = String.raw`;?${BETWEEN}(${NAME}) {0,40}(?:[+.&]=|<<|:?= {0,8}${NAME} {0,8}(?:${OPERATOR})) {0,40}`;
const QUOTE = String.raw`\\?["'\x60]`;
const NEXT_QUOTE = String.raw`(?:[bBrRuUL@]{1,2}|u8)?${QUOTE}`;

export const JOINT = new RegExp(
  String.raw`${QUOTE}(?:${BETWEEN}(?:(${OPERATOR}|,)${BETWEEN})?|${APPEND}|${ADD_TO})(?<!["'\x60])${NEXT_QUOTE}`,
  'y',
);
const JOINT_BEFORE = new RegExp(String.raw`(?<=[\w+/-](?:\\r)?(?:\\n)?(${JOINT.source}))`, 'y');

/** The rest of a literal that is a key or a data URI, and so no part of the value before it. */
const KEY = /data:|[^"'`\r\n]{0,200}["'`] {0,40}(?::|=>? )/y;
/** Where literals on one line are one string, and not two words of a command or a log. */
const ONE_STRING = /(?:^\s*|[=(] *|return +)[bruL@]?["']$|\b(?:TXT|v=DKIM1)\b/;

const STARTS_LINE = /(?<=(?:^|(?:^|[^\s=(\\])\s*[\r\n])["'])/y;
const WIDEST_IN_CODE = 128;

/** The length of the joint that ends at the offset, or 0. */
export function jointBefore(window: Window, at: number): number {
  return matchEnd(JOINT_BEFORE, window.behind(LONGEST_JOINT, at))?.[1].length ?? 0;
}

export interface Joint {
  length: number;
  /** `comma` is for the list to decide. */
  by: 'operator' | 'comma' | 'call' | 'adjacency';
  /** The variable that a call or an assignment adds to. */
  target?: string;
  breaksLine: boolean;
}

export function jointAt(window: Window, at: number): Joint | undefined {
  const match = window.match(JOINT, at);
  if (!match || match[0].length > LONGEST_JOINT || window.lengthOf(KEY, at + match[0].length) > 0) return undefined;
  const [text, operator, receiver, variable] = match;
  const target = receiver ?? variable;
  const by = operator === ',' ? 'comma' : operator ? 'operator' : target || text.includes('(') ? 'call' : 'adjacency';
  return { length: text.length, by, target, breaksLine: /[\r\n]|\\n/.test(text) };
}

/** Whether the joint joins. `endsLine` is set where the literal before it ends with an escaped line end. */
export function joins(body: Progress, joint: Joint, endsLine: boolean): Gap['joins'] {
  const { enclosure, before, digits, escaping } = body;
  if (enclosure.claims || joint.by === 'operator') return 'surely';
  // Notebooks keep a text as the list of its lines.
  if (joint.by === 'comma') return body.isInJoinedList || endsLine ? 'surely' : undefined;
  if (joint.by === 'call') return !joint.target || mentions(before, joint.target) ? 'perhaps' : undefined;
  const isOneString = joint.breaksLine ? !isListed(body, joint) : ONE_STRING.test(before);
  return isOneString || escaping.joined || !canEndValue(digits) ? 'perhaps' : undefined;
}

/** Programs print a string on each line. With no code before them, such lines are one value only as a block is. */
function isListed({ window, before, lineLength }: Progress, { length }: Joint): boolean {
  const next = window.lengthOf(/[\w+/=-]*/y, window.position + length);
  return (
    matchEnd(STARTS_LINE, before) !== null && next !== lineLength && (lineLength > WIDEST_IN_CODE || next > lineLength)
  );
}

function mentions(text: string, name: string): boolean {
  const statement = text.slice(text.lastIndexOf(';', text.length - 2) + 1).trimEnd();
  return statement
    .slice(statement.lastIndexOf('\n', statement.lastIndexOf(name)) + 1)
    .split(/[^\w$@.]+|\.(?=\w+\()/)
    .includes(name);
}

const LONGEST_LIST = 2048 * 1024;
const NO_SEPARATOR = String.raw`(?:""|''|\x60\x60|["'](?:\\r)?\\n["']|[sS]tring\.Empty)`;
const JOINING_CALL = new RegExp(
  String.raw`(?:(?:[cC]oncat\w{0,8}!?|paste0)\(|${NO_SEPARATOR}\.join\(|(?:[jJ]oin|implode)\( ?${NO_SEPARATOR},|implode\(|-join )[^();]*(?:\b(?:array|of|asList|listOf)\([^();]*)?$`,
);
const JOINING_METHOD = new RegExp(
  String.raw`${BETWEEN}(?:[.|] ?(?:[jJ]oin\w{0,8}|concat|mkString)(?:\((?:separator ?[:=] ?)?${NO_SEPARATOR}?\)|(?![\w(]))|-join ${NO_SEPARATOR}|, ?${NO_SEPARATOR}\))`,
  'y',
);
const NEXT_ITEM = new RegExp(String.raw`["'\x60]${BETWEEN},${BETWEEN}${NEXT_QUOTE}[^"'\x60\r\n]*`, 'y');
const LIST_END = new RegExp(String.raw`["'\x60]${BETWEEN}(?:,${BETWEEN})?[\])}]`, 'y');
const LIST_VARIABLE = /([A-Za-z_$][\w$]*)(?:\[\])?(?:: ?[\w[\]<>]+)? ?:?= ?[^=;]*$/;

/** How far each window is known to stand in a list that nothing joins, so that the list is read through only once. */
const unjoinedUntil = new WeakMap<Window, number>();

/** The window stands at the end of one of the list's literals. */
export function* isJoinedList(window: Window, before: string): Scan<boolean> {
  if (JOINING_CALL.test(before)) return true;
  window.looksFar = true;
  if (window.position < (unjoinedUntil.get(window) ?? 0)) return false;
  let at = window.position;
  for (;;) {
    const ahead = at - window.position;
    if (ahead >= LONGEST_LIST) break;
    if (window.lacks(ahead + 4096)) yield* window.need(ahead + 4096);
    const item = window.lengthOf(NEXT_ITEM, at);
    if (item < 0) break;
    if (at + item < window.end || !window.lacks(Infinity)) at += item;
    else if (item < LONGEST_LIST) yield* window.need(window.end - window.position + 1);
    else break;
  }
  // Data files hold lists this long, and only code assigns one.
  const isJoined =
    at - window.position >= LONGEST_LIST ? /= ?[[({]\s*\S{1,3}$/.test(before) : joinsAfter(window, at, before);
  if (!isJoined) unjoinedUntil.set(window, at);
  return isJoined;
}

function joinsAfter(window: Window, at: number, before: string): boolean {
  const end = window.lengthOf(LIST_END, at);
  if (end < 0) return false;
  if (window.lengthOf(JOINING_METHOD, at + end) > 0) return true;
  const variable = LIST_VARIABLE.exec(before)?.[1];
  const after = window.slice(at + end, at + end + 1024);
  for (
    let use = variable ? after.indexOf(variable) : -1;
    variable && use >= 0;
    use = after.indexOf(variable, use + 1)
  ) {
    if (JOINING_CALL.test(after.slice(0, use)) || window.lengthOf(JOINING_METHOD, at + end + use + variable.length) > 0)
      return true;
  }
  return false;
}
