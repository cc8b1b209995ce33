import { describeDer } from '../content/kinds/der';
import { Malformed } from '../content/kinds/kind';
import { CERTIFICATE, type MediaType } from '../content/media-type';

export const isCertificate = ({ mime }: MediaType): boolean => mime === CERTIFICATE.mime;

/** Whom a certificate is for. In a bundle, nothing else tells one from the next. */
export function subjectName(bytes: Uint8Array): string | undefined {
  try {
    const subject = describeDer(bytes, { now: 0 }).fields.find(({ name }) => name === 'Subject')?.value ?? '';
    return (/(?:^|, )CN=(.*?)(?:, [\w.]+=|$)/.exec(subject) ?? /=([^=]+)$/.exec(subject))?.[1];
  } catch (error) {
    if (error instanceof Malformed) return undefined;
    throw error;
  }
}
