// What stands round a value, and so says where it ends.
import type { Advice } from '../codec/advice';
import type { ErrorCode } from '../codec/errors';
import type { Note } from '../codec/notes';
import type { Window } from '../text/window';
import type { Escaping } from './escapes';

export interface Enclosure {
  /**
   * `enclosed`: inside delimiters, where all lines belong to the value. The rest have none: `keyed` follows a key,
   * `field` a separator, `line` starts a line, and `prose` stands amid words.
   */
  place: 'enclosed' | 'keyed' | 'field' | 'line' | 'prose';
  /** Sticky. It is tried after the digits, and after the layout that follows them. */
  closer?: RegExp;
  /** Sticky. It ends the value at once, though the value is not closed by it. */
  separator?: RegExp;
  /** Lines that are indented further than this belong to the value. */
  indent?: number;
  quote?: string;
  /** Set where it is the grammar's value, and so no guess. */
  isValue?: boolean;
  /** Set for a literal inside a literal, whose own quotes have a backslash. */
  quoteEscaped?: boolean;
  /** Set where the delimiters hold lines, which may be a list: padding then ends a value. */
  holdsLines?: boolean;
  /** Set where the delimiters are the ends of what the user chose. */
  isSelection?: boolean;
  /** Set in a URL's path, where only the content can show that a value is Base64. In a `segment`, "/" ends it. */
  inPath?: 'segment' | 'path';
  /** Set by a format whose own rules say which lines are its body. All on those lines is then body, or damage. */
  claims?(body: Progress, gap: Gap): boolean;
  /** For such a format: whether a foreign character that follows no digit, or padding, is still inside the body. */
  holds?(body: Progress): boolean;
}

/** Recognises one kind of enclosure by the text before a value, which is cut at the layout that precedes the value. */
export type Syntax = (before: string, layout: string) => Enclosure | undefined;

/** Whitespace, or what is written for it, between two stretches of digits. */
export interface Gap {
  length: number;
  breaks: number;
  /** Since the last break. */
  spaces: number;
  /** `surely` for a continued line or a sum of literals; `as lines` where a line ends there; `perhaps` for literals in a row. */
  joins?: 'surely' | 'as lines' | 'perhaps';
  /** Whether it leads from one literal into the next. */
  isJoint?: boolean;
}

/** Damage that only the text round a body shows. */
export interface Flaw {
  code: ErrorCode;
  message: string;
  advice?: Advice;
  /** From the start of the body. */
  at: number;
  /** Set where the only fault is that the body's end could not be told. */
  endUnknown?: boolean;
}

/** A body as far as it has been read. The window stands at its end. */
export interface Progress {
  readonly window: Window;
  readonly enclosure: Enclosure;
  readonly escaping: Escaping;
  readonly start: number;
  /** The text before it. */
  readonly before: string;
  readonly digits: number;
  readonly padding: number;
  readonly damage: number;
  readonly lines: number;
  /** The length of its last line, and of the one before that. */
  readonly lineLength: number;
  readonly width: number;
  /** The gap before its last line. */
  readonly lineGap?: Gap;
  /** The count of spaces inside its lines. */
  readonly spaces: number;
  /** Set once its lines have shown several widths. */
  isRagged: boolean;
  /** Set once two lines in a row had one width. */
  readonly isEven: boolean;
  /** Whether the list of literals that it stands in is joined. Known once a comma has been met. */
  readonly isInJoinedList?: boolean;
  flaw?: Flaw;
  readonly notes: Note[];
  /** Its first digits, with escapes undone. */
  head(): string;
}
