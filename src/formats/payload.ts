import type { ErrorCode } from '../codec/errors';
import type { Note } from '../codec/notes';
import type { Declared } from '../content/media-type';
import { charsetInMail } from '../text/charsets';

export const KIND_NAMES = {
  plain: 'Base64',
  bare: 'Base64 value',
  'data-uri': 'data URI',
  'source-map': 'source map',
  pem: 'PEM block',
  pgp: 'OpenPGP block',
  jwt: 'JWT',
  mime: 'MIME part',
  'encoded-word': 'encoded mail header',
  ldif: 'LDIF value',
  vcard: 'vCard value',
  'yaml-binary': 'YAML binary value',
  'basic-auth': 'Basic credentials',
  powershell: 'PowerShell command',
  notebook: 'notebook output',
  secret: 'Kubernetes Secret value',
} as const;

export type PayloadKind = keyof typeof KIND_NAMES;

/** Damage that only the text round a body shows. */
export interface Flaw {
  code: ErrorCode;
  message: string;
  /** From the start of the body. */
  at: number;
  /** Set where the only fault is that the finder could not tell the body's end. */
  endUnknown?: boolean;
}

/** One stretch of encoded text with its wrapping. Offsets are in its source. */
export interface Payload {
  kind: PayloadKind;
  /** With its prefix or armor, but without the quotes round it. */
  start: number;
  end: number;
  /** The encoded text alone, with any escapes and line breaks inside it. */
  bodyStart: number;
  bodyEnd: number;
  /** Set where the body is not Base64: a percent-encoded data URI, or RFC 2047 words. */
  spelling?: 'percent' | 'words';
  /** Set where plain text stands beside the words. */
  mixed?: boolean;
  /** The quote of the string literal that it stands in. Such a body may go on in a joined literal. */
  quote?: string;
  /** From its surroundings: a key, an attribute, a file name. Not safe as a path. */
  name?: string;
  declaredType?: string;
  charset?: string;
  /** What armor calls its content, such as CERTIFICATE. */
  label?: string;
  /** OpenPGP's CRC-24, as its four characters. */
  checksum?: string;
  /** The closing part that the wrapping promises and the text lacks. */
  missing?: string;
  flaw?: Flaw;
  notes?: Note[];
}

export function isDataUri(payload: Payload): boolean {
  return payload.kind === 'data-uri' || payload.kind === 'source-map';
}

export function shifted<Moved extends Payload>(payload: Moved, by: number): Moved {
  const { start, end, bodyStart, bodyEnd } = payload;
  return { ...payload, start: start + by, end: end + by, bodyStart: bodyStart + by, bodyEnd: bodyEnd + by };
}

/** `charset` is the one that decoding met. */
export function declaredBy({ kind, declaredType }: Payload, charset: string | undefined): Declared {
  const isMail = kind === 'mime' || kind === 'encoded-word';
  return { declaredType, charset: isMail && charset ? charsetInMail(charset) : charset };
}
