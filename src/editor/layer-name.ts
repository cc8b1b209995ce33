import type { Payload } from '../formats/payload';

/** What has to be taken off a payload before any other layer. */
export function firstLayerOf({ spelling }: Payload): string {
  return spelling === 'percent' ? 'Percent-encoding' : 'Base64';
}
