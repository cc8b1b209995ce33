// Writes text as the encoded words of a mail header (RFC 2047), in the charset and spelling of the old ones.
import { encode } from '../../library/encoder';
import { latin1Text } from '../../platform/bytes';
import { charsetInMail, encodeText } from '../../text/charsets';
import { readText } from '../../text/reading';
import { ENCODED_WORD } from '../encoded-words';
import { percentEscaped } from './percent-body';

const LONGEST_WORD = 75;

function quoted(bytes: Uint8Array): string {
  return latin1Text(bytes)
    .replace(/[^A-Za-z\d !*+/-]/g, percentEscaped)
    .replaceAll('%', '=')
    .replaceAll(' ', '_');
}

/** `charset` is the one that the bytes are in. It is not the first word's where the old words had several. */
export function wordsBody(bytes: Uint8Array, old: string, charset = 'utf-8'): string {
  const [word, label, spelling, body] = ENCODED_WORD.exec(old) ?? ['', '', 'B', ''];
  const opener = label.toLowerCase() === charset ? word.slice(0, -body.length - 2) : `=?${charset}?${spelling}?`;
  const wordOf = (part: Uint8Array): string => `${opener}${/b/i.test(spelling) ? encode(part) : quoted(part)}?=`;
  const gap = /^\s+/.exec(old.slice(word.length))?.[0] ?? ' ';

  const words: string[] = [];
  let start = 0;
  let end = 0;
  for (const size of characterSizes(bytes, charset)) {
    if (end > start && wordOf(bytes.subarray(start, end + size)).length > LONGEST_WORD) {
      words.push(wordOf(bytes.subarray(start, end)));
      start = end;
    }
    end += size;
  }
  return [...words, wordOf(bytes.subarray(start))].join(gap);
}

/** A word must hold whole characters. Empty where they cannot be told, so that all goes into one word. */
function characterSizes(bytes: Uint8Array, charset: string): number[] {
  try {
    const reading = readText(bytes, charsetInMail(charset));
    return Array.from(reading?.text ?? '', (character) => encodeText(character, reading?.charset).length);
  } catch {
    return [];
  }
}
