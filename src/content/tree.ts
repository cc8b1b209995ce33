// What content holds, as one plain tree of named values. The preview's page compiles this file too.

export interface Field {
  name: string;
  value?: string;
  children?: Field[];
  isWarning?: boolean;
}

export interface Reading {
  /** What `as` takes. */
  kind: string;
  title: string;
}

export interface Inspection extends Reading {
  /** Set where the kind has no signature, and the bytes only happen to parse as it. */
  isGuess: boolean;
  mediaType: string;
  bytes: number;
  fields: Field[];
  /** The readings that can be asked for. */
  readings: Reading[];
  /** Why the content is not shown as what it seems, or was asked, to be. */
  problem?: string;
}

export function headingOf({ title, isGuess }: Inspection): string {
  return isGuess ? `Perhaps ${title.replace(/^UUID/, 'a UUID')}` : title;
}

/** Each field with its depth, in reading order. */
export function* flattened(fields: Field[], depth = 0): Generator<[Field, number]> {
  for (const field of fields) {
    yield [field, depth];
    yield* flattened(field.children ?? [], depth + 1);
  }
}
