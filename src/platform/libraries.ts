/* eslint-disable @typescript-eslint/no-require-imports -- loaded on first use, and from synchronous code */
import type * as Chardet from 'chardet';
import type * as FileType from 'file-type';
import type * as ImageSize from 'image-size';
import type Ignore from 'ignore';
import type * as Yaml from 'yaml';
import type * as Bases from '@scure/base';
import type * as Asn1 from 'asn1js';
import type * as Cbor from './cbor-library';
import type * as ZstdEncoder from '@hpcc-js/wasm-zstd';

/** For what start-up should not pay for. */
export function lazily<Library>(load: () => unknown): () => Library {
  let library: unknown;
  return () => (library ??= load()) as Library;
}

export const chardet = lazily<typeof Chardet>(() => require('chardet'));
export const fileType = lazily<typeof FileType>(() => require('file-type'));
export const imageSize = lazily<typeof ImageSize>(() => require('image-size'));
export const mimeType = lazily<new (text: string) => { toString(): string }>(() =>
  require('whatwg-mimetype/lib/mime-type.js'),
);
export const asn1 = lazily<typeof Asn1>(() => require('asn1js'));
export const bases = lazily<typeof Bases>(() => require('@scure/base'));
export const cbor = lazily<typeof Cbor>(() => require('./cbor-library'));
export const zstdDecoder = lazily<{ code: string }>(() => require('../../scripts/build/zstd-decoder'));
export const zstdEncoder = lazily<typeof ZstdEncoder>(() => require('@hpcc-js/wasm-zstd'));
export const ignore = lazily<typeof Ignore>(() => require('ignore'));
export const yaml = lazily<typeof Yaml>(() => require('yaml'));
