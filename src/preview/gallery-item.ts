// One payload of a gallery, and what its tile says of it.
import { Base64Error } from '../codec/errors';
import { concatBytes } from '../codec/output';
import { isDrawable } from '../content/media-type';
import { printable } from '../content/names';
import { holdsPrivateKey, isMarkedAsPrivateKey, LONGEST_KEY, withoutPrivateKeys } from '../content/private-keys';
import { openContent, textAtHand, textOf } from '../documents/content';
import { kindName } from '../formats';
import type { Found } from '../locate/find';
import { SLICE_LENGTH, utf8Text } from '../platform/bytes';
import { crc32 } from '../platform/compression';
import { readContent } from '../pipeline/content';
import type { Place, TextSource } from '../text/source';
import { isFlaw } from './sparse-index';
import { isCertificate, subjectName } from './subject-name';

/** Shorter text is kept, so that a filter need not read the document again. */
const LONGEST_KEPT = 400;
const LARGEST_CERTIFICATE = 1024 * 1024;
const LEAD_LENGTH = 40;
const EXCERPT_LENGTH = 240;

export type Item = Found & {
  place: Place;
  text?: string;
  /** Of its bytes, where the scan had all of them. It tells the payload from its neighbours after an edit. */
  crc?: number;
};

/** A name that was cut from the text keeps all the text round it in memory. The grammar's functions cannot be copied. */
export function itemOf(found: Found, place: Place): Item {
  const { slots, envelopes, content, ...data } = found;
  const text = found.bytes <= LONGEST_KEPT ? textAtHand(found) : undefined;
  return Object.assign(structuredClone(data), { slots, envelopes, place, text, crc: content && crc32(content, 0) });
}

export const mayBeText = ({ mediaType }: Found): boolean =>
  !isDrawable(mediaType) && (mediaType.charset !== undefined || /gzip|zlib|zstd/.test(mediaType.mime));

/** A damaged payload is read as far as it goes, and its tile says that it is damaged. */
export function unlessDamaged(error: unknown): undefined {
  if (!(error instanceof Base64Error)) throw error;
  return undefined;
}

export async function nameOf(source: TextSource, item: Item): Promise<string> {
  const content = isCertificate(item.mediaType) && (await readContent(source, item, { keep: LARGEST_CERTIFICATE }));
  return printable((content ? subjectName(content.bytes) : undefined) ?? item.name ?? item.label ?? kindName(item));
}

async function firstText(source: TextSource, item: Item): Promise<string | undefined> {
  const { mediaType, chunks, close } = await openContent(source, item);
  const first = mediaType.charset ? textOf(chunks, mediaType.charset).next() : Promise.resolve(undefined);
  const next = await first.finally(close);
  return next && !next.done ? next.value : undefined;
}

/** The start of its text, if it is text. */
export async function startOf(source: TextSource, item: Item): Promise<string | undefined> {
  return item.text ?? (mayBeText(item) ? firstText(source, item).catch(unlessDamaged) : undefined);
}

export const oneLine = (text: string): string => text.replace(/\s+/g, ' ');

/** A line alone does not show whether it belongs to a key, so the content is read up to it and a key's length beyond. */
async function mayBeInKey(source: TextSource, item: Item, line: string): Promise<boolean> {
  const { chunks, close } = await openContent(source, item);
  const wanted = line.replace(/^…|…$/g, '');
  let window: Uint8Array = new Uint8Array();
  let left = Infinity;
  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += SLICE_LENGTH) {
        const slice = chunk.subarray(at, at + SLICE_LENGTH);
        window = concatBytes([window.subarray(-LONGEST_KEY), slice]);
        if (holdsPrivateKey(window)) return true;
        if ((left -= slice.length) <= 0) return false;
        if (left === Infinity && utf8Text(window).includes(wanted)) left = LONGEST_KEY;
      }
    }
  } catch (error) {
    if (!isFlaw(error)) throw error;
  } finally {
    await close();
  }
  return false;
}

function stretchAt(text: string, at: number): string {
  const start = Math.max(0, at - LEAD_LENGTH);
  return printable((start > 0 ? '…' : '') + text.slice(start, start + EXCERPT_LENGTH));
}

/**
 * The start of its text, or else where a filter's `pattern` matches, which may be in a `line` further on.
 * It never has any of a private key.
 */
export async function excerptOf(
  source: TextSource,
  item: Item,
  { pattern, line }: { pattern?: RegExp; line?: string } = {},
): Promise<string | undefined> {
  const start = await startOf(source, item);
  if ((start ?? line) === undefined || (await isMarkedAsPrivateKey(source, item))) return undefined;
  const showsLine = line !== undefined && !(await mayBeInKey(source, item, line));
  const text = oneLine(showsLine ? line : withoutPrivateKeys(start ?? ''));
  return stretchAt(text, pattern ? text.search(pattern) : 0) || undefined;
}
