// Raw numbers, such as an embedding or a glTF buffer. Any bytes read as these, so they are only asked for.
import { expect, field, MOST_LISTED, Reader, type IndexedKind } from './kind';

function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const size =
    exponent === 31
      ? fraction
        ? NaN
        : Infinity
      : exponent
        ? (1024 + fraction) * 2 ** (exponent - 25)
        : fraction * 2 ** -24;
  return Number((bits & 0x8000 ? -size : size).toPrecision(5));
}

function numbersOf(type: string, bits: number, order: 'le' | 'be'): IndexedKind {
  const width = bits / 8;
  const next = (reader: Reader): number | bigint => {
    if (type === 'float') return bits === 16 ? halfFloat(reader.number(2, order)) : reader.float(width, order);
    return type === 'int' ? BigInt.asIntN(bits, reader.big(width, order)) : reader.big(width, order);
  };
  return {
    kind: type + bits + (bits > 8 ? order : ''),
    title: `Numbers: ${type}${bits}${bits > 8 ? `, ${order === 'le' ? 'little' : 'big'}-endian` : ''}`,
    async list(content) {
      expect(content.size % width === 0, `its size is no multiple of ${width}`);
      const reader = new Reader(await content.read(0, MOST_LISTED * width));
      const children = Array.from({ length: reader.bytes.length / width }, (_, at) => ({
        name: `[${at}]`,
        value: String(next(reader)),
      }));
      const count = content.size / width;
      const name = count > children.length ? `The first ${MOST_LISTED.toLocaleString('en')} values` : 'Values';
      return { fields: [...field('Count', count), { name, children }] };
    },
  };
}

const WIDTHS = { float: [32, 64, 16], int: [8, 16, 32, 64], uint: [8, 16, 32, 64] };

export const NUMBERS = Object.entries(WIDTHS).flatMap(([type, widths]) =>
  widths.flatMap((bits) =>
    (bits > 8 ? (['le', 'be'] as const) : (['le'] as const)).map((order) => numbersOf(type, bits, order)),
  ),
);
