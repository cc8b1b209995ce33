// Java's own keystores, JKS and JCEKS. Their certificates are not encrypted. Their checksum needs the password.
import { utf8Text } from '../../platform/bytes';
import type { Field } from '../tree';
import { describeDer } from './der';
import { asField, Budget, expect, field, Reader, SECRET_PARTS, timeValue, type WholeKind } from './kind';

const [JKS, JCEKS] = [0xfeedfeed, 0xcececece];
const [PRIVATE_KEY, SECRET_KEY] = [1, 3];
const ENTRIES: Record<number, string | undefined> = { 1: 'private key', 2: 'trusted certificate', 3: 'secret key' };

export const javaKeystore: WholeKind = {
  kind: 'jks',
  title: 'Java keystore',
  // eslint-disable-next-line no-control-regex
  signature: /^(?:\xfe\xed\xfe\xed|\xce{4})\0\0\0[\x01\x02]/,
  describe(bytes, setting) {
    const reader = new Reader(bytes);
    const budget = new Budget();
    const [magic, version, count] = [4, 4, 4].map((width) => reader.number(width));
    expect(magic === JKS || magic === JCEKS, 'it does not start as one');
    const sized = (width: number): Uint8Array => reader.take(reader.number(width));
    function certificate(): Field {
      budget.spend(0);
      // The name of its type, which is always X.509.
      if (version > 1) sized(2);
      return asField(describeDer(sized(4), setting));
    }
    const entries: Field[] = [];
    while (entries.length < count) {
      budget.spend(0);
      const [type, alias, created] = [reader.number(4), utf8Text(sized(2)), reader.number(8)];
      expect(ENTRIES[type], 'an entry has an unknown type');
      const children = field('Created', timeValue(created));
      entries.push({ name: alias, value: ENTRIES[type], children });
      if (type === PRIVATE_KEY || type === SECRET_KEY) children.push(SECRET_PARTS);
      // It is a serialized Java object, whose end only reading it would show.
      if (type === SECRET_KEY) break;
      if (type === PRIVATE_KEY) sized(4);
      for (let left = type === PRIVATE_KEY ? reader.number(4) : 1; left > 0; left--) children.push(certificate());
    }
    const value = entries.length < count ? `${count}, listed up to the first secret key` : String(count);
    return {
      fields: [...field('Format', magic === JKS ? 'JKS' : 'JCEKS'), { name: 'Entries', value, children: entries }],
    };
  },
};
