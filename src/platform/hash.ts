import { crypto } from './node-modules';

export type HashName = 'MD5' | 'SHA-1' | 'SHA-256';

export interface Hasher {
  update(bytes: Uint8Array): Hasher;
  digest(): Uint8Array;
}

export function hasher(name: HashName): Hasher {
  return crypto().createHash(name.replace('-', ''));
}
