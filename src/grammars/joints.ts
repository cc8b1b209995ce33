// String literals that code joins into one. A joint is the text from one literal's closing quote to the next one's start.
import { USUAL_WIDTHS } from '../text/evidence';
import { LOOK_AHEAD, matchEnd, type Scan, type Window } from '../text/window';

export const LONGEST_JOINT = 512;

const COMMENT = String.raw`(?://|#|-- )[^\r\n]{0,100}(?=[\r\n])|/\*[^*]{0,100}\*/`;
const BETWEEN = String.raw`(?:\s|(?:\\|(?<= )\x60)(?=[\r\n])|\\[nrt]|_(?=\s)|${COMMENT}){0,200}`;
const NAME = String.raw`[A-Za-z_$@][\w$.]{0,60}`;
const OPERATOR = String.raw`\+\+?|\.\.?|&|\|\||<[<>]|~`;
/** "); sb.append(" */
const APPEND = String.raw`\)?;?${BETWEEN}(?:(${NAME})\s{0,80})?(?:\.|->)(?:[aA]ppend\w{0,6}|concat|push_str|[wW]rite\w{0,6})\(${BETWEEN}`;
/** "; s += "     "; s = s & " */
const ADD_TO = String.raw`;?${BETWEEN}(${NAME}) {0,40}(?:[+.&]=|<<|:?= {0,8}${NAME} {0,8}(?:${OPERATOR})) {0,40}`;
const QUOTE = String.raw`\\?["'\x60]`;
const NEXT_QUOTE = String.raw`(?:[bBrRuUL@]{1,2}|u8)?${QUOTE}`;

export const JOINT = new RegExp(
  String.raw`${QUOTE}(?:${BETWEEN}(?:(${OPERATOR}|,)${BETWEEN})?|${APPEND}|${ADD_TO})(?<!["'\x60])${NEXT_QUOTE}`,
  'y',
);

/** The rest of a literal that is a key, and so no part of the value before it: name": */
const KEY = /[^"'`\r\n]{0,200}["'`] {0,40}(?::|=>? |=["'])/y;

export interface Joint {
  text: string;
  /** `comma` is for the list to decide, and `call` for the variable. */
  by: 'operator' | 'comma' | 'call' | 'adjacency';
  operator?: string;
  /** The variable that a call or an assignment adds to. */
  target?: string;
}

export function jointAt(window: Window, at: number): Joint | undefined {
  const match = window.match(JOINT, at);
  if (!match || match[0].length > LONGEST_JOINT) return undefined;
  const [text, operator, receiver, variable] = match;
  const target = receiver ?? variable;
  const by =
    operator === ',' ? 'comma' : operator ? 'operator' : target || /\(\s*\S{1,3}$/.test(text) ? 'call' : 'adjacency';
  const next = at + text.length;
  const isOther = window.lengthOf(/data:/y, next) > 0 || (by !== 'operator' && window.lengthOf(KEY, next) > 0);
  return isOther ? undefined : { text, by, operator, target };
}

/** new StringBuilder(, io.StringIO(, strings.Builder, String::new( */
const BUILDER = String.raw`\w*(?:Builder|Buffer|StringIO|StringWriter|stringstream)\b|String(?:::|\.[eE]mpty|\()`;
const BUILDER_NAME = /^(?:sb|buf\w*|\w*[bB]uilder)$/;

/** Whether a call or an assignment adds to a string, and not to a list. `before` is the code before the literal. */
export function addsToString(before: string, { target, text }: Joint): boolean {
  const statement = matchEnd(/(?<=([^;\r\n]*(?:[=(+.]\s*[^;\r\n]*)?))/y, before.trimEnd())?.[1] ?? '';
  if (target === undefined) return /concat/.test(text) || new RegExp(`${BUILDER}|[aA]ppend`).test(statement);
  const name = String.raw`(?<![\w$@.])${target.replace(/[$.]/g, '\\$&')}(?![\w$])`;
  if (!new RegExp(name).test(statement)) return false;
  // s = "", let s: String = "…, sb = new StringBuilder(), StringBuilder sb, var sb strings.Builder, Dim s
  const start = String.raw`${name}(?:: ?\w+)? *:?= *(?:[bru@]?["'\x60]|(?:new |std::|\w+\.)?(?:${BUILDER}))`;
  const declaration = String.raw`(?:${BUILDER}|\b[sS]tring|Dim) +${name}|${name} +\w+\.(?:Builder|Buffer)`;
  return BUILDER_NAME.test(target) || new RegExp(`${start}|${declaration}`).test(before);
}

export const LONGEST_LIST = 2048 * 1024;
const EMPTY = String.raw`""|''|\x60\x60|[sS]tring\.Empty`;

/** Lists have a concat too: [].concat(     items.concat(     concat([ */
const CONCAT = String.raw`Concat|CONCAT|(?<![\w\])]\.)concat(?:enate|!)?(?!\(\s*\[)|(?:table|String)\.concat`;

interface JoinPatterns {
  /** "".join([     string.Concat(     implode('', array( */
  call: RegExp;
  /** ].join("")     ].joined()     ] -join '' */
  method: RegExp;
}

function joinPatterns(separator: string): JoinPatterns {
  return {
    call: new RegExp(
      String.raw`(?:(?:${CONCAT}|paste0)\(|(?:${separator})\.join\(|(?:[jJ]oin|implode)\( ?(?:${separator}),|implode\((?!["'])|-join )[^();]*(?:\b(?:array|of|asList|listOf)\([^();]*)?$`,
    ),
    // JavaScript's join() and Kotlin's joinToString() put a comma between the items.
    method: new RegExp(
      String.raw`${BETWEEN}(?:[.|] ?(?:[jJ]oin\w{0,8}|mkString)\((?:separator ?[:=] ?)?(?:${separator})\)|\.(?:joined|concat)\(\)|[.|] ?(?:join|mkString)(?![\w(])|-join (?:${separator})|, ?(?:${separator})\))`,
      'y',
    ),
  };
}

const WITH_NOTHING = joinPatterns(EMPTY);
const AS_LINES = joinPatterns(String.raw`${EMPTY}|["'](?:\\r)?\\n["']`);
const NEXT_ITEM = new RegExp(String.raw`["'\x60]${BETWEEN},${BETWEEN}${NEXT_QUOTE}[^"'\x60\r\n]*`, 'y');
const LIST_END = new RegExp(String.raw`["'\x60]${BETWEEN}(?:,${BETWEEN})?[\])}]`, 'y');
/** parts = [     const parts: string[] = [ */
const LIST_VARIABLE = /(?<=(?<![\w$])([A-Za-z_$][\w$]*)(?:\[\])?(?:: ?[\w[\]<>]+)? ?:?=[^=;]*)/y;

/** How far each window is known to stand in a list that nothing joins, so that the list is read through only once. */
const unjoinedUntil = new WeakMap<Window, number>();

/** Whether code joins a list into one string. The window stands at the end of one of its literals, with `before` before it. */
export function* isJoinedList(window: Window, before: string): Scan<boolean> {
  const own = matchEnd(/(?<=["'`]([\w+/]{0,80}))/y, window.behind(81))?.[1].length ?? 0;
  const next = matchEnd(/(?<=["'`]([\w+/]{0,80}))/y, window.match(NEXT_ITEM)?.[0].slice(0, 600) ?? '')?.[1].length;
  // A line end between the items makes one value only of armor, or of lines that were wrapped.
  const isLines = (USUAL_WIDTHS.includes(own) && next === own) || window.behind(5) === '-----';
  const patterns = isLines ? AS_LINES : WITH_NOTHING;
  if (patterns.call.test(before)) return true;
  const known = unjoinedUntil.get(window) ?? 0;
  if (window.position < known) {
    window.reach = Math.max(window.reach, known + LOOK_AHEAD);
    return false;
  }
  let at = window.position;
  while (at - window.position < LONGEST_LIST) {
    yield* window.needFar(at - window.position + LOOK_AHEAD);
    const item = window.lengthOf(NEXT_ITEM, at);
    if (item < 0) break;
    if (at + item < window.end || window.seesEnd) at += item;
    else if (item < LONGEST_LIST) yield* window.needFar(window.end - window.position + 1);
    else break;
  }
  // Data files hold lists this long, and only code assigns one.
  const isEndless = at - window.position >= LONGEST_LIST;
  const isJoined = isEndless ? /= ?[[({]\s*\S{1,3}$/.test(before) : joinsAfter(window, at, before, patterns);
  if (!isJoined) unjoinedUntil.set(window, at);
  return isJoined;
}

function joinsAfter(window: Window, at: number, before: string, { call, method }: JoinPatterns): boolean {
  const end = at + window.lengthOf(LIST_END, at);
  if (end < at) return false;
  if (window.lengthOf(method, end) > 0) return true;
  const variable = matchEnd(LIST_VARIABLE, before)?.[1];
  if (!variable) return false;
  const after = window.slice(end, end + 1024);
  for (const { 0: word, index: use } of after.matchAll(/[\w$]+/g)) {
    if (word !== variable) continue;
    if (call.test(after.slice(0, use)) || window.lengthOf(method, end + use + variable.length) > 0) return true;
  }
  return false;
}
