// Bases 16, 32 and 58, in memory.
import { hexText } from '../platform/bytes';
import { bases } from '../platform/libraries';
import { Base64Error, nameCharacter } from './errors';
import { HexReader } from './hex';
import { checkLimit, LIMITS, type Limit } from './limits';
import { checkChoice } from './options';

export type Base = 16 | 32 | 58 | 64;

const WORKAROUND = 'Use Base64, which has no limit.';
/** Base58 is one large number, so its time grows with the square of its length. */
const LIMITS_BY_BASE: Record<number, Limit> = {
  16: { bytes: LIMITS.editorText, purpose: 'Base16', workaround: WORKAROUND },
  32: { bytes: LIMITS.editorText, purpose: 'Base32', workaround: WORKAROUND },
  58: { bytes: 2048, purpose: 'Base58', workaround: WORKAROUND },
};
/** Whole groups of Base32, in bytes and in characters. */
const [PIECE_BYTES, PIECE_LENGTH] = [5 * 4096, 8 * 4096];

/** Undefined for Base64. */
export function otherBase({ base }: { base?: Base }): Base | undefined {
  checkChoice('base', base, [16, 32, 58, 64]);
  return base === 64 ? undefined : base;
}

/** On the bytes. Their text may be four times as long, with its spaces. */
export function limitOf(base: Base): Limit {
  return LIMITS_BY_BASE[base];
}

export function encodeInBase(bytes: Uint8Array, base: Base, isPadded: boolean): string {
  checkLimit(bytes.length, limitOf(base));
  if (base === 16) return hexText(bytes).toUpperCase();
  if (base === 58) return bases().base58.encode(bytes);
  let text = '';
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    text += bases().base32nopad.encode(bytes.subarray(at, at + PIECE_BYTES));
  return isPadded ? text.padEnd(Math.ceil(text.length / 8) * 8, '=') : text;
}

/** People write these in groups, and all but Base58 in either case. `origin` is the text's offset, for an error. */
export function* decodeInBase(text: string, base: Base, origin: number): Generator<Uint8Array> {
  if (base === 16) {
    const reader = new HexReader();
    const bytes = reader.write(text, origin);
    checkLimit(bytes.length, limitOf(base));
    yield bytes;
    return reader.end();
  }
  const foreign = text.search(base === 58 ? /[^\s1-9A-HJ-NP-Za-km-z]/ : /[^\sA-Za-z2-7=-]|=[^\s=]/);
  if (foreign >= 0)
    throw new Base64Error(
      'invalid-character',
      `${nameCharacter(text, foreign)} is not a Base${base} character.`,
      origin + foreign,
    );
  const digits = text.replace(/[\s=-]/g, '');
  checkLimit(Math.floor(digits.length * (base === 58 ? 0.732 : 0.625)), limitOf(base));
  if (base === 58) {
    yield bases().base58.decode(digits);
    return;
  }
  if ([1, 3, 6].includes(digits.length % 8))
    throw new Base64Error(
      'truncated',
      'Truncated: the last characters make no whole byte.',
      origin + text.length,
    ).advising('copy-again');
  // Keys for one-time passwords often end in spare bits that are not zero.
  const whole = digits.toUpperCase().padEnd(Math.ceil(digits.length / 8) * 8, 'A');
  const size = Math.floor((digits.length * 5) / 8);
  for (let at = 0, done = 0; at < whole.length; at += PIECE_LENGTH, done += PIECE_BYTES)
    yield bases()
      .base32nopad.decode(whole.slice(at, at + PIECE_LENGTH))
      .subarray(0, size - done);
}
