// Base64 inside Base64, as in a Helm release.
import { CoreDecoder } from '../codec/decoder';
import { hasCode } from '../codec/errors';
import { Output } from '../codec/output';
import { isAscii, latin1Bytes, latin1Text } from '../platform/bytes';
import { writeBase64 } from '../syntax/base64-writer';
import { decodeLeniently, isConvincingText, isHexLike, isRandomLike, isWordy } from '../text/evidence';
import { damagedLayer, type Layer } from './layer';

/** Shorter random Base64 is likelier to be a generated password than a wrapped value. */
const SHORTEST_OPAQUE = 128;
const KNOWN_SIGNATURE = /^(?:iVBORw0K|\/9j\/|R0lGOD|UklGR|JVBERi|UEsDB|rO0AB)/;

class InnerDecoder {
  readonly output = new Output();
  private readonly decoder = new CoreDecoder({}, this.output);
  private offset = 0;

  /** With no bytes, ends the text. */
  read(bytes?: Uint8Array): void {
    try {
      if (!bytes) return this.decoder.end(this.offset);
      this.decoder.writeBytes(bytes, this.offset);
      this.offset += bytes.length;
    } catch (error) {
      throw damagedLayer('Base64', hasCode(error, 'truncated'));
    }
  }
}

/** A list of tokens, one to a line, is no layer: wrapped lines have one width. */
function hasOneWidth(text: string): boolean {
  const lines = text.split(/\r?\n/).slice(0, -1);
  return lines.every((line) => line.length === lines[0].length);
}

export const base64: Layer = {
  name: 'Base64',
  detect({ bytes: head, complete, isText }, holdsLayer) {
    const text = isText && isAscii(head) ? latin1Text(head).trim() : '';
    if (!/^[\w+/=\r\n-]{8,}$/.test(text)) return false;
    const digits = text.replace(/[\r\n]/g, '');
    const { bytes, sound } = decodeLeniently(text, complete);
    if (!sound || isWordy(digits) || isHexLike(digits)) return false;
    const whole = !complete || digits.length % 4 === 0;
    if ((whole || digits.length >= 16) && isConvincingText(bytes, complete)) return true;
    if (bytes.length >= 12 && (holdsLayer(bytes, complete) ?? base64) !== base64) return true;
    const isOpaque = whole && digits.length >= SHORTEST_OPAQUE && isRandomLike(digits);
    return hasOneWidth(text) && (KNOWN_SIGNATURE.test(digits) || isOpaque);
  },
  async *takeOff(chunks) {
    const inner = new InnerDecoder();
    for await (const chunk of chunks) {
      inner.read(chunk);
      if (inner.output.length > 0) yield inner.output.lend();
    }
    inner.read();
    if (inner.output.length > 0) yield inner.output.lend();
  },
  takeOffWhole(bytes) {
    const inner = new InnerDecoder();
    inner.read(bytes);
    inner.read();
    return inner.output.take();
  },
  putBack(content, old, earlier) {
    const body = latin1Text(old);
    const { text, style, notes } = writeBase64(content, {
      body,
      lineEnd: body.includes('\r\n') ? '\r\n' : '\n',
      earlier,
    });
    return { bytes: latin1Bytes(text), style, notes };
  },
};
