// Gets a variable's whole text from a debugger, without running any of the program or a debugger's command.
import { Base64Error } from '../codec/errors';
import { checkLimit, LIMITS } from '../codec/limits';

export interface Variable {
  /** As the Variables or Watch view shows it. */
  value: string;
  expression?: string;
}

export interface Debugger {
  /** It declared `supportsClipboardContext`. */
  canCopy: boolean;
  evaluate(expression: string, context: 'clipboard' | 'watch'): Promise<string | undefined>;
}

const LIMIT = { bytes: LIMITS.media, purpose: 'a variable', workaround: 'Write it to a file, and preview that.' };
/** From this length on, a debugger may have shortened a value without a mark. */
const LONG = 100;

// <bytearray, len() = 200000>
const HIDDEN_BYTEARRAY = /^<bytearray, len\(\) = \w+>$/;
// "aGVs"...    "aGVs...+3488 more"    aGVs<truncated>
const MARKED_AS_CUT = /(?:["'>](?:\.\.\.|…)|\.\.\.\+\d+ more"?|<truncated>["']?)$/;
const ELLIPSIS = /\.\.\.|…/;
// aGVsbG8gd29ybGQg…    but not    Loading...
const ELLIPSIS_IN_DIGITS = /[\w+/-]{16}(?:\.\.\.|…)|(?:\.\.\.|…)[\w+/-]{16}/;

/** True for `(*reply).items[0]['body']`. False for a call, an assignment, or anything else that may do more than read. */
function onlyReads(expression: string): boolean {
  const path = expression.replace(/\[(?:'[^'\\]*'|"[^"\\#$]*")\]/g, '[0]').replace(/->|::|\?\.(?!\()/g, '.');
  return /^[\p{L}\p{N}_$@#.*&()[\]]+$/u.test(path) && !/[^.*&([]\(|\.\(\)/.test(path);
}

/** GDB writes `aGAAAAAAAAAAAAk=` as `"aG", 'A' <repeats 12 times>, "k="`, and the rest of a buffer as `'\000' <repeats 48 times>`. */
function withoutRepeats(value: string): string {
  const repeats = /(?:^|", |(?<=times>), )'(\\?[^']*|\\')' <repeats (\d+) times>(?:, "|$|(?=, '|\.\.\.$))/g;
  if (!/^["']/.test(value)) return value;
  let length = 0;
  return value.replace(repeats, (run, character: string, count: string, offset: number) => {
    const times = character === '\\000' ? 0 : Number(count);
    checkLimit((length += times * character.length), LIMIT);
    const isLast = ['', '...'].includes(value.slice(offset + run.length));
    return `${offset === 0 ? '"' : ''}${character.repeat(times)}${isLast ? '"' : ''}`;
  });
}

/** The string's literal alone: `0x4006f4 "aGk="`, `"aGk=\000\000"` and `bytearray(b'aGk=')` each lose what is round it. */
function literalIn(value: string): string {
  const bare = value.startsWith('bytearray(') && value.endsWith(')') ? value.slice('bytearray('.length, -1) : value;
  const literal = withoutRepeats(bare.replace(/^0x[\da-f]+ (?=["'])/i, ''));
  let end = literal.length - 1;
  while (literal.endsWith('\\000', end)) end -= '\\000'.length;
  return literal.slice(0, end) + literal.slice(-1);
}

function looksCut(text: string): boolean {
  return HIDDEN_BYTEARRAY.test(text) || MARKED_AS_CUT.test(text) || ELLIPSIS_IN_DIGITS.test(text);
}

/** A name can mean another variable, such as a local one that hides a global. Quotes and escapes may differ. */
function isSameValue(shown: string, answer: string): boolean {
  const longest = (shown.match(/[A-Za-z\d]+/g) ?? []).reduce((a, b) => (b.length > a.length ? b : a), '');
  // The run may start inside an escape, such as \u001b.
  return answer.includes(longest.slice('u001b'.length));
}

/** The debugger's second answer, if that is the whole of what it showed. */
async function askAgain(shown: string, expression: string, adapter: Debugger): Promise<string | undefined> {
  // debugpy spells out long bytes, though not a long bytearray.
  const isHidden = HIDDEN_BYTEARRAY.test(shown);
  // `repl` runs commands, such as GDB's `k` for kill. So does any context but `watch` and `hover` in some adapters.
  const context = adapter.canCopy ? 'clipboard' : 'watch';
  const answer = await adapter.evaluate(isHidden ? `b'' + ${expression}` : expression, context);
  if (answer === undefined) return undefined;
  const text = literalIn(answer);
  const isSame = isHidden ? /^b["']/.test(text) : isSameValue(shown, text);
  // In what is meant for the clipboard, an ellipsis inside the string is the string's own.
  const isCut = adapter.canCopy ? MARKED_AS_CUT.test(text) : looksCut(text);
  return isSame && !isCut ? text : undefined;
}

export async function wholeValue({ value, expression }: Variable, adapter: Debugger | undefined): Promise<string> {
  const shown = literalIn(value);
  const isInDoubt = shown.length >= LONG || ELLIPSIS.test(shown) || looksCut(shown);
  const mayAct = expression !== undefined && !onlyReads(expression);
  const answer = isInDoubt && adapter && expression && !mayAct ? await askAgain(shown, expression, adapter) : undefined;
  if (answer === undefined && looksCut(shown)) {
    const advice = mayAct
      ? 'Evaluating its expression again could change the program. Keep the result in a variable, and preview that.'
      : 'Raise its limit on the length of strings, or write the value to a file and preview that.';
    throw new Base64Error('truncated', `The debugger gives only a part of this value. ${advice}`);
  }
  const text = answer ?? shown;
  checkLimit(text.length, LIMIT);
  return text;
}
