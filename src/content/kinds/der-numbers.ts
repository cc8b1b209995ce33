// Sequences of bare numbers that start with a modulus: RSA's public key (PKCS #1), and the parameters of DH and DSA.
import { hasParts, INTEGER, type Value } from './asn1';
import { bitLength, field, Reader, type Described, type Setting } from './kind';

/** In bits. Testing a longer prime would take seconds. */
const [SHORTEST_ORDER, SHORTEST_MODULUS, LONGEST_TESTED] = [160, 500, 8192];
const USUAL_EXPONENT = 65_537n;

const numberOf = ({ content }: Value): bigint => new Reader(content).big(content.length);
const bitsOf = ({ content }: Value): number => bitLength(content);
const isSmall = ({ content }: Value): boolean => content.length <= 8;

/** Fermat's test, to base 2. */
function isPrime(number: bigint): boolean {
  let power = 1n;
  for (const bit of (number - 1n).toString(2)) power = ((power * power) << BigInt(bit)) % number;
  return power === 1n;
}

function parameters(algorithm: 'DH' | 'DSA', prime: Value, generator: Value): Described {
  const shown = isSmall(generator) ? numberOf(generator) : `${bitsOf(generator)} bits`;
  return {
    title: `${algorithm} parameters`,
    fields: [...field('Prime', `${bitsOf(prime)} bits`), ...field('Generator', shown)],
  };
}

/** RSA and DH have the same layout. Where no armor tells, the numbers do: RSA has an odd exponent, and no prime for a modulus. */
function algorithmOf(modulus: Value, small: bigint, label: string | undefined): 'RSA' | 'DH' | undefined {
  if (small % 2n === 0n || label?.includes('DH')) return 'DH';
  if (label || small === USUAL_EXPONENT) return 'RSA';
  if (bitsOf(modulus) > LONGEST_TESTED) return undefined;
  return isPrime(numberOf(modulus)) ? 'DH' : 'RSA';
}

export function bareNumbersOf(value: Value, { label }: Setting): Described | undefined {
  const [modulus, second, third] = value.parts;
  const count = value.parts.length;
  if (!hasParts(value, INTEGER, INTEGER) || bitsOf(modulus) < SHORTEST_MODULUS) return undefined;
  if (count === 2) {
    const algorithm = isSmall(second) ? algorithmOf(modulus, numberOf(second), label) : undefined;
    if (algorithm === 'RSA') return { title: 'Public key', fields: field('Type', `RSA, ${bitsOf(modulus)} bits`) };
    return algorithm && parameters(algorithm, modulus, second);
  }
  if (third.tag !== INTEGER || bitsOf(modulus) > LONGEST_TESTED) return undefined;
  // The order of a subgroup divides p - 1. It comes second for DSA, and third in X9.42.
  const isOrder = (order: Value): boolean =>
    bitsOf(order) >= SHORTEST_ORDER && numberOf(modulus) % numberOf(order) === 1n;
  if (count === 3 && isOrder(second)) return parameters('DSA', modulus, third);
  // PKCS #3 may end with the length of a private value.
  const isDh = isOrder(third) || (count === 3 && isSmall(second) && third.content.length <= 2);
  return isDh ? parameters('DH', modulus, second) : undefined;
}
