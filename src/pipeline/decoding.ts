// The codec's step of the pipeline: the bytes of one payload.
import { decodeInBase, limitOf, otherBase, type Base } from '../codec/bases';
import type { Chunks } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { checkLimit } from '../codec/limits';
import { unwrapNote, type Note } from '../codec/notes';
import type { CoreDecodeOptions } from '../codec/options';
import { Output } from '../codec/output';
import type { Threads } from '../codec/stretch';
import { Ending } from '../content/ending';
import { bodyReaderFor } from '../formats/body-reader';
import { Crc24 } from '../formats/crc24';
import type { OpenEnd, Payload } from '../formats/payload';
import { decodeWords, textOfWords } from '../formats/words';
import { utf8Bytes } from '../platform/bytes';
import type { BodyReader, Bookmark } from '../syntax/base64-reader';
import type { Flaw } from '../syntax/enclosure';
import { EnvelopeSource, insideEnvelopes } from '../syntax/envelope';
import { BODY_SAMPLE_LENGTH } from '../syntax/percent';
import { textBetween, type TextSource } from '../text/source';
import { feedUntil, feedUntilTail } from './feed';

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
    private readonly threads?: Threads,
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
          : this.readBody(ending)) {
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

  private async *readBody(ending: Ending | undefined): Chunks {
    const { text, end, payload } = this;
    const { bodyStart, openEnd } = payload;
    const sample = await textBetween(text, bodyStart, Math.min(end ?? Infinity, bodyStart + BODY_SAMPLE_LENGTH));
    const complete = sample.length < BODY_SAMPLE_LENGTH;
    const output = new Output();
    const reader = (this.reader = bodyReaderFor(payload, { sample, complete }, this.options, output, this.from));
    // A checksum has to see every byte.
    const threads = payload.checksum === undefined ? this.threads : undefined;
    const feed = { source: text, reader, output, threads, ending };
    try {
      if (openEnd) await this.readTail(reader, yield* feedUntilTail(feed, openEnd.length), openEnd);
      else if (complete && !this.from) reader.write(sample);
      else yield* feedUntil(feed, end);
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
