// The codec's step of the pipeline: the bytes of one payload.
import { decodeInBase, limitOf, otherBase, type Base } from '../codec/bases';
import { CHUNK_SIZE, yieldToEventLoop, type Chunks } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { checkLimit } from '../codec/limits';
import { unwrapNote, type Note } from '../codec/notes';
import type { CoreDecodeOptions } from '../codec/options';
import { Output } from '../codec/output';
import { Ending } from '../content/ending';
import { bodyReaderFor } from '../formats/body-reader';
import { Crc24 } from '../formats/crc24';
import type { OpenEnd, Payload } from '../formats/payload';
import { decodeWords, textOfWords } from '../formats/words';
import { isAscii, latin1Text, SLICE_LENGTH, utf8Bytes } from '../platform/bytes';
import type { BodyReader, Bookmark } from '../syntax/base64-reader';
import type { Flaw } from '../syntax/enclosure';
import { EnvelopeSource, insideEnvelopes } from '../syntax/envelope';
import { BODY_SAMPLE_LENGTH } from '../syntax/percent';
import { textBetween, type TextSource } from '../text/source';

const isFull = (output: Output): boolean => output.length >= CHUNK_SIZE - SLICE_LENGTH;

/** Reads on from the reader's bookmark: as bytes for as long as they are ASCII, and from there as text. */
async function* throughReader(reader: BodyReader, output: Output, source: TextSource, end?: number): Chunks {
  let { offset } = reader.bookmark();
  let needsText = !source.readBytes;
  for await (const chunk of source.readBytes?.(offset, end) ?? []) {
    const taken = await writeAscii(reader, chunk);
    offset += taken;
    if (isFull(output)) yield output.lend();
    needsText = taken < chunk.length;
    if (needsText) break;
  }
  for await (const text of needsText ? source.read(offset, end) : []) {
    reader.write(text);
    if (isFull(output)) yield output.lend();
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

/** Reads all but the source's last characters, and returns those. A pipe shows its end only by ending. */
async function* upToTail(
  reader: BodyReader,
  output: Output,
  source: TextSource,
  length: number,
): AsyncGenerator<Uint8Array, string> {
  const { offset } = reader.bookmark();
  if (source.length !== undefined) {
    const end = Math.max(offset, source.length - length);
    yield* throughReader(reader, output, source, end);
    return textBetween(source, end, source.length);
  }
  const held: string[] = [];
  let heldLength = 0;
  for await (const text of source.read(offset)) {
    heldLength += text.length;
    held.push(text);
    for (; heldLength - held[0].length >= length; held.shift()) {
      heldLength -= held[0].length;
      reader.write(held[0]);
    }
    if (isFull(output)) yield output.lend();
  }
  const rest = held.join('');
  reader.write(rest.slice(0, -length));
  return rest.slice(-length);
}

function errorOf({ code, message, advice, at }: Flaw, origin: number): Base64Error {
  return new Base64Error(code, message, origin + at).advising(advice);
}

/** Before an error, it still gives all that could be decoded. */
export class Decoding implements Chunks {
  /** The charset that the wrapping declares for the bytes. */
  charset: string | undefined;
  private reader: BodyReader | undefined;
  private readonly ownNotes: Note[] = [];
  /** The body's text, with any envelopes taken off, and where it ends if that is known. */
  private readonly text: TextSource;
  private readonly end: number | undefined;

  constructor(
    source: TextSource,
    private readonly payload: Payload,
    private readonly options: CoreDecodeOptions = {},
    private readonly from?: Bookmark,
  ) {
    this.charset = payload.charset;
    ({ text: this.text, end: this.end } = insideEnvelopes(
      source,
      payload.envelopes,
      payload.bodyStart,
      payload.bodyEnd,
    ));
  }

  /** Complete once all chunks have been read. */
  get notes(): Note[] {
    return [...(this.payload.notes ?? []), ...this.ownNotes, ...(this.reader?.notes ?? [])];
  }

  /** Where the chunk after the last one given would begin. */
  bookmark(): Bookmark | undefined {
    return this.reader?.bookmark();
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    const { checksum, missing, flaw, spelling, bodyStart, bodyEnd } = this.payload;
    const base = otherBase(this.options);
    const ending = this.from ? undefined : new Ending();
    const crc = checksum === undefined || this.from ? undefined : new Crc24();
    try {
      if (flaw) throw errorOf(flaw, bodyStart);
      for await (const chunk of base
        ? this.readInBase(base)
        : spelling === 'words'
          ? this.readWords()
          : this.readBody()) {
        crc?.add(chunk);
        ending?.add(chunk);
        if (chunk.length > 0) yield chunk;
      }
    } catch (error) {
      if (this.text instanceof EnvelopeSource && error instanceof Base64Error && error.offset !== undefined)
        error.offset = await this.text.outerOf(error.offset);
      throw error;
    }
    if (missing) throw new Base64Error('truncated', `The text is cut off: its ${missing} is missing.`, bodyEnd);
    if (crc && crc.characters !== checksum)
      throw new Base64Error(
        'checksum-mismatch',
        'The OpenPGP checksum (CRC-24) does not match: the block was altered.',
        bodyEnd,
      );
    this.ownNotes.push(...(ending?.notes ?? []));
  }

  private async *readBody(): Chunks {
    const { text, end, payload } = this;
    const { bodyStart, openEnd } = payload;
    const sample = await textBetween(text, bodyStart, Math.min(end ?? Infinity, bodyStart + BODY_SAMPLE_LENGTH));
    const complete = sample.length < BODY_SAMPLE_LENGTH;
    const output = new Output();
    const reader = (this.reader = bodyReaderFor(payload, { sample, complete }, this.options, output, this.from));
    try {
      if (openEnd) await this.readTail(reader, yield* upToTail(reader, output, text, openEnd.length), openEnd);
      else if (complete && !this.from) reader.write(sample);
      else yield* throughReader(reader, output, text, end);
      reader.end();
    } catch (error) {
      yield output.lend();
      throw error;
    }
    yield output.lend();
  }

  private async readTail(reader: BodyReader, rest: string, openEnd: OpenEnd): Promise<void> {
    const tail = (reader.takeHeld?.() ?? '') + rest;
    const { offset, decoder } = reader.bookmark();
    const { length, flaw, notes = [], escaping } = await openEnd.find(tail, decoder?.digits ?? 0);
    const isSkipped = this.options.policy === 'mime' && flaw?.endUnknown;
    if (flaw && !isSkipped) throw errorOf(flaw, offset);
    this.ownNotes.push(...notes);
    reader.write(
      isSkipped
        ? tail
        : escaping?.dots
          ? tail.slice(0, length).replace(/\.\.?$/, (dots) => '='.repeat(dots.length))
          : tail.slice(0, length),
    );
  }

  private async *readInBase(base: Base): Chunks {
    const { bodyStart, bodyEnd } = this.payload;
    checkLimit((bodyEnd - bodyStart) / 4, limitOf(base));
    yield* decodeInBase(await textBetween(this.text, bodyStart, bodyEnd), base, bodyStart);
  }

  private async *readWords(): AsyncGenerator<Uint8Array> {
    const { bodyStart } = this.payload;
    const runs = decodeWords(
      await textBetween(this.text, bodyStart, this.end ?? Infinity),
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
