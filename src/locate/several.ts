import { Base64Error } from '../codec/errors';
import { counted } from '../codec/notes';
import { printable } from '../content/names';
import type { Payload } from '../formats/payload';
import { PlaceFinder, type TextSource } from '../text/source';

export const MOST_LISTED = 5;

/** "user at 6:9, token at 7:10, …" */
export async function listed(source: TextSource, payloads: Payload[], count: number): Promise<string> {
  const places = new PlaceFinder(source);
  const items: string[] = [];
  for (const { name, start } of payloads.toSorted((one, other) => one.start - other.start).slice(0, MOST_LISTED)) {
    const { line, column } = source.placeOf?.(start) ?? (await places.placeOf(start));
    items.push(`${name === undefined ? 'a value' : printable(name.slice(0, 60))} at ${line}:${column}`);
  }
  await places.close();
  return [...items, ...(count > items.length ? ['…'] : [])].join(', ');
}

/** The error for a text that holds several payloads where one is wanted. `first` are some of them. */
export async function several(source: TextSource, first: Payload[], count: number): Promise<Base64Error> {
  const list = first.length > 0 ? `: ${await listed(source, first, count)}` : '';
  return new Base64Error('several-payloads', `The text holds ${counted(count, 'payload')}${list}.`).advising('extract');
}
