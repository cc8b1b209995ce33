import { CERTIFICATE, type MediaType } from '../content/media-type';
import { X509Certificate } from '../platform/certificates';

export const isCertificate = ({ mime }: MediaType): boolean => mime === CERTIFICATE.mime;

/** Whom a certificate is for. In a bundle, nothing else tells one from the next. */
export function subjectName(bytes: Uint8Array): string | undefined {
  try {
    const { subject } = new X509Certificate(bytes);
    return (/^CN=(.+)/m.exec(subject) ?? /=(.+)$/.exec(subject))?.[1].replace(/\\(.)/g, '$1');
  } catch {
    return undefined;
  }
}
