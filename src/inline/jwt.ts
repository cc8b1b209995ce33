// A JSON Web Token (RFC 7519), read and not verified.
import { BINARY, JSON_TYPE } from '../content/media-type';
import { dateOf, isDate, validityOf } from '../content/times';
import { excerptOf, type Details, type Remark } from './details';
import { codeBlock } from './markdown';

const TIME_CLAIM = /^ {2}"(iat|nbf|exp|auth_time|updated_at)": .*/gm;

export const NOT_VERIFIED: Remark = { text: 'The signature was not verified.' };

function fieldsOf(json: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(json);
    return typeof value === 'object' && value ? { ...value } : undefined;
  } catch {
    return undefined;
  }
}

export function tokenDetails(header: string, claims: string, length: number, now: number): Details {
  const fields = fieldsOf(claims);
  const timeOf = (claim: string): number | undefined => {
    const seconds = fields?.[claim];
    return typeof seconds === 'number' && isDate(seconds * 1000) ? seconds * 1000 : undefined;
  };
  const remarks: Remark[] = [];
  if (fields?.exp !== undefined && timeOf('exp') === undefined) {
    remarks.push({ text: 'Its "exp" claim is not a time.', isWarning: true });
  } else if (fields) {
    const { text, isValid } = validityOf(timeOf('nbf'), timeOf('exp'), now);
    remarks.push({ text, isWarning: !isValid });
  }
  const algorithm = fieldsOf(header)?.alg;
  const isUnsigned = typeof algorithm === 'string' && algorithm.toLowerCase() === 'none';
  remarks.push(isUnsigned ? { text: 'It has no signature, so it cannot be verified.', isWarning: true } : NOT_VERIFIED);

  const withDate = (line: string, claim: string): string => {
    const time = timeOf(claim);
    return time === undefined ? line : `${line} // ${dateOf(time)}`;
  };
  const lines = [
    // A hover is short, and the claims matter more.
    excerptOf(header, JSON_TYPE, length).replace(/\n */g, ' '),
    excerptOf(claims, fields ? JSON_TYPE : BINARY, length).replace(TIME_CLAIM, withDate),
  ];
  return { remarks, markdown: codeBlock(lines.join('\n'), 'jsonc') };
}
