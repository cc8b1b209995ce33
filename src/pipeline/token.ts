import type { Payload } from '../formats/payload';
import { utf8Bytes } from '../platform/bytes';
import { textBetween, type TextSource } from '../text/source';

const LONGEST_DISCLOSURES = 64 * 1024;

/** A JWT's content is its claims alone. To describe it takes all of its text, and the disclosures after it. */
export async function tokenOf(source: TextSource, { kind, start, end }: Payload): Promise<Uint8Array | undefined> {
  if (kind !== 'jwt') return undefined;
  const text = await textBetween(source, start, end + LONGEST_DISCLOSURES);
  return utf8Bytes(text.slice(0, end - start) + (/^~[\w.~-]*/.exec(text.slice(end - start))?.[0] ?? ''));
}
