// DER: what it is known to be, or else its tree.
import type { Field } from '../tree';
import {
  BITS,
  CONTEXT,
  hasParts,
  INTEGER,
  OCTETS,
  OID,
  oidOf,
  parseDer,
  SEQUENCE,
  stringOf,
  timeOf,
  type Value,
} from './asn1';
import { privateKeyOf, publicKeyOf } from './der-keys';
import {
  Budget,
  bytesValue,
  Malformed,
  quoted,
  Reader,
  timeValue,
  type Described,
  type Setting,
  type WholeKind,
} from './kind';
import { oidName } from './oids';
import { asField, certificateOf, pkcs7Of, requestOf, revocationListOf } from './x509';

const KNOWN = [privateKeyOf, certificateOf, requestOf, revocationListOf, pkcs7Of, publicKeyOf];
const TAGS: Record<number, string | undefined> = {
  ...{
    1: 'BOOLEAN',
    2: 'INTEGER',
    3: 'BIT STRING',
    4: 'OCTET STRING',
    5: 'NULL',
    6: 'OBJECT IDENTIFIER',
    10: 'ENUMERATED',
  },
  ...{
    12: 'UTF8String',
    16: 'SEQUENCE',
    17: 'SET',
    19: 'PrintableString',
    22: 'IA5String',
    23: 'UTCTime',
    24: 'GeneralizedTime',
  },
};

function tryParse(bytes: Uint8Array): Value | undefined {
  try {
    return bytes[0] === 0x30 ? parseDer(bytes) : undefined;
  } catch (error) {
    if (error instanceof Malformed) return undefined;
    throw error;
  }
}

function textOf(value: Value): string | undefined {
  const { tag, content } = value;
  const [text, time] = [stringOf(value), timeOf(value)];
  if (text !== undefined) return quoted(text);
  if (time !== undefined) return timeValue(time);
  if (tag === OID) return [...new Set([oidOf(value), oidName(oidOf(value))])].join(' ');
  if (tag === 1) return String(content[0] !== 0);
  const isNumber = (tag === INTEGER || tag === 10) && content.length <= 8;
  if (isNumber) return String(BigInt.asIntN(content.length * 8, new Reader(content).big(content.length)));
  return content.length > 0 ? bytesValue(tag === BITS ? content.subarray(1) : content) : undefined;
}

function treeOf(value: Value, budget: Budget, depth: number): Field {
  budget.spend(depth);
  const { tag, content, parts } = value;
  // PKCS #12 may hold one.
  const key = privateKeyOf(value);
  if (key) return asField(key);
  const name = TAGS[tag] ?? (tag >= CONTEXT ? `[${tag % CONTEXT}]` : `tag ${tag}`);
  const inner =
    parts.length === 0 && (tag === OCTETS || tag === BITS)
      ? tryParse(content.subarray(Number(tag === BITS)))
      : undefined;
  const children = (inner ? [inner] : parts).map((part) => treeOf(part, budget, depth + 1));
  return children.length > 0 ? { name, children } : { name, value: textOf(value) };
}

export function describeDer(bytes: Uint8Array, setting: Setting): Described {
  const value = parseDer(bytes);
  for (const describe of KNOWN) {
    const described = describe(value, setting);
    if (described) return described;
  }
  return { title: 'DER data', fields: [treeOf(value, new Budget(), 0)] };
}

export const der: WholeKind = {
  kind: 'der',
  title: 'DER',
  // A long sequence, or a short one that starts as a key does.
  // eslint-disable-next-line no-control-regex
  signature: /^\x30(?:(?:\x80|\x81.|\x82..|\x83...)[\x02\x06\x30]|.(?:\x30.\x06|\x02\x01(?:\0\x30|\x01\x04)))/s,
  describe: describeDer,
  isPlausible(bytes) {
    const value = tryParse(bytes);
    return (
      hasParts(value) && value.tag === SEQUENCE && value.parts.length > 1 && value.parts.every(({ tag }) => TAGS[tag])
    );
  },
};
