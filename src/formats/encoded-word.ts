// Encoded words in mail headers (RFC 2047).
import { unwrapNote } from '../codec/notes';
import { LOOK_AHEAD, matchEnd } from '../text/window';
import type { Format } from './format';
import type { Payload } from './payload';
import { decodeWords, ENCODED_WORD, FOLD, textOfWords } from './words';

const WORD_IN_HEADER = new RegExp(String.raw`(?<![^\s(])${ENCODED_WORD.source}(?![^\s)])`, 'g');
/** Against the rules, mailers put the name before an address in quotes, or leave out the space after it. */
const ADDRESS_HEADER = /^[\w-]+: .*<[^\s<>@]+@[^\s<>]+>/;
/** A header's name, a key or a list's dash. */
const LABEL = /^(?:- +)?(?:[\w.-]+ *[:=])?/;

/** The text as one payload, if it is one header with plain text beside its encoded words. */
function mixedHeader(text: string): Payload | undefined {
  const start = text.search(/[^\s\uffff]/);
  const end = text.trimEnd().length;
  const header = text.slice(start, end).replace(FOLD, '');
  if (/[^\t -~]/.test(header)) return undefined;
  const plain = header
    .replace(ADDRESS_HEADER.test(header) ? new RegExp(ENCODED_WORD, 'g') : WORD_IN_HEADER, '\n')
    .split('\n');
  const isDamaged = plain.some((part) => /=\?|\?=/.test(part));
  if (isDamaged || plain.length < 2 || !(plain[0].replace(LABEL, '') + plain.slice(1).join('')).trim())
    return undefined;
  const notes = [unwrapNote('mixed-header', 'Decoded the words of a mail header, and kept its plain text.')];
  return { kind: 'encoded-word', spelling: 'words', mixed: true, start, end, bodyStart: start, bodyEnd: end, notes };
}

/** A line that does not start with a space is another header, so its words are another payload. */
const FOLDING = String.raw`[^\S\r\n]{0,80}(?:(?:\r{0,2}\n|\r)[^\S\r\n]{1,80})?`;
const WORDS = new RegExp(String.raw`${ENCODED_WORD.source}(?:${FOLDING}${ENCODED_WORD.source}){0,400}`, 'y');

export function withWordsDecoded(value: string): string {
  try {
    return value.replace(new RegExp(WORDS.source, 'g'), (words) => textOfWords(decodeWords(words)));
  } catch {
    return value;
  }
}

const LONGEST_WORDS = 16 * 1024;
const AFTER_BROKEN_WORD = {
  code: 'invalid-character',
  message: 'The encoded word before this one is damaged.',
  at: 0,
} as const;
const BROKEN_WORD = new RegExp(String.raw`${FOLDING}=\?[\w.:*-]{1,60}\?`, 'y');
const NEXT_WORD = new RegExp(String.raw`${FOLDING}${ENCODED_WORD.source}`, 'y');
const END_OF_WORD = new RegExp(String.raw`\?=(?=\s)${FOLDING}$`);

/** Mailers write a part's file name so. It names the part, and is no payload beside it. */
const IN_FILE_NAME = /(?<=;\s*(?:file)?name(?:\*\d+)?\s*=\s*"?\s*)/iy;

export const encodedWord: Format = {
  kinds: { 'encoded-word': { title: 'an encoded mail header', isMail: true } },
  marker: { starts: ['=?'], pattern: /=\?[\w.:*-]{1,60}\?[BQ]\?/ },
  whole: mixedHeader,
  *read(window) {
    yield* window.need(LONGEST_WORDS + LOOK_AHEAD);
    const start = window.position;
    WORDS.lastIndex = 0;
    const sample = WORDS.exec(window.ahead(LONGEST_WORDS))?.[0];
    if (!sample) return [];
    const name = matchEnd(/(?<=(?:^|\n)([\w-]+):[^\n]*)/y, window.behind(200))?.[1];
    const followsBroken = END_OF_WORD.test(window.behind(80));
    const needs = matchEnd(IN_FILE_NAME, window.behind(80)) ? 'view' : undefined;
    const end = (window.position += sample.length);
    const span = { start, end, bodyStart: start, bodyEnd: end, sample, digits: sample.length };
    const missing = window.lengthOf(BROKEN_WORD) > 0 && window.lengthOf(NEXT_WORD) < 0 ? 'closing "?="' : undefined;
    return [
      {
        kind: 'encoded-word',
        spelling: 'words',
        ...span,
        name,
        missing,
        needs,
        ...(followsBroken && { flaw: AFTER_BROKEN_WORD }),
        delimited: true,
      },
    ];
  },
};
