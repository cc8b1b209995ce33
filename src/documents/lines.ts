// Each line as a value of its own. Empty lines and line ends stay.
import { chunksOf, collect, peek, type Chunks, type Peeked } from '../codec/chunks';
import { CoreDecoder } from '../codec/decoder';
import { Base64Error } from '../codec/errors';
import { checkLimit, LIMITS, type Limit } from '../codec/limits';
import type { Note } from '../codec/notes';
import { Output } from '../codec/output';
import { SNIFF_SIZE } from '../content/media-type';
import { Encoder } from '../library/encoder';
import { DecodeJob, type DecodeJobOptions } from '../pipeline/decode-job';
import { encodeChunks, type EncodeJobOptions } from '../pipeline/encode-job';
import { latin1Bytes, latin1Text, SLICE_LENGTH, utf8Bytes, utf8Text } from '../platform/bytes';
import { unicodeFormOf } from '../text/charsets';
import { stringSource } from '../text/source';
import { textOf, withoutMark } from './content';

const LINE_LIMIT: Limit = {
  bytes: LIMITS.editorText,
  purpose: 'one line',
  workaround: 'Convert that value by itself.',
};

/** Appends a line's result at once, or resolves when it has. A line has one character for each byte. */
type Convert = (line: string, output: Output) => void | Promise<void>;

/** The next line may be long in coming, so it is not waited for. */
async function peekAtFirstLine(chunks: Chunks): Promise<Peeked> {
  let peeked = await peek(chunks, 1);
  while (!peeked.complete && peeked.start.length < SNIFF_SIZE && !peeked.start.includes(0x0a))
    peeked = await peek(peeked.all, peeked.start.length);
  return peeked;
}

/** The input as UTF-8 or as the bytes that it is, one character for each, and without a byte order mark. */
async function* narrow(chunks: Chunks): AsyncGenerator<string> {
  const { start: head, all } = await peekAtFirstLine(chunks);
  const form = unicodeFormOf(head);
  if (form !== 'utf-8') {
    for await (const text of withoutMark(textOf(all, form))) yield latin1Text(utf8Bytes(text));
    return;
  }
  let skipped = latin1Text(head.subarray(0, 3)) === '\xef\xbb\xbf' ? 3 : 0;
  for await (const chunk of all) {
    for (let at = skipped; at < chunk.length; at += SLICE_LENGTH)
      yield latin1Text(chunk.subarray(at, at + SLICE_LENGTH));
    skipped = Math.max(0, skipped - chunk.length);
  }
}

async function* byLine(chunks: Chunks, convert: Convert): Chunks {
  const output = new Output();
  let [open, number, afterReturn] = ['', 1, false];
  try {
    for await (const text of narrow(chunks)) {
      const parts = text.split(/([\r\n])/);
      for (let at = 0; at + 1 < parts.length; at += 2) {
        const [line, end] = [open + parts[at], parts[at + 1]];
        const pending = line ? convert(line, output) : undefined;
        if (pending) await pending;
        output.reserve(1)[output.length++] = end.charCodeAt(0);
        if (!(afterReturn && !line && end === '\n')) number++;
        [open, afterReturn] = ['', end === '\r'];
      }
      checkLimit((open += parts[parts.length - 1]).length, LINE_LIMIT);
      if (output.length > 0) yield output.lend();
    }
    if (open) await convert(open, output);
  } catch (error) {
    if (!(error instanceof Base64Error) || error.code === 'invalid-option') throw error;
    yield output.lend();
    throw Object.assign(error, { line: number, column: error.column ?? 1 });
  }
  yield output.lend();
}

export function encodeLines(chunks: Chunks, options: EncodeJobOptions): Chunks {
  const each = { ...options, wrap: 0, finalEol: false };
  const isPlain = !options.dataUri && !options.base && !options.hex && options.charset === undefined;
  return byLine(chunks, (line, output) => {
    const bytes = latin1Bytes(line);
    if (!isPlain) return collect(encodeChunks(chunksOf(bytes), each)).then((text) => output.append(text));
    const encoder = new Encoder(each);
    encoder.feed(bytes);
    return output.append(encoder.finish().lend());
  });
}

/** `notes` gets each kind of note once. */
export function decodeLines(chunks: Chunks, options: DecodeJobOptions, notes: Note[]): Chunks {
  const isPlain = !options.unpack && !options.base && !options.hex && !options.text && options.charset === undefined;
  const tell = (news: Note[]): unknown =>
    notes.push(...news.filter(({ code }) => !notes.some((note) => note.code === code)));
  const unwrapped = async (line: string, output: Output): Promise<void> => {
    const job = new DecodeJob(stringSource(utf8Text(latin1Bytes(line))), options);
    const bytes = await collect(job, { ...LINE_LIMIT, bytes: LIMITS.unpackedBytes });
    // Hex comes as an ended line.
    output.append(options.hex ? bytes.subarray(0, -1) : bytes);
    tell(job.notes);
  };
  return byLine(chunks, (line, output) => {
    // A line of whole groups has no wrapping to take off.
    if (
      !isPlain ||
      line.length % 4 !== 0 ||
      !/^[A-Za-z\d+/]+={0,2}$/.test(line) ||
      options.alphabet ||
      options.policy === 'strict'
    )
      return unwrapped(line, output);
    const decoder = new CoreDecoder(options, output);
    decoder.write(line, 0);
    decoder.end(line.length);
    return void tell(decoder.notes);
  });
}
