// Text to bytes and back. Node's Buffer does that with vector instructions.
import { Buffer, constants, isAscii as isAsciiBuffer, isUtf8 } from 'node:buffer';

/** Characters in one native call. V8 puts much longer strings in a heap that is several times slower. */
export const SLICE_LENGTH = 64 * 1024;

export const LONGEST_STRING = constants.MAX_STRING_LENGTH;

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** One character for each byte. */
export function latin1Text(bytes: Uint8Array): string {
  return asBuffer(bytes).toString('latin1');
}

export function latin1Bytes(text: string): Uint8Array {
  return Buffer.from(text, 'latin1');
}

export function utf8Text(bytes: Uint8Array): string {
  return asBuffer(bytes).toString(isAsciiBuffer(bytes) ? 'latin1' : 'utf8');
}

/** Undefined where the bytes are not UTF-8. */
export function exactUtf8Text(bytes: Uint8Array): string | undefined {
  return isUtf8(bytes) ? asBuffer(bytes).toString() : undefined;
}

/** Writes the low byte of each character. */
export function writeLowBytes(text: string, target: Uint8Array): void {
  asBuffer(target).write(text, 'latin1');
}

/** Writes each code unit, little-endian. */
export function writeUnits(text: string, target: Uint8Array): void {
  asBuffer(target).write(text, 'utf16le');
}

export function utf8Bytes(text: string): Uint8Array {
  return Buffer.from(text, 'utf8');
}

/** Keeps a lone surrogate, unlike TextDecoder, so that chunks may be cut inside a pair. */
export function utf16Text(bytes: Uint8Array, order: 'le' | 'be'): string {
  return (order === 'le' ? asBuffer(bytes) : Buffer.from(bytes).swap16()).toString('utf16le');
}

export function hexText(bytes: Uint8Array): string {
  return asBuffer(bytes).toString('hex');
}

export function isAscii(bytes: Uint8Array): boolean {
  return isAsciiBuffer(bytes);
}

export function sameBytes(one: Uint8Array, other: Uint8Array): boolean {
  return Buffer.compare(one, other) === 0;
}
