// OpenSSH's keys, certificates and signatures, as bytes or as a line of authorized_keys.
import { encodeWhole } from '../../codec/encoder';
import { concatBytes } from '../../codec/output';
import { latin1Text, utf8Bytes, utf8Text } from '../../platform/bytes';
import { decodeLeniently } from '../../text/evidence';
import { isDate } from '../times';
import type { Field } from '../tree';
import {
  attempt,
  bitLength,
  Budget,
  digestOf,
  expect,
  field,
  listed,
  quoted,
  Reader,
  SECRET_PARTS,
  validityFields,
  type Described,
  type WholeKind,
} from './kind';

const PRIVATE = 'openssh-key-v1\0';
const SIGNATURE = 'SSHSIG';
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

function stringsIn(bytes: Uint8Array): Uint8Array[] {
  const strings: Uint8Array[] = [];
  const budget = new Budget();
  for (const reader = new Reader(bytes); !reader.isDone; budget.spend(0)) strings.push(stringOf(reader));
  return strings;
}

/** As authorized_keys spells them: force-command="/bin/backup", permit-pty. A value is a string inside a string. */
function optionsText(pairs: Uint8Array): string {
  const strings = stringsIn(pairs);
  const valueText = (data: Uint8Array): string => quoted(utf8Text(attempt(() => stringOf(new Reader(data))) ?? data));
  return strings
    .flatMap((name, at) =>
      at % 2 ? [] : utf8Text(name) + (strings[at + 1]?.length ? `=${valueText(strings[at + 1])}` : ''),
    )
    .join(', ');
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

function privateKeyOf(reader: Reader): Described {
  const [cipher] = [stringOf(reader), stringOf(reader), stringOf(reader), reader.take(4)];
  const { fields } = keyFields(new Reader(stringOf(reader)));
  return {
    title: 'OpenSSH private key',
    fields: [...fields, ...field('Encryption', latin1Text(cipher)), SECRET_PARTS],
  };
}

/** What `ssh-keygen -Y sign` makes. */
function signatureOf(reader: Reader): Described {
  reader.take(4);
  const [key, namespace, , hash] = Array.from({ length: 5 }, () => stringOf(reader));
  const [type, fingerprint] = keyFields(new Reader(key)).fields;
  const fields = [
    ...field('Signed by', fingerprint.value),
    ...field('Key', type.value),
    ...field('Namespace', utf8Text(namespace)),
    ...field('Hash', latin1Text(hash)),
    ...field('Signature', 'not verified'),
  ];
  return { title: 'SSH signature', fields };
}

export function describeSsh(bytes: Uint8Array, { now }: { now: number }): Described {
  const start = latin1Text(bytes.subarray(0, PRIVATE.length));
  if (start === PRIVATE) return privateKeyOf(new Reader(bytes, PRIVATE.length));
  if (start.startsWith(SIGNATURE)) return signatureOf(new Reader(bytes, SIGNATURE.length));
  const reader = new Reader(bytes);
  const { fields, isCertificate } = keyFields(reader);
  if (!isCertificate) return { title: 'SSH public key', fields };
  const [serial, role, id, principals] = [reader.big(8), reader.number(4), stringOf(reader), stringOf(reader)];
  const [from, until] = [reader.number(8) * 1000, reader.number(8) * 1000];
  const [options, extensions, , authority] = Array.from({ length: 4 }, () => stringOf(reader));
  const own = [
    ...field('Principals', listed(stringsIn(principals).map((name) => utf8Text(name))) || 'any'),
    // "Always" is written as 0, and "forever" as a number that is past any date.
    ...validityFields(from || undefined, isDate(until) ? until : undefined, now),
    ...field('Key ID', utf8Text(id)),
    ...field('Serial number', serial),
    ...field('Signed by', keyFields(new Reader(authority)).fields[1].value),
    ...field('Critical options', optionsText(options)),
    ...field('Extensions', optionsText(extensions)),
  ];
  return { title: `SSH ${role === 2 ? 'host' : 'user'} certificate`, fields: [...fields, ...own] };
}

/** In the armor of RFC 4716, where a backslash carries a header on into the next line. */
export function headerComment(armor: string): string | undefined {
  // Comment: "me@laptop"
  const comment = /^[ \t]*Comment: (.*)/im.exec(armor.replace(/\\\r?\n/g, ''))?.[1];
  return comment?.replace(/^"(.*)"$/, '$1');
}

export const ssh: WholeKind = {
  kind: 'ssh',
  title: 'SSH key',

  signature: /^(?:openssh-key-v1\0|SSHSIG\0|\0\0\0.(?:ssh|ecdsa|sk)-|(?:ssh|ecdsa|sk)-\S+ AAAA\S+[^\n]*\s*$)/s,
  describe(bytes, setting) {
    const line = /^\S+ (AAAA\S+) ?(.*)/.exec(utf8Text(bytes));
    const { title, fields } = describeSsh(line ? decodeLeniently(line[1]).bytes : bytes, setting);
    return { title, fields: [...fields, ...field('Comment', line ? line[2] : setting.comment)] };
  },
};
