// Tells text from binary.
import { repairNote, type Note } from '../codec/notes';
import { latin1Text } from '../platform/bytes';
import { chardet } from '../platform/libraries';
import { charsetKey, decodeText, knownCharset, unicodeFormOf, webCharset, withByteOrder } from './charsets';

export interface Reading {
  /** With its byte order mark, if it has one. */
  text: string;
  charset: string;
}

/** Control characters that text does not hold. Bell, backspace and escape pass, for terminal logs. */
// eslint-disable-next-line no-control-regex
const BINARY_CHARACTER = /[\0-\x06\x0e-\x19\x1c-\x1f]/;

/** Most payloads are short, and plain ASCII that declares nothing of itself. */
const PLAIN_ASCII = /^(?!<\?)[\t\n\r -~]+$/;
const LONGEST_PLAIN = 8 * 1024;

const NOT_WRITING = /[\x7f-\x9f\p{Co}\p{Cn}]/u;

/** In fewer bytes, a few characters such as U+4E00 pass for ASCII in the other byte order. */
const SHORTEST_PROOF_OF_ORDER = 8;

/** The registered names, as `charsetKey` gives them. */
const ASCII = /^(?:(?:us|cs)?ascii(?:8bit)?|us|ansix34(?:19[68][68])?|iso646(?:us|irv)|isoir6|(?:ibm|cp)367)$/;
const LATIN_1 = /^(?:(?:iso)?88591|(?:csiso)?latin1|l1|isoir100|(?:ibm|cp)819|(?:cp)?28591)$/;

export function hasBinaryCharacters(text: string): boolean {
  return BINARY_CHARACTER.test(text);
}

/** Reads the bytes in exactly this charset, if they are text in it. */
export function readTextIn(bytes: Uint8Array, charsetName: string, complete = true): Reading | undefined {
  const charset = withByteOrder(charsetName, bytes);
  // Most binary shows at once, which saves the decoder's costly exception.
  if (charset === 'utf-8' && hasBinaryCharacters(latin1Text(bytes.subarray(0, 64)))) return undefined;
  const text = decodeText(bytes, charset, complete);
  // U+FFFE is a byte order mark that was read in the wrong order.
  return text === undefined || text.startsWith('\ufffe') || hasBinaryCharacters(text) ? undefined : { text, charset };
}

/** Reads bytes that are certainly text: by a byte order mark, by the declared charset, or as Unicode. */
export function readText(bytes: Uint8Array, declared?: string, complete = true): Reading | undefined {
  const plain = declared === undefined && bytes.length <= LONGEST_PLAIN ? latin1Text(bytes) : '';
  if (PLAIN_ASCII.test(plain)) return { text: plain, charset: 'utf-8' };
  const form = unicodeFormOf(bytes);
  const marked = isMarked(bytes);
  const charset = marked ? undefined : declaredCharset(declared ?? xmlCharset(bytes));
  const wideOnlyInName = charset?.startsWith('utf-16') && declared === undefined;
  const orderShows = charset?.startsWith('utf-16') && form !== 'utf-8' && bytes.length >= SHORTEST_PROOF_OF_ORDER;
  const reading = charset && !wideOnlyInName ? readTextIn(bytes, orderShows ? form : charset, complete) : undefined;
  if (reading) return reading;
  const isAscii = form === 'utf-8' && declared !== undefined && ASCII.test(charsetKey(declared));
  const unicode = readTextIn(bytes, form, complete) ?? (isAscii ? readTextIn(bytes, 'windows-1252') : undefined);
  // Almost any pair of bytes is a character in UTF-16, so without a mark it has to read as writing.
  return form !== 'utf-8' && !marked && NOT_WRITING.test(unicode?.text ?? '') ? undefined : unicode;
}

/** Tells where `readText` had to pass over a declared charset. */
export function charsetNotes(head: Uint8Array, declared: string | undefined, readAs: string | undefined): Note[] {
  const label = declared ?? xmlCharset(head);
  if (!label || !readAs || isMarked(head) || ASCII.test(charsetKey(label)) || declaredCharset(label)) return [];
  return [repairNote('unknown-charset', `The declared charset is not known, so the text was read as ${readAs}.`)];
}

/** Whether a label tells how to read bytes beyond ASCII. */
export function reachesBeyondAscii(label: string): boolean {
  return declaredCharset(label) !== undefined;
}

function isMarked(bytes: Uint8Array): boolean {
  return /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/.test(latin1Text(bytes.subarray(0, 3)));
}

function xmlCharset(bytes: Uint8Array): string | undefined {
  if (bytes[0] !== 0x3c) return undefined;
  return /^<\?xml [^>]*encoding=["']([\w-]+)/.exec(latin1Text(bytes.subarray(0, 100)))?.[1];
}

export function declaredCharset(label: string | undefined): string | undefined {
  // ASCII says nothing about other bytes.
  if (!label || ASCII.test(charsetKey(label))) return undefined;
  return knownCharset(LATIN_1.test(charsetKey(label)) ? 'windows-1252' : webCharset(label));
}

const COMMON_CHARSETS = [
  ...['utf-8', 'utf-16le', 'utf-16be', 'windows-1252', 'iso-8859-1', 'iso-8859-2', 'iso-8859-15', 'windows-1250'],
  ...['windows-1251', 'koi8-r', 'windows-1253', 'windows-1254', 'windows-1255', 'windows-1256', 'windows-874'],
  ...['gbk', 'gb18030', 'big5', 'shift_jis', 'euc-jp', 'euc-kr', 'cp437', 'macintosh'],
];

/** A browser lacks the DOS code pages. */
export function commonCharsets(): string[] {
  return COMMON_CHARSETS.filter(knownCharset);
}

/** Every common charset in which the bytes are text, the likeliest first. For the user to choose from. */
export function possibleReadings(head: Uint8Array, complete: boolean): Reading[] {
  const certain = readText(head, undefined, complete)?.charset;
  const likely = head.length > 0 ? chardet().analyse(head) : [];
  // Nearly any even count of bytes is valid UTF-16, so unless it is certain it is the least likely.
  const isWide = (charset = ''): number => Number(/^utf-(?:16|32)/.test(charset));
  const guesses = [...likely.map(({ name }) => knownCharset(name)), ...commonCharsets()];
  const charsets = new Set([certain, ...guesses.sort((one, other) => isWide(one) - isWide(other))]);
  return [...charsets].flatMap((charset) => (charset && readTextIn(head, charset, complete)) || []);
}

/** Whether bytes that are not Unicode might be text in some other charset. */
export function mayBeLegacyText(head: Uint8Array): boolean {
  return !hasBinaryCharacters(latin1Text(head));
}
