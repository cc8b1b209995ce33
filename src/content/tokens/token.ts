// The parts of a token in its compact form: signed (RFC 7515, RFC 7797) or encrypted (RFC 7516).
import { formatSize } from '../../codec/limits';
import { latin1Bytes, utf8Text } from '../../platform/bytes';
import { inflate } from '../../platform/compression';
import { InflateError, type Framing } from '../../platform/inflate';
import { decodeLeniently } from '../../text/evidence';
import { expect } from '../kinds/kind';
import { algorithmOf } from './algorithms';

const LARGEST_UNPACKED = 16 * 1024 * 1024;

export type Json = Record<string, unknown>;

export interface Token {
  header: Json;
  headerText: string;
  /** What the signature may be made over: the first two parts as they are written, or before they were padded. */
  signed: string[];
  /** Empty where it is detached, or cannot be read. */
  payload: Uint8Array;
  /** Why the payload cannot be read. It completes "Its claims are …". */
  obstacle?: string;
  /** Undefined where the token ends before the dot that leads to it. */
  signature?: Uint8Array;
  isEncrypted: boolean;
  isDetached: boolean;
  /** An SD-JWT's (RFC 9901), as they are written. */
  disclosures?: string[];
}

export const isObject = (value: unknown): value is Json => typeof value === 'object' && value !== null;

/** Undefined for text that is no JSON object or array. */
export function objectOf(text: string): Json | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export const textOfPart = (part: string): string => utf8Text(decodeLeniently(part).bytes);

function unpacked(bytes: Uint8Array, zip: unknown): Pick<Token, 'payload' | 'obstacle'> {
  if (zip === undefined || bytes.length === 0) return { payload: bytes };
  const payload = new Uint8Array();
  // "DEF" is raw deflate, but some Java libraries have written zlib's framing round it.
  const framing: Framing = zip === 'GZIP' ? 'gzip' : bytes[0] === 0x78 ? 'zlib' : 'deflate';
  if (zip !== 'DEF' && zip !== 'GZIP') return { payload, obstacle: 'compressed in a way that is not supported' };
  try {
    return { payload: inflate(bytes, framing, true, LARGEST_UNPACKED).bytes };
  } catch (error) {
    if (!(error instanceof InflateError)) throw error;
    const faults = {
      truncated: 'cut off',
      damaged: 'damaged',
      'too-large': `over the limit of ${formatSize(LARGEST_UNPACKED)} when unpacked`,
    };
    return { payload, obstacle: `compressed, and ${faults[error.fault]}` };
  }
}

/** The text has one character for each byte. Throws `Malformed`. */
export function readToken(text: string): Token {
  expect(text.includes('.'), 'it has only one part');
  const [first, second, ...others] = text.split('.');
  const joined = (part: string): string => part.replace(/\s/g, '');
  const headerText = textOfPart(joined(first));
  const header = objectOf(headerText);
  expect(header, 'its header is not JSON');
  expect(typeof header.alg === 'string', 'its header names no algorithm');
  const isEncoded = header.b64 !== false;
  const body = isEncoded ? joined(second) : second;
  const unpadded = (part: string): string => joined(part).replace(/={1,2}$/, '');
  const signed = new Set([`${joined(first)}.${body}`, `${unpadded(first)}.${isEncoded ? unpadded(body) : body}`]);
  const common = { header, headerText, signed: [...signed] };
  if (header.enc !== undefined && !algorithmOf(header.alg))
    return { ...common, payload: new Uint8Array(), obstacle: 'encrypted', isEncrypted: true, isDetached: false };
  const [last, ...rest] = joined(others.join('.')).split('~');
  return {
    ...common,
    ...unpacked(isEncoded ? decodeLeniently(body).bytes : latin1Bytes(body), header.zip),
    signature: others.length > 0 ? decodeLeniently(last.split('.')[0]).bytes : undefined,
    isEncrypted: false,
    isDetached: body === '' && others.length > 0,
    // The last may be a token of its own, which binds the holder's key.
    disclosures: rest.length > 0 ? rest.filter((part) => part && !part.includes('.')) : undefined,
  };
}
