// The one pipeline: text → locate → codec → layers. Files, hovers, the preview and editing all read through it.
import { peek, type Chunks } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { checkLimit, LIMITS, type Limit } from '../codec/limits';
import { unwrapNote, type Note } from '../codec/notes';
import { checkDecodeOptions, isVerbatim } from '../codec/options';
import type { Convertible, StartThreads, Threads } from '../codec/stretch';
import { mayBeOtherAlphabet, SUGGESTION_SAMPLE, withSuggestion } from '../codec/suggestion';
import { BINARY, sniff, type Declared, type MediaType } from '../content/media-type';
import { declaredBy } from '../formats';
import type { Payload } from '../formats/payload';
import { layerOf, namesOf, unpackChunks } from '../layers';
import { base64 } from '../layers/base64';
import type { Layer } from '../layers/layer';
import type { DecodeOptions } from '../library/decoder';
import { explained, payloadOf } from '../locate/asked';
import { typeByEnd } from '../locate/type-by-end';
import { hexText, latin1Bytes, utf8Bytes } from '../platform/bytes';
import type { Bookmark } from '../syntax/base64-reader';
import { CharsetReader, requireCharset } from '../text/charsets';
import { charsetNotes, hasBinaryCharacters, mayBeLegacyText, readText, readTextIn } from '../text/reading';
import { textBetween, withPlace, type TextSource } from '../text/source';
import { Decoding } from './decoding';

export interface DecodeJobOptions extends DecodeOptions {
  /** Write lower-case hex digits, as one ended line. */
  hex?: boolean;
  /** Write the content's text as UTF-8, and refuse binary. */
  text?: boolean;
  /** The charset of that text. It implies `text`. */
  charset?: string;
}

/** What a view or an edit asks for beyond what a user can. @internal */
export interface Steering {
  /** How many layers to take off at most, with `unpack`. */
  depth?: number;
  /** On what each layer gives. It also keeps their count within a view's. */
  limit?: Limit;
  /** Where to go on from. */
  from?: Bookmark;
  /** Sees the chunks of each stage: 0 is what the codec gives, and 1 what is inside the first layer. */
  onChunk?: (stage: number, chunk: Uint8Array) => void;
}

const TEXT_SAMPLE_SIZE = 64 * 1024;

/** Decodes one payload, or whatever a whole source holds. Its errors carry the line and column. @internal */
export class DecodeJob implements Convertible {
  readonly layers: Layer[] = [];
  private decoding: Decoding | undefined;
  private startThreads: StartThreads | undefined;
  private readonly ownNotes: Note[] = [];

  constructor(
    private readonly source: TextSource,
    private readonly options: DecodeJobOptions = {},
    /** Known once reading has begun. */
    public payload?: Payload,
    private readonly steering: Steering = {},
  ) {
    checkDecodeOptions(options);
    if (options.charset !== undefined) requireCharset(options.charset);
    if (options.hex && (options.text || options.charset !== undefined)) {
      throw new Base64Error('invalid-option', 'The output can be hex or text, not both.');
    }
  }

  /** Complete once all chunks have been read. */
  get notes(): Note[] {
    const chain = namesOf(this.layers).join(' → ');
    return [...this.decodingNotes, ...(chain ? [unwrapNote('layers', `Unpacked ${chain}.`)] : []), ...this.ownNotes];
  }

  /** Those of the text alone, for a view that shows the layers by themselves. */
  get decodingNotes(): Note[] {
    return this.decoding?.notes ?? [];
  }

  /** The charset that the wrapping declares. Known once the first chunk has been read. */
  get charset(): string | undefined {
    return this.decoding?.charset;
  }

  /** What the wrapping says of the content. It says nothing of what is inside a layer. */
  get declared(): Declared {
    return this.payload && this.layers.length === 0 ? declaredBy(this.payload, this.charset) : {};
  }

  /** `head` is the start of what it gives. */
  async typeOf(head: Uint8Array, complete: boolean): Promise<MediaType> {
    const type = await sniff(head, complete, this.declared);
    return this.payload && this.layers.length === 0 ? typeByEnd(type, this.source, this.payload) : type;
  }

  /** How far into the text it has come. */
  get reached(): number | undefined {
    return this.decoding?.bookmark()?.offset;
  }

  /** Where the chunk after the last one given would begin. Unpacking cannot go on from the middle. */
  bookmark(): Bookmark | undefined {
    return this.options.unpack ? undefined : this.decoding?.bookmark();
  }

  allowThreads(start: StartThreads): void {
    this.startThreads = start;
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    const { source, options } = this;
    const isGiven = this.payload !== undefined;
    try {
      // They start up while the payload is being located.
      const threads = this.threads();
      this.payload ??= await payloadOf(source, options);
      this.decoding = new Decoding(source, this.payload, options, this.steering.from, threads);
      const content = this.unpacked(this.watched(this.decoding, 0));
      if (options.hex) yield* asHex(content);
      else yield* options.text || options.charset !== undefined ? this.asText(content) : content;
    } catch (error) {
      const account = this.payload && !isGiven ? await explained(error, source, this.payload) : error;
      throw await withPlace(await this.suggesting(account), source);
    }
  }

  /** Only for bytes that go to the sink as the codec gives them. */
  private threads(): Threads | undefined {
    const { source, payload, options } = this;
    const { hex, text, charset, unpack, base = 64 } = options;
    if (!source.lendFile || hex || text || charset !== undefined || unpack || base !== 64) return undefined;
    return this.startThreads?.(payload ? payload.bodyEnd - payload.bodyStart : (source.length ?? 0));
  }

  private async suggesting(error: unknown): Promise<unknown> {
    const { source, payload, options } = this;
    // A format that names its encoding leaves no doubt about the alphabet.
    const isUnnamed = payload?.kind === 'plain' || payload?.kind === 'bare';
    if (!mayBeOtherAlphabet(error) || options.alphabet || isVerbatim(options) || !isUnnamed) return error;
    const end = Math.min(payload.bodyEnd, payload.bodyStart + SUGGESTION_SAMPLE);
    return withSuggestion(error, await textBetween(source, payload.bodyStart, end));
  }

  private unpacked(chunks: Chunks): Chunks {
    const { depth, limit } = this.steering;
    if (!this.options.unpack) return chunks;
    const onLayer = (layer: Layer, content: Chunks): Chunks => this.watched(content, this.layers.push(layer));
    return unpackChunks(chunks, { which: this.options.unpack, depth, mostLayers: limit && LIMITS.layers, onLayer });
  }

  private watched(chunks: Chunks, stage: number): Chunks {
    const { limit, onChunk } = this.steering;
    async function* watch(): Chunks {
      let size = 0;
      for await (const chunk of chunks) {
        if (limit && stage > 0) checkLimit((size += chunk.length), limit);
        onChunk?.(stage, chunk);
        yield chunk;
      }
    }
    return limit || onChunk ? watch() : chunks;
  }

  private async *asText(content: Chunks): Chunks {
    const { head, complete, all, close } = await peek(content, TEXT_SAMPLE_SIZE);
    try {
      const chosen = this.options.charset;
      const declared = this.declared.charset;
      const reading = chosen ? readTextIn(head, chosen, complete) : readText(head, declared, complete);
      if (!reading) throw await notText(head, complete, chosen);
      const reader = new CharsetReader(reading.charset);
      if (!chosen) this.ownNotes.push(...charsetNotes(head, declared, reader.charset));
      if (reader.charset !== 'utf-8' && !chosen)
        this.ownNotes.push(unwrapNote('charset', `Read the text as ${reader.charset}.`));
      // In UTF-16 the mark only gives the byte order. In UTF-8 it is kept, so that encoding again gives the same bytes.
      let mark = reader.charset !== 'utf-8' && reading.text.startsWith('\ufeff') ? 1 : 0;
      if (mark) this.ownNotes.push(unwrapNote('byte-order-mark', 'Left out its byte order mark.'));
      for await (const chunk of all) {
        const text = reader.read(chunk).slice(mark);
        if (hasBinaryCharacters(text))
          throw new Base64Error('binary', 'The content starts as text, but goes on as binary data.').advising('save');
        mark = 0;
        yield utf8Bytes(text);
      }
      yield utf8Bytes(reader.read());
    } finally {
      await close();
    }
  }
}

async function notText(head: Uint8Array, complete: boolean, charset: string | undefined): Promise<Base64Error> {
  const binary = (reason: string): Base64Error => new Base64Error('binary', `The content is ${reason}.`);
  const type = await sniff(head, complete);
  const layer = layerOf(head, complete, 'all');
  if (layer && layer !== base64)
    return binary(`binary: ${layer.name} data`).advising(layerOf(head, complete) ? 'unpack' : 'unpack-all');
  if (type !== BINARY && !type.charset) return binary(`binary (${type.label}), not text`).advising('save');
  if (charset) return binary(`not text in ${charset}`).advising('charset');
  return binary('binary, not Unicode text').advising(mayBeLegacyText(head) ? 'charset' : 'save');
}

async function* asHex(content: Chunks): Chunks {
  const slice = 32 * 1024;
  for await (const chunk of content) {
    for (let at = 0; at < chunk.length; at += slice) yield latin1Bytes(hexText(chunk.subarray(at, at + slice)));
  }
  yield latin1Bytes('\n');
}
