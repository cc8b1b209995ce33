// Text to bytes and back in a named charset. Nothing is ever replaced: what does not fit is refused.
import { Base64Error, nameCharacter } from '../codec/errors';
import { exactUtf8Text, latin1Text, utf8Bytes } from '../platform/bytes';
import { decoderOf, encodeIn, hasCodePage } from '../platform/code-pages';

/** Plain `utf-16` leaves the byte order open: see `withByteOrder`. */
const UNICODE: Record<string, string> = {
  utf8: 'utf-8',
  utf16: 'utf-16',
  utf16le: 'utf-16le',
  ucs2: 'utf-16',
  unicode: 'utf-16',
  utf16be: 'utf-16be',
};

const LONE_SURROGATE = /\p{Surrogate}/u;

/** A name as iconv-lite compares it: without case, punctuation or a year. */
export function charsetKey(name: string): string {
  return name
    .trim()
    .toLowerCase()
    .replace(/:\d{4}$|[^a-z\d]/g, '');
}

/** The usual spelling of a charset's name, or undefined if nothing here can read it. */
export function knownCharset(name: string): string | undefined {
  if (name === 'utf-8') return name;
  const label = name.trim().toLowerCase();
  const key = charsetKey(label);
  if (Object.hasOwn(UNICODE, key)) return UNICODE[key];
  // iconv-lite counts these as encodings, but they are not charsets.
  if (['base64', 'hex', 'constructor'].includes(key)) return undefined;
  if (hasCodePage(label)) return label;
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** What a declared label means by the WHATWG Encoding standard: writers name a small charset, and use its superset. */
export function webCharset(label: string): string {
  if (Object.hasOwn(UNICODE, charsetKey(label))) return label;
  try {
    const { encoding } = new TextDecoder(label.trim());
    return encoding === 'gbk' ? 'gb18030' : encoding;
  } catch {
    return label;
  }
}

export function requireCharset(name: string): string {
  const charset = knownCharset(String(name));
  if (charset) return charset;
  const message = `${JSON.stringify(name)} is not a known charset. Try utf-8, utf-16le, windows-1252, gbk or shift_jis.`;
  throw new Base64Error('unknown-charset', message);
}

/** UTF-16 shows by its byte order mark, or by the zero half of its ASCII characters, always on the same side. */
export function unicodeFormOf(head: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const units = Math.min(head.length, 4096) >> 1;
  let little = 0;
  let big = 0;
  for (let at = 0; at < units * 2; at += 2) {
    if (head[at] !== 0 && head[at + 1] === 0) little++;
    if (head[at] === 0 && head[at + 1] !== 0) big++;
  }
  const most = Math.max(little, big);
  const isMixed =
    most >= 4 && most > Math.min(little, big) * 4 && !/[ -~]{32}/.test(latin1Text(head.subarray(0, units * 2)));
  return most * 2 > units || isMixed ? (little > big ? 'utf-16le' : 'utf-16be') : 'utf-8';
}

/** Where the name leaves the order open, the text's start decides. Else it is little-endian, as on Windows and the web. */
export function withByteOrder(charsetName: string, head?: Uint8Array): string {
  const charset = requireCharset(charsetName);
  if (charset !== 'utf-16') return charset;
  return head && unicodeFormOf(head) === 'utf-16be' ? 'utf-16be' : 'utf-16le';
}

/** In mail, UTF-16 that does not show its order is big-endian (RFC 2781). */
export function charsetInMail(label: string): string {
  return charsetKey(label) === 'utf16' ? 'utf-16be' : label;
}

/** `origin` is the text's offset in the input, for the error. */
export function encodeText(text: string, charsetName = 'utf-8', origin = 0): Uint8Array {
  const charset = withByteOrder(charsetName);
  const refuse = (index: number): Base64Error => {
    const message = `${nameCharacter(text, index)} cannot be written in ${charset}. Remove it, or choose another charset.`;
    return new Base64Error('unencodable', message, origin + index);
  };
  if (LONE_SURROGATE.test(text)) throw refuse(text.search(LONE_SURROGATE));
  if (charset === 'utf-8') return utf8Bytes(text);
  if (!hasCodePage(charset)) {
    throw new Base64Error('unknown-charset', `Text can be read in ${charset}, but not written in it.`);
  }
  const bytes = encodeIn(text, charset);
  const decode = decoderOf(charset);
  const readBack = decode(bytes) + decode();
  if (readBack === text) return bytes;
  let index = 0;
  while (text[index] === readBack[index]) index++;
  throw refuse(index);
}

/** Reads bytes in chunks, and keeps a byte order mark. */
export class CharsetReader {
  readonly charset: string;
  private readonly decode: (bytes?: Uint8Array) => string;

  constructor(charsetName: string, head?: Uint8Array) {
    const charset = (this.charset = withByteOrder(charsetName, head));
    if (Object.values(UNICODE).includes(charset) || !hasCodePage(charset)) {
      const decoder = new TextDecoder(charset, { fatal: true, ignoreBOM: true });
      this.decode = (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
      return;
    }
    const decode = decoderOf(charset);
    this.decode = (bytes) => {
      const text = decode(bytes);
      if (text.includes('\ufffd')) throw new RangeError('unmapped bytes');
      return text;
    };
  }

  /** With no bytes, ends the text. */
  read(bytes?: Uint8Array): string {
    try {
      return this.decode(bytes);
    } catch {
      const message = `The bytes are not text in ${this.charset}. Choose another charset, or keep them as bytes.`;
      throw new Base64Error('binary', message);
    }
  }
}

/** Undefined where the bytes are not valid in the charset. Incomplete bytes may end inside a character. */
export function decodeText(bytes: Uint8Array, charset: string, complete = true): string | undefined {
  // Most calls are for short payloads, where a decoder and its exception would cost more than the reading.
  if (charset === 'utf-8' && (complete || (bytes.at(-1) ?? 0) < 0x80)) return exactUtf8Text(bytes);
  const reader = new CharsetReader(charset, bytes);
  try {
    return reader.read(bytes) + (complete ? reader.read() : '');
  } catch {
    return undefined;
  }
}
