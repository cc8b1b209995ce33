// PKCS #12 (RFC 7292), as far as it can be read without its password.
import { concatBytes } from '../../codec/output';
import type { Field } from '../tree';
import { hasParts, INTEGER, nameOf, OID, parseDer, SEQUENCE, stringOf, type Value } from './asn1';
import { cipherOf, privateKeyOf } from './der-keys';
import { asField, Budget, field, SECRET_PARTS, type Described, type Setting } from './kind';
import { certificateOf } from './x509';

/** BER may give them in pieces. */
function octetsOf({ content, parts }: Value): Uint8Array {
  return parts.length > 0 ? concatBytes(parts.map(octetsOf)) : content;
}

/** What follows an object identifier. */
const heldBy = (value: Value | undefined): Value | undefined => value?.parts[1]?.parts[0];

function bagField(bag: Value, setting: Setting): Field {
  const [type, held] = [nameOf(bag), heldBy(bag)];
  const certificate = nameOf(held) === 'x509Certificate' && heldBy(held);
  const described = certificate ? certificateOf(parseDer(octetsOf(certificate)), setting) : held && privateKeyOf(held);
  const { title, fields } = described ?? { title: type, fields: [SECRET_PARTS] };
  const alias = heldBy(bag.parts[2]?.parts.find((each) => nameOf(each) === 'friendlyName'));
  return asField({ title, fields: [...fields, ...field('Alias', alias && stringOf(alias))] });
}

export function keystoreOf(value: Value, setting: Setting): Described | undefined {
  const [version, content] = value.parts;
  const safe = hasParts(value, INTEGER, SEQUENCE) && nameOf(content) === 'pkcs7-data' && heldBy(content);
  if (!safe || version.content.join() !== '3') return undefined;
  const budget = new Budget();
  const fields = parseDer(octetsOf(safe)).parts.flatMap((part) => {
    const held = heldBy(part);
    if (!held || nameOf(part) !== 'pkcs7-data') {
      const encrypted = held?.parts.find((each) => hasParts(each, OID, SEQUENCE));
      return field('Encrypted part', cipherOf(encrypted?.parts[1]) || nameOf(part));
    }
    return parseDer(octetsOf(held)).parts.map((bag) => {
      budget.spend(0);
      return bagField(bag, setting);
    });
  });
  return { title: 'PKCS #12 keystore', fields };
}
