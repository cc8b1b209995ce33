// The payload of a text that the user chose: a selection, a file or a pipe. It is the locator, pointed at the text's start.
import { spellingOf, unusualAlphabetOf } from '../codec/alphabets';
import { Base64Error } from '../codec/errors';
import { repairNote, unwrapNote, type Note } from '../codec/notes';
import { isVerbatim, type CoreDecodeOptions } from '../codec/options';
import { FORMATS, kindOf } from '../formats';
import { isDataUri, plainPayload, type OpenEnd, type Payload } from '../formats/payload';
import { BLANK } from '../syntax';
import { markedLinesFlaw } from '../syntax/damage';
import type { Flaw } from '../syntax/enclosure';
import { unescaped } from '../syntax/escapes';
import { decodeLeniently, isConvincingText, isWordy } from '../text/evidence';
import { stringSource, textBetween, type TextSource } from '../text/source';
import { matchEnd } from '../text/window';
import { findInBatches, findPointed, type Found } from './find';
import { MOST_LISTED, several } from './several';
import { isTrail, leadOf, startsWithWords, WRAPPING_NOTE, type Lead } from './lead';

/** So much of each end is looked at for a lead and a trail. */
const EDGE_LENGTH = 4096;
/** A file or pipe whose start is one value for so long is decoded as it comes, up to its tail. */
const HEAD_LENGTH = 1024 * 1024;
const TAIL_LENGTH = 64 * 1024;
/** A pipe has to give this much, or end, before it can be judged. */
export const JUDGED_LENGTH = HEAD_LENGTH + TAIL_LENGTH;

const TRAILING_BLANK = new RegExp(`(?<=(${BLANK}*))`, 'y');

/** What is known of the chosen text. */
interface Chosen {
  source: TextSource;
  length: number;
  head: string;
  tail: string;
  lead: Lead;
  /** The value after the lead. */
  value?: Found;
}

export async function payloadOf(source: TextSource, options: CoreDecodeOptions = {}): Promise<Payload> {
  const length = source.length ?? Infinity;
  if (options.policy === 'strict') return strictly(source, length);
  if (isVerbatim(options)) return verbatim(source, length, spellingOf(options.alphabet).digits);
  const open = source.isSaved && length > JUDGED_LENGTH ? await openPayloadOf(source) : undefined;
  if (open) return open;

  const head = await textBetween(source, 0, Math.min(length, EDGE_LENGTH));
  const tail = length <= EDGE_LENGTH ? head : await textBetween(source, length - EDGE_LENGTH, length);
  const lead = leadOf(head);
  const value = await valueAfter(lead, head, source);
  const chosen = { source, length, head, tail, lead, value };
  const whole = wholeOf(chosen);
  if (whole && !value?.damaged) return whole;
  if (value?.flaw?.code === 'several-payloads') return value;

  const mixed = length <= EDGE_LENGTH ? FORMATS.map((format) => format.whole?.(head)).find(Boolean) : undefined;
  const only = mixed ? undefined : await onlyPayload(source);
  const skips = options.policy === 'mime';
  // The locator gives up on a value with many foreign characters, but here the text's end is the value's.
  const isSkipped = skips && value?.flaw?.endUnknown;
  const isPart =
    only?.bodyStart === value?.bodyStart && (isSkipped || (whole && restAfter(chosen, only)?.startsWith(' ')));
  if (only && !isPart && (only.delimited || (only.damaged && !skips && !whole)))
    return asOnly(only, otherAlphabetNotes(head));
  return mixed ?? (isSkipped ? undefined : whole) ?? asItStands(chosen, skips);
}

/** Undefined where much follows the payload. */
function restAfter({ length, tail }: Chosen, payload: Payload | undefined): string | undefined {
  return payload && length - payload.end <= tail.length ? tail.slice(tail.length - (length - payload.end)) : undefined;
}

/** The value after the lead, if nothing but a trail follows it. */
function wholeOf(chosen: Chosen): Payload | undefined {
  const { value, lead, head } = chosen;
  const rest = restAfter(chosen, value);
  if (!value || rest === undefined || !isTrail(withoutFragment(value, rest))) return undefined;
  return value.kind === 'bare' && strayIn(chosen, 0) ? undefined : asWhole(value, lead, head, rest);
}

/** Only space and a pair of quotes come off. */
async function verbatim(source: TextSource, length: number, digits: string): Promise<Payload> {
  const [lead = '', quote = ''] = new RegExp(`^${BLANK}*(["']?)`).exec(await textBetween(source, 0, EDGE_LENGTH)) ?? [];
  const tail =
    length === Infinity ? '' : await textBetween(source, Math.max(lead.length, length - EDGE_LENGTH), length);
  const blank = matchEnd(TRAILING_BLANK, tail)?.[1].length ?? 0;
  const isQuoted = !digits.includes(quote) && tail.endsWith(quote, tail.length - blank);
  return plainPayload(lead.length - (isQuoted ? 0 : quote.length), length - blank - Number(isQuoted));
}

function strictly(source: TextSource, length: number): Payload {
  if (!source.savedAs) return plainPayload(0, length);
  throw new Base64Error(
    'invalid-character',
    'The text is saved as UTF-16, which the strict policy does not read.',
    0,
  ).advising('lenient');
}

async function valueAfter(lead: Lead, head: string, source: TextSource): Promise<Found | undefined> {
  const text = head.slice(lead.length);
  if (startsWithWords(text)) return undefined;
  const value = await findPointed(source, { pointed: lead.length, isSelection: true, skipsTypes: true });
  // "Note: something" is prose.
  const isWord =
    value?.isAsked && lead.name !== undefined && !lead.isWrapped && isWordy(text.trim()) && !text.includes('=');
  return isWord && !isConvincingText(decodeLeniently(text).bytes) ? undefined : value;
}

function withoutFragment(value: Payload, rest: string): string {
  return isDataUri(value) ? rest.replace(/^\??#[^\s"')>]*/, '') : rest;
}

function isBlank(text: string): boolean {
  return matchEnd(TRAILING_BLANK, text)?.[1].length === text.length;
}

function asWhole(value: Found, lead: Lead, head: string, rest: string): Payload {
  if (value.kind !== 'bare' && !isDataUri(value)) return asOnly(value);
  const notes = [...lead.notes];
  if (!isBlank(withoutFragment(value, rest)) && !notes.includes(WRAPPING_NOTE)) notes.push(WRAPPING_NOTE);
  notes.push(
    ...(isDataUri(value)
      ? [unwrapNote('data-uri', 'Took off the data-URI prefix.')]
      : lookalikeNotes(head.slice(value.bodyStart, value.bodyEnd))),
  );
  const kind = value.kind === 'bare' ? 'plain' : value.kind;
  return { ...value, kind, name: value.name ?? lead.name, notes: [...notes, ...(value.notes ?? [])] };
}

/** Hex and Base32 are made of Base64 digits, and decode to bytes that mean nothing. */
function lookalikeNotes(body: string): Note[] {
  const text = body.replace(/\s/g, '');
  const isHex = /^(?:0x)?(?:[\da-f]{8,}|[\dA-F]{8,})$/.test(text) && /\d/.test(text);
  const isBase32 = /^(?:[A-Z2-7]{16,}|[a-z2-7]{16,}|[A-Z2-7]{4,}(?====))=*$/.test(text) && /[2-7=]/.test(text);
  if (!(isHex || isBase32) || text.includes('AAAAAA') || isConvincingText(decodeLeniently(text).bytes)) return [];
  return [
    repairNote('lookalike', `The text looks like ${isHex ? 'hex' : 'Base32'}. It was decoded as Base64, as asked.`),
  ];
}

/** Commas and dots part values, and are digits in other alphabets. */
function otherAlphabetNotes(text: string): Note[] {
  const alphabet = unusualAlphabetOf(text);
  const message = `The whole text fits the ${alphabet} alphabet. If it is one value, decode it with that.`;
  return alphabet ? [repairNote('lookalike', message)] : [];
}

function asOnly(only: Found, doubts: Note[] = []): Payload {
  const { title, note } = kindOf(only);
  return {
    ...only,
    notes: [
      unwrapNote('only-payload', `Took the only payload in the text: ${title}.`),
      ...(note ? [note] : []),
      ...(only.notes ?? []),
      ...(only.kind === 'bare' ? doubts : []),
    ],
  };
}

/** With no payload in it, the text's own first flaw is the best account. Words are a flaw that decoding would not see. */
function asItStands(chosen: Chosen, skips: boolean): Payload {
  const { length, head, tail, lead, value } = chosen;
  const end = length - (matchEnd(TRAILING_BLANK, tail)?.[1].length ?? 0);
  const own = lead.isWrapped && !value?.damaged ? undefined : value;
  const start = Math.min(end, own?.bodyStart ?? head.search(/[^\s\uffff]|$/));
  const escaping = { uri: own?.escaping?.uri };
  const text = head.slice(start, end);
  const hasForeign = /[^\w+/=\s-]/.test(
    unescaped(text + tail.slice(Math.max(0, start - length + tail.length), tail.length - length + end), escaping),
  );
  const words: Flaw = {
    code: 'not-base64',
    message: 'This is ordinary text, not Base64.',
    advice: 'isolate',
    at: own ? own.bodyEnd - start : 0,
  };
  const flaw =
    skips || start === end ? undefined : (own?.flaw ?? markedLinesFlaw(text) ?? (hasForeign ? undefined : words));
  return { ...plainPayload(start, end), escaping, flaw: strayIn(chosen, start) ?? flaw };
}

function strayIn({ head, tail, length }: Chosen, start: number): Flaw | undefined {
  return strayFraming(head, -start) ?? strayFraming(tail, length - tail.length - start);
}

/** Armor lines and mail headers are mostly digits too. This is for text in which no whole block or part was found. */
function strayFraming(text: string, origin: number): Flaw | undefined {
  for (const { stray } of FORMATS) {
    const at = stray ? text.search(stray.pattern) : -1;
    if (stray && at >= 0) return { ...stray.flaw, at: Math.max(0, origin + at) };
  }
  return undefined;
}

/** Throws where there are several. A minor one counts only where there is no other. */
async function onlyPayload(source: TextSource): Promise<Found | undefined> {
  const [main, minor] = [new Tally(), new Tally()];
  for await (const batch of findInBatches(source)) for (const found of batch) (found.isMinor ? minor : main).add(found);
  const { first, count, wrapped } = main.count > 0 ? main : minor;
  if (wrapped > 1) throw await several(source, [...main.first, ...minor.first], main.count + minor.count);
  return count === 1 ? first[0] : undefined;
}

class Tally {
  readonly first: Found[] = [];
  count = 0;
  /** The parts of one damaged block are not several payloads. */
  wrapped = 0;

  add(found: Found): void {
    const { kind, quote, name, delimited } = found;
    if (this.count++ < MOST_LISTED) this.first.push(found);
    if (kind !== 'bare' || quote || name || delimited) this.wrapped++;
  }
}

/** The payload of a long text that starts as one value with nothing to close it. It reads only the start. */
export async function openPayloadOf(source: TextSource): Promise<Payload | undefined> {
  const text = await textBetween(source, 0, HEAD_LENGTH);
  const head = text.slice(0, EDGE_LENGTH);
  const lead = leadOf(head);
  const value = await valueAfter(lead, head, stringSource(text, source.hints));
  if (!value?.isSelection || value.spelling || value.envelopes || value.end < text.length - EDGE_LENGTH)
    return undefined;
  // The head may end anywhere, which is no flaw of the value.
  if (value.flaw && value.bodyStart + value.flaw.at < text.length - EDGE_LENGTH) return undefined;
  const { kind, start, bodyStart, name, fileName, declaredType, charset, escaping, notes } = asWhole(
    value,
    lead,
    head,
    '',
  );
  const end = source.length ?? Infinity;
  const openEnd = { length: TAIL_LENGTH, find: endFinder(head.slice(start, bodyStart), head.slice(bodyStart), value) };
  const sure = notes?.filter(({ code }) => code !== 'uncertain-end');
  const declared = { name, fileName, declaredType, charset };
  return { kind, start, end, bodyStart, bodyEnd: end, ...declared, escaping, notes: sure, openEnd };
}

/** Reads the tail as the end of a short text with the same start. */
function endFinder(prefix: string, head: string, { escaping = {}, notes: known = [] }: Payload): OpenEnd['find'] {
  const first = unescaped(head, escaping).replace(/[^\w+/-]/g, '');
  return async (tail, digits) => {
    const before = prefix + first.slice(0, 256 + digits);
    const value = await findPointed(stringSource(before + tail, { type: 'text' }), {
      pointed: 0,
      isSelection: true,
      skipsTypes: true,
    });
    if (!value || value.bodyEnd < before.length) return { length: tail.length };
    const length = value.bodyEnd - before.length;
    const rest = tail.slice(length);
    const flaw = value.flaw && { ...value.flaw, at: value.flaw.at + prefix.length - before.length };
    const notes = (value.notes ?? []).filter(({ code }) => !known.some((note) => note.code === code));
    const end = { length, flaw: strayFraming(tail, 0) ?? flaw, notes, escaping: value.escaping };
    if (isTrail(withoutFragment(value, rest))) return end;
    const others = await onlyPayload(stringSource(rest));
    if (others) throw await several(stringSource(''), [], 2);
    return { ...end, notes: [...(asOnly(value).notes?.slice(0, 1) ?? []), ...notes] };
  };
}

/** A flaw deep in a large file may be the border between two payloads. Gives the better of the two accounts. */
export async function explained(error: unknown, source: TextSource, payload: Payload): Promise<unknown> {
  const isLate = payload.openEnd && error instanceof Base64Error && (error.offset ?? 0) > HEAD_LENGTH;
  if (!isLate || source.length === undefined || (payload.kind === 'plain' && !payload.notes?.length)) return error;
  return onlyPayload(source).then(
    () => error,
    (several: unknown) => several,
  );
}
