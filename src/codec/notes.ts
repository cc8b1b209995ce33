import type { ErrorCode } from './errors';

export type NoteCode =
  // The digits
  | 'skipped'
  | 'spaces'
  | 'joined-blocks'
  | 'missing-padding'
  | 'surplus-padding'
  | 'spare-bits'
  | 'plus'
  | 'invisible'
  | 'dots'
  | 'lookalike'
  // Escapes
  | 'backslash'
  | 'percent'
  | 'reference'
  | 'join'
  | 'tag'
  | 'kept-escape'
  | 'kept-equals'
  // Wrapping
  | 'wrapping'
  | 'key'
  | 'only-payload'
  | 'uncertain-end'
  | 'margin'
  | 'colours'
  | 'quoted-printable'
  | 'data-uri'
  | 'prefix'
  | 'doubled-prefix'
  | 'bytes-literal'
  | 'fragment'
  | 'raw-hash'
  | 'jwt'
  | 'signature'
  | 'mixed-header'
  | 'no-boundary'
  | 'footer'
  // The content
  | 'layers'
  | 'no-end-mark'
  | 'damaged-image'
  | 'partial'
  | 'charset'
  | 'charsets'
  | 'unknown-charset'
  | 'byte-order-mark'
  | 'line-ends'
  // Writing back
  | 'assumed-alphabet'
  | 'assumed-padding'
  | 'new-charset'
  | 'declared-charset'
  | 'declared-type'
  | 'text-in-armor'
  | 'only-block'
  | 'escaped'
  // A fault that was worked round
  | ErrorCode;

/** Something that was done to read the input. It never quotes the content, which may be a secret. */
export interface Note {
  /** A `repair` mends a flaw in the input; an `unwrap` takes off sound wrapping. */
  kind: 'repair' | 'unwrap';
  code: NoteCode;
  message: string;
}

export function repairNote(code: NoteCode, message: string): Note {
  return { kind: 'repair', code, message };
}

export function unwrapNote(code: NoteCode, message: string): Note {
  return { kind: 'unwrap', code, message };
}

export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}
