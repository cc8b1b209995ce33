import { Buffer } from 'node:buffer';

export { Transform, type TransformCallback } from 'node:stream';

/** For a string that a Node stream was given with an encoding. */
export function bytesIn(text: string, encoding: string): Uint8Array {
  return Buffer.from(text, encoding as BufferEncoding);
}
