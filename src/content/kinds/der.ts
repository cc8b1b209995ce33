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
  parseFirst,
  SEQUENCE,
  stringOf,
  timeOf,
  type Value,
} from './asn1';
import { messageOf } from './cms';
import { privateKeyOf, publicKeyOf } from './der-keys';
import { bareNumbersOf } from './der-numbers';
import {
  asField,
  attempt,
  Budget,
  bytesValue,
  expect,
  quoted,
  Reader,
  timeValue,
  type Described,
  type Setting,
  type WholeKind,
} from './kind';
import { oidName } from './oids';
import { keystoreOf } from './pkcs12';
import { certificateOf, requestOf, revocationListOf, trustFields } from './x509';

const KNOWN = [
  privateKeyOf,
  certificateOf,
  requestOf,
  revocationListOf,
  messageOf,
  keystoreOf,
  publicKeyOf,
  bareNumbersOf,
];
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
  return bytes[0] === 0x30 ? attempt(() => parseDer(bytes)) : undefined;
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
  // A structure that is not known may hold one.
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

/** Only a certificate may have something after it: what it is trusted for. */
function trustedCertificateOf(value: Value, rest: Uint8Array, setting: Setting): Described {
  const [certificate, trust] = [certificateOf(value, setting), tryParse(rest)];
  const fields = trust && trustFields(trust);
  expect(certificate && fields, 'more bytes follow its end');
  return { ...certificate, fields: [...certificate.fields, ...fields] };
}

export function describeDer(bytes: Uint8Array, setting: Setting): Described {
  const value = parseFirst(bytes);
  if (value.raw.length < bytes.length) return trustedCertificateOf(value, bytes.subarray(value.raw.length), setting);
  for (const describe of KNOWN) {
    const described = describe(value, setting);
    if (described) return described;
  }
  return { title: 'DER data', fields: [treeOf(value, new Budget(), 0)] };
}

export const der: WholeKind = {
  kind: 'der',
  title: 'DER',
  // A long sequence, or a short one that starts as a key or a 512-bit modulus does.
  signature:
    // eslint-disable-next-line no-control-regex
    /^\x30(?:(?:\x80|\x81.|\x82..|\x83...)[\x02\x06\x30]|.(?:\x30.\x06|\x02\x41\0|\x02\x01(?:\0\x30|\x01\x04)))/s,
  describe: describeDer,
  isPlausible(bytes) {
    const value = tryParse(bytes);
    return (
      hasParts(value) && value.tag === SEQUENCE && value.parts.length > 1 && value.parts.every(({ tag }) => TAGS[tag])
    );
  },
};
