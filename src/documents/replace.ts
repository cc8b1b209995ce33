// Puts new content in the place of one value of a document, as saving in Edit Decoded does.
import { collect, type ByteSource, type Chunks } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { checkLimit, LIMITS, type Limit } from '../codec/limits';
import type { Note } from '../codec/notes';
import type { Payload } from '../formats/payload';
import { chosenPayload, isChosen, type Choice } from '../locate/chosen';
import { checkWrite, guessedEnd, spliced } from '../pipeline/check-write';
import { contentFor, editorTextOf } from '../pipeline/editor-text';
import { rewrapFile } from '../pipeline/from-file';
import { takeApart, type Surroundings } from '../pipeline/parts';
import { rewrap, whyReadOnly, type Rewrapped } from '../pipeline/rewrap';
import { utf8Bytes } from '../platform/bytes';
import type { TypeHints } from '../platform/input';
import { encodeText, unicodeFormOf } from '../text/charsets';
import { readTextIn } from '../text/reading';
import { savedText } from '../text/saved-text';
import { sharedEnds } from '../text/shared-ends';
import { FILLER, stringSource, textBetween, withoutFillers, withPlace, type TextSource } from '../text/source';

export interface Replacement extends Choice {
  /** Write even where the value's end was guessed. */
  force?: boolean;
}

/** The document streams, but the one value is held. */
export const VALUE_LIMIT: Limit = {
  bytes: LIMITS.replacedValue,
  purpose: 'a value that is replaced',
  workaround: 'Encode the content into a file of its own instead.',
};
const CONTEXT_LENGTH = 1024;

async function surroundingsOf(source: TextSource, { start, end }: Payload): Promise<Surroundings> {
  const before = await textBetween(source, Math.max(0, start - CONTEXT_LENGTH), start);
  const after = await textBetween(source, end, end + CONTEXT_LENGTH);
  const own = await textBetween(source, start, Math.min(end, start + CONTEXT_LENGTH));
  return { before, after, lineEnd: /\r?\n/.exec(own + after + before)?.[0] ?? '\n' };
}

async function rewrite(
  source: TextSource,
  choice: Replacement,
  content: Uint8Array,
  contentName: string,
): Promise<[Payload, Rewrapped]> {
  if (!isChosen(choice)) throw new Base64Error('invalid-option', 'Choose the value by its name or its place.');
  checkLimit(content.length, VALUE_LIMIT);
  const payload = await chosenPayload(source, choice);
  const reason = whyReadOnly({ payload });
  if (reason) throw new Base64Error('read-only', reason, payload.start);
  if (payload.isGuessed && !choice.force) throw guessedEnd(payload);
  checkLimit((payload.bodyEnd - payload.bodyStart) * 0.75, VALUE_LIMIT);

  const parts = await takeApart(source, payload);
  const round = await surroundingsOf(source, payload);
  // Text goes back in the charset, and with the mark, that the old text had. Armor takes a block of its own kind too.
  const old = payload.label === undefined ? editorTextOf(parts) : undefined;
  const text = old && readTextIn(content, 'utf-8')?.text;
  const rewrapped =
    old && text !== undefined
      ? await rewrap(parts, contentFor(old.mark ? text.replace(/^\ufeff/, '') : text, old, parts), round)
      : await rewrapFile(parts, content, contentName, round);
  return [payload, rewrapped];
}

async function placing<Result>(source: TextSource, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw await withPlace(error, source);
  }
}

export function replaceInText(
  text: string,
  hints: TypeHints,
  choice: Replacement,
  content: Uint8Array,
): Promise<string> {
  const source = stringSource(text, hints);
  return placing(source, async () => {
    const [payload, rewrapped] = await rewrite(source, choice, content, '');
    await checkWrite(source, spliced(source, payload, rewrapped.text), payload, rewrapped);
    return text.slice(0, payload.start) + rewrapped.text + text.slice(payload.end);
  });
}

/** Gives the new file, checked and ready to be read. All bytes outside the value stay as they are. */
export async function replaceInFile(
  file: ByteSource,
  hints: TypeHints | undefined,
  choice: Replacement,
  content: Uint8Array,
  contentName = '',
): Promise<{ chunks: Chunks; notes: Note[] }> {
  const source = await savedText(file, hints);
  return placing(source, async () => {
    const [payload, rewrapped] = await rewrite(source, choice, content, contentName);
    const { text } = rewrapped;
    // What the two texts share keeps its bytes, whatever code page it is in.
    const shared = sharedEnds(await textBetween(source, payload.start, payload.end), text);
    let { head, tail } = shared;
    while (head > 0 && /[\x80-\uffff]/.test(text[head - 1])) head--;
    while (tail > 0 && (text[text.length - tail] === FILLER || /[\udc00-\udfff]/.test(text[text.length - tail])))
      tail--;
    const changed = withoutFillers(text.slice(head, text.length - tail));
    const unit = source.savedAs ? 2 : 1;
    const bytes = source.savedAs
      ? encodeText(changed, unicodeFormOf(await collect(file.read(0, 4096))))
      : utf8Bytes(changed);
    const written = splicedBytes(file, (payload.start + head) * unit, (payload.end - tail) * unit, bytes);
    await checkWrite(source, await savedText(written, hints), payload, rewrapped);
    return { chunks: written.read(), notes: rewrapped.notes };
  });
}

function splicedBytes(file: ByteSource, start: number, end: number, bytes: Uint8Array): ByteSource {
  const shift = bytes.length - (end - start);
  return {
    size: (file.size ?? 0) + shift,
    async *read(from = 0, until = Infinity) {
      if (from < start) yield* file.read(from, Math.min(start, until));
      if (from < end + shift && until > start) yield bytes.subarray(Math.max(0, from - start), until - start);
      if (until > end + shift)
        yield* file.read(Math.max(end, from - shift), until === Infinity ? undefined : until - shift);
    },
  };
}
