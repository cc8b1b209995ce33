import { readCertificate } from '../content/certificate';
import { CERTIFICATE, type MediaType } from '../content/media-type';

export const isCertificate = ({ mime }: MediaType): boolean => mime === CERTIFICATE.mime;

/** Whom a certificate is for. In a bundle, nothing else tells one from the next. */
export function subjectName(bytes: Uint8Array): string | undefined {
  const subject = readCertificate(bytes)?.subject;
  return (subject?.find(([attribute]) => attribute === 'CN') ?? subject?.at(-1))?.[1];
}
