import { isEncrypted } from '../formats/payload';
import { findInBatches, type Batches } from '../locate/find';
import { PlaceFinder, type TextSource } from '../text/source';
import type { Found } from './found';

/** Gives them a few at a time. */
export async function* listPayloads(
  source: TextSource,
  batches: Batches = findInBatches(source),
): AsyncGenerator<Found[]> {
  const places = new PlaceFinder(source);
  const unit = source.savedAs ? 2 : 1;
  try {
    for await (const batch of batches) {
      const listed: Found[] = [];
      for (const payload of batch) {
        const { kind, mediaType, bytes, name, damaged, start, end } = payload;
        const { line, column } = places.placeInReach(start) ?? (await places.placeOf(start));
        const found: Found = {
          line,
          column,
          kind,
          mediaType: mediaType.mime,
          bytes,
          start: start * unit,
          end: end * unit,
        };
        if (name !== undefined) found.name = name;
        if (damaged) found[isEncrypted(payload) ? 'encrypted' : 'damaged'] = true;
        listed.push(found);
      }
      yield listed;
    }
  } finally {
    await places.close();
  }
}
