// What a kind of content is, and what all kinds share.
import { formatSize } from '../../codec/limits';
import { counted } from '../../codec/notes';
import { exactUtf8Text, hexText } from '../../platform/bytes';
import { hasher } from '../../platform/hash';
import { dateOf, isDate, validityOf } from '../times';
import type { Field } from '../tree';

export interface Described {
  /** Where it knows better than its kind's. */
  title?: string;
  fields: Field[];
}

export interface Setting {
  now: number;
  /** A secret, a PEM or a JWK, for a token's signature. */
  key?: string;
  /** What armor calls the content, such as DH PARAMETERS. */
  label?: string;
  comment?: Content['comment'];
}

/** Content of any size. */
export interface Content {
  size: number;
  /** An SSH key's, which stands outside its Base64. */
  comment?: string;
  read(start: number, length: number): Promise<Uint8Array>;
}

interface Named {
  kind: string;
  title: string;
  /** Over the first bytes, one character for each. Without it, the kind is only guessed or asked for. */
  signature?: RegExp;
}

/** It is parsed whole, in memory. Each throws `Malformed`. */
export interface WholeKind extends Named {
  describe(bytes: Uint8Array, setting: Setting): Described | Promise<Described>;
  /** Whether all of the bytes parse, and give what a program would write. */
  isPlausible?(bytes: Uint8Array): boolean;
}

/** It reads only an index, so its size has no limit. */
export interface IndexedKind extends Named {
  list(content: Content): Promise<Described>;
}

export type Kind = WholeKind | IndexedKind;

/** Its message completes "It does not read as …: ". */
export class Malformed extends Error {}

export function expect(condition: unknown, fault: string): asserts condition {
  if (!condition) throw new Malformed(fault);
}

/** Undefined where the content is malformed. */
export function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Malformed) return undefined;
    throw error;
  }
}

export const DEEPEST = 64;
export const MOST_VALUES = 50_000;
export const MOST_LISTED = 10_000;
const LONGEST_VALUE = 10_000;

export const TOO_DEEP = `it is nested deeper than the limit of ${DEEPEST} levels`;
export const TOO_MANY = `it has more than the limit of ${counted(MOST_VALUES, 'value')}`;
export const CUT_OFF = 'it is cut off';
export const ENDS_EARLY = 'it ends in the middle of a value, so it may be cut off';

/** Bounds a parse whatever lengths and references the content claims. */
export class Budget {
  private values = 0;

  spend(depth: number): void {
    expect(depth <= DEEPEST, TOO_DEEP);
    expect(++this.values <= MOST_VALUES, TOO_MANY);
  }
}

/** The fewest digits that give the same float32: 0.1, not 0.10000000149011612. A whole number keeps all of its own. */
function shortest(float: number): number {
  for (let digits = 1; digits <= 9 && !Number.isSafeInteger(float); digits++) {
    const rounded = Number(float.toPrecision(digits));
    if (Math.fround(rounded) === float) return rounded;
  }
  return float;
}

export class Reader {
  private readonly view: DataView;

  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get isDone(): boolean {
    return this.at >= this.bytes.length;
  }

  take(length: number): Uint8Array {
    expect(length >= 0 && this.at + length <= this.bytes.length, ENDS_EARLY);
    return this.bytes.subarray(this.at, (this.at += length));
  }

  big(length: number, order: 'be' | 'le' = 'be'): bigint {
    const bytes = this.take(length);
    return BigInt(`0x0${hexText(order === 'le' ? Uint8Array.from(bytes).reverse() : bytes)}`);
  }

  number(length: number, order: 'be' | 'le' = 'be'): number {
    return length === 1 ? this.take(1)[0] : Number(this.big(length, order));
  }

  float(length: number, order: 'be' | 'le' = 'be'): number {
    const { at } = this;
    expect(length === 4 || length === 8, 'a number has an unknown size');
    this.take(length);
    return length === 8 ? this.view.getFloat64(at, order === 'le') : shortest(this.view.getFloat32(at, order === 'le'));
  }
}

export function field(name: string, value: string | number | bigint | undefined): Field[] {
  const text = value === undefined ? '' : String(value);
  return text ? [{ name, value: text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text }] : [];
}

/** In quotes, to tell it from a number. */
export function quoted(text: string): string {
  return JSON.stringify(text.slice(0, LONGEST_VALUE)) + (text.length > LONGEST_VALUE ? '…' : '');
}

/** An item with a comma is quoted, so that it does not pass for two. */
export function listed(items: string[]): string {
  return items.map((item) => (/[,"]/.test(item) ? quoted(item) : item)).join(', ');
}

export function bytesValue(bytes: Uint8Array): string {
  return `${formatSize(bytes.length)}${bytes.length > 0 ? ': ' : ''}${hexText(bytes.subarray(0, 64))}${bytes.length > 64 ? '…' : ''}`;
}

/** Undefined for bytes that are no printable UTF-8. */
export function printedText(bytes: Uint8Array): string | undefined {
  const text = exactUtf8Text(bytes);
  return text === undefined || /[^\P{Cc}\t\r\n]/u.test(text) ? undefined : text;
}

export function timeValue(time: number): string {
  expect(isDate(time), 'a time is out of range');
  return dateOf(time);
}

export function validityFields(from: number | undefined, until: number | undefined, now: number): Field[] {
  const { text, isValid } = validityOf(from, until, now);
  return [
    ...field('Valid from', from === undefined ? from : timeValue(from)),
    ...field('Valid until', until === undefined ? until : timeValue(until)),
    { name: 'Status', value: text, ...(isValid ? {} : { isWarning: true }) },
  ];
}

/** As OpenSSL prints it. */
export function colonHex(bytes: Uint8Array): string {
  return hexText(bytes)
    .toUpperCase()
    .replace(/..(?!$)/g, '$&:');
}

export function digestOf(name: 'SHA-1' | 'SHA-256', ...parts: Uint8Array[]): Uint8Array {
  return parts.reduce((hash, part) => hash.update(part), hasher(name)).digest();
}

export function bitLength(number: Uint8Array): number {
  const first = number.findIndex((byte) => byte !== 0);
  return first < 0 ? 0 : (number.length - first) * 8 - Math.clz32(number[first]) + 24;
}

/** One of several, with its first value beside its title. */
export function asField({ title = '', fields }: Described): Field {
  return { name: title, value: fields[0]?.value, children: fields };
}

export const SECRET_PARTS: Field = { name: 'Secret parts', value: 'not shown' };

function* leavesOf(fields: Field[]): Generator<Field> {
  for (const each of fields) yield* each.children ? leavesOf(each.children) : [each];
}

/** Whether values look as a program writes them: several, with a word among them or for a name, and no garbled text. */
export function looksWritten(fields: Field[]): boolean {
  const leaves = [...leavesOf(fields)];
  const texts = leaves.flatMap(({ name, value = '' }) => [name, value.startsWith('"') ? value : '']);
  const hasWord = texts.some((text) => /^"?[\p{L}_][\p{L}\p{N} _.:/-]{2}/u.test(text) && !text.startsWith('tag '));
  const hasSmallKeys = leaves.length >= 3 && fields.every(({ name }) => /^-?\d\d?$/.test(name));
  return (hasWord || hasSmallKeys) && !texts.some((text) => /\\u00[01]|\ufffd/.test(text));
}
