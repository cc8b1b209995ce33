// Apple's binary property list. Its values refer to each other, so a crafted one may loop or multiply.
import { latin1Text, utf16Text } from '../../platform/bytes';
import type { Field } from '../tree';
import { keyName, topFields } from './cbor';
import {
  Budget,
  bytesValue,
  CUT_OFF,
  expect,
  MOST_VALUES,
  quoted,
  Reader,
  timeValue,
  TOO_MANY,
  type WholeKind,
} from './kind';

const APPLE_EPOCH = Date.UTC(2001, 0, 1);
const LONGEST_SHOWN = 10_001;

export const propertyList: WholeKind = {
  kind: 'plist',
  title: 'Binary property list',
  signature: /^bplist00/,
  describe(bytes) {
    expect(bytes.length >= 40, CUT_OFF);
    const trailer = new Reader(bytes, bytes.length - 26);
    const [offsetSize, referenceSize, count, top, table] = [1, 1, 8, 8, 8].map((width) => trailer.number(width));
    expect(offsetSize <= 8 && referenceSize <= 8, 'its trailer is damaged');
    const budget = new Budget();

    function valueAt(index: number, depth: number): Omit<Field, 'name'> {
      budget.spend(depth);
      expect(index < count, 'a reference leads nowhere');
      const reader = new Reader(bytes, new Reader(bytes, table + index * offsetSize).number(offsetSize));
      const marker = reader.number(1);
      const [type, low] = [marker >> 4, marker & 15];
      if (type === 0) return { value: low === 8 ? 'false' : low === 9 ? 'true' : 'null' };
      if (type === 1) return { value: String(BigInt.asIntN(low === 3 ? 64 : 129, reader.big(2 ** Math.min(low, 4)))) };
      if (type === 2) return { value: String(reader.float(2 ** low)) };
      if (type === 3) return { value: timeValue(APPLE_EPOCH + reader.float(8) * 1000) };
      if (type === 8) return { value: `UID ${reader.big(low + 1)}` };
      const length = low < 15 ? low : reader.number(2 ** (reader.number(1) & 3));
      if (type === 4) return { value: bytesValue(reader.take(length)) };
      if (type === 5) return { value: quoted(latin1Text(reader.take(length).subarray(0, LONGEST_SHOWN))) };
      if (type === 6) return { value: quoted(utf16Text(reader.take(length * 2).subarray(0, LONGEST_SHOWN * 2), 'be')) };
      expect([10, 12, 13].includes(type), 'a value has an unknown type');
      expect(length <= MOST_VALUES, TOO_MANY);
      const next = (): Omit<Field, 'name'> => valueAt(reader.number(referenceSize), depth + 1);
      const names = Array.from({ length }, (_, at) => (type === 13 ? keyName(next()) : `[${at}]`));
      return { children: names.map((name) => ({ name, ...next() })) };
    }
    return { fields: topFields(valueAt(top, 0)) };
  },
};
