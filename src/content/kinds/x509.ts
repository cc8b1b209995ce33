// Certificates, requests and revocation lists (RFC 5280, RFC 2986), and PKCS #7. No signature is verified.
import { hexText, latin1Text } from '../../platform/bytes';
import type { Field } from '../tree';
import {
  BITS,
  CONTEXT,
  hasParts,
  INTEGER,
  nameOf,
  OID,
  parseDer,
  SEQUENCE,
  SET,
  stringOf,
  timeOf,
  type Value,
} from './asn1';
import { publicKeyType } from './der-keys';
import {
  colonHex,
  digestOf,
  field,
  MOST_LISTED,
  timeValue,
  validityFields,
  type Described,
  type Setting,
} from './kind';

const USAGES =
  'digitalSignature nonRepudiation keyEncipherment dataEncipherment keyAgreement keyCertSign cRLSign'.split(' ');

function nameText(name: Value): string {
  const pairs = name.parts.flatMap(({ parts }) => parts).filter(({ parts }) => parts.length === 2);
  return pairs
    .map((pair) => `${nameOf(pair)}=${stringOf(pair.parts[1]) ?? `#${hexText(pair.parts[1].raw)}`}`)
    .join(', ');
}

function alternativeName({ tag, content, parts }: Value): string {
  const address =
    content.length === 4 ? content.join('.') : hexText(content).replace(/0{0,3}(.{1,4}?)(?=(?:.{4})+$)/g, '$1:');
  const text = latin1Text(content);
  const names = {
    1: `email:${text}`,
    2: text,
    4: parts[0] && nameText(parts[0]),
    6: `URI:${text}`,
    7: `IP Address:${address}`,
  };
  return names[(tag - CONTEXT) as keyof typeof names] ?? `other name ${nameOf(parts[0])}`.trim();
}

function extensionFields(extensions: Value | undefined): Field[] {
  const [names, constraints, usage, purposes] = [
    'subjectAltName',
    'basicConstraints',
    'keyUsage',
    'extendedKeyUsage',
  ].map((name) => {
    const content = extensions?.parts.find((each) => nameOf(each) === name)?.parts.at(-1)?.content;
    return content && parseDer(content);
  });
  const usages = [
    ...USAGES.filter((_, bit) => usage && usage.content[1] & (0x80 >> bit)),
    ...(purposes?.parts.map(nameOf) ?? []),
  ];
  return [
    ...field('Names', names?.parts.map(alternativeName).join(', ')),
    ...field(
      'Authority',
      constraints && (constraints.parts[0]?.tag === 1 && constraints.parts[0].content[0] ? 'yes' : 'no'),
    ),
    ...field('Usage', usages.join(', ')),
  ];
}

const tagged = (parts: Value[], number: number): Value | undefined => parts.find(({ tag }) => tag === CONTEXT + number);
const serialOf = ({ content }: Value): string =>
  colonHex(content.subarray(Number(content[0] === 0 && content.length > 1)));

export function certificateOf(value: Value, { now }: Setting): Described | undefined {
  if (!hasParts(value, SEQUENCE, SEQUENCE, BITS)) return undefined;
  const { parts } = value.parts[0];
  const [serial, , issuer, validity, subject, key] = parts.slice(Number(parts[0]?.tag === CONTEXT));
  if (serial?.tag !== INTEGER || !hasParts(key, SEQUENCE, BITS)) return undefined;
  const [from, until] = validity.parts.map(timeOf);
  const extensions = extensionFields(tagged(parts, 3)?.parts[0]);
  const fields = [
    ...field('Subject', nameText(subject)),
    ...extensions.filter(({ name }) => name === 'Names'),
    ...field('Issuer', nameText(issuer)),
    ...validityFields(from, until, now),
    ...field('Key', publicKeyType(key)),
    ...field('SHA-256', colonHex(digestOf('SHA-256', value.raw))),
    ...field('SHA-1', colonHex(digestOf('SHA-1', value.raw))),
    ...field('Serial number', serialOf(serial)),
    ...field('Signed with', nameOf(value.parts[1])),
    ...extensions.filter(({ name }) => name !== 'Names'),
  ];
  return { title: 'X.509 certificate', fields };
}

export function requestOf(value: Value): Described | undefined {
  if (!hasParts(value, SEQUENCE, SEQUENCE, BITS)) return undefined;
  const [version, subject, key, attributes] = value.parts[0].parts;
  if (version?.tag !== INTEGER || !hasParts(key, SEQUENCE, BITS)) return undefined;
  const extensions = attributes?.parts.find((each) => nameOf(each) === 'extensionRequest')?.parts[1]?.parts[0];
  const fields = [
    ...field('Subject', nameText(subject)),
    ...extensionFields(extensions),
    ...field('Key', publicKeyType(key)),
  ];
  return { title: 'Certificate signing request', fields: [...fields, ...field('Signed with', nameOf(value.parts[1]))] };
}

export function revocationListOf(value: Value, { now }: Setting): Described | undefined {
  if (!hasParts(value, SEQUENCE, SEQUENCE, BITS)) return undefined;
  const { parts } = value.parts[0];
  const [, issuer, issued, ...rest] = parts.slice(Number(parts[0]?.tag === INTEGER));
  if (timeOf(issued) === undefined) return undefined;
  const entries = rest.find(({ tag }) => tag === SEQUENCE)?.parts.filter((entry) => hasParts(entry, INTEGER)) ?? [];
  const children = entries
    .slice(0, MOST_LISTED)
    .flatMap(({ parts: [serial, time] }) => field(serialOf(serial), timeValue(timeOf(time) ?? NaN)));
  const fields = [...field('Issuer', nameText(issuer)), ...validityFields(timeOf(issued), timeOf(rest[0]), now)];
  return {
    title: 'Certificate revocation list',
    fields: [...fields, { name: 'Revoked', value: String(entries.length), children }],
  };
}

/** A signer or a recipient. */
function partyOf({ parts: [, id] }: Value): string {
  const byKey = id && `key ${colonHex(id.content)}`;
  return hasParts(id, SEQUENCE, INTEGER) ? `serial ${serialOf(id.parts[1])} of ${nameText(id.parts[0])}` : byKey;
}

/** One of several, with its first value beside its title. */
export function asField({ title = '', fields }: Described): Field {
  return { name: title, value: fields[0]?.value, children: fields };
}

export function pkcs7Of(value: Value, setting: Setting): Described | undefined {
  if (!hasParts(value, OID, CONTEXT) || !nameOf(value).startsWith('pkcs7-')) return undefined;
  const parts = value.parts[1].parts[0]?.parts ?? [];
  const isSigned = nameOf(value) === 'pkcs7-signedData';
  const held = [0, 1].flatMap((number) => tagged(parts, number)?.parts ?? []);
  const described = held.flatMap((each) => certificateOf(each, setting) ?? revocationListOf(each, setting) ?? []);
  const parties = parts.findLast(({ tag }) => tag === SET)?.parts ?? [];
  const fields = [
    ...field('Type', nameOf(value).slice('pkcs7-'.length)),
    ...parties.flatMap((party) => field(isSigned ? 'Signer' : 'Recipient', partyOf(party))),
    ...field('Signature', isSigned && parties.length > 0 ? 'not verified' : undefined),
    ...described.map(asField),
  ];
  return { title: 'PKCS #7 message', fields };
}
