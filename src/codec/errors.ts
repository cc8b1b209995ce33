import { ADVICE, type Advice, type Wording } from './advice';

export type ErrorCode =
  // The text
  | 'invalid-character'
  | 'mixed-alphabets'
  | 'invalid-padding'
  | 'spare-bits'
  | 'truncated'
  | 'ambiguous-spaces'
  | 'not-base64'
  | 'checksum-mismatch'
  | 'several-payloads'
  | 'no-payload'
  | 'guessed-end'
  // The content
  | 'invalid-hex'
  | 'invalid-json'
  | 'damaged-layer'
  | 'binary'
  | 'unknown-charset'
  | 'unencodable'
  | 'too-large'
  // The call
  | 'invalid-option'
  | 'ended'
  | 'cancelled'
  // Files and documents
  | 'target-exists'
  | 'target-busy'
  | 'same-file'
  | 'not-found'
  | 'is-folder'
  | 'no-permission'
  | 'no-space'
  | 'closed-pipe'
  | 'source-changed'
  | 'read-only'
  | 'io';

/** Every failure that the product foresees. The message names the cause; the place is in the fields. */
export class Base64Error extends Error {
  override readonly name = 'Base64Error';
  /** Counted from 1, where the input is a file or a document. */
  line?: number;
  column?: number;
  /** The message without its advice. @internal */
  declare readonly reason: string;
  /** @internal */
  declare readonly advice?: Advice;

  constructor(
    readonly code: ErrorCode,
    message: string,
    /** Counted from 0, in the input as it was given. */
    public offset?: number,
  ) {
    super(message);
    Object.defineProperty(this, 'reason', { value: message });
  }

  /** Adds what to try. @internal */
  advising(advice: Advice | undefined): this {
    if (advice) this.message = `${this.reason} ${ADVICE[advice]}`;
    return Object.defineProperty(this, 'advice', { value: advice });
  }

  /** The message, with a front end's own advice. @internal */
  worded(wording: Wording): string {
    const own = this.advice && wording[this.advice];
    return own ? `${this.reason} ${own}` : this.message;
  }
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is Base64Error {
  return error instanceof Base64Error && codes.includes(error.code);
}

/** Names the character at `index` so that it is safe to print and can be told from its look-alikes. */
export function nameCharacter(text: string, index: number): string {
  const point = text.codePointAt(index) ?? 0;
  const character = String.fromCodePoint(point);
  if (point >= 0x20 && point < 0x7f) return character === '"' ? `'"'` : `"${character}"`;
  const number = `U+${point.toString(16).toUpperCase().padStart(4, '0')}`;
  if (point === 0xfeff) return `${number} (a byte order mark)`;
  return /[\p{L}\p{N}\p{P}\p{S}]/u.test(character) ? `"${character}" (${number})` : number;
}
