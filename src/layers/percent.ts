// Percent escapes under a compression, as draw.io writes them.
import { latin1Bytes, latin1Text } from '../platform/bytes';
import { damagedLayer, type Layer } from './layer';

/** Markup or JSON that was escaped whole. A query or a path has bare "=" or "&", and stays as it is. */
const ESCAPED_WHOLE = /^%[357][BC](?:[\w.~!*'()/-]|%[\dA-F]{2})*(?:%[\dA-F]?)?$/i;

function unescaped(text: string): Uint8Array {
  const stray = text.search(/%(?![\dA-F]{2})/i);
  if (stray >= 0) throw damagedLayer('percent-encoded', stray >= text.length - 2);
  return latin1Bytes(text.replace(/%(..)/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))));
}

export const percent: Layer = {
  name: 'percent escapes',
  detect: ({ bytes, outer }) => outer?.isCompression === true && ESCAPED_WHOLE.test(latin1Text(bytes)),
  async *takeOff(chunks) {
    let held = '';
    for await (const chunk of chunks) {
      const text = held + latin1Text(chunk);
      held = /%.?$/.exec(text.slice(-2))?.[0] ?? '';
      yield unescaped(text.slice(0, text.length - held.length));
    }
    yield unescaped(held);
  },
  takeOffWhole: (bytes) => unescaped(latin1Text(bytes)),
  putBack(content, old) {
    const model = latin1Text(old);
    const isLower = /%(?:\d[a-f]|[a-f])/.test(model);
    const escapeOf = (character: string): string => {
      const hex = character.charCodeAt(0).toString(16).padStart(2, '0');
      return `%${isLower ? hex : hex.toUpperCase()}`;
    };
    // Writers differ in which of these they escape.
    const bare = [..."~!*'()/"].filter(
      (mark) => model.includes(mark) || (mark !== '/' && !model.includes(escapeOf(mark))),
    );
    return {
      bytes: latin1Bytes(
        latin1Text(content).replace(/[^\w.-]/g, (mark) => (bare.includes(mark) ? mark : escapeOf(mark))),
      ),
    };
  },
};
