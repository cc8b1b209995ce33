import type { Payload } from '../formats/payload';
import { utf8Bytes } from '../platform/bytes';
import { insideEnvelopes } from '../syntax/envelope';
import { textBetween, type TextSource } from '../text/source';

const LONGEST_DISCLOSURES = 64 * 1024;

/** A JWT's content is its claims alone. To describe it takes all of its text, and the disclosures after it. */
export async function tokenOf(
  source: TextSource,
  { kind, start, end, envelopes }: Payload,
): Promise<Uint8Array | undefined> {
  if (kind !== 'jwt') return undefined;
  const inside = insideEnvelopes(source, envelopes, start, end);
  const token = await textBetween(inside.text, start, inside.end ?? Infinity);
  const after = await textBetween(source, end, end + LONGEST_DISCLOSURES);
  return utf8Bytes(token + (/^~[\w.~-]*/.exec(after)?.[0] ?? ''));
}
