// A JSON Web Token (RFC 7519), with an SD-JWT's disclosures (RFC 9901).
import { latin1Text, utf8Text } from '../../platform/bytes';
import { jsonTokens } from '../json-syntax';
import { SNIFF_SIZE } from '../media-type';
import { dateOf } from '../times';
import { claimsOf, disclosuresOf, timeOf, validityOfClaims, type Disclosure } from '../tokens/claims';
import { cutOf, isUnsigned, typeOfKey, verdictOn, VERIFIED } from '../tokens/signature';
import { objectOf, readToken, type Token } from '../tokens/token';
import type { Field, Inspection } from '../tree';
import { Budget, bytesValue, printedText, quoted, type WholeKind } from './kind';

const SHORTEST_RSA_KEY = 2048;

const warning = (name: string, value: string): Field => ({ name, value, isWarning: true });

/** From the text of sound JSON, since parsing would round a long number, and drop a repeated name. */
function jsonField(name: string, json: string, budget: Budget, nameOf = (own: string): string => own): Field {
  const tokens = jsonTokens(json);
  const next = (): string => String(tokens.next().value);
  const read = (key: string, first: string, depth: number): Field => {
    budget.spend(depth);
    if (first !== '{' && first !== '[') {
      const value: unknown = JSON.parse(first);
      const time = timeOf(key, value);
      const text = typeof value === 'string' ? quoted(value) : first;
      return { name: key, value: time === undefined ? text : `${text} (${dateOf(time)})` };
    }
    const children: Field[] = [];
    for (let token = next(); token !== '}' && token !== ']'; token = next()) {
      if (token === ',') continue;
      const own = first === '[' ? String(children.length) : String(JSON.parse(token));
      const value = first === '[' ? token : [next(), next()][1];
      children.push(read(depth === 0 ? nameOf(own) : own, value, depth + 1));
    }
    return { name: key, children };
  };
  return read(name, next(), 0);
}

function disclosureField({ text, isBound }: Disclosure, budget: Budget): Field {
  const parts = objectOf(text);
  if (!Array.isArray(parts) || parts.length < 2) return warning('Not readable', 'it is cut off or damaged');
  const name = parts.length > 2 && typeof parts[1] === 'string' ? parts[1] : 'element';
  const shown = jsonField('', text, budget, () => name).children?.at(-1);
  const doubt = isBound === false ? 'not among the token’s digests' : 'its digest was not checked';
  return isBound ? { ...shown, name } : { ...shown, name: `${name} (${doubt})`, isWarning: true };
}

function payloadField({ payload, obstacle, isDetached, signature }: Token, text: string, budget: Budget): Field {
  if (obstacle) return warning('Claims', obstacle);
  if (isDetached) return { name: 'Payload', value: 'detached: it is sent apart from the token' };
  if (objectOf(text)) return jsonField('Claims', text, budget);
  if (!signature?.length && /^\s*\{/.test(text)) return warning('Claims', `cut off: ${quoted(text)}`);
  const printed = printedText(payload);
  return { name: 'Payload', value: printed === undefined ? bytesValue(payload) : quoted(printed) };
}

async function signatureFields(token: Token, keyText: string | undefined): Promise<Field[]> {
  if (token.isEncrypted)
    return keyText === undefined
      ? []
      : [warning('Signature', 'not verified: the token is encrypted, and decrypting is not supported')];
  if (isUnsigned(token)) return [warning('Signature', 'none, so it cannot be verified')];
  if (keyText === undefined) {
    const cut = cutOf(token);
    return [cut ? warning('Signature', cut) : { name: 'Signature', value: 'not verified' }];
  }
  const { text, key } = await verdictOn(token, keyText);
  const fields = [text === VERIFIED ? { name: 'Signature', value: text } : warning('Signature', text)];
  if (key?.bits && key.bits < SHORTEST_RSA_KEY)
    fields.push(warning('Key', `${typeOfKey(key)}, though a token’s must have at least ${SHORTEST_RSA_KEY}`));
  const critical = [token.header.crit ?? []].flat().filter((name) => typeof name === 'string' && name !== 'b64');
  if (critical.length > 0)
    fields.push(
      warning('Critical headers', `${JSON.stringify(critical).slice(1, -1)}: a receiver must check what they demand`),
    );
  return fields;
}

export function isVerified({ kind, fields: [first] }: Inspection): boolean {
  return kind === jwt.kind && first.value === VERIFIED;
}

/** The Base64 of `"alg"` at each of its three alignments, on one line or across two. */
const ALG = ['ImFsZy', 'JhbGci', 'iYWxnI'].map((digits) => [...digits].join(String.raw`\s*`)).join('|');
/** `eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiJhIn0.c2ln`. The middle may be empty, and need not be Base64. */
const PARTS = String.raw`[\w=\s-]+\.(?:[\w=~\s-]*|[^.\n]*)(?:\.[\w=.~+/\s-]*)?`;

export const jwt: WholeKind = {
  kind: 'jwt',
  title: 'JWT',
  // A header with a chain of certificates may fill all that is looked at.
  signature: new RegExp(String.raw`^\s*(?=e[wy])(?=[\w\s-]*?(?:${ALG}))(?:${PARTS}|[\w-]{${SNIFF_SIZE}})$`),
  async describe(bytes, { now, key }) {
    const token = readToken(latin1Text(bytes));
    const text = utf8Text(token.payload);
    const disclosures = token.disclosures && disclosuresOf(token.disclosures, text);
    const claims = claimsOf(text, disclosures);
    const validity = claims && validityOfClaims(claims, now);
    const budget = new Budget();
    const fields = await signatureFields(token, key);
    if (validity)
      fields.push(validity.isValid ? { name: 'Status', value: validity.text } : warning('Status', validity.text));
    fields.push(jsonField('Header', token.headerText, budget), payloadField(token, text, budget));
    if (disclosures)
      fields.push({ name: 'Disclosures', children: disclosures.map((each) => disclosureField(each, budget)) });
    return { title: token.isEncrypted ? 'Encrypted JWT (JWE)' : disclosures ? 'SD-JWT' : 'JWT', fields };
  },
};
