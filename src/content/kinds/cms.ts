// PKCS #7, and its successor CMS (RFC 5652). No signature is verified.
import { CONTEXT, hasParts, INTEGER, nameOf, OID, SEQUENCE, SET, tagged, type Value } from './asn1';
import { cipherOf } from './der-keys';
import { asField, colonHex, field, type Described, type Setting } from './kind';
import { certificateOf, revocationListOf, serialOf } from './x509';
import { nameText } from './x509-names';

const [KEY_AGREEMENT, SHARED_KEY, PASSWORD, OTHER] = [1, 2, 3, 4].map((number) => CONTEXT + number);

/** A certificate's serial number and issuer, or a key's identifier, which may be the first of several parts. */
function identityOf(id: Value | undefined): string | undefined {
  const byKey = id && `key ${colonHex((id.parts[0] ?? id).content)}`;
  return hasParts(id, SEQUENCE, INTEGER) ? `serial ${serialOf(id.parts[1])} of ${nameText(id.parts[0])}` : byKey;
}

/** A signer, or the recipients that share one way to the content's key. */
function partiesIn({ tag, parts }: Value): (string | undefined)[] {
  if (tag === KEY_AGREEMENT) return parts.at(-1)?.parts.map((each) => identityOf(each.parts[0])) ?? [];
  if (tag === SHARED_KEY) return [parts[1] && `shared ${identityOf(parts[1])}`];
  if (tag === PASSWORD) return ['whoever has the password'];
  return [tag === OTHER ? `one of type ${nameOf(parts[0])}` : identityOf(parts[1])];
}

export function messageOf(value: Value, setting: Setting): Described | undefined {
  const type = hasParts(value, OID, CONTEXT) && /^(?:pkcs7|id-smime-ct)-(.*)/.exec(nameOf(value))?.[1];
  if (!type) return undefined;
  const parts = value.parts[1].parts[0]?.parts ?? [];
  const isSigned = type === 'signedData';
  const held = [0, 1].flatMap((number) => tagged(parts, number)?.parts ?? []);
  const described = held.flatMap((each) => certificateOf(each, setting) ?? revocationListOf(each, setting) ?? []);
  const parties = parts.findLast(({ tag }) => tag === SET)?.parts.flatMap(partiesIn) ?? [];
  const encrypted = parts.find((part) => hasParts(part, OID, SEQUENCE));
  const fields = [
    ...field('Type', type),
    ...parties.flatMap((party) => field(isSigned ? 'Signer' : 'Recipient', party)),
    ...field('Signature', isSigned && parties.length > 0 ? 'not verified' : undefined),
    ...field('Encryption', cipherOf(encrypted?.parts[1])),
    ...described.map(asField),
  ];
  return { title: 'PKCS #7 message', fields };
}
