// What a format is. docs/adding-a-format.md shows how to write one.
import type { Note } from '../codec/notes';
import { readBody, type Body, type BodyOptions } from '../syntax/body';
import type { Enclosure, Flaw } from '../syntax/enclosure';
import type { Region } from '../syntax/envelope';
import type { Value } from '../text/value';
import type { Scan, Window } from '../text/window';
import type { Payload } from './payload';

/** A payload as the text shows it, before its content has been looked at. */
export interface Candidate extends Payload {
  /** The start of its body. */
  sample: string;
  /** Whether that is all of it, where an envelope keeps the offsets from telling. */
  isComplete?: boolean;
  /** The count of its digits. */
  digits: number;
  /** Whether its wrapping shows beyond doubt where it starts and ends. */
  delimited: boolean;
  /**
   * Without this it is reported. With `content`, only if it decodes to text or a known type. With `view`, only in the
   * decoded view. With `asked`, only if the user points at it.
   */
  needs?: 'content' | 'view' | 'asked';
  /** Set where the grammar gives the evidence that it `needs`: a sibling declares it, say. */
  isVouchedFor?: boolean;
  /** How often it goes on from one of its value's literals into the next. */
  joints?: number;
  /** Its `quote`, where that is not the grammar's, but stands inside a value or a comment. */
  innerQuote?: string;
  /** Set where it is no rival to a document's one main payload. */
  isMinor?: boolean;
  /** Set where it holds characters that do not belong. */
  damaged?: boolean;
  /** Set where nothing ends it but the end of what the user chose. */
  isSelection?: boolean;
}

export interface Kind {
  /** For people, with its article: "a PEM block". */
  title: string;
  /** Why it cannot be written back. */
  readOnly?: string;
  /** What to tell someone who decodes a text that holds it. */
  note?: Note;
  /** The width of its lines, where its format prescribes one. */
  width?: number;
  /** Set where every line ends at one column, the first too. */
  isFolded?: boolean;
  /** Set where it may be in either alphabet, with or without padding. */
  anyAlphabet?: boolean;
  /** Set where it has no padding by rule. */
  unpadded?: boolean;
  isMail?: boolean;
}

/** Lets a format have a stretch searched by all formats. What is found there is reported at once, and not returned. */
export interface Finder {
  searchRegion(region: Region): Scan<[]>;
  /** From the window's position up to an offset. */
  searchHeaders(end: number): Scan<void>;
}

export interface Format {
  /** By the name that `scan` prints. */
  kinds: Record<string, Kind>;
  /** Where to try it, without regard to case. A format with no marker is tried at each run of digits. */
  marker?: {
    /** How the pattern's matches begin. Up to four characters count. */
    starts: string[];
    pattern: RegExp;
  };
  /** Starts at the marker, and moves on past what it finds. */
  read(window: Window, finder: Finder): Scan<Candidate[]>;
  /** For a format that a grammar's value can be all of: a quick test of the value's key or tag. */
  mayClaim?(value: Value): boolean;
  /** The window stands at such a value's first character. Gives its fields if it is the format's, whatever it holds. */
  claim?(window: Window, value: Value): Scan<OwnFields | undefined>;
  /** Takes a short text that the user chose as one payload, where reading would find only parts of it. */
  whole?(text: string): Payload | undefined;
  /** A piece of its framing, which must not be decoded as digits where the rest is missing. */
  stray?: { pattern: RegExp; flaw: Omit<Flaw, 'at'> };
}

export type OwnFields = Partial<Candidate> & Pick<Candidate, 'kind'>;

/** A candidate with the fields that its body gives. A spread here would take a third of a log's scan. */
export function candidateOf(
  body: Body,
  { quote, isValue, isSelection, inPath }: Enclosure,
  ...own: [...Partial<Candidate>[], OwnFields]
): Candidate {
  const { start, end, sample, digits, damage, flaw, escaping, notes, isGuessed, joints } = body;
  const candidate: Candidate = {
    kind: '',
    start,
    end,
    bodyStart: start,
    bodyEnd: end,
    sample,
    digits,
    damaged: damage > 0,
    delimited: true,
    escaping,
    quote,
    isSelection,
    flaw,
    notes,
    innerQuote: isValue ? undefined : quote,
    isGuessed,
    joints,
    inPath,
    name: undefined,
    fileName: undefined,
    key: undefined,
    slots: undefined,
    missing: undefined,
    needs: undefined,
  };
  for (const fields of own) Object.assign(candidate, fields);
  return candidate;
}

/** Reads the value at the window's position, which a label has declared to be Base64. */
export function* readValue(
  window: Window,
  enclosure: Enclosure,
  fields: OwnFields,
  options?: BodyOptions,
): Scan<Candidate[]> {
  const body = yield* readBody(window, enclosure, options);
  return body.digits < 2 ? [] : [candidateOf(body, enclosure, fields)];
}

/** Takes all up to the fence: what is no digit is damage. */
const WHOLE: Enclosure = {
  place: 'enclosed',
  closer: /\s{0,1024}$/y,
  isValue: true,
  claims: () => true,
  holds: () => true,
};

/** Reads the rest of the grammar's value, which a format has claimed. */
export function* readClaimed(window: Window, { quoting: { quote } }: Value, fields: OwnFields): Scan<Candidate[]> {
  const body = yield* readBody(window, WHOLE);
  return body.end > body.start ? [candidateOf(body, WHOLE, { quote }, fields)] : [];
}
