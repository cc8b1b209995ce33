import { memorySource } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { isEncrypted } from '../formats/payload';
import { checkType } from '../grammars';
import { findInBatches, type Batches } from '../locate/find';
import { openPipe } from '../platform/disk';
import { savedText } from '../text/saved-text';
import { PlaceFinder, stringSource, type TextSource } from '../text/source';
import { textOfInput } from './input-text';

export interface Found {
  /** From 1. */
  line: number;
  column: number;
  kind: string;
  mediaType: string;
  /** The size of its content. */
  bytes: number;
  name?: string;
  damaged?: true;
  /** Set for a JWE or an encrypted cookie, which is sound but cannot be decoded. */
  encrypted?: true;
  /** From 0, with its prefix or armor: in a string's characters, or a stream's bytes. */
  start: number;
  end: number;
}

/** Gives them a few at a time. @internal */
export async function* listPayloads(
  source: TextSource,
  batches: Batches = findInBatches(source),
): AsyncGenerator<Found[]> {
  const places = new PlaceFinder(source);
  const unit = source.savedAs ? 2 : 1;
  try {
    for await (const batch of batches) {
      const listed: Found[] = [];
      for (const payload of batch) {
        const { kind, mediaType, bytes, name, damaged, start, end } = payload;
        const { line, column } = places.placeInReach(start) ?? (await places.placeOf(start));
        const found: Found = {
          line,
          column,
          kind,
          mediaType: mediaType.mime,
          bytes,
          start: start * unit,
          end: end * unit,
        };
        if (name !== undefined) found.name = name;
        if (damaged) found[isEncrypted(payload) ? 'encrypted' : 'damaged'] = true;
        listed.push(found);
      }
      yield listed;
    }
  } finally {
    await places.close();
  }
}

/** What chooses a document's grammar. With neither, its start does. */
export interface DocumentOptions {
  /** Such as `json`, `yaml`, `xml`, `csv`, `env` or `text`. */
  type?: string;
  fileName?: string;
}

/** The payloads of a document, in order, as `base64-lens scan` lists them. */
export async function* findPayloads(
  text: string | Uint8Array | AsyncIterable<Uint8Array>,
  { type, fileName }: DocumentOptions = {},
): AsyncIterable<Found> {
  checkType(type);
  const hints = { type, fileName };
  if (typeof text === 'string' || text instanceof Uint8Array) {
    const source = typeof text === 'string' ? stringSource(text, hints) : await savedText(memorySource(text), hints);
    for await (const batch of listPayloads(source)) yield* batch;
    return;
  }
  if (typeof text?.[Symbol.asyncIterator] !== 'function')
    throw new Base64Error('invalid-option', 'The input must be a string, or an async iterable of bytes.');
  const input = Object.assign(await openPipe(text), { hints });
  try {
    for await (const batch of listPayloads(await textOfInput(input))) yield* batch;
  } finally {
    await input.close();
  }
}
