/* eslint-disable @typescript-eslint/no-require-imports -- loaded on first use, and from synchronous code */
import type * as Chardet from 'chardet';
import type * as FileType from 'file-type';
import type * as Iconv from 'iconv-lite';
import type * as ImageSize from 'image-size';

/** For what start-up should not pay for. */
export function lazily<Library>(load: () => unknown): () => Library {
  let library: unknown;
  return () => (library ??= load()) as Library;
}

export const chardet = lazily<typeof Chardet>(() => require('chardet'));
export const fileType = lazily<typeof FileType>(() => require('file-type'));
export const iconv = lazily<typeof Iconv>(() => require('iconv-lite'));
export const imageSize = lazily<typeof ImageSize>(() => require('image-size'));
