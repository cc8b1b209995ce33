import { describeDer } from '../content/kinds/der';
import { attempt } from '../content/kinds/kind';
import { commonNameIn } from '../content/kinds/x509-names';
import { CERTIFICATE, type MediaType } from '../content/media-type';

export const isCertificate = ({ mime }: MediaType): boolean => mime === CERTIFICATE.mime;

/** Whom a certificate is for. In a bundle, nothing else tells one from the next. */
export function subjectName(bytes: Uint8Array): string | undefined {
  const fields = attempt(() => describeDer(bytes, { now: 0 }).fields);
  return commonNameIn(fields?.find(({ name }) => name === 'Subject')?.value ?? '');
}
