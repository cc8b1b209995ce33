import { unusualAlphabetOf } from './alphabets';
import { Base64Error, hasCode } from './errors';

/** So much of a text's start has to fit an alphabet. */
export const SUGGESTION_SAMPLE = 16 * 1024;

export function mayBeOtherAlphabet(error: unknown): error is Base64Error {
  return hasCode(error, 'invalid-character', 'mixed-alphabets', 'truncated');
}

/** The same error, with the alphabet that would fit for its advice. */
export function withSuggestion(error: Base64Error, sample: string): Base64Error {
  const alphabet = unusualAlphabetOf(sample);
  if (!alphabet) return error;
  const { code, reason, offset, line, column } = error;
  return Object.assign(new Base64Error(code, reason, offset).advising(`try-${alphabet}`), { line, column });
}
