import { ALPHABET_NAMES, isAlphabet, isUsual, spellingOf, type Alphabet } from './alphabets';
import { Base64Error } from './errors';

const POLICIES = ['lenient', 'strict', 'mime'] as const;
export type Policy = (typeof POLICIES)[number];

export const LINE_ENDS = { lf: '\n', crlf: '\r\n', cr: '\r' } as const;

export interface CoreEncodeOptions {
  /** Default: `standard`. */
  alphabet?: Alphabet;
  /** Whether `=` fills the last group. Default: true. */
  padding?: boolean;
  /** Characters on a line; 0, the default, for one line. */
  wrap?: number;
  /** What stands between lines: any text with no character of the alphabet. Default: LF. */
  eol?: string;
  /** Whether the last line ends in `eol` too. Default: false. */
  finalEol?: boolean;
}

export interface CoreDecodeOptions {
  /** Default: standard or URL-safe under `lenient`, else standard. */
  alphabet?: Alphabet;
  /** False where the text has no padding; `strict` then refuses it. */
  padding?: boolean;
  /** Default: `lenient`. */
  policy?: Policy;
  /** For files and commands. Bases other than 64, the default, work in memory. */
  base?: 16 | 32 | 58 | 64;
}

export function checkChoice(name: string, value: unknown, choices: readonly unknown[]): void {
  if (value !== undefined && !choices.includes(value)) {
    throw new Base64Error('invalid-option', `The ${name} must be one of: ${choices.join(', ')}.`);
  }
}

export function checkDecodeOptions({ alphabet, padding, policy }: CoreDecodeOptions): void {
  if (alphabet !== undefined && !isAlphabet(alphabet)) {
    const own = '64 different ASCII characters, or 65 with the padding';
    throw new Base64Error('invalid-option', `The alphabet must be one of: ${ALPHABET_NAMES.join(', ')}; or ${own}.`);
  }
  checkChoice('padding', padding, [true, false]);
  checkChoice('policy', policy, POLICIES);
}

export function completeEncodeOptions(options: CoreEncodeOptions): Required<CoreEncodeOptions> {
  const { alphabet = 'standard', padding = true, wrap = 0, eol = '\n', finalEol = false } = options;
  checkDecodeOptions({ alphabet, padding });
  checkChoice('finalEol', finalEol, [true, false]);
  if (!Number.isSafeInteger(wrap) || wrap < 0) {
    throw new Base64Error('invalid-option', 'The wrap width must be a whole number, 0 or more.');
  }
  const { digits, padding: pad } = spellingOf(alphabet);
  if (typeof eol !== 'string' || [...eol].some((character) => `${digits}${pad}=`.includes(character))) {
    throw new Base64Error(
      'invalid-option',
      'The line separator must be text with no "=" and no character of the alphabet.',
    );
  }
  return { alphabet, padding: padding && pad !== '', wrap, eol, finalEol };
}

/** Whether the text is digits that the locator does not know, so that it is taken as it stands. */
export function isVerbatim({ alphabet, base = 64 }: CoreDecodeOptions): boolean {
  return base !== 64 || !isUsual(alphabet);
}
