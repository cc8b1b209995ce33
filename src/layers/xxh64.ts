// The checksum of a zstd frame, which the library that unpacks one does not check.
import { concatBytes } from '../codec/output';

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

export class Xxh64 {
  private readonly lanes = BigUint64Array.of(P1 + P2, P2, 0n, -P1);
  private rest: Uint8Array = new Uint8Array(0);
  private length = 0;

  add(chunk: Uint8Array): void {
    const bytes = concatBytes([this.rest, chunk]);
    const view = new DataView(bytes.buffer);
    const end = bytes.length - (bytes.length % 32);
    for (let at = 0; at < end; at += 8)
      this.lanes[(at >> 3) & 3] = round(this.lanes[(at >> 3) & 3], view.getBigUint64(at, true));
    this.rest = bytes.slice(end);
    this.length += chunk.length;
  }

  /** Its low 32 bits. */
  digest(): number {
    const { lanes, rest, length } = this;
    let hash = length < 32 ? P5 : wrap([1n, 7n, 12n, 18n].reduce((sum, by, at) => sum + rotated(lanes[at], by), 0n));
    if (length >= 32) for (const lane of lanes) hash = wrap((hash ^ round(0n, lane)) * P1 + P4);
    hash = wrap(hash + BigInt(length));
    const view = new DataView(rest.buffer);
    let at = 0;
    for (; at + 8 <= rest.length; at += 8)
      hash = wrap(rotated(hash ^ round(0n, view.getBigUint64(at, true)), 27n) * P1 + P4);
    for (; at + 4 <= rest.length; at += 4)
      hash = wrap(rotated(hash ^ wrap(BigInt(view.getUint32(at, true)) * P1), 23n) * P2 + P3);
    for (; at < rest.length; at++) hash = wrap(rotated(hash ^ wrap(BigInt(rest[at]) * P5), 11n) * P1);
    hash = wrap((hash ^ (hash >> 33n)) * P2);
    hash = wrap((hash ^ (hash >> 29n)) * P3);
    return Number(BigInt.asUintN(32, hash ^ (hash >> 32n)));
  }
}
