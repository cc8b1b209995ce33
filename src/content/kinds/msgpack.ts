// MessagePack. Its library makes room for whatever length an array claims, at any depth, so it is read here.
import { utf8Text } from '../../platform/bytes';
import type { Field } from '../tree';
import { keyName, topFields } from './cbor';
import { Budget, bytesValue, expect, looksWritten, quoted, Reader, timeValue, type WholeKind } from './kind';

function extensionOf(type: number, data: Uint8Array): string {
  if (type !== 0xff || ![4, 8, 12].includes(data.length)) return `extension ${(type << 24) >> 24}, ${bytesValue(data)}`;
  const all = new Reader(data).big(data.length);
  return timeValue(Number(data.length === 12 ? BigInt.asIntN(64, all) : BigInt.asUintN(34, all)) * 1000);
}

function scalarOf(reader: Reader, code: number): string {
  /** The formats of one family differ in the width of a number. */
  const width = (first: number): number => 2 ** (code - first);
  if (code < 0x80 || code >= 0xe0) return String((code << 24) >> 24);
  if (code < 0xc0) return quoted(utf8Text(reader.take(code & 31)));
  expect(code !== 0xc1, 'it has a byte that is never used');
  if (code < 0xc4) return ['null', '', 'false', 'true'][code & 3];
  if (code < 0xc7) return bytesValue(reader.take(reader.number(width(0xc4))));
  if (code >= 0xd9) return quoted(utf8Text(reader.take(reader.number(width(0xd9)))));
  if (code < 0xca || code >= 0xd4) {
    const length = code < 0xca ? reader.number(width(0xc7)) : width(0xd4);
    return extensionOf(reader.number(1), reader.take(length));
  }
  if (code < 0xcc) return String(reader.float(4 * width(0xca)));
  return String(code < 0xd0 ? reader.big(width(0xcc)) : BigInt.asIntN(8 * width(0xd0), reader.big(width(0xd0))));
}

const holdsValues = (code: number): boolean => (code >= 0x80 && code < 0xa0) || (code >= 0xdc && code < 0xe0);

function parse(bytes: Uint8Array): Field[] {
  const reader = new Reader(bytes);
  const budget = new Budget();
  function next(depth: number): Omit<Field, 'name'> {
    budget.spend(depth);
    const code = reader.number(1);
    if (!holdsValues(code)) return { value: scalarOf(reader, code) };
    const count = code < 0xa0 ? code & 15 : reader.number(code & 1 ? 4 : 2);
    const children: Field[] = [];
    while (children.length < count)
      children.push({
        name: code < 0x90 || code >= 0xde ? keyName(next(depth + 1)) : `[${children.length}]`,
        ...next(depth + 1),
      });
    return { children };
  }
  const top = next(0);
  expect(reader.isDone, 'more bytes follow its end');
  return topFields(top);
}

export const messagePack: WholeKind = {
  kind: 'msgpack',
  title: 'MessagePack',
  describe: (bytes) => ({ fields: parse(bytes) }),
  isPlausible: (bytes) => holdsValues(bytes[0]) && looksWritten(parse(bytes)),
};
