import type { Note } from '../codec/notes';
import type { Named } from '../content/names';
import type { Flaw } from '../syntax/enclosure';
import type { Envelope } from '../syntax/envelope';
import type { Escaping } from '../syntax/escapes';
import type { Slot } from '../text/value';

/** One stretch of encoded text with its wrapping. Offsets are in its source. */
export interface Payload extends Named {
  /** One of its format's `kinds`. */
  kind: string;
  /** With its prefix or armor, but without the quotes round it. */
  start: number;
  end: number;
  /** The encoded text alone, with any escapes and line breaks inside it. */
  bodyStart: number;
  bodyEnd: number;
  /** Set where the body is not Base64: a percent-encoded data URI, or RFC 2047 words. */
  spelling?: 'percent' | 'words';
  /** Set where plain text stands beside the words. */
  mixed?: boolean;
  /** The quote of the string literal that it stands in. */
  quote?: string;
  escaping?: Escaping;
  /** Those that it stands in, from the outside in. */
  envelopes?: Envelope[];
  /** The key, element or variable that holds it, which `name` may improve on. */
  key?: string;
  /** Its place in each value round it, from the inside out. Absent in plain text. */
  slots?: Slot[];
  /** What a view writes after it, so that a list or a hunk keeps its count of lines. */
  emptyLines?: { text: string; count: number };
  /** What the decoded view shows round the content of a signed value. Only a scan for that view keeps it. */
  frame?: { header?: string; signature: string };
  /** Set in a URL's path. In a `segment`, "/" would end it. */
  inPath?: 'segment' | 'path';
  /** Set where its end was guessed over a line break. A write has to show it first. */
  isGuessed?: boolean;
  declaredType?: string;
  charset?: string;
  /** What armor calls its content, such as CERTIFICATE. */
  label?: string;
  /** OpenPGP's CRC-24, as its four characters. */
  checksum?: string;
  /** The closing part that the wrapping promises and the text lacks. */
  missing?: string;
  flaw?: Flaw;
  notes?: Note[];
  /** Set for a large file or a pipe that is decoded as it comes: its end is looked for once that is reached. */
  openEnd?: OpenEnd;
}

export interface OpenEnd {
  /** So much of the source's end is not decoded before `find` has seen it. */
  length: number;
  /** `digits` is the count of those before the tail that make no whole group. A flaw's place is in the tail. */
  find(
    tail: string,
    digits: number,
  ): Promise<Pick<Payload, 'flaw' | 'notes' | 'missing' | 'escaping'> & { length: number }>;
}

export function isDataUri(payload: Payload): boolean {
  return payload.kind === 'data-uri' || payload.kind === 'source-map';
}

/** A JWE, or an encrypted cookie, is sound, but cannot be decoded. */
export function isEncrypted(payload: Payload): boolean {
  return payload.flaw?.code === 'binary';
}

/** Whether to tell people so. The finder also marks what is encrypted as `damaged`, since it cannot be decoded. */
export function isDamaged(found: Payload & { damaged: boolean }): boolean {
  return found.damaged && !isEncrypted(found);
}

export function shifted<Moved extends Payload>(payload: Moved, by: number): Moved {
  const copy = { ...payload };
  move(copy, by);
  return copy;
}

/** As `shifted`, without a copy. */
export function move(payload: Payload, by: number): void {
  payload.start += by;
  payload.end += by;
  payload.bodyStart += by;
  payload.bodyEnd += by;
}

/** Text that is taken for Base64 as it stands. */
export function plainPayload(start: number, end: number): Payload {
  return { kind: 'plain', start, end, bodyStart: start, bodyEnd: end };
}
