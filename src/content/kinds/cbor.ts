// RFC 8949.
import { cbor as library } from '../../platform/libraries';
import type { Field } from '../tree';
import { Budget, bytesValue, expect, looksWritten, Malformed, quoted, type WholeKind } from './kind';

const OPTIONS = { allowIndefinite: true, allowUndefined: true, allowBigInt: true, allowNaN: true, allowInfinity: true };

type Item = Omit<Field, 'name'>;

/** A map's key, as the name of its value. */
export function keyName({ value = '…' }: Item): string {
  return value.startsWith('"') ? value.slice(1, -1) : value;
}

/** What a list or a map holds, or else the one value. */
export function topFields(item: Item): Field[] {
  return item.children ?? [{ name: 'Value', ...item }];
}

function parse(bytes: Uint8Array): Field[] {
  const tokens = new (library().Tokenizer)(bytes, OPTIONS);
  const budget = new Budget();
  function next(depth: number): Item | undefined {
    budget.spend(depth);
    expect(!tokens.done(), 'it ends in the middle of a value');
    const { type, value } = tokens.next() as { type: { name: string }; value: unknown };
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
    expect(tokens.done(), 'more bytes follow its end');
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
