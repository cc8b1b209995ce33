// A file's name may be any bytes. In a string, each byte that is not UTF-8 is a lone surrogate: E9 is U+DCE9, as in Python.
import { isUtf8 } from 'node:buffer';

const FIRST_STAND_IN = 0xdc00;
/** The second half of a pair is no match. */
const STAND_IN = /([\udc80-\udcff])/u;
// In Latin-1: "Ã©", which may be one character of UTF-8, or else "é" alone.
const SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Unlike decoding with U+FFFD, this loses nothing. */
export function nameFromBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString('latin1').replace(SEQUENCE, (sequence) => {
    const own = Buffer.from(sequence, 'latin1');
    return isUtf8(own) ? own.toString() : String.fromCharCode(...Array.from(own, (byte) => FIRST_STAND_IN + byte));
  });
}

/** The path as Node's file functions need it. */
export function systemPath(path: string): string | Buffer {
  if (!STAND_IN.test(path)) return path;
  const bytesOf = (part: string, index: number): Buffer =>
    index % 2 === 0 ? Buffer.from(part) : Buffer.of(part.charCodeAt(0) - FIRST_STAND_IN);
  return Buffer.concat(path.split(STAND_IN).map(bytesOf));
}
