// What an X.509 certificate says. Nothing is verified.
import type { GeneralName, Name } from '@peculiar/asn1-x509';
import { hexText, latin1Text } from '../platform/bytes';
import { hasher } from '../platform/hash';
import { x509 } from '../platform/libraries';
import { decodeLeniently } from '../text/evidence';

const ALTERNATIVE_NAMES = '2.5.29.17';
const ATTRIBUTES: Record<string, string | undefined> = {
  '2.5.4.3': 'CN',
  '2.5.4.4': 'SN',
  '2.5.4.5': 'serialNumber',
  '2.5.4.6': 'C',
  '2.5.4.7': 'L',
  '2.5.4.8': 'ST',
  '2.5.4.9': 'street',
  '2.5.4.10': 'O',
  '2.5.4.11': 'OU',
  '2.5.4.12': 'title',
  '2.5.4.15': 'businessCategory',
  '2.5.4.17': 'postalCode',
  '2.5.4.42': 'GN',
  '2.5.4.97': 'organizationIdentifier',
  '0.9.2342.19200300.100.1.1': 'UID',
  '0.9.2342.19200300.100.1.25': 'DC',
  '1.2.840.113549.1.9.1': 'emailAddress',
};

export type NamePart = [attribute: string, value: string];

export interface Certificate {
  subject: NamePart[];
  issuer: NamePart[];
  names: string[];
  validFrom: number;
  validUntil: number;
  /** SHA-256, as OpenSSL prints it. */
  fingerprint: string;
}

function partsOf(name: Name): NamePart[] {
  return Array.from(name).flatMap((set) =>
    Array.from(set, ({ type, value }): NamePart => [ATTRIBUTES[type] ?? type, String(value)]),
  );
}

function textOf({ dNSName, iPAddress, rfc822Name, uniformResourceIdentifier: uri }: GeneralName): string[] {
  const labelled = iPAddress ? `IP Address:${iPAddress}` : rfc822Name ? `email:${rfc822Name}` : uri && `URI:${uri}`;
  const text = dNSName ?? labelled;
  return text ? [text] : [];
}

function derOf(bytes: Uint8Array): Uint8Array {
  const block = bytes[0] === 0x30 ? null : /CERTIFICATE-----([\w+/=\s]+)-----END/.exec(latin1Text(bytes));
  return block ? decodeLeniently(block[1]).bytes : bytes;
}

/** From DER, or the first in PEM text. Undefined where it is no certificate after all. */
export function readCertificate(bytes: Uint8Array): Certificate | undefined {
  const { AsnConvert, Certificate, SubjectAlternativeName } = x509();
  try {
    const der = derOf(bytes);
    const { subject, issuer, validity, extensions } = AsnConvert.parse(der, Certificate).tbsCertificate;
    const names = extensions?.find(({ extnID }) => extnID === ALTERNATIVE_NAMES)?.extnValue;
    return {
      subject: partsOf(subject),
      issuer: partsOf(issuer),
      names: names ? Array.from(AsnConvert.parse(names, SubjectAlternativeName)).flatMap(textOf) : [],
      validFrom: validity.notBefore.getTime().getTime(),
      validUntil: validity.notAfter.getTime().getTime(),
      fingerprint: hexText(hasher('SHA-256').update(der).digest())
        .toUpperCase()
        .replace(/..(?!$)/g, '$&:'),
    };
  } catch {
    return undefined;
  }
}
