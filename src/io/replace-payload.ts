import { collect, memorySource } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { replaceInFile, replaceInText } from '../documents/replace';
import { checkType } from '../grammars';
import { encodeText } from '../text/charsets';
import type { DocumentOptions } from './find-payloads';

export interface ReplaceOptions extends DocumentOptions {
  /** Any place inside the value: as "LINE:COLUMN" or an object, both counted from 1, or as the `start` that was found. */
  at?: string | { line: number; column: number } | number;
  /** Its key, element, variable or file name. */
  name?: string;
  /** Write even where the value's end was guessed. */
  force?: boolean;
}

/** The document with other content in one value, in that value's layers and wrapping. Bytes keep their encoding. */
export function replacePayload(text: string, options: ReplaceOptions, content: string | Uint8Array): Promise<string>;
export function replacePayload(
  text: Uint8Array,
  options: ReplaceOptions,
  content: string | Uint8Array,
): Promise<Uint8Array>;
export async function replacePayload(
  text: string | Uint8Array,
  { type, fileName, ...choice }: ReplaceOptions = {},
  content: string | Uint8Array,
): Promise<string | Uint8Array> {
  checkType(type);
  if (![text, content].every((each) => typeof each === 'string' || each instanceof Uint8Array))
    throw new Base64Error('invalid-option', 'The document and the content must each be a string or bytes.');
  const bytes = typeof content === 'string' ? encodeText(content, 'utf-8') : content;
  if (typeof text === 'string') return replaceInText(text, { type, fileName }, choice, bytes);
  return collect((await replaceInFile(memorySource(text), { type, fileName }, choice, bytes)).chunks);
}
