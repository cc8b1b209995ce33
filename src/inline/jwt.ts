// A JSON Web Token (RFC 7519), read and not verified.
import { Malformed, printedText } from '../content/kinds/kind';
import { BINARY, JSON_TYPE } from '../content/media-type';
import { dateOf } from '../content/times';
import { claimsOf, disclosuresOf, timeOf, validityOfClaims } from '../content/tokens/claims';
import { cutOf, isUnsigned } from '../content/tokens/signature';
import { readToken, type Token } from '../content/tokens/token';
import { latin1Text, utf8Text } from '../platform/bytes';
import { excerptOf, hexBlock, type Details, type Remark } from './details';
import { codeBlock } from './markdown';

/** `  "exp": 1700000000,` */
const CLAIM = /^ {2}"(\w+)": .*/gm;

export const NOT_VERIFIED: Remark = { text: 'The signature was not verified.' };

const warning = (text: string): Remark => ({ text, isWarning: true });

function remarksOn(token: Token): Remark[] {
  // Decoding has said so already.
  if (token.isEncrypted) return [];
  const cut = cutOf(token);
  return [
    ...(token.obstacle ? [warning(`Its claims are ${token.obstacle}.`)] : []),
    ...(token.isDetached ? [{ text: 'Its payload is detached, and sent apart from it.' }] : []),
    isUnsigned(token)
      ? warning('It has no signature, so it cannot be verified.')
      : cut
        ? warning(`Its signature is ${cut}.`)
        : NOT_VERIFIED,
  ];
}

function detailsOf(token: Token, length: number, now: number): Details {
  const { headerText, payload, disclosures = [] } = token;
  const text = utf8Text(payload);
  const claims = claimsOf(text, disclosuresOf(disclosures, text));
  const validity = claims && validityOfClaims(claims, now);
  const remarks = [...(validity ? [{ text: validity.text, isWarning: !validity.isValid }] : []), ...remarksOn(token)];
  const withDate = (line: string, claim: string): string => {
    const time = timeOf(claim, claims?.[claim]);
    return time === undefined ? line : `${line} // ${dateOf(time)}`;
  };
  // A hover is short, and the claims matter more.
  const header = excerptOf(headerText, JSON_TYPE, length).replace(/\n */g, ' ');
  if (!claims && printedText(payload) === undefined)
    return { remarks, markdown: `${codeBlock(header, 'jsonc')}\n${hexBlock(payload, payload.length)}` };
  const shown = excerptOf(text, claims ? JSON_TYPE : BINARY, length).replace(CLAIM, withDate);
  return { remarks, markdown: codeBlock(`${header}\n${shown}`.trimEnd(), 'jsonc') };
}

/** `bytes` are those of the token's whole text. */
export function tokenDetails(bytes: Uint8Array, length: number, now: number): Details {
  try {
    return detailsOf(readToken(latin1Text(bytes)), length, now);
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    return { remarks: [warning(`It does not read as a JWT: ${error.message}.`)] };
  }
}
