// OpenPGP's packets (RFC 9580), and what a key and a signature say.
import { hexText } from '../../platform/bytes';
import { oidOf } from './asn1';
import { attempt, Budget, digestOf, expect, Reader } from './kind';
import { oidName } from './oids';

export const ALGORITHMS: Record<number, string | undefined> = {
  ...{ 1: 'RSA', 2: 'RSA', 3: 'RSA', 16: 'Elgamal', 17: 'DSA', 18: 'ECDH', 19: 'ECDSA', 22: 'EdDSA' },
  ...{ 25: 'X25519', 26: 'X448', 27: 'Ed25519', 28: 'Ed448' },
};
/** How many numbers, or how many bytes, a public key has. */
const NUMBERS: Record<string, number | undefined> = { RSA: 2, Elgamal: 3, DSA: 4 };
const SIZES: Record<string, number | undefined> = { X25519: 32, X448: 56, Ed25519: 32, Ed448: 57 };
/** The types of a signature's subpackets. */
const [CREATED, KEY_LIFETIME, REVOKER, ISSUER_ID, ISSUER_FINGERPRINT] = [2, 9, 12, 16, 33];

export interface Packet {
  tag: number;
  body: Uint8Array;
}

/** Times are in milliseconds. */
export interface Key {
  type: string;
  fingerprint: string;
  id: string;
  created: number;
}

export interface Signature {
  type: number;
  /** A fingerprint, or a key ID. */
  issuer?: string;
  created?: number;
  keyLifetime?: number;
  /** The fingerprint of another key that may revoke this one. */
  revoker?: string;
}

export const upperHex = (bytes: Uint8Array): string => hexText(bytes).toUpperCase();

/** Undefined where a length is partial: only data comes in parts, and nothing after it is shown. */
function lengthOf(reader: Reader, isPacket: boolean): number | undefined {
  const first = reader.number(1);
  if (first === 255) return reader.number(4);
  return first < 192 ? first : first < 224 || !isPacket ? ((first - 192) << 8) + reader.number(1) + 192 : undefined;
}

/** The packets that are whole, and what there is of the one that is cut off. */
export function packetsIn(bytes: Uint8Array): { packets: Packet[]; cut?: Packet } {
  const packets: Packet[] = [];
  const budget = new Budget();
  for (const reader = new Reader(bytes); !reader.isDone; budget.spend(0)) {
    const first = reader.number(1);
    expect(first & 0x80, 'a packet has no header');
    const tag = first & 0x40 ? first & 0x3f : (first >> 2) & 15;
    const body = attempt(() => {
      const length =
        first & 0x40 ? lengthOf(reader, true) : (first & 3) === 3 ? undefined : reader.number(1 << (first & 3));
      return reader.take(length ?? bytes.length - reader.at);
    });
    if (!body) return { packets, cut: { tag, body: bytes.subarray(reader.at) } };
    packets.push({ tag, body });
  }
  return { packets };
}

export function keyOf(body: Uint8Array): Key {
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
  const fingerprint = upperHex(
    digestOf(version === 4 ? 'SHA-1' : 'SHA-256', Uint8Array.from(prefix), body.subarray(0, length)),
  );
  return {
    type: [algorithm, curve ?? (bits && `${bits} bits`)].filter(Boolean).join(', '),
    fingerprint,
    id: version === 4 ? fingerprint.slice(-16) : fingerprint.slice(0, 16),
    created: created * 1000,
  };
}

function subpacketsIn(reader: Reader, version: number): Map<number, Uint8Array> {
  const found = new Map<number, Uint8Array>();
  for (const area = new Reader(reader.take(reader.number(version === 6 ? 4 : 2))); !area.isDone;) {
    const subpacket = area.take(lengthOf(area, false) ?? 0);
    found.set(subpacket[0] & 0x7f, subpacket.subarray(1));
  }
  return found;
}

export function signatureOf(body: Uint8Array): Signature {
  const timeOf = (bytes: Uint8Array | undefined): number | undefined => bytes && new Reader(bytes).number(4) * 1000;
  if (body[0] < 4) return { type: body[2], created: timeOf(body.subarray(3)), issuer: upperHex(body.subarray(7, 15)) };
  const reader = new Reader(body, 4);
  // Anyone can add to the second area, which is not signed. Only the issuer is taken from there.
  const [signed, unsigned] = [subpacketsIn(reader, body[0]), subpacketsIn(reader, body[0])];
  const both = new Map([...unsigned, ...signed]);
  const [issuer, revoker] = [both.get(ISSUER_FINGERPRINT)?.subarray(1) ?? both.get(ISSUER_ID), signed.get(REVOKER)];
  return {
    type: body[1],
    issuer: issuer && upperHex(issuer),
    created: timeOf(signed.get(CREATED)),
    keyLifetime: timeOf(signed.get(KEY_LIFETIME)),
    revoker: revoker && upperHex(revoker.subarray(2)),
  };
}
