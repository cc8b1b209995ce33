// Public and private keys in DER: SubjectPublicKeyInfo, PKCS #1, PKCS #8 and SEC 1.
import type { Field } from '../tree';
import { BITS, CONTEXT, hasParts, INTEGER, nameOf, OCTETS, OID, parseDer, SEQUENCE, type Value } from './asn1';
import { bitLength, colonHex, digestOf, field, SECRET_PARTS, type Described } from './kind';

const sized = (algorithm: string, modulus: Value | undefined): string =>
  `${algorithm}, ${bitLength(modulus?.content ?? new Uint8Array())} bits`;

function typeOf(algorithm: Value, modulus: () => Value | undefined): string {
  const [name, parameters] = [nameOf(algorithm), algorithm.parts[1]];
  if (name === 'rsaEncryption' || name === 'rsassaPss') return sized('RSA', modulus());
  if (name === 'dsaEncryption') return sized('DSA', parameters?.parts[0]);
  if (name === 'dhKeyAgreement' || name === 'dhpublicnumber') return sized('DH', parameters?.parts[0]);
  return name === 'id-ecPublicKey' ? `EC, ${nameOf(parameters) || 'own curve'}` : name;
}

/** PBES2 names its cipher among its parameters. */
export function cipherOf(algorithm: Value | undefined): string {
  return nameOf(algorithm) === 'PBES2' ? nameOf(algorithm?.parts[1]?.parts[1]) || 'PBES2' : nameOf(algorithm);
}

export function publicKeyType({ parts: [algorithm, key] }: Value): string {
  return typeOf(algorithm, () => parseDer(key.content.subarray(1)).parts[0]);
}

export function publicKeyOf(value: Value): Described | undefined {
  const [first, , ...rest] = value.parts;
  if (rest.length > 0) return undefined;
  if (!hasParts(value, SEQUENCE, BITS) || !hasParts(first, OID)) return undefined;
  const fingerprint = field('SHA-256', colonHex(digestOf('SHA-256', value.raw)));
  return { title: 'Public key', fields: [...field('Type', publicKeyType(value)), ...fingerprint] };
}

export function privateKeyOf(value: Value): Described | undefined {
  const { parts } = value;
  const [first, second, third] = parts;
  const key = (fields: Field[]): Described => ({ title: 'Private key', fields: [...fields, SECRET_PARTS] });
  if (
    hasParts(value, SEQUENCE, OCTETS) &&
    parts.length === 2 &&
    /^PBES2|^pbeWith|^1\.2\.840\.113549\.1\.(?:5|12)\./.test(nameOf(first))
  )
    return {
      ...key(field('Encryption', cipherOf(first))),
      title: 'Encrypted private key',
    };
  if (!hasParts(value, INTEGER) || first.content.length !== 1 || first.content[0] > 1) return undefined;
  if (hasParts(value, INTEGER, SEQUENCE, OCTETS) && hasParts(second, OID))
    return key(
      field(
        'Type',
        typeOf(second, () => parseDer(third.content).parts[1]),
      ),
    );
  if (second?.tag === OCTETS && first.content[0] === 1 && parts.slice(2).every(({ tag }) => tag >= CONTEXT))
    return key(field('Type', `EC, ${nameOf(third) || `${second.content.length * 8} bits`}`));
  if (parts.length < 6 || !parts.slice(0, 6).every(({ tag }) => tag === INTEGER)) return undefined;
  return key(field('Type', sized(parts.length === 6 ? 'DSA' : 'RSA', second)));
}
