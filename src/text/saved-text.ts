// How a file was saved: turns its bytes into text with the same offsets, whatever its encoding.
import { CHUNK_SIZE, collect, copyOf, yieldToEventLoop, type ByteSource, type Chunks } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { concatBytes } from '../codec/output';
import { isAscii, latin1Text, SLICE_LENGTH, utf16Text } from '../platform/bytes';
import type { TypeHints } from '../platform/input';
import { unicodeFormOf } from './charsets';
import { CAPACITY, CODES, textKernel, UNITS } from './kernel';
import { FILLER, type TextSource } from './source';

const SNIFF_LENGTH = 4096;
const LONGEST_CHARACTER = 4;
const ASCII_BLOCK = 4096;
const FILLER_CODE = FILLER.charCodeAt(0);

/** Windows-1252 from 0x80 to 0x9F, for the curly quotes and the ellipsis. Above that it equals Unicode. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Offsets count bytes, or code units in UTF-16. Bytes that are not UTF-8 are read as Windows-1252. */
export async function savedText(bytes: ByteSource, hints?: TypeHints): Promise<TextSource> {
  const head = await collect(bytes.read(0, SNIFF_LENGTH));
  if (/^(?:\xff\xfe\0\0|\0\0\xfe\xff)/.test(latin1Text(head.subarray(0, 4)))) {
    throw new Base64Error('invalid-character', 'The text is saved as UTF-32. Save it as UTF-8 or UTF-16.');
  }
  const form = unicodeFormOf(head);
  if (form === 'utf-8') return narrowSource(bytes, hints);
  return {
    hints,
    length: bytes.size === undefined ? undefined : Math.ceil(bytes.size / 2),
    isSaved: true,
    savedAs: 'UTF-16',
    read: (start = 0, end) => readWide(bytes.read(start * 2, end && end * 2), form === 'utf-16le' ? 'le' : 'be'),
  };
}

/** For bytes that are known not to be UTF-16. */
export function narrowSource(bytes: ByteSource, hints?: TypeHints): TextSource {
  return {
    hints,
    length: bytes.size,
    isSaved: true,
    read: (start = 0, end) => readNarrow(bytes, start, end),
    readBytes: (start, end) => bytes.read(start, end, 2 * CHUNK_SIZE),
    lendFile: bytes.lendFile,
  };
}

async function* readWide(chunks: Chunks, order: 'le' | 'be'): AsyncIterable<string> {
  let odd: Uint8Array | undefined;
  for await (const chunk of chunks) {
    const bytes = odd ? concatBytes([odd, chunk]) : chunk;
    const even = bytes.length & ~1;
    odd = even < bytes.length ? copyOf(bytes.subarray(even)) : undefined;
    for (let at = 0; at < even; at += SLICE_LENGTH) {
      yield utf16Text(bytes.subarray(at, Math.min(even, at + SLICE_LENGTH)), order);
      await yieldToEventLoop();
    }
  }
  // `echo >>` adds a one-byte line end to a UTF-16 file. Any other half character is damage.
  if (odd) yield odd[0] === 0x0a ? '\n' : '\ufffd';
}

async function* readNarrow(source: ByteSource, start: number, end: number | undefined): AsyncIterable<string> {
  // A range may begin or end inside a character, so a little more is read on both sides.
  const from = Math.max(0, start - LONGEST_CHARACTER);
  let offset = from;
  for await (const text of narrowText(source.read(from, end === undefined ? end : end + LONGEST_CHARACTER))) {
    const wanted = text.slice(Math.max(0, start - offset), Math.max(0, (end ?? Infinity) - offset));
    offset += text.length;
    if (wanted) yield wanted;
    await yieldToEventLoop();
  }
}

async function* narrowText(chunks: Chunks): AsyncIterable<string> {
  let unfinished: Uint8Array | undefined;
  for await (const chunk of chunks) {
    const bytes = unfinished ? concatBytes([unfinished, chunk]) : chunk;
    const ascii = isAscii(bytes);
    const whole = ascii ? bytes.length : wholeCharacters(bytes, bytes.length);
    unfinished = whole < bytes.length ? copyOf(bytes.subarray(whole)) : undefined;
    for (let at = 0; at < whole;) {
      let end = Math.min(whole, at + SLICE_LENGTH);
      if (!ascii) end = asciiEnd(bytes, at, end);
      const isWide = end === at;
      if (isWide) end = at + CAPACITY >= whole ? whole : wholeCharacters(bytes, at + CAPACITY);
      yield (isWide ? widen : latin1Text)(bytes.subarray(at, end));
      at = end;
    }
  }
  if (unfinished) yield widen(unfinished);
}

/** Where the blocks of ASCII from `start` on end. Most text has a wide character only here and there. */
function asciiEnd(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && isAscii(bytes.subarray(at, Math.min(end, at + ASCII_BLOCK)))) at += ASCII_BLOCK;
  return Math.min(at, end);
}

function sequenceLength(lead: number): number {
  return lead < 0xc2 || lead > 0xf4 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** The last offset up to `end` that does not cut a UTF-8 sequence. */
function wholeCharacters(bytes: Uint8Array, end: number): number {
  for (let at = Math.max(0, end - LONGEST_CHARACTER + 1); at < end; at++) {
    if (at + sequenceLength(bytes[at]) > end) return at;
  }
  return end;
}

function widen(bytes: Uint8Array): string {
  const kernel = textKernel();
  const { memory } = kernel;
  const end = CODES + bytes.length;
  memory.set(bytes, CODES);
  memory.fill(0, end, end + 16);
  const isUsual = kernel.widen(CODES, end, UNITS);
  return utf16Text(isUsual ? memory.subarray(UNITS, UNITS + bytes.length * 2) : widenAny(bytes), 'le');
}

function widenAny(bytes: Uint8Array): Uint8Array {
  const units = new Uint16Array(bytes);
  for (let at = 0; at < bytes.length; at++) {
    const lead = bytes[at];
    if (lead < 0x80) continue;
    const length = sequenceLength(lead);
    let point = lead & (0xff >> (length + 1));
    let read = 1;
    for (; read < length && (bytes[at + read] & 0xc0) === 0x80; read++) point = (point << 6) | (bytes[at + read] & 63);
    const overlong = point < (length === 4 ? 0x10000 : length === 3 ? 0x800 : 0x80);
    if (read < length || overlong || point > 0x10ffff) {
      if (lead < 0xa0) units[at] = WINDOWS_1252.charCodeAt(lead - 0x80);
      continue;
    }
    for (let index = 1; index < length; index++) units[at + index] = FILLER_CODE;
    if (length < 4) units[at] = point === FILLER_CODE ? 0xfffd : point;
    else units.set([0xd7c0 + (point >> 10), 0xdc00 + (point & 0x3ff)], at);
    at += length - 1;
  }
  return new Uint8Array(units.buffer);
}
