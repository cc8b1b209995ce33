// Some formats are told by two to five bytes, which keys, hashes and arrays of numbers hit by chance.
import { latin1Text } from '../platform/bytes';

type Check = (view: DataView, text: string) => boolean;

/** One of the pictures starts right after the directory. */
const icon: Check = (view) => {
  const directoryEnd = 6 + 16 * view.getUint16(4, true);
  for (let entry = 6; entry + 16 <= Math.min(directoryEnd, view.byteLength); entry += 16) {
    if (view.getUint32(entry + 12, true) === directoryEnd) return true;
  }
  return false;
};

/** The first table has a name. */
const font: Check = (view, text) => view.getUint16(4) > 0 && /^[A-Za-z][\w/ ]{3}/.test(text.slice(12, 16));

const STRUCTURES: Record<string, Check | undefined> = {
  ico: icon,
  cur: icon,
  ttf: font,
  otf: font,
  bmp: (_, text) => text.startsWith('\0\0\0', 15),
  bz2: (_, text) => /^BZh\d1AY/.test(text),
};

/** These have nothing more to check near their start. A real one is seldom small. */
const UNCHECKED = new Set('mp1 mp2 mp3 aac ac3 dmg exe Z arj cpio mts ps swf jxl jxr mpg'.split(' '));
const SMALLEST_UNCHECKED = 1024;
const SMALLEST_CHECKED = 22;

/** Whether more than its signature speaks for a format. */
export function isBorneOut(extension: string, start: Uint8Array, size: number): boolean {
  const text = latin1Text(start.subarray(0, 32));
  const check = STRUCTURES[extension];
  if (check)
    return start.length >= SMALLEST_CHECKED && check(new DataView(start.buffer, start.byteOffset, start.length), text);
  return !UNCHECKED.has(extension) || size >= SMALLEST_UNCHECKED || text.startsWith('ID3');
}
