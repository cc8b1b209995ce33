// ASN.1 values, in a shape that can be read by place.
import type { BaseBlock, FromBerResult } from 'asn1js';
import { counted } from '../../codec/notes';
import { latin1Text, utf16Text, utf8Text } from '../../platform/bytes';
import { asn1 } from '../../platform/libraries';
import { CUT_OFF, DEEPEST, expect, Malformed, MOST_VALUES, TOO_DEEP, TOO_MANY } from './kind';
import { oidName } from './oids';

export const [INTEGER, BITS, OCTETS, OID, UTF8, SEQUENCE, SET] = [2, 3, 4, 6, 12, 16, 17];
/** What is added to the number of a tag that is not universal. */
export const CONTEXT = 1000;
const LONGEST_OID = 128;

export interface Value {
  tag: number;
  /** With its header, and without. */
  raw: Uint8Array;
  content: Uint8Array;
  /** Empty unless it is constructed. */
  parts: Value[];
}

function valueOf({ idBlock, lenBlock, valueBlock, valueBeforeDecodeView: raw }: BaseBlock): Value {
  const inner = idBlock.isConstructed ? ((valueBlock as { value?: BaseBlock[] }).value ?? []) : [];
  expect(Array.isArray(inner), 'a string is marked as constructed');
  return {
    tag: idBlock.tagNumber + (idBlock.tagClass === 1 ? 0 : idBlock.tagClass === 3 ? CONTEXT : 2 * CONTEXT),
    raw,
    content: raw.subarray(idBlock.blockLength + lenBlock.blockLength),
    parts: inner.map(valueOf),
  };
}

/** The library returns most faults, but throws on a damaged time or string. */
function read(bytes: Uint8Array): FromBerResult {
  const { fromBER } = asn1();
  try {
    return fromBER(bytes, { maxDepth: DEEPEST, maxNodes: MOST_VALUES });
  } catch {
    throw new Malformed('a value is damaged');
  }
}

/** The library has no codes for its faults. */
const FAULTS: [words: string, fault: string][] = [
  ['nesting depth', TOO_DEEP],
  ['node count', TOO_MANY],
];

function faultOf({ error, idBlock, lenBlock }: FromBerResult['result'], size: number): string {
  const stated = idBlock.blockLength + lenBlock.blockLength + lenBlock.length;
  if (stated > size) return `${CUT_OFF} after ${size.toLocaleString('en')} of its ${counted(stated, 'byte')}`;
  if (lenBlock.isIndefiniteForm && error.startsWith('End of input')) return CUT_OFF;
  return FAULTS.find(([words]) => error.includes(words))?.[1] ?? 'a value is damaged';
}

/** The value that the bytes start with. */
export function parseFirst(bytes: Uint8Array): Value {
  const { offset, result } = read(bytes);
  if (offset < 0) throw new Malformed(faultOf(result, bytes.length));
  return valueOf(result);
}

export function parseDer(bytes: Uint8Array): Value {
  const value = parseFirst(bytes);
  expect(value.raw.length === bytes.length, 'more bytes follow its end');
  return value;
}

export function tagged(parts: Value[], number: number): Value | undefined {
  return parts.find(({ tag }) => tag === CONTEXT + number);
}

export function hasParts(value: Value | undefined, ...tags: number[]): value is Value {
  return value?.tag === SEQUENCE && tags.every((tag, at) => value.parts[at]?.tag === tag);
}

export function oidOf({ content }: Pick<Value, 'content'>): string {
  expect(content.length <= LONGEST_OID, `an object identifier is over the limit of ${LONGEST_OID} bytes`);
  const numbers: bigint[] = [];
  let number = 0n;
  for (const byte of content) {
    number = (number << 7n) | BigInt(byte & 0x7f);
    if (byte >= 0x80) continue;
    numbers.push(...(numbers.length > 0 ? [number] : number < 80n ? [number / 40n, number % 40n] : [2n, number - 80n]));
    number = 0n;
  }
  return numbers.join('.');
}

/** Of an identifier, or of the one that a sequence starts with. */
export function nameOf(value: Value | undefined): string {
  const oid = value?.tag === OID ? value : value?.parts[0];
  return oid?.tag === OID ? oidName(oidOf(oid)) : '';
}

/** Undefined for a value that is no string. */
export function stringOf({ tag, content }: Value): string | undefined {
  if (tag === 30) return utf16Text(content.subarray(0, content.length & ~1), 'be');
  return tag === UTF8 ? utf8Text(content) : [18, 19, 20, 22, 26, 27].includes(tag) ? latin1Text(content) : undefined;
}

/** Undefined for a value that is no time. */
export function timeOf(value: Value | undefined): number | undefined {
  if (value?.tag !== 23 && value?.tag !== 24) return undefined;
  const text = latin1Text(value.content);
  const full = value.tag === 24 ? text : (text < '5' ? '20' : '19') + text;
  return Date.parse(
    full.replace(
      /^(\d{4})(..)(..)(..)(..)(\d\d)?/,
      (_, ...[year, month, day, hour, minute, second = '00']: string[]) =>
        `${year}-${month}-${day}T${hour}:${minute}:${second}`,
    ),
  );
}
