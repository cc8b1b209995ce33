// Certificates are described. Private keys are named, and never shown.
import { contentOf, inspectContent } from '../content/kinds';
import { CERTIFICATE } from '../content/media-type';
import { holdsPrivateKey, isMarkedAsPrivateKey } from '../content/private-keys';
import type { Payload } from '../formats/payload';
import type { Content } from '../pipeline/content';
import { utf8Bytes } from '../platform/bytes';
import { textBetween, type TextSource } from '../text/source';
import type { Details, Remark } from './details';
import { table } from './markdown';

export const KEY_NOT_SHOWN: Remark = { text: 'A private key is not shown.' };

const HALF_FINGERPRINT = 48;
const ROWS = ['Subject', 'Names', 'Issuer', 'Valid from', 'Valid until', 'Status', 'Key', 'SHA-256'];

/** Whether a private key keeps all of the content out of a hover. Plain text is shown, with its keys left out. */
export async function isKeptBack(
  source: TextSource,
  payload: Payload,
  { bytes, mediaType }: Content,
): Promise<boolean> {
  if (await isMarkedAsPrivateKey(source, payload)) return true;
  if (payload.kind !== 'jwt') return !mediaType.charset && holdsPrivateKey(bytes);
  // A token's header is shown too.
  return holdsPrivateKey(bytes) || holdsPrivateKey(utf8Bytes(await textBetween(source, payload.start, payload.end)));
}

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
