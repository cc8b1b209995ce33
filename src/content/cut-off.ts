// Base64 that is cut off mostly still decodes. Only the format inside can tell that its end is missing, or that it is damaged.
import { TAIL_SIZE } from '../codec/stretch';
import { latin1Text } from '../platform/bytes';
import { PNG_END, PNG_START, PngCheck } from './png-check';

/** Hand-made one-pixel images leave out what browsers do not insist on. */
const SMALLEST_JUDGED = 56;

const JPEG_END = '\xff\xd9';
const PDF_END = '%%EOF';

type Check = (view: DataView) => boolean;

const bytesOf = (view: DataView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

function textOf(view: DataView, start = 0): string {
  return latin1Text(bytesOf(view).subarray(start));
}

/** An end mark is nearly always at the very end, which saves making a string of all the rest. */
function lacks(view: DataView, mark: string, from = 0): boolean {
  return ![Math.max(from, view.byteLength - 1024), from].some((start) => textOf(view, start).includes(mark));
}

/** Walks boxes that each start with their size. */
const boxes: Check = (view) => {
  let at = 0;
  while (at + 8 <= view.byteLength) {
    const size = view.getUint32(at);
    if (size < 8) return false;
    at += size;
  }
  return at > view.byteLength;
};

/** An embedded thumbnail has an end marker of its own, so the search starts at the picture's data. */
const jpeg: Check = (view) => {
  let at = 2;
  while (at + 4 <= view.byteLength && view.getUint8(at) === 0xff && view.getUint8(at + 1) !== 0xda) {
    at += view.getUint8(at + 1) === 0xff ? 1 : 2 + view.getUint16(at + 2);
  }
  return lacks(view, JPEG_END, at);
};

const png: Check = (view) => lacks(view, PNG_END) && damageIn(bytesOf(view)) === undefined;
const woff: Check = (view) => view.getUint32(8) > view.byteLength;

const ico: Check = (view) => {
  const entry = 6 + 16 * (view.getUint16(4, true) - 1);
  return (
    entry + 16 > view.byteLength ||
    (entry > 0 && view.getUint32(entry + 8, true) + view.getUint32(entry + 12, true) > view.byteLength)
  );
};

const svg: Check = (view) => {
  const text = textOf(view);
  return text.includes('<svg') && !/<\/svg\s*>|<svg[^<]*\/>/.test(text);
};

/** What can be judged from the two ends alone, while the content streams past. */
export interface EndMark {
  name: string;
  start: string;
  end: string;
}

/** By extension. */
const FORMATS: Record<string, { check: Check; mark?: EndMark } | undefined> = {
  png: { check: png, mark: { name: 'PNG image', start: PNG_START, end: PNG_END } },
  apng: { check: png },
  jpg: { check: jpeg, mark: { name: 'JPEG image', start: '\xff\xd8\xff', end: JPEG_END } },
  gif: { check: (view) => !textOf(view, -32).includes('\0;') },
  webp: { check: (view) => view.getUint32(4, true) + 8 > view.byteLength + 1 },
  avif: { check: boxes },
  bmp: { check: (view) => view.getUint32(2, true) > view.byteLength + 2 },
  ico: { check: ico },
  woff: { check: woff },
  woff2: { check: woff },
  pdf: { check: (view) => lacks(view, PDF_END), mark: { name: 'PDF document', start: '%PDF-', end: PDF_END } },
  svg: { check: svg },
};

const END_MARKS = Object.values(FORMATS).flatMap((format) => format?.mark ?? []);

/** `head` is the content's first bytes, as Latin-1. */
export function endMarkOf(head: string): EndMark | undefined {
  return END_MARKS.find(({ start }) => head.startsWith(start));
}

/** Whether `isCutOff` can ever say yes, and so whether the whole content is worth reading for it. */
export function canTellCutOff(extension: string): boolean {
  return FORMATS[extension] !== undefined;
}

/** What a PNG's checksums show. It completes "It is damaged: ". */
export function damageIn(bytes: Uint8Array): string | undefined {
  if (bytes.length < SMALLEST_JUDGED) return undefined;
  return new PngCheck().add(bytes).damage(latin1Text(bytes.subarray(-TAIL_SIZE)));
}

export function isCutOff(bytes: Uint8Array, extension: string): boolean {
  const format = FORMATS[extension];
  if (!format || bytes.length < SMALLEST_JUDGED) return false;
  return format.check(new DataView(bytes.buffer, bytes.byteOffset, bytes.length));
}
