// One value of a document, chosen by its name or its place.
import { Base64Error } from '../codec/errors';
import { counted } from '../codec/notes';
import { printable } from '../content/names';
import type { Payload } from '../formats/payload';
import { lastLineOf } from '../text/last-line';
import { offsetOf, textBetween, withPlace, type Place, type TextSource } from '../text/source';
import { LOOK_AHEAD } from '../text/window';
import { payloadAtCursor } from './cursor';
import { findPayloads, findPointed, type Found } from './find';
import { listed, MOST_LISTED } from './several';

export interface Choice {
  /** Any place inside the value: as "LINE:COLUMN" or an object, both counted from 1, or as an offset from 0. */
  at?: string | Place | number;
  /** Its key, element, variable or file name. */
  name?: string;
}

export function isChosen({ at, name }: Choice): boolean {
  return at !== undefined || name !== undefined;
}

/** Refuses a place that is not written as one. */
export function placeFrom(at: NonNullable<Choice['at']>): Place | number {
  const [, line, column] = (typeof at === 'string' && /^(\d+):(\d+)$/.exec(at)) || [];
  const place = typeof at === 'string' ? { line: Number(line), column: Number(column) } : at;
  const counts = typeof place === 'number' ? [place + 1] : [place?.line, place?.column];
  if (counts.every((count) => Number.isSafeInteger(count) && count > 0)) return place;
  throw new Base64Error('invalid-option', 'A place is written as LINE:COLUMN, both counted from 1.');
}

export function chosenPayload(source: TextSource, choice: Choice): Promise<Payload> {
  return choose(source, choice).catch(async (error: unknown) =>
    Promise.reject((await withPlace(error, source)) as Error),
  );
}

async function choose(source: TextSource, { at, name }: Choice): Promise<Payload> {
  if (at === undefined) return named(source, name ?? '');
  const place = placeFrom(at);
  const offset = typeof place === 'number' ? place : await offsetOf(source, place);
  if (offset === undefined) throw new Base64Error('no-payload', 'The text has no such line and column.');
  const within = async (start: number, end: number): Promise<Found[]> => {
    const near: Found[] = [];
    for await (const found of findPayloads(source, { until: end + LOOK_AHEAD, skipsTypes: true }))
      if (found.end >= start && found.start <= end) near.push(found);
    return near;
  };
  const payload = await payloadAtCursor({ source, within }, offset, true);
  if (!payload) throw new Base64Error('no-payload', 'There is no Base64 value at this place.', offset);
  if (name !== undefined && !isCalled(payload, name))
    throw new Base64Error('no-payload', `The value at this place is not named "${printable(name)}".`, offset);
  return payload;
}

const isCalled = (payload: Payload, name: string): boolean => payload.key === name || payload.name === name;

/** The first word of a sentence is no value, though its key was asked for. */
const isAllOfValue = ({ slots }: Payload): boolean => slots === undefined || slots[0].whole !== undefined;

/** # OLD_KEY=…   It is not what the program reads, so only its place chooses it. */
async function isCommentedOut(source: TextSource, { start }: Payload): Promise<boolean> {
  const line = lastLineOf(await textBetween(source, Math.max(0, start - 300), start));
  return line.length < 300 && /^[\s\uffff]*(?:#+(?=\s|[\w.-]+ ?(?:=|: ))|;|\/\/(?!\S+\/:)|-- |<!--)/.test(line);
}

async function named(source: TextSource, name: string): Promise<Payload> {
  const [matches, others]: Payload[][] = [[], []];
  let [count, otherCount] = [0, 0];
  for await (const found of findPayloads(source, { named: name, skipsTypes: true })) {
    if (found.isAsked && !isAllOfValue(found)) continue;
    if (!isCalled(found, name) || (count < MOST_LISTED && (await isCommentedOut(source, found)))) {
      if (otherCount++ < MOST_LISTED) others.push(found);
    } else if (count++ < MOST_LISTED) matches.push(found);
  }
  if (count === 0) count = matches.push(...(await shortValuesAfter(source, name)));
  if (count === 1) return matches[0];
  const shown = `"${printable(name)}"`;
  if (count > 1) {
    const message = `${counted(count, 'value')} are named ${shown}: ${await listed(source, matches, count)}.`;
    throw new Base64Error('several-payloads', message).advising('choose');
  }
  const rest = otherCount > 0 ? ` The text holds ${await listed(source, others, otherCount)}.` : '';
  throw new Base64Error('no-payload', `No Base64 value is named ${shown}.${rest}`);
}

/** Code and plain text have no keys that a grammar could give. There a name is what stands before "=" or ":". */
async function shortValuesAfter(source: TextSource, name: string): Promise<Payload[]> {
  const escaped = name.replace(/[^\w ]/g, '\\$&');
  const label = new RegExp(
    String.raw`(?<![\w.-])${escaped}["']?\]? {0,40}(?:=>|:=|[:=]) {0,40}(?:[bru]?["'\x60])?(?=[\w+/-]{2})`,
    'g',
  );
  const starts = new Set<number>();
  let [text, base] = ['', 0];
  for await (const chunk of source.read()) {
    const kept = text.slice(-name.length - 100);
    [text, base] = [kept + chunk, base + text.length - kept.length];
    for (const { 0: match, index } of text.matchAll(label))
      if (starts.size < MOST_LISTED) starts.add(base + index + match.length);
    if (starts.size === MOST_LISTED) break;
  }
  const values: Payload[] = [];
  for (const pointed of starts) {
    const value = await findPointed(source, { pointed, skipsTypes: true });
    if (value && isAllOfValue(value) && !(await isCommentedOut(source, value))) values.push({ ...value, name });
  }
  return values;
}
