// Text to bytes and back, with what a browser has.

export const SLICE_LENGTH = 64 * 1024;

/** V8's, which is the least among browsers. */
export const LONGEST_STRING = 2 ** 29 - 24;

/** A call takes only so many arguments. */
const MOST_ARGUMENTS = 8192;

const encoder = new TextEncoder();
const lenient = new TextDecoder('utf-8', { ignoreBOM: true });
const exact = new TextDecoder('utf-8', { ignoreBOM: true, fatal: true });
const HEX = encoder.encode('0123456789abcdef');

function textOfUnits(units: Uint8Array | Uint16Array): string {
  let text = '';
  for (let at = 0; at < units.length; at += MOST_ARGUMENTS)
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(at, at + MOST_ARGUMENTS)) as string;
  return text;
}

/** A browser's "latin1" is Windows-1252. */
export function latin1Text(bytes: Uint8Array): string {
  return bytes.length > 64 && isAscii(bytes) ? lenient.decode(bytes) : textOfUnits(bytes);
}

export function latin1Bytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  writeLowBytes(text, bytes);
  return bytes;
}

export function utf8Text(bytes: Uint8Array): string {
  return lenient.decode(bytes);
}

export function exactUtf8Text(bytes: Uint8Array): string | undefined {
  try {
    return exact.decode(bytes);
  } catch {
    return undefined;
  }
}

export function writeLowBytes(text: string, target: Uint8Array): void {
  const length = Math.min(text.length, target.length);
  const { read, written } = encoder.encodeInto(text, target.subarray(0, length));
  if (read === length && written === length) return;
  for (let at = 0; at < length; at++) target[at] = text.charCodeAt(at);
}

export function writeUnits(text: string, target: Uint8Array): void {
  const view = new DataView(target.buffer, target.byteOffset, target.length);
  for (let at = 0; at < text.length; at++) view.setUint16(at * 2, text.charCodeAt(at), true);
}

export function utf8Bytes(text: string): Uint8Array {
  return encoder.encode(text);
}

export function utf16Text(bytes: Uint8Array, order: 'le' | 'be'): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const units = new Uint16Array(bytes.length >> 1);
  for (let at = 0; at < units.length; at++) units[at] = view.getUint16(at * 2, order === 'le');
  return textOfUnits(units);
}

export function hexText(bytes: Uint8Array): string {
  const digits = new Uint8Array(bytes.length * 2);
  for (let at = 0; at < bytes.length; at++) {
    digits[at * 2] = HEX[bytes[at] >> 4];
    digits[at * 2 + 1] = HEX[bytes[at] & 15];
  }
  return lenient.decode(digits);
}

export function isAscii(bytes: Uint8Array): boolean {
  let bits = 0;
  for (let at = 0; at < bytes.length; at++) bits |= bytes[at];
  return bits < 0x80;
}

export function sameBytes(one: Uint8Array, other: Uint8Array): boolean {
  if (one.length !== other.length) return false;
  for (let at = 0; at < one.length; at++) if (one[at] !== other[at]) return false;
  return true;
}
