// Certificates are described. Private keys are named, and never shown.
import { contentOf, inspectContent } from '../content/kinds';
import { CERTIFICATE } from '../content/media-type';
import type { Details, Remark } from './details';
import { table } from './markdown';

export const KEY_NOT_SHOWN: Remark = { text: 'A private key is not shown.' };

export { withoutPrivateKeys } from '../content/private-keys';

const HALF_FINGERPRINT = 48;
const ROWS = ['Subject', 'Names', 'Issuer', 'Valid from', 'Valid until', 'Status', 'Key', 'SHA-256'];

/** The first certificate in DER or in PEM text. Undefined where it is no certificate after all. */
export async function certificateDetails(bytes: Uint8Array, now: number): Promise<Details | undefined> {
  const { fields: all } = await inspectContent(contentOf(bytes), { now });
  const fields = all.find(({ name }) => name === CERTIFICATE.label)?.children ?? all;
  const [subject, names, issuer, from, until, status, key, fingerprint] = ROWS.map((name) =>
    fields.find((each) => each.name === name),
  );
  if (!status || !fingerprint?.value) return undefined;
  const rows: [string, string | undefined][] = [
    ['Subject', subject?.value],
    ['Names', names?.value],
    ['Issuer', issuer?.value === subject?.value ? 'the subject itself' : issuer?.value],
    ['Valid', `${from?.value} to ${until?.value}`],
    ['Key', key?.value],
    ['SHA‑256', fingerprint.value.slice(0, HALF_FINGERPRINT)],
    ['', fingerprint.value.slice(HALF_FINGERPRINT)],
  ];
  const markdown = table(rows.filter((row): row is [string, string] => Boolean(row[1])));
  return { remarks: [{ text: status.value ?? '', isWarning: status.isWarning }], markdown };
}
