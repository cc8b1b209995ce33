// Certificates are described. Private keys are named, and never shown.
import { readCertificate, type NamePart } from '../content/certificate';
import { latin1Text } from '../platform/bytes';
import { decodeLeniently } from '../text/evidence';
import type { Details, Remark } from './details';
import { table } from './markdown';
import { dateOf, isDate, validityOf } from './times';

export const KEY_NOT_SHOWN: Remark = { text: 'A private key is not shown.' };

const KEY_BLOCK = /(-{4,5} ?BEGIN [A-Z\d ]{0,40}PRIVATE KEY[A-Z ]{0,10}-{4,5})[^]*?(?=-{4,5} ?END |$)/g;
/** "-----BEGIN ", encoded once more, as a kubeconfig has it. */
const ENCODED_BLOCK = /LS0tLS1CRUdJTi[\w+/=]*/g;
const JSON_WEB_KEY_SECRET = /("(?:d|p|q|dp|dq|qi|k)"\s*:\s*")[^"]*/g;
const PUTTY_SECRET = /(^Private-Lines: )[^]*/gm;

const HALF_FINGERPRINT = 48;

export function withoutPrivateKeys(text: string): string {
  const isKey = (encoded: string): boolean =>
    latin1Text(decodeLeniently(encoded.slice(0, 80), false).bytes).includes('PRIVATE KEY');
  const rest = text
    .replace(KEY_BLOCK, '$1…')
    .replace(PUTTY_SECRET, '$1…')
    .replace(ENCODED_BLOCK, (encoded) => (isKey(encoded) ? '…' : encoded));
  return rest.includes('"kty"') ? rest.replace(JSON_WEB_KEY_SECRET, '$1…') : rest;
}

const oneLine = (name: NamePart[]): string => name.map((part) => part.join('=')).join(', ');

/** Undefined where it is no certificate after all. */
export function certificateDetails(bytes: Uint8Array, now: number): Details | undefined {
  const certificate = readCertificate(bytes);
  if (!certificate) return undefined;
  const { names, validFrom: from, validUntil: until, fingerprint } = certificate;
  const [subject, issuer] = [certificate.subject, certificate.issuer].map(oneLine);
  if (!isDate(from) || !isDate(until)) return undefined;
  const { text, isValid } = validityOf(from, until, now);
  const rows: [string, string][] = [
    ['Subject', subject],
    ['Names', names.join(', ')],
    ['Issuer', issuer === subject ? 'the subject itself' : issuer],
    ['Valid', `${dateOf(from)} to ${dateOf(until)}`],
    ['SHA‑256', fingerprint.slice(0, HALF_FINGERPRINT)],
    ['', fingerprint.slice(HALF_FINGERPRINT)],
  ];
  return { remarks: [{ text, isWarning: !isValid }], markdown: table(rows.filter(([, value]) => value)) };
}
