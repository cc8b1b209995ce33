import { Buffer } from 'node:buffer';
import { collect, type ByteSource, type Chunks } from '../codec/chunks';
import { reveal as revealed, type Revealed } from '../documents/reveal';
import { latin1Bytes, latin1Text, SLICE_LENGTH, utf8Bytes } from '../platform/bytes';
import { using, watched } from '../platform/input';
import { unicodeFormOf } from '../text/charsets';
import { savedText } from '../text/saved-text';
import { PlaceFinder } from '../text/source';
import { clearProgress, placeIn, say, showProgress } from './report';
import { open, sinkOf, type Run } from './run';
import { isTerminal } from './standard-streams';
import { terminalSink } from './terminal';

async function* bytesAsText(bytes: ByteSource): AsyncGenerator<string> {
  for await (const chunk of bytes.read())
    for (let at = 0; at < chunk.length; at += SLICE_LENGTH) yield latin1Text(chunk.subarray(at, at + SLICE_LENGTH));
}

function asUtf8(text: string): string {
  return /[\x80-\uffff]/.test(text) ? latin1Text(utf8Bytes(text)) : text;
}

/** A terminal takes whole characters of UTF-8. */
async function* forTerminal(chunks: Chunks, form: string): Chunks {
  const decoder = new TextDecoder(form);
  for await (const chunk of chunks) yield utf8Bytes(decoder.decode(chunk, { stream: true }));
}

export async function reveal(run: Run): Promise<number> {
  const { name, flags, signal } = run;
  const watch = { signal, onProgress: showProgress };
  const input = await open(run);
  await using(input, async () => {
    const bytes = input.size === undefined && input.spool ? await input.spool(watch) : watched(input, watch);
    const source = await savedText(bytes, input.hints);
    const form = unicodeFormOf(await collect(bytes.read(0, 4096)));
    const saved = form === 'utf-8' ? { text: bytesAsText(bytes), convert: asUtf8 } : undefined;
    const places = new PlaceFinder(source);
    const damaged: Revealed[] = [];
    const onValue = (value: Revealed): unknown => value.error && damaged.push(value);

    async function* chunks(): Chunks {
      for await (const text of revealed(source, { saved, onValue })) {
        for (const { found, error } of damaged.splice(0))
          say(
            `${placeIn(name, await places.placeOf(found.start))}: note: Left a damaged payload as it is. ${error?.reason}`,
          );
        clearProgress();
        const units = saved ? undefined : Buffer.from(text, 'utf16le');
        yield units ? (form === 'utf-16be' ? units.swap16() : units) : latin1Bytes(text);
      }
    }
    const options = { overwrite: true, signal, source: input };
    const isShown = flags.output === undefined && isTerminal();
    const written = isShown ? terminalSink(forTerminal(chunks(), form), options) : sinkOf(flags)(chunks(), options);
    await written.finally(() => places.close());
  });
  return 0;
}
