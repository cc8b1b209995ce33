// The decoded view: a document with each text payload replaced by its text, and each binary one by a description.
import type { Chunks } from '../codec/chunks';
import { Base64Error, hasCode } from '../codec/errors';
import { formatSize } from '../codec/limits';
import { findInBatches, type Found } from '../locate/find';
import { hexText } from '../platform/bytes';
import { hasher } from '../platform/hash';
import { neighboursIn } from '../syntax/envelope';
import { hasBinaryCharacters } from '../text/reading';
import { textBetween, type TextSource } from '../text/source';
import { openContent, textAtHand, textOf, type OpenContent } from './content';
import { Copier, REACH } from './copier';
import { spellingFor } from './spelling';

/** Longer text is decoded twice: once to check it, and once to write it. */
const LONGEST_HELD = 1024 * 1024;
const DAMAGE_MARK = ' (damaged)';

export interface Revealed {
  found: Found;
  /** Where it stands in the view. */
  start: number;
  end: number;
  isText: boolean;
  error?: Base64Error;
}

export interface RevealOptions {
  /** For new lines, where the document shows none near the value. */
  lineEnd?: string;
  /** For a file: its bytes as characters, and decoded text in that form. So all else stays byte for byte. */
  saved?: { text: AsyncIterable<string>; convert: (text: string) => string };
  onValue?: (value: Revealed) => void;
}

type Shown = { text: string | undefined; charset?: string; isText: boolean } | { error: Base64Error };

async function reading<Result>(
  opening: Promise<OpenContent>,
  read: (content: OpenContent) => Promise<Result>,
): Promise<Result> {
  const content = await opening;
  return read(content).finally(content.close);
}

async function descriptionOf({ mediaType, chunks }: OpenContent): Promise<Shown> {
  const hash = hasher('SHA-256');
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    hash.update(chunk);
  }
  const digest = hexText(hash.digest()).slice(0, 8);
  return { text: `[${mediaType.mime}, ${formatSize(size)}, sha256:${digest}]`, isText: false };
}

/** Undefined for what starts as text, and goes on as binary. */
async function textOrDescription(content: OpenContent): Promise<Shown | undefined> {
  const { charset } = content.mediaType;
  if (!charset) return descriptionOf(content);
  const text = await heldText(content.chunks, charset);
  return text === null ? undefined : { text, charset, isText: true };
}

async function shownOf(source: TextSource, found: Found, unpack = true): Promise<Shown> {
  const open = (): Promise<OpenContent> => openContent(source, found, unpack);
  try {
    return (await reading(open(), textOrDescription)) ?? (await reading(open(), descriptionOf));
  } catch (error) {
    if (hasCode(error, 'too-large') && unpack) return shownOf(source, found, false);
    if (!(error instanceof Base64Error) || hasCode(error, 'cancelled', 'source-changed', 'io')) throw error;
    return { error };
  }
}

/** Undefined for text that is too long to hold, and null for what is no text. */
async function heldText(chunks: Chunks, charset: string): Promise<string | undefined | null> {
  let held: string | undefined = '';
  try {
    for await (const text of textOf(chunks, charset)) {
      if (hasBinaryCharacters(text)) return null;
      held = held === undefined || held.length > LONGEST_HELD ? undefined : held + text;
    }
    return held;
  } catch (error) {
    if (hasCode(error, 'binary')) return null;
    throw error;
  }
}

export async function* reveal(
  source: TextSource,
  { lineEnd: given, saved, onValue }: RevealOptions = {},
): AsyncGenerator<string> {
  let lineEnd = given ?? /\r?\n/.exec(await textBetween(source, 0, 4096))?.[0] ?? '\n';
  const chunks = (saved?.text ?? source.read())[Symbol.asyncIterator]();
  const convert = saved?.convert ?? ((text: string): string => text);
  const copier = new Copier(chunks);
  try {
    for await (const batch of findInBatches(source, { keepsContent: true, isForView: true })) {
      for (const found of batch) {
        if (!copier.advance(found.start, true)) yield* copier.readTo(found.start, true);
        const atHand = textAtHand(found);
        const shown: Shown = atHand === undefined ? await shownOf(source, found) : { text: atHand, isText: true };
        found.content = undefined;
        const before = copier.beside('before');
        const neighbours = neighboursIn(found.envelopes, copier.beside('after'));
        let start = copier.length;
        const isDamaged = 'error' in shown;
        if (!copier.advance(found.end, isDamaged)) yield* copier.readTo(found.end, isDamaged);
        if (isDamaged) {
          copier.output += DAMAGE_MARK;
          onValue?.({ found, start, end: copier.length, isText: false, error: shown.error });
          continue;
        }

        const lastBreak = before.lastIndexOf('\n');
        if (lastBreak > 0) lineEnd = before[lastBreak - 1] === '\r' ? '\r\n' : '\n';
        const spelling = spellingFor(found, { before, after: copier.beside('after'), lineEnd }, shown.text);
        const { escape, open = '', close = '', takesBefore = 0, takesAfter = 0 } = spelling;
        if (takesBefore > 0) copier.output = copier.output.slice(0, -takesBefore);
        // What `open` repeats of the document is in its form already.
        copier.output += open;
        start = copier.length;
        if (shown.text !== undefined) copier.output += convert(escape(shown.text));
        else {
          for await (const text of textOf((await openContent(source, found)).chunks, shown.charset ?? 'utf-8')) {
            copier.output += convert(escape(text));
            yield copier.take();
          }
        }
        onValue?.({ found, start, end: copier.length, isText: shown.isText });
        const { text: empty = '', count = 0 } = found.emptyLines ?? {};
        copier.output += close + neighbours + empty.replace('\n', lineEnd).repeat(count);
        if (!copier.advance(found.end + takesAfter, false)) yield* copier.readTo(found.end + takesAfter, false);
        if (copier.isFull) yield copier.take(REACH);
      }
    }
    if (!copier.advance(Infinity, true)) yield* copier.readTo(Infinity, true);
    yield copier.take();
  } finally {
    await chunks.return?.();
  }
}
