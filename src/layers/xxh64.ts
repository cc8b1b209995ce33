// The checksum of a zstd frame, which the library that packs one does not write.

const [P1, P2, P3, P4, P5] = [
  0x9e3779b185ebca87n,
  0xc2b2ae3d27d4eb4fn,
  0x165667b19e3779f9n,
  0x85ebca77c2b2ae63n,
  0x27d4eb2f165667c5n,
];

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotated = (value: bigint, by: bigint): bigint => wrap(value << by) | (value >> (64n - by));
const round = (lane: bigint, word: bigint): bigint => wrap(rotated(wrap(lane + word * P2), 31n) * P1);

/** The low four bytes of XXH64, the least first. */
export function checksumOf(bytes: Uint8Array): Uint8Array {
  const { length } = bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  const lanes = BigUint64Array.of(P1 + P2, P2, 0n, -P1);
  let at = 0;
  for (; at < length - (length % 32); at += 8)
    lanes[(at >> 3) & 3] = round(lanes[(at >> 3) & 3], view.getBigUint64(at, true));
  let hash = length < 32 ? P5 : wrap([1n, 7n, 12n, 18n].reduce((sum, by, lane) => sum + rotated(lanes[lane], by), 0n));
  if (length >= 32) for (const lane of lanes) hash = wrap((hash ^ round(0n, lane)) * P1 + P4);
  hash = wrap(hash + BigInt(length));
  for (; at + 8 <= length; at += 8) hash = wrap(rotated(hash ^ round(0n, view.getBigUint64(at, true)), 27n) * P1 + P4);
  for (; at + 4 <= length; at += 4)
    hash = wrap(rotated(hash ^ wrap(BigInt(view.getUint32(at, true)) * P1), 23n) * P2 + P3);
  for (; at < length; at++) hash = wrap(rotated(hash ^ wrap(BigInt(bytes[at]) * P5), 11n) * P1);
  hash = wrap((hash ^ (hash >> 33n)) * P2);
  hash = wrap((hash ^ (hash >> 29n)) * P3);
  return Uint8Array.from([0n, 8n, 16n, 24n], (by) => Number(((hash ^ (hash >> 32n)) >> by) & 0xffn));
}
