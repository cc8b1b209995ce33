import { utf8Bytes } from '../platform/bytes';
import { Base64Error } from './errors';
import { completeEncodeOptions, type CoreEncodeOptions } from './options';

/** The exact size, in bytes, of the encoded form of so many bytes. */
export function encodedLength(byteCount: number, options: CoreEncodeOptions = {}): number {
  const { padding, wrap, eol, finalEol } = completeEncodeOptions(options);
  if (!Number.isSafeInteger(byteCount) || byteCount < 0) {
    throw new Base64Error('invalid-option', 'The count of bytes must be a whole number, 0 or more.');
  }
  if (byteCount === 0) return 0;
  const characters = padding ? Math.ceil(byteCount / 3) * 4 : Math.ceil((byteCount * 4) / 3);
  const lines = wrap > 0 ? Math.ceil(characters / wrap) : 1;
  return characters + (finalEol ? lines : lines - 1) * utf8Bytes(eol).length;
}
