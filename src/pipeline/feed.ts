// Feeds a body's text to its reader, by the quickest road that the text allows: threads, bytes or strings.
import { CHUNK_SIZE, yieldToEventLoop, type Chunks } from '../codec/chunks';
import type { Output } from '../codec/output';
import type { Threads } from '../codec/stretch';
import type { Ending } from '../content/ending';
import { isAscii, latin1Text, SLICE_LENGTH } from '../platform/bytes';
import type { BodyReader } from '../syntax/base64-reader';
import { textBetween, type TextSource } from '../text/source';

export interface Feed {
  source: TextSource;
  reader: BodyReader;
  /** The reader's. */
  output: Output;
  threads?: Threads;
  /** It is given the last bytes of what the threads wrote. They wait for as long as it needs every byte. */
  ending?: Ending;
}

const isFull = (output: Output): boolean => output.length >= CHUNK_SIZE - SLICE_LENGTH;

/** Reads on from the reader's bookmark: as bytes for as long as they are ASCII, and from there as text. */
export async function* feedUntil(feed: Feed, end: number | undefined): Chunks {
  const { source, reader, output, threads, ending } = feed;
  const { lendFile } = source;
  let { offset } = reader.bookmark();
  if (threads && lendFile && end !== undefined) {
    // The serial path takes a block, and twice as much each time that the threads stop, so flaws cost few handovers.
    for (let length = threads.blockSize; offset + length < end; length *= 2) {
      const stop = offset + length;
      offset = yield* feedAscii(feed, offset, stop);
      if (offset < stop) break;
      if (output.length > 0) yield output.lend();
      if (ending?.needsEveryByte) continue;
      await reader.passOn?.(async (stretch) => {
        const converted = await threads.convert(lendFile, { ...stretch, end });
        ending?.add(converted.tail);
        offset = converted.reached;
        return converted;
      });
    }
  }
  offset = yield* feedAscii(feed, offset, end);
  for await (const text of offset < (end ?? Infinity) ? source.read(offset, end) : []) {
    reader.write(text);
    if (isFull(output)) yield output.lend();
  }
}

/** Returns how far it came. */
async function* feedAscii(
  { source, reader, output }: Feed,
  start: number,
  end: number | undefined,
): AsyncGenerator<Uint8Array, number> {
  let offset = start;
  for await (const chunk of source.readBytes?.(start, end) ?? []) {
    const taken = await writeAscii(reader, chunk);
    offset += taken;
    if (isFull(output)) yield output.lend();
    if (taken < chunk.length) break;
  }
  return offset;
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
export async function* feedUntilTail(feed: Feed, length: number): AsyncGenerator<Uint8Array, string> {
  const { source, reader, output } = feed;
  const { offset } = reader.bookmark();
  if (source.length !== undefined) {
    const end = Math.max(offset, source.length - length);
    yield* feedUntil(feed, end);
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
