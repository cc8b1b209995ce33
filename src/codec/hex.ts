import { Base64Error, nameCharacter } from './errors';

const VALUES = Int8Array.from({ length: 128 }, (_, code) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(code).toLowerCase()),
);

/** Reads hex digits in chunks, as people write them: in either case, with `0x`, spaces, colons, dashes or commas. */
export class HexReader {
  private high: number | undefined;
  private highOffset = 0;
  private offset = 0;

  /** `origin` is the text's offset in the input. */
  write(text: string, origin = this.offset): Uint8Array {
    this.offset = origin;
    const bytes = new Uint8Array((text.length >> 1) + 1);
    let length = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      const value = code < VALUES.length ? VALUES[code] : -1;
      if (value < 0) this.skipSeparator(text, at);
      else if (this.high === undefined) {
        this.high = value;
        this.highOffset = this.offset + at;
      } else {
        bytes[length++] = (this.high << 4) | value;
        this.high = undefined;
      }
    }
    this.offset += text.length;
    return bytes.subarray(0, length);
  }

  end(): void {
    if (this.high !== undefined) {
      throw new Base64Error('invalid-hex', 'Odd number of hex digits: each byte takes two.', this.highOffset);
    }
  }

  private skipSeparator(text: string, at: number): void {
    const character = text[at];
    if ('xX'.includes(character) && this.high === 0 && this.highOffset === this.offset + at - 1) {
      this.high = undefined;
    } else if (!/[\s:,-]/.test(character)) {
      throw new Base64Error('invalid-hex', `${nameCharacter(text, at)} is not a hex digit.`, this.offset + at);
    } else if (!'\r\n'.includes(character)) {
      // "a b c" is not the bytes ab c0; only a line may break inside a byte.
      this.end();
    }
  }
}
