import { CHUNK_SIZE, yieldToEventLoop, type Chunks } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { unwrapNote, type Note } from '../codec/notes';
import type { CoreDecodeOptions } from '../codec/options';
import { Output } from '../codec/output';
import { Ending } from '../content/ending';
import { Crc24 } from '../formats/crc24';
import { isDataUri, type Payload } from '../formats/payload';
import { decodeWords, textOfWords } from '../payload/encoded-words';
import { PEEL_LENGTH } from '../payload/peel';
import { strayFraming, strayWords } from '../payload/stray-words';
import { isAscii, latin1Text, SLICE_LENGTH, utf8Bytes } from '../platform/bytes';
import { Base64BodyReader, type BodyReader, type Bookmark } from '../syntax/base64-reader';
import { unescaped, type Escaping } from '../syntax/escapes';
import { judgeSpaces } from '../syntax/lost-plus';
import { hostEscapesOf, PercentBodyReader } from '../syntax/percent';
import { textBetween, type TextSource } from '../text/source';

/** So much of a body's start decides how its spaces and escapes are read. */
export const BODY_SAMPLE_LENGTH = 64 * 1024;

export function syntaxOf(payload: Payload): Escaping {
  return { quote: payload.quote, uri: isDataUri(payload), armor: payload.label !== undefined };
}

/** `sample` is the start of the body. */
export function bodyReaderFor(
  payload: Payload,
  sample: string,
  options: CoreDecodeOptions,
  output: Output,
  from: Bookmark = { offset: payload.bodyStart },
): BodyReader {
  if (payload.spelling === 'percent') {
    return new PercentBodyReader(hostEscapesOf(sample, payload.quote), output, from.offset);
  }
  const syntax = syntaxOf(payload);
  const complete = sample.length >= payload.bodyEnd - payload.bodyStart;
  const judged = (options.policy ?? 'lenient') === 'lenient';
  const text = judged && / |%20/.test(sample) ? unescaped(sample, syntax) : sample;
  const spaces = judged ? judgeSpaces(text, complete, syntax.armor) : 'layout';
  const codec = payload.kind === 'jwt' ? { ...options, padding: false } : options;
  return new Base64BodyReader(syntax, spaces, codec, output, from);
}

/** Reads on from the reader's bookmark: as bytes for as long as they are ASCII, and from there as text. */
async function* throughReader(reader: BodyReader, output: Output, source: TextSource, end?: number): Chunks {
  const isFull = (): boolean => output.length >= CHUNK_SIZE - SLICE_LENGTH;
  let { offset } = reader.bookmark();
  let needsText = !source.readBytes;
  for await (const chunk of source.readBytes?.(offset, end) ?? []) {
    const taken = await writeAscii(reader, chunk);
    offset += taken;
    if (isFull()) yield output.lend();
    needsText = taken < chunk.length;
    if (needsText) break;
  }
  for await (const text of needsText ? source.read(offset, end) : []) {
    reader.write(text);
    if (isFull()) yield output.lend();
  }
}

/** Returns how much it took. */
async function writeAscii(reader: BodyReader, chunk: Uint8Array): Promise<number> {
  for (let at = 0; at < chunk.length; at += SLICE_LENGTH) {
    const slice = chunk.subarray(at, at + SLICE_LENGTH);
    const clean = reader.writeClean?.(slice) ?? 0;
    if (clean === slice.length) continue;
    if (!isAscii(slice)) return at + clean;
    reader.write(latin1Text(slice.subarray(clean)));
    await yieldToEventLoop();
  }
  return chunk.length;
}

/** The bytes of one payload, in chunks. Before an error, it still gives all that could be decoded. */
export class Decoding implements Chunks {
  /** The charset that the wrapping declares for the bytes. */
  charset: string | undefined;
  private reader: BodyReader | undefined;
  private readonly ownNotes: Note[] = [];

  constructor(
    readonly source: TextSource,
    readonly payload: Payload,
    private readonly options: CoreDecodeOptions = {},
    private readonly from?: Bookmark,
  ) {
    this.charset = payload.charset;
  }

  /** Complete once all chunks have been read. */
  get notes(): Note[] {
    return [...(this.payload.notes ?? []), ...this.ownNotes, ...(this.reader?.notes ?? [])];
  }

  /** Where the chunk after the last one given would begin. */
  bookmark(): Bookmark | undefined {
    return this.reader?.bookmark();
  }

  [Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    return this.readChecked();
  }

  private async *readChecked(): AsyncGenerator<Uint8Array> {
    const { checksum, missing, flaw, bodyStart, bodyEnd } = this.payload;
    if (flaw) throw new Base64Error(flaw.code, flaw.message, bodyStart + flaw.at);
    const ending = this.from ? undefined : new Ending();
    const crc = checksum === undefined || this.from ? undefined : new Crc24();
    for await (const chunk of this.payload.spelling === 'words' ? this.readWords() : this.readBody()) {
      crc?.add(chunk);
      ending?.add(chunk);
      if (chunk.length > 0) yield chunk;
    }
    if (missing) throw new Base64Error('truncated', `The text is cut off: its ${missing} is missing.`, bodyEnd);
    if (crc && crc.characters !== checksum) {
      throw new Base64Error(
        'checksum-mismatch',
        'The armor’s CRC-24 checksum does not match: the block was altered.',
        bodyEnd,
      );
    }
    this.ownNotes.push(...(ending?.notes ?? []));
  }

  private async *readBody(): Chunks {
    const { source, payload } = this;
    const { bodyStart, bodyEnd } = payload;
    const sample = await textBetween(source, bodyStart, Math.min(bodyEnd, bodyStart + BODY_SAMPLE_LENGTH));
    const output = new Output();
    const reader = (this.reader = bodyReaderFor(payload, sample, this.options, output, this.from));
    const allRead = !this.from && sample.length === bodyEnd - bodyStart;
    const end = Number.isFinite(bodyEnd) ? bodyEnd : undefined;
    try {
      if (allRead) reader.write(sample);
      else yield* throughReader(reader, output, source, end);
      this.checkEndOfPipe();
      reader.end();
    } catch (error) {
      yield output.lend();
      throw error;
    }
    yield output.lend();
  }

  /** The end of any other source was looked at when it was unwrapped. */
  private checkEndOfPipe(): void {
    const tail = (this.options.policy ?? 'lenient') === 'lenient' && this.source.tail?.();
    if (!tail) return;
    const text = tail.text.trimEnd();
    const bodyEnd = tail.length - (tail.text.length - text.length);
    const ends = ['', text.slice(-PEEL_LENGTH), bodyEnd, { ...this.payload, bodyEnd }] as const;
    const flaw = strayFraming(...ends) ?? strayWords(...ends)?.flaw;
    if (flaw) throw new Base64Error(flaw.code, flaw.message, this.payload.bodyStart + flaw.at);
  }

  private async *readWords(): AsyncGenerator<Uint8Array> {
    const { bodyStart, bodyEnd } = this.payload;
    const runs = decodeWords(
      await textBetween(this.source, bodyStart, bodyEnd),
      bodyStart,
      this.options,
      this.ownNotes,
    );
    if (runs.length === 1) {
      this.charset = runs[0].charset;
      yield runs[0].bytes;
      return;
    }
    this.charset = 'utf-8';
    if (runs.some(({ charset }) => charset !== runs[0].charset))
      this.ownNotes.push(unwrapNote('charsets', 'Its parts use several charsets, so their text is given in UTF-8.'));
    yield utf8Bytes(textOfWords(runs, this.ownNotes));
  }
}
