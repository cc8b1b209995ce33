// A browser has no disk. Callers ask `HAS_DISK`, and go through VS Code's file systems instead.
import { collect, type Chunks } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { LIMITS } from '../codec/limits';
import { memoryInput, type Input } from './input';
import type { WriteOptions } from './writing';

export const HAS_DISK: boolean = false;

function refuse(): never {
  throw new Base64Error('io', 'A browser cannot reach files by their paths.');
}

export const fileNameOf: (path: string) => string = refuse;
export const joinPath: (...parts: string[]) => string = refuse;
export const pathOfUrl: (url: URL) => string = refuse;
export const openFile: (path: string) => Promise<Input> = refuse;
export const isTaken: (path: string) => Promise<boolean> = refuse;
export const makeFolder: (path: string) => Promise<void> = refuse;
export const writeFile: (path: string, chunks: Chunks, options?: WriteOptions) => Promise<number> = refuse;
export const isWritable: (path: string) => Promise<boolean> = refuse;
export const checkOtherFile: (target: string, source: string) => Promise<void> = refuse;

/** With no temporary file to wait in, a stream is held in memory. */
export async function openPipe(chunks: Chunks): Promise<Input> {
  const limit = { bytes: LIMITS.wholeFile, purpose: 'a stream in a browser', workaround: 'Read it with Node instead.' };
  return memoryInput(await collect(chunks, limit));
}
