export const ALPHABET_NAMES = ['standard', 'url', 'ordered', 'bcrypt', 'imap', 'cloudfront'] as const;
type AlphabetName = (typeof ALPHABET_NAMES)[number];
/** A name; or 64 characters, and as a 65th the padding. */
export type Alphabet = AlphabetName | (string & Record<never, never>);

const UPPER = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
const LOWER = UPPER.toLowerCase();
const DIGITS = '0123456789';

export const ALPHABETS: Record<AlphabetName, string> = {
  standard: `${UPPER}${LOWER}${DIGITS}+/`,
  url: `${UPPER}${LOWER}${DIGITS}-_`,
  ordered: `-${DIGITS}${UPPER}_${LOWER}`,
  bcrypt: `./${UPPER}${LOWER}${DIGITS}`,
  imap: `${UPPER}${LOWER}${DIGITS}+,`,
  cloudfront: `${UPPER}${LOWER}${DIGITS}-~_`,
};

// What a character is, where it is not a digit from 0 to 63.
export const FOREIGN = 64;
export const PADDING = 65;
export const LINE_END = 66;
export const SPACE = 67;

export interface Spelling {
  digits: string;
  /** Empty for an alphabet that has none. */
  padding: string;
  /** The meaning of each ASCII character. */
  table: Uint8Array;
}

function spell(characters: string, isPadded: boolean): Spelling {
  const digits = characters.slice(0, 64);
  const padding = characters[64] ?? (digits.includes('=') ? '' : '=');
  const table = new Uint8Array(128).fill(FOREIGN);
  const mark = (own: string, meaning: number): void => {
    for (const character of own) table[character.charCodeAt(0)] = meaning;
  };
  [...digits].forEach(mark);
  mark(padding, PADDING);
  mark('\r\n', LINE_END);
  mark(' \t\f\v', SPACE);
  return { digits, padding: isPadded ? padding : '', table };
}

const NAMED = new Map<string | undefined, Spelling>([
  ...ALPHABET_NAMES.map((name): [string, Spelling] => [
    name,
    spell(ALPHABETS[name], name !== 'bcrypt' && name !== 'imap'),
  ]),
  [undefined, spell(ALPHABETS.standard.slice(0, 62), true)],
]);
let lastOwn: [string, Spelling] | undefined;

/** With no alphabet, it knows only the digits that standard and URL-safe share. */
export function spellingOf(alphabet: Alphabet | undefined): Spelling {
  const named = NAMED.get(alphabet);
  if (named) return named;
  const characters = String(alphabet);
  if (lastOwn?.[0] !== characters) lastOwn = [characters, spell(characters, true)];
  return lastOwn[1];
}

export function isAlphabet(value: unknown): boolean {
  return (
    typeof value === 'string' &&
    (NAMED.has(value) || (/^[!-~]{64,65}$/.test(value) && new Set(value).size === value.length))
  );
}

/** Whether its digits are among those that the locator knows. */
export function isUsual(alphabet: Alphabet | undefined): boolean {
  return alphabet === undefined || alphabet === 'standard' || alphabet === 'url' || alphabet === 'ordered';
}

/** The alphabet, among those that are never guessed, that a text is written in. */
export function unusualAlphabetOf(text: string): 'bcrypt' | 'imap' | 'cloudfront' | undefined {
  const digits = text.trim().replace(/^["']|["']$|[\r\n]/g, '');
  if (digits.length < 16 || !/[a-z]/.test(digits) || !/[A-Z]/.test(digits)) return undefined;
  if (/^[A-Za-z\d~-]+_{0,2}$/.test(digits) && digits.includes('~')) return 'cloudfront';
  if (/^[A-Za-z\d+,]+$/.test(digits) && /,./.test(digits)) return 'imap';
  return /^[A-Za-z\d./]+$/.test(digits) && /\.[^.]/.test(digits) && !/^eyJ/.test(digits) ? 'bcrypt' : undefined;
}

/** The alphabet that one of `+ / - _` belongs to. The ordered one is never guessed. */
export function alphabetOf(character: string): Alphabet | undefined {
  if (character === '+' || character === '/') return 'standard';
  return character === '-' || character === '_' ? 'url' : undefined;
}

export function isWhitespace(code: number): boolean {
  return code === 0x20 || (code >= 0x09 && code <= 0x0d);
}
