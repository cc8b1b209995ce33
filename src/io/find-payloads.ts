import { memorySource } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { checkType } from '../grammars';
import { openPipe } from '../platform/disk';
import { savedText } from '../text/saved-text';
import { stringSource } from '../text/source';
import type { Found } from './found';
import { textOfInput } from './input-text';
import { listPayloads } from './list-payloads';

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
