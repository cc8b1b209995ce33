// What a grammar says of the values in a document. Offsets are in that document.

/**
 *     password: "aHVudGVyMg==" # why
 *     ^from      ^start      ^end
 *                             ^to
 *
 * A long value is given before its end is known. Until then, `end` and `to` are infinite.
 */
export interface Value {
  from: number;
  start: number;
  end: number;
  to: number;
  quoting: Quoting;
  key: string | undefined;
  /** The object, row or element that it belongs to. */
  record: Container | undefined;
  /** Set where its grammar is embedded in another, as a script is in a page: that one's way to write text. */
  within?: Quoting;
  /** The type that it is given, such as YAML's `!!binary`. */
  tag?: string;
  /** The type of the document that it holds: the language of a Markdown fence, say. */
  holds?: string;
  /** YAML: where the scalar starts, with its tag and header. */
  header?: number;
  /** YAML: the indentation of its key, and that of a block's lines. */
  indent?: number;
  margin?: number;
  /** Where it first goes on from one string literal into the next. */
  joinedAt?: number;
  /** Set where its closing quote is missing. */
  isUnclosed?: boolean;
  /** Set where it takes in lines that its grammar has no place for: a wrapped value, pasted without quotes. */
  isGuessed?: boolean;
}

/** An object, a mapping, a list, a row, a section or an element. */
export interface Container {
  /** The key that it stands under. */
  key?: string;
  parent?: Container;
  depth: number;
  isList?: boolean;
  /** Set in markup. Its fields are then its attributes and its children. */
  isElement?: boolean;
  /** YAML: the column of its keys or dashes. Absent in flow style. */
  indent?: number;
  /** The short values that may describe another, such as `filename` or `encoding`. */
  fields?: Field[];
  /** Set where one of them may declare Base64. It spares most values a look at the fields. */
  namesEncoding?: boolean;
  /** Where it starts, where its first child container does, and where it ends. */
  startAt: number;
  nestedAt?: number;
  closedAt?: number;
}

export interface Field {
  name: string;
  text: string;
  foundAt: number;
}

/** One way to write a value, such as a JSON string or a CSV field without quotes. */
export interface Quoting {
  quote?: string;
  /** Set where nothing marks its ends but the layout, as in a YAML scalar without quotes. */
  isBare?: boolean;
  /** Set for a block of lines, which is likely to be a document of its own. */
  holdsLines?: boolean;
  /** Set where the literals of a joined value are the items of a list: what stands between two. */
  between?: string;
  /** How to undo its escapes, to read a document inside it. The pattern is a regular expression's source. */
  escapes?: { pattern: string; undo: (escape: string) => string };
  /** Writes text so that it stays inside the value. Long text comes in pieces, cut anywhere. */
  escape(text: string, slot: Slot): string;
  /** Gives a whole value the quotes that its new text needs. `text` is absent where it is too long to hold. */
  requote?(text: string | undefined, slot: Slot, round: Round): Spelling | undefined;
}

/** Where a payload stands in a value. */
export interface Slot extends Pick<Value, 'quoting' | 'indent' | 'margin'> {
  isFirst: boolean;
  /** Set where it is all of the value: the length of the value's own syntax before it and after it. */
  whole?: { before: number; after: number };
}

/** The text on each side of a payload. */
export interface Round {
  before: string;
  after: string;
  lineEnd: string;
}

/** How a text is written in a payload's place. */
export interface Spelling {
  escape: (text: string) => string;
  open?: string;
  close?: string;
  /** How much of the text before and after the payload it replaces too. */
  takesBefore?: number;
  takesAfter?: number;
}
