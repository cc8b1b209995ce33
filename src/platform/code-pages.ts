// Charsets other than Unicode's. Node's own decoder reads some differently from one version to the next.
import type * as Iconv from 'iconv-lite';
import { lazily } from './libraries';

// eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use, and from synchronous code
const iconv = lazily<typeof Iconv>(() => require('iconv-lite'));

/** Whether text can be both read and written in it. */
export function hasCodePage(charset: string): boolean {
  return iconv().encodingExists(charset);
}

/** A character that does not fit gives bytes that do not read back as it. */
export function encodeIn(text: string, charset: string): Uint8Array {
  return iconv().encode(text, charset, { addBOM: false });
}

/** Reads chunks, and with none ends the text. Bytes that mean nothing give U+FFFD. */
export function decoderOf(charset: string): (bytes?: Uint8Array) => string {
  const decoder = iconv().getDecoder(charset, { stripBOM: false });
  return (bytes) => (bytes ? decoder.write(bytes as Buffer) : decoder.end()) ?? '';
}
