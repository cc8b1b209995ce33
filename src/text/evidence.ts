// Whether characters that could be Base64 are likely to be.
import { CoreDecoder } from '../codec/decoder';
import { Output } from '../codec/output';
import { readText } from './reading';

const SAMPLE_LENGTH = 256;

const [CAPITAL, SMALL] = [1, 2];
const CASES = new Uint8Array(0x10000).fill(CAPITAL, 0x41, 0x5b).fill(SMALL, 0x61, 0x7b);

/** Above the first share of words a text may be a name, and above the second it reads as one. */
export const NAME_SHARE = 0.4;
export const WORDY_SHARE = 0.62;

/** By which of the last four characters are small letters. The character before a word counts with it. */
const GAINS = Uint8Array.from({ length: 16 }, (_, recent) => (recent === 0b0111 ? 4 : Number(recent === 0b1111)));

/** How much of the text stands in words of three small letters or more. In Base64 it is about a fifth. */
export function wordShare(text: string, start = 0, end = text.length): number {
  const last = Math.min(end, start + SAMPLE_LENGTH);
  let inWords = 0;
  for (let at = start, recent = 0; at < last; at++) {
    recent = ((recent << 1) | (CASES[text.charCodeAt(at)] >> 1)) & 0b1111;
    inWords += GAINS[recent];
  }
  const startsWithWord = last - start >= 3 && /^[a-z]{3}/.test(text.slice(start, start + 3));
  return (inWords - Number(startsWithWord)) / Math.max(1, last - start);
}

/** Whether the text reads as words: an identifier, a path, a constant. */
export function isWordy(text: string, start = 0, end = text.length): boolean {
  const share = wordShare(text, start, end);
  return (
    share > WORDY_SHARE || (share === 0 && end - start < 64 && /^[^a-z_-]*[_-][^a-z]*$/.test(text.slice(start, end)))
  );
}

/** Stricter than `isWordy`, for where a wrong yes would cut a payload short: only letters, in the case of prose. */
export function isWords(text: string): boolean {
  return (
    text.length >= 3 &&
    text
      .trim()
      .split(/[ -]+/)
      .every((word) => /^(?:[A-Z]?[a-z]+|I)$/.test(word))
  );
}

/** A word, a number, a constant, a name in snake or kebab case, a hash in hex, or a rule of dashes. */
export function isLabel(text: string): boolean {
  if (text.includes('AAA')) return false;
  return (
    /^(?:[A-Z]{3,15}|\d+|[A-Z][A-Z\d]*(?:_[A-Z\d]+)+|[a-z]{2}[a-z\d]*(?:[_-][a-z\d]+)+|[a-z]{4,}\d\d?|[-_=]{2,}(?:BEGIN|END)?|\/\/)$/.test(
      text,
    ) ||
    isWords(text) ||
    (text.length >= 32 && isHexLike(text))
  );
}

/** Long enough to tell, and no name. Encoded text is rich in small letters, so a line of it may be wordy by chance. */
export function looksLikeData(text: string): boolean {
  return text.length >= 16 && !isLabel(text) && (!isWordy(text) || (text.length >= 32 && isRandomLike(text)));
}

/** Whether an encoder could stop after so many digits, the last being this one: it leaves the spare bits zero. */
export function canEndValue(digits: number, last = 'A'): boolean {
  return [last, '', 'AQgw', 'AEIMQUYcgkosw048'][digits % 4].includes(last);
}

/** The start of a PNG, JPEG, GIF, PDF or gzip file. A ZIP is left out, since its signature recurs inside it. */
export function hasFileSignature(digits: string): boolean {
  return /^(?:iVBORw0K|[/_]9j[/_][24]|R0lGOD|JVBERi0|H4sI[AC])/.test(digits);
}

export function isHexLike(text: string): boolean {
  return /^(?:0x)?(?:[\da-f_-]+|[\dA-F_-]+)$/.test(text) && /\d/.test(text);
}

/** Encoded bytes have more than this share of capitals, and of small letters. */
export const LEAST_CASE_SHARE = 0.18;

/** Whether capitals, small letters and the rest alternate about as often as they do in encoded bytes. */
export function isRandomLike(text: string): boolean {
  const length = Math.min(text.length, SAMPLE_LENGTH);
  let [capitals, small, changes, previous] = [0, 0, 0, CAPITAL | SMALL];
  // No branches, since encoded bytes would defeat their prediction.
  for (let at = 0; at < length; at++) {
    const kind = CASES[text.charCodeAt(at)];
    capitals += kind & CAPITAL;
    small += kind >> 1;
    changes += -(kind ^ previous) >>> 31;
    previous = kind;
  }
  return changes > length * 0.42 && Math.min(capitals, small) > length * LEAST_CASE_SHARE;
}

/** The bytes of plain Base64, as far as it is sound. */
export function decodeLeniently(text: string, complete = true): { bytes: Uint8Array; sound: boolean } {
  const output = new Output();
  const decoder = new CoreDecoder({}, output);
  let sound = false;
  try {
    if (decoder.consume(text, 0, 0) === text.length) {
      if (complete) decoder.end(text.length);
      sound = !decoder.state.spareBits && !decoder.state.joins && decoder.state.endPadding !== 'surplus';
    }
  } catch {
    // The caller asks only how far it goes; the reason is given when the payload is decoded for real.
  }
  return { bytes: output.take(), sound };
}

/** Three that differ. */
const THREE_CHARACTERS = /^([^])\1*(?!\1)([^])(?:\1|\2)*(?!\1|\2)[^]/u;

/** Text that chance would hardly give. A few random bytes are often valid UTF-8, but seldom letters. */
export function isConvincingText(bytes: Uint8Array, complete = true): boolean {
  const text = readText(bytes, undefined, complete)?.text.slice(0, SAMPLE_LENGTH);
  if (!text) return false;
  // eslint-disable-next-line no-control-regex
  if (bytes.length < 24 && /[\x07\b\v\f\x1a\x1b\x7f-\x9f]/.test(text)) return false;
  if (!THREE_CHARACTERS.test(text)) return false;
  if (bytes.length >= 12) return true;
  const odd = /[^\s\p{L}\p{N}\p{Emoji}\u3000-\u303f\uff00-\uff5e_.,:;/@!?"'={}-]/u.test(text);
  return !odd && !(/[A-Za-z]/.test(text) && /[\u0100-\u07ff]/.test(text));
}

/** So few characters are too few to tell Base64 by. */
const SHORT_KEY = 15;

/** What stands before a "=" is a name of any length, or else Base64 that more is joined to. */
export function isKeyName(key: string): boolean {
  if (key.length <= SHORT_KEY || isWordy(key)) return true;
  if (/[_.-]/.test(key)) return !isRandomLike(key);
  // Base64 keeps to one case only where its bytes are mostly zeros.
  return !(/[a-z]/.test(key) && /[A-Z]/.test(key)) && !key.includes('AAAA');
}

/** The widths at which programs wrap Base64. */
export const USUAL_WIDTHS = [60, 64, 70, 72, 76, 80];

/**
 * Whether a line is `API_KEY=` or `API_KEY=value`, and not a padded line of Base64 such as `QUJDREU=`. Below a line of
 * digits, a short one that could be either is taken for Base64.
 */
export function isKeyLine(line: string, followsDigits = false): boolean {
  const [, key, rest] = /^([^=]*)=(.?)/.exec(line) ?? [];
  if (key === undefined) return /[:\s]/.test(line);
  if (/[^\w+/-]/.test(key) || (rest !== '' && rest !== '=')) return !/^[\w+/-]{40}/.test(key) || isKeyName(key);
  if (rest === '=' || /[+/]/.test(key) || !isKeyName(key)) return false;
  return !followsDigits || key.length % 4 !== 3 || !canEndValue(3, key.at(-1)) || (key.includes('_') && isLabel(key));
}
