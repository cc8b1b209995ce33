import { Base64Error } from '../codec/errors';
import { decodeText } from '../text/charsets';
import { decode, type DecodeOptions } from './decoder';
import { encode, type EncodeOptions } from './encoder';

export function encodeJson(value: unknown, options?: EncodeOptions): string {
  let json: string | undefined;
  try {
    json = JSON.stringify(value);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
  }
  if (json === undefined) {
    throw new Base64Error('invalid-json', 'The value has no JSON form: it is undefined, or holds a BigInt or itself.');
  }
  return encode(json, options);
}

export function decodeJson(text: string | Uint8Array, options: DecodeOptions & { charset?: string } = {}): unknown {
  const json = decodeText(decode(text, options), options.charset ?? 'utf-8');
  try {
    return JSON.parse(json?.replace(/^\ufeff/, '') ?? '');
  } catch {
    // The parser's own message quotes the content, which may be a secret.
    throw new Base64Error('invalid-json', 'The decoded bytes are not JSON. If they are compressed, set "unpack".');
  }
}
