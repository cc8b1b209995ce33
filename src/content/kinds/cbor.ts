// RFC 8949.
import { concatBytes } from '../../codec/output';
import { cbor as library } from '../../platform/libraries';
import type { Field } from '../tree';
import {
  Budget,
  bytesValue,
  ENDS_EARLY,
  expect,
  looksWritten,
  Malformed,
  quoted,
  Reader,
  type WholeKind,
} from './kind';

const OPTIONS = { allowIndefinite: true, allowUndefined: true, allowBigInt: true, allowNaN: true, allowInfinity: true };
const [OPEN_BYTES, OPEN_TEXT, FLOAT32] = [0x5f, 0x7f, 0xfa];

type Item = Omit<Field, 'name'>;

/** A map's key, as the name of its value. */
export function keyName({ value = '…' }: Item): string {
  return value.startsWith('"') ? value.slice(1, -1) : value;
}

/** What a list or a map holds, or else the one value. */
export function topFields(item: Item): Field[] {
  return item.children ?? [{ name: 'Value', ...item }];
}

interface Token {
  type: { name: string };
  value: unknown;
}

function parse(bytes: Uint8Array): Field[] {
  const reader = new Reader(bytes);
  const budget = new Budget();
  function token(): Token {
    expect(!reader.isDone, ENDS_EARLY);
    // The library gives 0.1 as 0.10000000149011612.
    if (bytes[reader.at] === FLOAT32)
      return { type: { name: 'float' }, value: new Reader(reader.take(5).subarray(1)).float(4) };
    const tokens = new (library().Tokenizer)(bytes.subarray(reader.at), OPTIONS);
    const first = tokens.next();
    reader.take(tokens.pos());
    return first;
  }
  /** A string of indefinite length, which the library refuses: strings of its own type, up to a break. */
  function joined(depth: number): Token {
    const name = reader.number(1) === OPEN_TEXT ? 'string' : 'bytes';
    const parts: unknown[] = [];
    for (let part = token(); part.type.name !== 'break'; part = token()) {
      budget.spend(depth);
      expect(part.type.name === name, 'a string has a part of another type');
      parts.push(part.value);
    }
    return { type: { name }, value: name === 'string' ? parts.join('') : concatBytes(parts as Uint8Array[]) };
  }
  function next(depth: number): Item | undefined {
    budget.spend(depth);
    const { type, value } = [OPEN_BYTES, OPEN_TEXT].includes(bytes[reader.at]) ? joined(depth) : token();
    const item = (): Item => next(depth + 1) ?? fail();
    if (type.name === 'break') return undefined;
    if (type.name === 'tag') return { children: [{ name: `tag ${String(value)}`, ...item() }] };
    if (type.name !== 'array' && type.name !== 'map')
      return {
        value:
          typeof value === 'string' ? quoted(value) : value instanceof Uint8Array ? bytesValue(value) : String(value),
      };
    const children: Field[] = [];
    while (children.length < Number(value)) {
      const first = value === Infinity ? next(depth + 1) : item();
      if (!first) break;
      children.push(
        type.name === 'map' ? { name: keyName(first), ...item() } : { name: `[${children.length}]`, ...first },
      );
    }
    return { children };
  }
  function fail(): never {
    throw new Malformed('a value is missing');
  }
  try {
    const top = next(0) ?? fail();
    expect(reader.isDone, 'more bytes follow its end');
    return topFields(top);
  } catch (error) {
    throw error instanceof Malformed
      ? error
      : new Malformed((error as Error).message.replace(/^CBOR decode error: /, ''));
  }
}

export const cbor: WholeKind = {
  kind: 'cbor',
  title: 'CBOR',
  signature: /^\xd9\xd9\xf7/,
  describe: (bytes) => ({ fields: parse(bytes) }),
  isPlausible: (bytes) => bytes[0] >= 0x80 && bytes[0] < 0xe0 && looksWritten(parse(bytes)),
};
