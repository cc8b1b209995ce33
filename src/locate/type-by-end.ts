// A ZIP lists its entries at its end. That tells an Office file whose first entries do not.
import { officeTypeIn, ZIP, type MediaType } from '../content/media-type';
import type { Payload } from '../formats/payload';
import { withoutEnvelopes } from '../syntax/envelope';
import { unescaped } from '../syntax/escapes';
import { decodeLeniently } from '../text/evidence';
import { textBetween, type TextSource } from '../text/source';

const TAIL_LENGTH = 32 * 1024;

/** `type` is what the content's start shows. */
export async function typeByEnd(type: MediaType, source: TextSource, payload: Payload): Promise<MediaType> {
  const { bodyStart, bodyEnd, spelling, envelopes, escaping = {} } = payload;
  if (type.mime !== ZIP.mime || spelling || !Number.isFinite(bodyEnd)) return type;
  const tail = await textBetween(source, Math.max(bodyStart, bodyEnd - TAIL_LENGTH), bodyEnd);
  const digits = unescaped(withoutEnvelopes(tail, envelopes), escaping).replace(/[^\w+/-]/g, '');
  // The tail may start at any place in a group.
  const readings = [0, 1, 2, 3].map((skipped) => officeTypeIn(decodeLeniently(digits.slice(skipped), false).bytes));
  return readings.find(Boolean) ?? type;
}
