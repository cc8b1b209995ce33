import { withPlainPadding } from '../formats/jwt';
import type { Payload } from '../formats/payload';
import { utf8Bytes } from '../platform/bytes';
import { insideEnvelopes } from '../syntax/envelope';
import { textBetween, type TextSource } from '../text/source';

const LONGEST_DISCLOSURES = 64 * 1024;

/** A JWT's content is its claims alone. To describe it takes all of its text, and the disclosures after it. */
export async function tokenOf(
  source: TextSource,
  { kind, start, end, envelopes, flaw }: Payload,
): Promise<Uint8Array | undefined> {
  if (kind !== 'jwt') return undefined;
  const inside = insideEnvelopes(source, envelopes, start, end);
  const written = await textBetween(inside.text, start, inside.end ?? Infinity);
  // A payload that is not encoded may hold "%3D" as it stands.
  const token = flaw?.code === 'not-base64' ? written : withPlainPadding(written);
  const after = await textBetween(source, end, end + LONGEST_DISCLOSURES);
  return utf8Bytes(token + (/^~[\w.~-]*/.exec(after)?.[0] ?? ''));
}
