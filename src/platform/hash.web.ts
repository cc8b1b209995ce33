// A browser's own hashes cannot take a stream, and lack MD5.
/* eslint-disable @typescript-eslint/no-require-imports -- loaded on first use, and from synchronous code */
import type * as Legacy from '@noble/hashes/legacy.js';
import type * as Sha2 from '@noble/hashes/sha2.js';
import { lazily } from './libraries';

const legacy = lazily<typeof Legacy>(() => require('@noble/hashes/legacy.js'));
const sha2 = lazily<typeof Sha2>(() => require('@noble/hashes/sha2.js'));

export type HashName = 'MD5' | 'SHA-1' | 'SHA-256';

export interface Hasher {
  update(bytes: Uint8Array): Hasher;
  digest(): Uint8Array;
}

export function hasher(name: HashName): Hasher {
  return (name === 'SHA-256' ? sha2().sha256 : name === 'MD5' ? legacy().md5 : legacy().sha1).create();
}
