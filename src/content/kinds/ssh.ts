// OpenSSH's keys and certificates, as bytes or as a line of authorized_keys.
import { encodeWhole } from '../../codec/encoder';
import { concatBytes } from '../../codec/output';
import { latin1Text, utf8Bytes, utf8Text } from '../../platform/bytes';
import { decodeLeniently } from '../../text/evidence';
import type { Field } from '../tree';
import {
  bitLength,
  digestOf,
  expect,
  field,
  Reader,
  SECRET_PARTS,
  validityFields,
  type Described,
  type WholeKind,
} from './kind';

const PRIVATE = 'openssh-key-v1\0';
const FOREVER = 2n ** 64n - 1n;
/** How many strings follow the type in a key, and which of them has its size. */
const LAYOUTS: Record<string, [count: number, sized?: number] | undefined> = {
  'ssh-rsa': [2, 1],
  'ssh-dss': [4, 0],
  'ssh-ed25519': [1],
  'ecdsa-sha2': [2],
  'sk-ssh-ed25519': [2],
  'sk-ecdsa-sha2': [3],
};

const stringOf = (reader: Reader): Uint8Array => reader.take(reader.number(4));
const withLength = (bytes: Uint8Array): Uint8Array[] => [
  Uint8Array.from([24, 16, 8, 0], (shift) => bytes.length >> shift),
  bytes,
];

function stringsIn(bytes: Uint8Array): string[] {
  const strings: string[] = [];
  for (const reader = new Reader(bytes); !reader.isDone && strings.length < 1000;)
    strings.push(utf8Text(stringOf(reader)));
  return strings;
}

/** A certificate has the fingerprint of the key in it. */
function keyFields(reader: Reader): { fields: Field[]; isCertificate: boolean } {
  const own = latin1Text(stringOf(reader));
  const isCertificate = own.includes('-cert-v01@');
  const type = own.replace(/-cert-v01(@.*)/, own.startsWith('sk-') ? '$1' : '');
  const [count, sized] = LAYOUTS[type.replace(/-nistp.*|@.*/, '')] ?? [];
  expect(count, 'its type of key is not known');
  if (isCertificate) stringOf(reader);
  const numbers = Array.from({ length: count }, () => stringOf(reader));
  const bits = sized === undefined ? (/nistp(\d+)/.exec(type)?.[1] ?? 256) : bitLength(numbers[sized]);
  const digest = digestOf('SHA-256', concatBytes([utf8Bytes(type), ...numbers].flatMap(withLength)));
  const fields = [
    ...field('Type', `${type}, ${bits} bits`),
    ...field('Fingerprint', `SHA256:${encodeWhole(digest, { padding: false })}`),
  ];
  return { fields, isCertificate };
}

export function describeSsh(bytes: Uint8Array, { now }: { now: number }): Described {
  if (latin1Text(bytes.subarray(0, PRIVATE.length)) === PRIVATE) {
    const reader = new Reader(bytes, PRIVATE.length);
    const [cipher] = [stringOf(reader), stringOf(reader), stringOf(reader), reader.take(4)];
    const { fields } = keyFields(new Reader(stringOf(reader)));
    return {
      title: 'OpenSSH private key',
      fields: [...fields, ...field('Encryption', latin1Text(cipher)), SECRET_PARTS],
    };
  }
  const reader = new Reader(bytes);
  const { fields, isCertificate } = keyFields(reader);
  if (!isCertificate) return { title: 'SSH public key', fields };
  const [serial, role, id, principals] = [reader.big(8), reader.number(4), stringOf(reader), stringOf(reader)];
  const [from, until] = [reader.big(8), reader.big(8)].map((time) =>
    time === 0n || time === FOREVER ? undefined : Number(time) * 1000,
  );
  const [options, extensions, , authority] = Array.from({ length: 4 }, () => stringOf(reader));
  const names = (pairs: Uint8Array): string =>
    stringsIn(pairs)
      .filter((_, at) => at % 2 === 0)
      .join(', ');
  const own = [
    ...field('Principals', stringsIn(principals).join(', ') || 'any'),
    ...validityFields(from, until, now),
    ...field('Key ID', utf8Text(id)),
    ...field('Serial number', serial),
    ...field('Signed by', keyFields(new Reader(authority)).fields[1].value),
    ...field('Critical options', names(options)),
    ...field('Extensions', names(extensions)),
  ];
  return { title: `SSH ${role === 2 ? 'host' : 'user'} certificate`, fields: [...fields, ...own] };
}

export const ssh: WholeKind = {
  kind: 'ssh',
  title: 'SSH key',

  signature: /^(?:openssh-key-v1\0|\0\0\0.(?:ssh|ecdsa|sk)-|(?:ssh|ecdsa|sk)-\S+ AAAA\S+[^\n]*\s*$)/s,
  describe(bytes, setting) {
    const line = /^\S+ (AAAA\S+) ?(.*)/.exec(utf8Text(bytes));
    const { title, fields } = describeSsh(line ? decodeLeniently(line[1]).bytes : bytes, setting);
    return { title, fields: [...fields, ...field('Comment', line?.[2])] };
  },
};
