import { encodeWhole } from '../codec/encoder';

const INITIAL = 0xb704ce;
const POLYNOMIAL = 0x1864cfb;

const TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let value = byte << 16;
  for (let bit = 0; bit < 8; bit++) value = value & 0x800000 ? (value << 1) ^ POLYNOMIAL : value << 1;
  return value;
});

/** The checksum of OpenPGP armor (RFC 4880, section 6.1). */
export class Crc24 {
  private value = INITIAL;

  add(bytes: Uint8Array): this {
    let { value } = this;
    for (let at = 0; at < bytes.length; at++) value = ((value << 8) ^ TABLE[(value >> 16) ^ bytes[at]]) & 0xffffff;
    this.value = value;
    return this;
  }

  /** As armor writes it, after the "=". */
  get characters(): string {
    return encodeWhole(Uint8Array.of(this.value >> 16, this.value >> 8, this.value));
  }
}
