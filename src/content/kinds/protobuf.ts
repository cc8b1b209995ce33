// Protocol Buffers' wire format, with no schema: field numbers, and the likeliest reading of each value.
import type { Field } from '../tree';
import { attempt, Budget, bytesValue, expect, Malformed, printedText, quoted, Reader, type WholeKind } from './kind';

const DEEPEST_MESSAGE = 16;

function varint(reader: Reader): bigint {
  let value = 0n;
  for (let shift = 0n; shift < 70n; shift += 7n) {
    const byte = reader.number(1);
    value |= BigInt(byte & 0x7f) << shift;
    if (byte < 0x80) return BigInt.asIntN(64, value);
  }
  throw new Malformed('a number is too long');
}

/** The bytes of a delimited field are text, a message or neither. Any other field has one reading. */
interface WireField {
  number: number;
  value: string | Uint8Array;
}

function wireFieldsIn(bytes: Uint8Array): WireField[] {
  const fields: WireField[] = [];
  const budget = new Budget();
  for (const reader = new Reader(bytes); !reader.isDone;) {
    budget.spend(0);
    const key = varint(reader);
    const [number, type] = [Number(key >> 3n), Number(key & 7n)];
    expect(number > 0 && [0, 1, 2, 5].includes(type), 'a field has no valid number or type');
    if (type === 0) fields.push({ number, value: String(varint(reader)) });
    else if (type === 2) fields.push({ number, value: reader.take(Number(varint(reader))) });
    else {
      const fixed = reader.take(type === 1 ? 8 : 4);
      fields.push({
        number,
        value: `${new Reader(fixed).big(fixed.length, 'le')}, or ${new Reader(fixed).float(fixed.length, 'le')}`,
      });
    }
  }
  return fields;
}

/** Writers number their fields from 1, and write them in order. */
function isInOrder(fields: WireField[]): boolean {
  return fields.every(({ number }, at) => number <= 2000 && number >= (fields[at - 1]?.number ?? 1));
}

function delimited(bytes: Uint8Array, budget: Budget, depth: number): Omit<Field, 'name'> {
  const text = printedText(bytes);
  const fields = (depth < DEEPEST_MESSAGE && attempt(() => wireFieldsIn(bytes))) || [];
  const children = (): Field[] => treeOf(fields, budget, depth + 1);
  if (fields.length === 0 || !isInOrder(fields))
    return { value: text === undefined ? bytesValue(bytes) : quoted(text) };
  // Text seldom holds a length that fits by chance. It often reads as numbers: "hi" is field 13 with the value 105.
  if (text === undefined || fields.some(({ value }) => typeof value !== 'string')) return { children: children() };
  return /^[a-z\d]/i.test(text)
    ? { value: quoted(text) }
    : { value: `${quoted(text)}, or a message`, children: children() };
}

function treeOf(fields: WireField[], budget = new Budget(), depth = 0): Field[] {
  return fields.map(({ number, value }) => {
    budget.spend(depth);
    return { name: String(number), ...(typeof value === 'string' ? { value } : delimited(value, budget, depth)) };
  });
}

export const protobuf: WholeKind = {
  kind: 'protobuf',
  title: 'protobuf',
  describe: (bytes) => ({ fields: treeOf(wireFieldsIn(bytes)) }),
  isPlausible(bytes) {
    const fields = wireFieldsIn(bytes);
    const tree = treeOf(fields);
    const hasStructure = tree.length >= 2 || tree.some(({ value, children }) => children ?? value?.startsWith('"'));
    return hasStructure && fields[0].number <= 5 && isInOrder(fields);
  },
};
