// A JSON Web Token (RFC 7519), read and not verified.
import { BINARY, JSON_TYPE } from '../content/media-type';
import { dateOf } from '../content/times';
import { claimsOf, timeOf, validityOfClaims } from '../content/tokens/claims';
import { isUnsigned } from '../content/tokens/signature';
import { objectOf } from '../content/tokens/token';
import { excerptOf, type Details, type Remark } from './details';
import { codeBlock } from './markdown';

/** `  "exp": 1700000000,` */
const CLAIM = /^ {2}"(\w+)": .*/gm;

export const NOT_VERIFIED: Remark = { text: 'The signature was not verified.' };
const UNSIGNED: Remark = { text: 'It has no signature, so it cannot be verified.', isWarning: true };

export function tokenDetails(header: string, claims: string, length: number, now: number): Details {
  const fields = claimsOf(claims);
  const validity = fields && validityOfClaims(fields, now);
  const remarks = [
    ...(validity ? [{ text: validity.text, isWarning: !validity.isValid }] : []),
    isUnsigned({ header: objectOf(header) ?? {} }) ? UNSIGNED : NOT_VERIFIED,
  ];
  const withDate = (line: string, claim: string): string => {
    const time = timeOf(claim, fields?.[claim]);
    return time === undefined ? line : `${line} // ${dateOf(time)}`;
  };
  const lines = [
    // A hover is short, and the claims matter more.
    excerptOf(header, JSON_TYPE, length).replace(/\n */g, ' '),
    excerptOf(claims, fields ? JSON_TYPE : BINARY, length).replace(CLAIM, withDate),
  ];
  return { remarks, markdown: codeBlock(lines.join('\n'), 'jsonc') };
}
