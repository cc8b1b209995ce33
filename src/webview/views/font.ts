import { element } from '../dom';
import type { ViewFrame } from './view';

const FAMILY = 'specimen';
const LINES = ['ABCDEFGHIJKLMNOPQRSTUVWXYZ', 'abcdefghijklmnopqrstuvwxyz', '0123456789 .,:;!?&@#%()[]{} äéñøß'];
const PANGRAM = 'Sphinx of black quartz, judge my vow';
const SIZES = [12, 16, 24, 36, 56];
/** Icon fonts have no letters. They start at one of these places for private use. */
const ICON_STARTS = [0xe000, 0xe600, 0xe900, 0xea60, 0xf000, 0xf100];

const NEVER_DRAWN = '\u{10fffd}';

/** What a font lacks is drawn by the fallback, or as the font's own box for a missing character. */
function hasCharacter(context: CanvasRenderingContext2D, character: string): boolean {
  const shapeOf = (text: string, fonts: string): string => {
    context.font = `40px ${fonts}`;
    const { width, actualBoundingBoxAscent: top, actualBoundingBoxRight: right } = context.measureText(text);
    return `${width} ${top} ${right}`;
  };
  const own = `${FAMILY}, monospace`;
  return ![shapeOf(character, 'monospace'), shapeOf(NEVER_DRAWN, own)].includes(shapeOf(character, own));
}

export async function fontView(frame: ViewFrame): Promise<void> {
  const face = new FontFace(FAMILY, await (await frame.blob('a font')).arrayBuffer());
  await face.load().catch(() => Promise.reject(new Error('This font is damaged, or VS Code cannot draw its format.')));
  frame.signal.throwIfAborted();
  document.fonts.add(face);
  frame.signal.addEventListener('abort', () => document.fonts.delete(face));

  const line = (text: string, size: number, label = ''): HTMLElement => {
    const sample = element('span', {}, text);
    sample.style.font = `${size}px ${FAMILY}, monospace`;
    return element('p', {}, element('small', {}, label), sample);
  };
  const context = element('canvas').getContext('2d');
  const has = (character: string): boolean => !context || hasCharacter(context, character);
  const icons = ICON_STARTS.flatMap((start) =>
    Array.from({ length: 96 }, (_, at) => String.fromCharCode(start + at)),
  ).filter(has);
  const letters = has('a') || has('A') || icons.length === 0;
  const lines = letters
    ? [...LINES.map((text) => line(text, 28)), ...SIZES.map((size) => line(PANGRAM, size, `${size} px`))]
    : [];
  frame.show(
    element('div', { class: 'specimen', tabindex: 0 }, ...lines, icons.length > 0 && line(icons.join(' '), 28)),
  );
}
