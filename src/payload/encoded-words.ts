// RFC 2047: text in mail headers, as =?charset?B?…?= or =?charset?Q?…?=.
import { CoreDecoder } from '../codec/decoder';
import { Base64Error, nameCharacter } from '../codec/errors';
import { counted, repairNote, unwrapNote, type Note } from '../codec/notes';
import type { CoreDecodeOptions } from '../codec/options';
import { concatBytes, Output } from '../codec/output';
import type { Payload } from '../formats/payload';
import { latin1Bytes, latin1Text } from '../platform/bytes';
import { charsetInMail } from '../text/charsets';
import { charsetNotes, readText } from '../text/reading';

/** The standard allows 75 characters; mailers write far longer ones. */
export const ENCODED_WORD = /=\?([\w.:-]{1,40})(?:\*[\w-]{1,20})?\?([BbQq])\?([^?\s]{0,2000})\?=/;

/** Neighbouring words in one charset. Their bytes are joined first, as mailers cut words inside a character. */
export interface WordRun {
  charset: string;
  bytes: Uint8Array;
}

const WORD_IN_HEADER = new RegExp(String.raw`(?<![^\s(])${ENCODED_WORD.source}(?![^\s)])`, 'g');
/** Against the rules, mailers put the name before an address in quotes, or leave out the space after it. */
const ADDRESS_HEADER = /^[\w-]+: .*<[^\s<>@]+@[^\s<>]+>/;
/** A header's name, a key or a list's dash. */
const LABEL = /^(?:- +)?(?:[\w.-]+ *[:=])?/;
/** An indented key or list item is YAML, not the rest of a header. */
const FOLD = /\r?\n(?=[ \t]+(?![\w-]+: |- )\S)/g;

/** The text as one payload, if it is one header with plain text beside its encoded words. */
export function mixedHeader(text: string): Payload | undefined {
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
