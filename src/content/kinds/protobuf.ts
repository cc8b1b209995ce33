// Protocol Buffers' wire format, with no schema: field numbers, and the likeliest reading of each value.
import type { Field } from '../tree';
import { Budget, bytesValue, expect, Malformed, printedText, quoted, Reader, type WholeKind } from './kind';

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

/** Writers number their fields from 1, and write them in order. */
function isInOrder(fields: Field[]): boolean {
  return fields.every(({ name }, at) => Number(name) <= 2000 && Number(name) >= Number(fields[at - 1]?.name ?? 1));
}

function delimited(bytes: Uint8Array, budget: Budget, depth: number): Omit<Field, 'name'> {
  const text = printedText(bytes);
  // A message that starts with its first field starts with a line end or a control character.
  if (text !== undefined && !text.startsWith('\n')) return { value: quoted(text) };
  try {
    const children = depth < DEEPEST_MESSAGE ? parse(bytes, budget, depth + 1) : [];
    if (children.length > 0 && isInOrder(children)) return { children };
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
  }
  return { value: text === undefined ? bytesValue(bytes) : quoted(text) };
}

function parse(bytes: Uint8Array, budget = new Budget(), depth = 0): Field[] {
  const fields: Field[] = [];
  for (const reader = new Reader(bytes); !reader.isDone;) {
    budget.spend(depth);
    const key = varint(reader);
    const [name, type] = [String(key >> 3n), Number(key & 7n)];
    expect(key >= 8n && [0, 1, 2, 5].includes(type), 'a field has no valid number or type');
    if (type === 0) fields.push({ name, value: String(varint(reader)) });
    else if (type === 2) fields.push({ name, ...delimited(reader.take(Number(varint(reader))), budget, depth) });
    else {
      const fixed = reader.take(type === 1 ? 8 : 4);
      fields.push({
        name,
        value: `${new Reader(fixed).big(fixed.length, 'le')}, or ${new Reader(fixed).float(fixed.length, 'le')}`,
      });
    }
  }
  return fields;
}

export const protobuf: WholeKind = {
  kind: 'protobuf',
  title: 'protobuf',
  describe: (bytes) => ({ fields: parse(bytes) }),
  isPlausible(bytes) {
    const fields = parse(bytes);
    const hasStructure = fields.length >= 2 || fields.some(({ value, children }) => children ?? value?.startsWith('"'));
    return hasStructure && Number(fields[0].name) <= 5 && isInOrder(fields);
  },
};
