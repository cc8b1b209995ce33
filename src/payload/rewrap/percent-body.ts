// Writes the body of a data URI that is not Base64. Authors escape what they please, so only the changed part is new.
import { Output } from '../../codec/output';
import { BODY_SAMPLE_LENGTH } from '../../pipeline/decoding';
import { latin1Bytes, latin1Text } from '../../platform/bytes';
import { hostEscapesOf, PercentBodyReader, percentEscapes, type HostEscapes } from '../../syntax/percent';
import { sharedEnds } from '../../text/shared-ends';

/** In content read as Latin-1: a line end, one UTF-8 character, or a byte that is not always safe. */
const UNIT = /\r\n|[\xc2-\xf4][\x80-\xbf]{1,3}|[^\w.~-]/g;
/** These are safe only in certain company: as a pair, or where they start no escape, fragment or template. */
const TREACHEROUS = /^[%#\\&${()]$/;

/** Each character stands for a byte. */
export function percentEscaped(unit: string): string {
  return Array.from(latin1Bytes(unit), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');
}

/** Safe in any host, and never misread. */
export function plainPercentBody(bytes: Uint8Array): string {
  return latin1Text(bytes).replace(UNIT, percentEscaped);
}

export function percentBody(
  bytes: Uint8Array,
  old: { body: string; bytes: Uint8Array; quote?: string },
  lineEnd: string,
): string {
  const host = hostEscapesOf(old.body.slice(0, BODY_SAMPLE_LENGTH), old.quote);
  const { head, tail } = sharedEnds(old.bytes, bytes);
  const values = new Map<string, string>();
  const spellings = new Map<string, string>();
  const keptHead = { characters: 0, bytes: 0 };
  let keptTail: typeof keptHead | undefined;
  let offset = 0;
  const token = new RegExp(`${percentEscapes(host).source}|\\r\\n|[\\ud800-\\udbff]?[^]`, 'g');
  for (const { 0: spelling, index } of old.body.matchAll(token)) {
    const value = values.get(spelling) ?? valueOf(spelling, host);
    values.set(spelling, value);
    if (spelling.length > (spellings.get(value)?.length ?? 0)) spellings.set(value, spelling);
    if (offset + value.length <= head)
      Object.assign(keptHead, { characters: index + spelling.length, bytes: offset + value.length });
    else if (offset >= old.bytes.length - tail) keptTail ??= { characters: index, bytes: old.bytes.length - offset };
    offset += value.length;
  }

  const spell = (unit: string): string => {
    const seen = spellings.get(unit);
    const isQuotedBracket = old.quote !== undefined && /[()]/.test(unit);
    const isRisky = (TREACHEROUS.test(unit) && !isQuotedBracket) || (/[\r\n]/.test(unit) && unit !== lineEnd);
    return seen === undefined || (seen === unit && isRisky) ? percentEscaped(unit) : seen;
  };
  const changed = latin1Text(bytes.subarray(keptHead.bytes, bytes.length - (keptTail?.bytes ?? 0)));
  const [start, end] = [old.body.slice(0, keptHead.characters), old.body.slice(keptTail?.characters ?? Infinity)];
  // These tags would end the element of an HTML page that the value stands in.
  const body = (start + changed.replace(UNIT, spell) + end).replace(/<(?=\/(?:style|script))/gi, percentEscaped);
  // In url(…) without quotes, a bracket whose partner was changed would end the value.
  return old.quote === undefined && /[()]/.test(body) ? body.replace(/[()]/g, percentEscaped) : body;
}

function valueOf(spelling: string, host: HostEscapes): string {
  const output = new Output();
  const reader = new PercentBodyReader(host, output, 0);
  reader.write(spelling);
  reader.end();
  return latin1Text(output.take());
}
