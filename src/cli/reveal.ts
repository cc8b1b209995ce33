import { Buffer } from 'node:buffer';
import { collect, type ByteSource, type Chunks } from '../codec/chunks';
import { FOR_VIEW, reveal as revealed, type Revealed } from '../documents/reveal';
import type { Part } from '../io/pipe-cutter';
import { latin1Bytes, latin1Text, SLICE_LENGTH, utf8Bytes } from '../platform/bytes';
import { using } from '../platform/input';
import { unicodeFormOf } from '../text/charsets';
import { PlaceFinder } from '../text/source';
import { clearProgress, placeIn, say } from './report';
import { open, partsIn, sinkOf, type Run } from './run';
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

/** In the form that the part was saved in. */
async function* revealedPart({ bytes, text: source, batches, linesBefore }: Part, form: string, name: string): Chunks {
  const saved = form === 'utf-8' ? { text: bytesAsText(bytes), convert: asUtf8 } : undefined;
  const places = new PlaceFinder(source);
  const damaged: Revealed[] = [];
  const onValue = (value: Revealed): unknown => value.error && damaged.push(value);
  try {
    for await (const text of revealed(source, { saved, onValue, batches })) {
      for (const { found, error } of damaged.splice(0)) {
        const { line, column } = await places.placeOf(found.start);
        const place = placeIn(name, { line: linesBefore + line, column });
        say(`${place}: note: Left a payload as it is. ${error?.reason}`);
      }
      clearProgress();
      const units = saved ? undefined : Buffer.from(text, 'utf16le');
      yield units ? (form === 'utf-16be' ? units.swap16() : units) : latin1Bytes(text);
    }
  } finally {
    await places.close();
  }
}

export async function reveal(run: Run): Promise<number> {
  const { name, flags, signal } = run;
  const isShown = flags.output === undefined && isTerminal();
  const input = await open(run, { isLive: true });
  async function* chunks(): Chunks {
    for await (const part of partsIn(input, name, signal, FOR_VIEW)) {
      const form = part.text.savedAs ? unicodeFormOf(await collect(part.bytes.read(0, 4096))) : 'utf-8';
      const shown = revealedPart(part, form, name);
      yield* isShown ? forTerminal(shown, form) : shown;
    }
  }
  const sink = isShown ? terminalSink : sinkOf(flags);
  await using(input, () => sink(chunks(), { overwrite: true, signal, source: input }));
  return 0;
}
