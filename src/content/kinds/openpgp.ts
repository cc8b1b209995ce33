// OpenPGP's packets (RFC 9580). No signature is verified.
import { hexText, utf8Text } from '../../platform/bytes';
import type { Field } from '../tree';
import { oidOf } from './asn1';
import {
  Budget,
  digestOf,
  expect,
  field,
  Reader,
  SECRET_PARTS,
  timeValue,
  type Described,
  type WholeKind,
} from './kind';
import { oidName } from './oids';

const ALGORITHMS: Record<number, string | undefined> = {
  ...{ 1: 'RSA', 2: 'RSA', 3: 'RSA', 16: 'Elgamal', 17: 'DSA', 18: 'ECDH', 19: 'ECDSA', 22: 'EdDSA' },
  ...{ 25: 'X25519', 26: 'X448', 27: 'Ed25519', 28: 'Ed448' },
};
/** How many numbers, or how many bytes, a public key has. */
const NUMBERS: Record<string, number | undefined> = { RSA: 2, Elgamal: 3, DSA: 4 };
const SIZES: Record<string, number | undefined> = { X25519: 32, X448: 56, Ed25519: 32, Ed448: 57 };
const [SESSION_KEY, SIGNATURE, SECRET_KEY, PUBLIC_KEY, SECRET_SUBKEY, USER_ID, PUBLIC_SUBKEY] = [1, 2, 5, 6, 7, 13, 14];

interface Packet {
  tag: number;
  body: Uint8Array;
}

/** Undefined where a length is partial: only data comes in parts, and nothing after it is shown. */
function lengthOf(reader: Reader, isPacket: boolean): number | undefined {
  const first = reader.number(1);
  if (first === 255) return reader.number(4);
  return first < 192 ? first : first < 224 || !isPacket ? ((first - 192) << 8) + reader.number(1) + 192 : undefined;
}

function packetsIn(bytes: Uint8Array): Packet[] {
  const packets: Packet[] = [];
  const budget = new Budget();
  for (const reader = new Reader(bytes); !reader.isDone; budget.spend(0)) {
    const first = reader.number(1);
    expect(first & 0x80, 'a packet has no header');
    const length =
      first & 0x40 ? lengthOf(reader, true) : (first & 3) === 3 ? undefined : reader.number(1 << (first & 3));
    packets.push({
      tag: first & 0x40 ? first & 0x3f : (first >> 2) & 15,
      body: reader.take(length ?? bytes.length - reader.at),
    });
  }
  return packets;
}

function keyFields(body: Uint8Array): Field[] {
  const reader = new Reader(body);
  const [version, created, algorithm = 'unknown'] = [reader.number(1), reader.number(4), ALGORITHMS[reader.number(1)]];
  expect(version >= 4 && version <= 6, `its key has version ${version}`);
  const declared = version > 4 ? reader.number(4) + 10 : undefined;
  const number = (): number => {
    const bits = reader.number(2);
    reader.take(Math.ceil(bits / 8));
    return bits;
  };
  const curve = /^E[Cd]D/.test(algorithm) ? oidName(oidOf({ content: reader.take(reader.number(1)) })) : undefined;
  const [bits] = Array.from({ length: NUMBERS[algorithm] ?? Number(curve !== undefined) }, number);
  reader.take(algorithm === 'ECDH' ? reader.number(1) : (SIZES[algorithm] ?? 0));
  const { length } = body.subarray(0, declared ?? (algorithm === 'unknown' ? undefined : reader.at));
  const prefix = version === 4 ? [0x99, length >> 8, length] : [0x95 + version, 0, length >> 16, length >> 8, length];
  const fingerprint = hexText(
    digestOf(version === 4 ? 'SHA-1' : 'SHA-256', Uint8Array.from(prefix), body.subarray(0, length)),
  );
  return [
    ...field('Type', [algorithm, curve ?? (bits && `${bits} bits`)].filter(Boolean).join(', ')),
    ...field('Fingerprint', fingerprint.toUpperCase()),
    ...field('Created', timeValue(created * 1000)),
  ];
}

function signatureFields(body: Uint8Array): Field[] {
  const reader = new Reader(body, 4);
  const found = new Map<number, Uint8Array>();
  // Its signed notes, and then its unsigned ones.
  for (let area = 0; area < 2 && body[0] >= 4; area++) {
    for (const notes = new Reader(reader.take(reader.number(body[0] === 6 ? 4 : 2))); !notes.isDone;) {
      const note = notes.take(lengthOf(notes, false) ?? 0);
      found.set(note[0] & 0x7f, note.subarray(1));
    }
  }
  const [issuer, created] = [found.get(33)?.subarray(1) ?? found.get(16), found.get(2)];
  return [
    ...field('Signed by', issuer && hexText(issuer).toUpperCase()),
    ...field('Created', created && timeValue(new Reader(created).number(4) * 1000)),
    ...field('Signature', 'not verified'),
  ];
}

export function describeOpenPgp(bytes: Uint8Array): Described {
  const packets = packetsIn(bytes);
  const keys = packets.filter(({ tag }) => tag === PUBLIC_KEY || tag === SECRET_KEY);
  const isSecret = packets.some(({ tag }) => tag === SECRET_KEY || tag === SECRET_SUBKEY);
  const fields = packets.flatMap((packet): Field[] => {
    const { tag, body } = packet;
    if (packet === keys[0]) return keyFields(body);
    if (tag === USER_ID) return field('User ID', utf8Text(body));
    if (tag === SESSION_KEY) return field('Encrypted to', hexText(body.subarray(1, 9)).toUpperCase());
    if (tag === SIGNATURE) return keys.length > 0 ? [] : signatureFields(body);
    if (![PUBLIC_KEY, SECRET_KEY, PUBLIC_SUBKEY, SECRET_SUBKEY].includes(tag)) return [];
    const children = keyFields(body);
    return [{ name: keys.includes(packet) ? 'Further key' : 'Subkey', value: children[0].value, children }];
  });
  const what =
    keys.length > 0
      ? `${isSecret ? 'private' : 'public'} key`
      : packets[0]?.tag === SIGNATURE
        ? 'signature'
        : 'message';
  return {
    title: `OpenPGP ${what}`,
    fields: isSecret ? [...fields, SECRET_PARTS] : fields.length > 0 ? fields : field('Packets', packets.length),
  };
}

export const openPgp: WholeKind = {
  kind: 'openpgp',
  title: 'OpenPGP',
  describe: describeOpenPgp,
  isPlausible(bytes) {
    const [{ tag, body }, ...rest] = packetsIn(bytes);
    const isKey = (tag === PUBLIC_KEY || tag === SECRET_KEY) && ALGORITHMS[body[5]] && keyFields(body);
    const isSignature = tag === SIGNATURE && signatureFields(body).length === 3;
    return (
      Boolean(isKey) ||
      isSignature ||
      (tag === SESSION_KEY && body[0] === 3 && Boolean(ALGORITHMS[body[9]]) && rest.length > 0)
    );
  },
};
