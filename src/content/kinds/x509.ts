// Certificates, requests and revocation lists (RFC 5280, RFC 2986). No signature is verified.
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
  stringOf,
  tagged,
  timeOf,
  UTF8,
  type Value,
} from './asn1';
import { publicKeyType } from './der-keys';
import {
  colonHex,
  digestOf,
  field,
  listed,
  MOST_LISTED,
  timeValue,
  validityFields,
  type Described,
  type Setting,
} from './kind';
import { alternativeName, nameText } from './x509-names';

const USAGES =
  'digitalSignature nonRepudiation keyEncipherment dataEncipherment keyAgreement keyCertSign cRLSign'.split(' ');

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
    ...field('Names', names && listed(names.parts.map(alternativeName))),
    ...field(
      'Authority',
      constraints && (constraints.parts[0]?.tag === 1 && constraints.parts[0].content[0] ? 'yes' : 'no'),
    ),
    ...field('Usage', usages.join(', ')),
  ];
}

export const serialOf = ({ content }: Value): string =>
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
  const cut = entries.length > MOST_LISTED ? `, of which the first ${MOST_LISTED.toLocaleString('en')} are listed` : '';
  return {
    title: 'Certificate revocation list',
    fields: [...fields, { name: 'Revoked', value: `${entries.length}${cut}`, children }],
  };
}

/** What OpenSSL writes after a TRUSTED CERTIFICATE. Undefined for anything else. */
export function trustFields(value: Value): Field[] | undefined {
  const [trusted, rejected, alias] = [SEQUENCE, CONTEXT, UTF8].map((wanted) =>
    value.parts.find(({ tag }) => tag === wanted),
  );
  const [uses, refusals] = [trusted, rejected].map((list) => list?.parts ?? []);
  if (value.tag !== SEQUENCE || [...uses, ...refusals].some(({ tag }) => tag !== OID)) return undefined;
  return [
    ...field('Trusted for', uses.map(nameOf).join(', ')),
    ...field('Rejected for', refusals.map(nameOf).join(', ')),
    ...field('Alias', alias && stringOf(alias)),
  ];
}
