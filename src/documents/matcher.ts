import { Base64Error } from '../codec/errors';
import { startPatternThread } from '../platform/pattern-thread';

export interface Query {
  query: string;
  regex?: boolean;
  matchCase?: boolean;
}

/** Where lines are cut to be searched, the pieces overlap by this much. No longer query is taken. */
export const LONGEST_MATCH = 4096;

export interface Matcher {
  /** Where the query first matches in each line, or -1. */
  search(lines: string[]): number[] | Promise<number[]>;
  stop(): void;
}

const SPECIAL = /[\\^$.*+?()[\]{}|]/g;

export function patternOf({ query, regex, matchCase }: Query): RegExp {
  if (typeof query !== 'string' || query.length > LONGEST_MATCH || (!regex && /[\r\n]/.test(query)))
    throw new Base64Error('invalid-option', `The query must be one line of at most ${LONGEST_MATCH} characters.`);
  const source = regex ? query : query.replace(SPECIAL, '\\$&');
  let reason = '';
  // Unicode mode knows \p{…}, but refuses needless escapes such as \-.
  for (const mode of ['u', '']) {
    try {
      return new RegExp(source, mode + (matchCase ? '' : 'i'));
    } catch (error) {
      reason = (error as Error).message.replace(/^.*: /, '');
    }
  }
  throw new Base64Error('invalid-option', `The pattern is not a regular expression: ${reason}.`);
}

/** Stop it after use. */
export function matcherFor(query: Query, signal: AbortSignal): Matcher {
  const pattern = patternOf(query);
  if (!query.regex || query.query.search(SPECIAL) < 0)
    return { search: (lines) => lines.map((line) => line.search(pattern)), stop: () => undefined };
  const thread = startPatternThread(pattern);
  signal.addEventListener('abort', () => thread.stop(), { once: true });
  return thread;
}
