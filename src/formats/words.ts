// The spelling of RFC 2047, =?charset?B?…?= or =?charset?Q?…?=, read and written back.
import { CoreDecoder } from '../codec/decoder';
import { encodeWhole } from '../codec/encoder';
import { Base64Error, nameCharacter } from '../codec/errors';
import { counted, repairNote, type Note } from '../codec/notes';
import type { CoreDecodeOptions } from '../codec/options';
import { concatBytes, Output } from '../codec/output';
import { latin1Bytes, latin1Text } from '../platform/bytes';
import { percentEscaped } from '../syntax/percent';
import { charsetInMail, encodeText } from '../text/charsets';
import { charsetNotes, readText } from '../text/reading';

/** The standard allows 75 characters; mailers write far longer ones. */
export const ENCODED_WORD = /=\?([\w.:-]{1,40})(?:\*[\w-]{1,20})?\?([BbQq])\?([^?\s]{0,2000})\?=/;

/** Neighbouring words in one charset. Their bytes are joined first, as mailers cut words inside a character. */
export interface WordRun {
  charset: string;
  bytes: Uint8Array;
}

/** An indented key or list item is YAML, not the rest of a header. */
export const FOLD = /\r?\n(?=[ \t]+(?![\w-]+: |- )\S)/g;

/** Space between two words is left out. Other text beside them is kept, unfolded. Repairs are added to `notes`. */
export function decodeWords(text: string, origin = 0, options: CoreDecodeOptions = {}, notes: Note[] = []): WordRun[] {
  const reader = new WordReader(options);
  const runs: { charset: string; parts: Uint8Array[] }[] = [];
  const keep = (plain: string): void => {
    if (plain.trim()) runs.push({ charset: 'us-ascii', parts: [latin1Bytes(plain.replace(FOLD, ''))] });
  };
  let end = 0;
  for (const { 0: word, 1: label, 2: spelling, 3: body, index } of text.matchAll(new RegExp(ENCODED_WORD, 'g'))) {
    keep(text.slice(end, index));
    end = index + word.length;
    const charset = label.toLowerCase();
    const bodyStart = origin + text.indexOf('?', index + 2) + 3;
    const bytes = /b/i.test(spelling) ? reader.base64(body, bodyStart) : reader.quoted(body, bodyStart);
    const last = runs.at(-1);
    if (last?.charset !== charset) runs.push({ charset, parts: [bytes] });
    else if (charset === 'utf-16') last.parts.push(withoutRepeatedMark(bytes, last.parts[0]));
    else last.parts.push(withoutIdleShift(last.parts.pop() ?? new Uint8Array(0), bytes), bytes);
  }
  keep(text.slice(end));
  notes.push(...reader.notes);
  return runs.map(({ charset, parts }) => ({ charset, bytes: concatBytes(parts) }));
}

/** In ISO-2022-JP every word ends by shifting back to ASCII. Joined, two shifts in a row would be an error. */
function withoutIdleShift(word: Uint8Array, next: Uint8Array): Uint8Array {
  return next[0] === 0x1b && latin1Text(word.subarray(-3)) === '\x1b(B' ? word.subarray(0, -3) : word;
}

/** In UTF-16 every word starts with a byte order mark. Joined, the later ones would be characters of the text. */
function withoutRepeatedMark(word: Uint8Array, first: Uint8Array): Uint8Array {
  const [mark, firstMark] = [word, first].map((bytes) => latin1Text(bytes.subarray(0, 2)));
  return mark === firstMark && ['\xfe\xff', '\xff\xfe'].includes(mark) ? word.subarray(2) : word;
}

export function textOfWords(runs: WordRun[], notes: Note[] = []): string {
  let unknown: Note | undefined;
  const texts = runs.map(({ bytes, charset }) => {
    const reading = readText(bytes, charsetInMail(charset));
    if (!reading) throw new Base64Error('binary', `An encoded word is not text in its charset, ${charset}.`);
    unknown ??= charsetNotes(bytes, charset, reading.charset)[0];
    // Amid other text, a byte order mark would be a character.
    return reading.text.replace(/^\ufeff/, '');
  });
  if (unknown) notes.push(unknown);
  return texts.join('');
}

/** Reads the bodies of one header's words, so that each kind of repair is told once. */
class WordReader {
  private readonly output = new Output();
  private readonly decoder: CoreDecoder;
  private strayEquals = 0;

  constructor(options: CoreDecodeOptions) {
    this.decoder = new CoreDecoder(options, this.output);
  }

  get notes(): Note[] {
    const message = `Kept ${counted(this.strayEquals, '"=" sign')} with no two hex digits after it; the word may be damaged.`;
    return [...this.decoder.notes, ...(this.strayEquals > 0 ? [repairNote('kept-equals', message)] : [])];
  }

  base64(body: string, origin: number): Uint8Array {
    this.decoder.write(body, origin);
    this.decoder.end(origin + body.length);
    return this.output.take();
  }

  quoted(body: string, origin: number): Uint8Array {
    // Which bytes a character beyond ASCII stands for depends on how the mail was saved and opened.
    const foreign = body.search(
      this.decoder.policy === 'strict' ? /[\x80-\uffff]|=(?![\da-fA-F]{2})/ : /[\x80-\uffff]/,
    );
    if (foreign >= 0) {
      const message = `${nameCharacter(body, foreign)} cannot stand in an encoded word. Write its bytes as "=" and two hex digits each.`;
      throw new Base64Error('invalid-character', message, origin + foreign);
    }
    this.strayEquals += body.match(/=(?![\da-f]{2})/gi)?.length ?? 0;
    const undo = (_: string, hex: string): string => String.fromCharCode(parseInt(hex, 16));
    return latin1Bytes(body.replaceAll('_', ' ').replace(/=([\da-f]{2})/gi, undo));
  }
}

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
  const wordOf = (part: Uint8Array): string => `${opener}${/b/i.test(spelling) ? encodeWhole(part) : quoted(part)}?=`;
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
