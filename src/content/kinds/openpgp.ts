// OpenPGP's keys, signatures and messages. No signature is verified: a key's state is what its signatures claim.
import { utf8Text } from '../../platform/bytes';
import type { Field } from '../tree';
import {
  asField,
  field,
  SECRET_PARTS,
  timeValue,
  validityFields,
  type Described,
  type Setting,
  type WholeKind,
} from './kind';
import {
  ALGORITHMS,
  keyOf,
  packetsIn,
  signatureOf,
  upperHex,
  type Key,
  type Packet,
  type Signature,
} from './openpgp-packets';

const [SESSION_KEY, SIGNATURE, SECRET_KEY, PUBLIC_KEY, SECRET_SUBKEY, USER_ID, PUBLIC_SUBKEY] = [1, 2, 5, 6, 7, 13, 14];
const [TRUST, PHOTO] = [12, 17];
/** The types of signatures. */
const [SUBKEY_BINDING, DIRECT, KEY_REVOCATION, SUBKEY_REVOCATION, USER_REVOCATION] = [0x18, 0x1f, 0x20, 0x28, 0x30];
const CERTIFICATIONS = [0x10, 0x11, 0x12, 0x13];

const CUT_OFF: Field = { name: 'Warning', value: 'It is cut off: its end is missing.', isWarning: true };

/** A key, a user ID or a subkey, with the signatures that follow it. */
interface Part extends Packet {
  signatures: Signature[];
}

/** `until` is infinite for a key that never expires, and absent where no signature tells. */
interface State {
  until?: number;
  revocation?: Signature;
}

const isKey = ({ tag }: Packet): boolean => tag === PUBLIC_KEY || tag === SECRET_KEY;
const isSubkey = ({ tag }: Packet): boolean => tag === PUBLIC_SUBKEY || tag === SECRET_SUBKEY;
const isSecret = ({ tag }: Packet): boolean => tag === SECRET_KEY || tag === SECRET_SUBKEY;

/** The parts of each key, with the key itself first. */
function keysIn(packets: Packet[]): Part[][] {
  const keys: Part[][] = [];
  for (const packet of packets) {
    if (isKey(packet)) keys.push([]);
    const parts = keys.at(-1);
    if (packet.tag === SIGNATURE) parts?.at(-1)?.signatures.push(signatureOf(packet.body));
    else if (packet.tag !== TRUST) parts?.push({ ...packet, signatures: [] });
  }
  return keys;
}

function newest(signatures: Signature[], ...types: number[]): Signature | undefined {
  return signatures
    .filter(({ type }) => types.includes(type))
    .sort((a, b) => (a.created ?? 0) - (b.created ?? 0))
    .at(-1);
}

function endOf({ created }: Key, signature: Signature | undefined): number | undefined {
  return signature && created + (signature.keyLifetime || Infinity);
}

function stateFields({ until, revocation }: State, now: number): Field[] {
  if (revocation) {
    const when = revocation.created === undefined ? '' : ` on ${timeValue(revocation.created)}`;
    return [{ name: 'Status', value: `Revoked${when}.`, isWarning: true }];
  }
  return until === undefined ? [] : validityFields(undefined, until === Infinity ? undefined : until, now);
}

/** The ID comes after the names, since a hover has room for few lines. */
function keyFields({ type, fingerprint, created, id }: Key, state: State, now: number, names: Field[] = []): Field[] {
  return [
    ...field('Type', type),
    ...field('Fingerprint', fingerprint),
    ...field('Created', timeValue(created)),
    ...stateFields(state, now),
    ...names,
    ...field('Key ID', id),
  ];
}

/** What is cut off may hold a later signature, so of such a key only a revocation is certain. */
function wholeKeyFields([first, ...parts]: Part[], now: number, isCutOff: boolean): Field[] {
  const key = keyOf(first.body);
  const own = ({ signatures }: Part): Signature[] =>
    signatures.filter(({ issuer = key.id }) => issuer === key.id || issuer === key.fingerprint);
  const users = parts
    .filter(({ tag }) => tag === USER_ID || tag === PHOTO)
    .map((part) => ({ ...part, latest: newest(own(part), ...CERTIFICATIONS, USER_REVOCATION) }));

  // As in GnuPG, a lifetime on the key itself comes before the newest one on a user ID.
  const bindings = [newest(own(first), DIRECT) ?? [], ...users.map(({ latest }) => latest ?? [])].flat();
  const limits = bindings.filter(({ keyLifetime }) => keyLifetime);
  const binding =
    newest(limits, DIRECT) ?? newest(limits, ...CERTIFICATIONS) ?? newest(bindings, DIRECT, ...CERTIFICATIONS);
  const revokers = new Set(own(first).flatMap(({ revoker }) => (revoker ? [revoker, revoker.slice(-16)] : [])));
  const byRevokers = first.signatures.filter(({ issuer = '' }) => revokers.has(issuer));
  const revocation = newest([...own(first), ...byRevokers], KEY_REVOCATION);
  const until = isCutOff ? undefined : endOf(key, binding);

  const names = users.flatMap(({ tag, body, latest }) =>
    tag === PHOTO ? [] : field(latest?.type === USER_REVOCATION ? 'Revoked user ID' : 'User ID', utf8Text(body)),
  );
  // A subkey ends with its key at the latest.
  const subkeys = parts.filter(isSubkey).map((part) => {
    const subkey = keyOf(part.body);
    const end = until && endOf(subkey, newest(own(part), SUBKEY_BINDING));
    const state = {
      until: end && Math.min(end, until),
      revocation: newest(own(part), SUBKEY_REVOCATION) ?? revocation,
    };
    return asField({ title: 'Subkey', fields: keyFields(subkey, state, now) });
  });
  return [...keyFields(key, { until, revocation }, now, names), ...subkeys];
}

/** Version 3 names a key by its ID. Version 6 gives a length, the key's version and its fingerprint. */
function recipientOf(body: Uint8Array): { key: Uint8Array; algorithm: number } {
  const [start, end] = body[0] === 6 ? [3, 2 + body[1]] : [1, 9];
  return { key: body.subarray(start, end), algorithm: body[end] };
}

function messageFields({ tag, body }: Packet): Field[] {
  if (tag === SESSION_KEY) {
    const { key } = recipientOf(body);
    return field('Encrypted to', key.some(Boolean) ? upperHex(key) : 'a hidden recipient');
  }
  if (tag !== SIGNATURE) return [];
  const { issuer, created } = signatureOf(body);
  return [
    ...field('Signed by', issuer),
    ...field('Created', created && timeValue(created)),
    ...field('Signature', 'not verified'),
  ];
}

function titleOf(packets: Packet[]): string {
  if (packets.some(isSecret)) return 'private key';
  if (packets.some(isKey)) return 'public key';
  if (packets[0]?.tag !== SIGNATURE) return 'message';
  return packets[0].body[1] === KEY_REVOCATION ? 'revocation certificate' : 'signature';
}

export function describeOpenPgp(bytes: Uint8Array, { now }: Setting): Described {
  const { packets, cut } = packetsIn(bytes);
  const begun = cut ? [...packets, cut] : packets;
  const keys = keysIn(packets);
  const described = keys.flatMap((parts, at) => {
    const fields = wholeKeyFields(parts, now, at === keys.length - 1 && cut !== undefined && !isKey(cut));
    return at === 0 ? fields : asField({ title: 'Further key', fields });
  });
  const fields = [
    ...(cut ? [CUT_OFF] : []),
    ...(keys.length > 0 ? described : packets.flatMap(messageFields)),
    ...(begun.some(isSecret) ? [SECRET_PARTS] : []),
  ];
  return { title: `OpenPGP ${titleOf(begun)}`, fields: fields.length > 0 ? fields : field('Packets', packets.length) };
}

/* eslint-disable no-control-regex */
/** The header of a key's packet, in the old format and in the new. */
const KEY_HEADER = /[\x94\x98].|[\x95\x99]..|[\x96\x9a]\0\0..|[\xc5\xc6](?:[\0-\xbf]|[\xc0-\xdf].|\xff\0\0..)/;
/** Its version, a time, and an algorithm with the start of its material: a number, a curve, or plain bytes. */
const KEY_START =
  /\x04.{4}(?:[\x01-\x03\x10\x11][\x01-\x40]|[\x12\x13\x16][\x03-\x0a][\x2a\x2b]|[\x19-\x1c])|[\x05\x06].{5}\0\0/;
/* eslint-enable no-control-regex */

export const openPgp: WholeKind = {
  kind: 'openpgp',
  title: 'OpenPGP',
  signature: new RegExp(`^(?:${KEY_HEADER.source})(?:${KEY_START.source})`, 's'),
  describe: describeOpenPgp,
  isPlausible(bytes) {
    const { packets, cut } = packetsIn(bytes);
    const [first] = packets;
    if (first?.tag === SIGNATURE) return first.body[0] >= 4 && messageFields(first).length === 3;
    const isAddressed = first?.tag === SESSION_KEY && [3, 6].includes(first.body[0]);
    return (
      isAddressed && Boolean(ALGORITHMS[recipientOf(first.body).algorithm]) && (packets.length > 1 || Boolean(cut))
    );
  },
};
