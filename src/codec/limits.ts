import { Base64Error } from './errors';

const MIB = 1024 * 1024;

/** Everything that is held in memory has a limit. Files have none. */
export const LIMITS = {
  editorText: 32 * MIB,
  /** One image, PDF, sound or video in a view. */
  media: 256 * MIB,
  /** Beyond this many pixels, drawing an image can take the window down. */
  imagePixels: 250_000_000,
  unpackedBytes: 256 * MIB,
  /** The old and the new content of one value, for `replace`. */
  replacedValue: 256 * MIB,
  layers: 8,
  galleryPayloads: 200_000,
  /** A file on a file system that cannot stream. */
  wholeFile: 512 * MIB,
} as const;

export function formatSize(bytes: number): string {
  if (bytes < 1024) return bytes === 1 ? '1 byte' : `${bytes} bytes`;
  const power = Math.min(4, Math.floor(Math.log2(bytes) / 10));
  const value = bytes / 1024 ** power;
  return `${Number(value.toFixed(value < 100 ? 1 : 0))} ${['KiB', 'MiB', 'GiB', 'TiB'][power - 1]}`;
}

export interface Limit {
  bytes: number;
  /** Completes "the limit of 32 MiB for …". */
  purpose: string;
  workaround?: string;
}

export function overLimit({ bytes, purpose, workaround = 'Save it to a file instead.' }: Limit): Base64Error {
  return new Base64Error('too-large', `This is over the limit of ${formatSize(bytes)} for ${purpose}. ${workaround}`);
}

export function checkLimit(size: number, limit: Limit): void {
  if (size > limit.bytes) throw overLimit(limit);
}
