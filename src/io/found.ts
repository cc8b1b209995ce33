/** A payload as the library and `scan` list it. */
export interface Found {
  /** From 1. */
  line: number;
  column: number;
  kind: string;
  mediaType: string;
  /** The size of its content. */
  bytes: number;
  name?: string;
  damaged?: true;
  /** Set for a JWE or an encrypted cookie, which is sound but cannot be decoded. */
  encrypted?: true;
  /** From 0, with its prefix or armor: in a string's characters, or a stream's bytes. */
  start: number;
  end: number;
}
