// Finds the places where a format's marker matches. One pattern of all markers would take most of a scan's time.
import { FORMATS } from '../formats';
import type { Format } from '../formats/format';
import { lazily } from '../platform/libraries';
import { codeOf, CODES, LIST, START_TABLE_SIZE, textKernel } from '../text/kernel';

const START_LENGTH = 4;
/** Formats share the bits of the kernel's table, which only costs a few more tries. */
const BUCKETS = 16;

interface Marked {
  format: Format;
  pattern: RegExp;
}

function matches({ pattern }: Marked, text: string, index: number): boolean {
  pattern.lastIndex = index;
  return pattern.test(text);
}

export class Markers {
  /** As the kernel's `findStarts` reads it. */
  private readonly table = new Uint8Array(START_TABLE_SIZE).fill(0xff);
  private readonly marked: Marked[] = [];
  /** Those that may match where four characters stand, as they are met. */
  private readonly byStart = new Map<number, Marked[]>();

  constructor(formats: Format[]) {
    let [own, shared] = [BUCKETS, 0];
    // A short start allows any character in its other places, so it would spoil the bucket for a longer one.
    const isShort = (starts: string[]): boolean => starts.some(({ length }) => length < START_LENGTH);
    const sharing = BUCKETS - formats.filter(({ marker }) => marker && isShort(marker.starts)).length;
    for (const format of formats) {
      if (!format.marker) continue;
      const { starts, pattern } = format.marker;
      const bucket = isShort(starts) ? --own : shared++ % sharing;
      this.marked.push({ format, pattern: new RegExp(pattern.source, 'iy') });
      for (const start of starts) this.allow(start, bucket);
    }
  }

  /** Adds the places in a range of the classified text where a marker may start. `origin` is that text's offset. */
  list(start: number, end: number, origin: number, places: { place: number }[]): void {
    const kernel = textKernel();
    kernel.memory.set(this.table);
    const view = new DataView(kernel.memory.buffer);
    const last = kernel.findStarts(CODES + start, CODES + end + START_LENGTH - 1, LIST);
    for (let at = LIST; at < last; at += 4) {
      const index = view.getInt32(at, true) - CODES;
      if (index < end) places.push({ place: origin + index });
    }
  }

  /** The formats whose markers match at an index of the text. */
  at(text: string, index: number): Format[] {
    const formats: Format[] = [];
    for (const each of this.startingAt(text, index)) if (matches(each, text, index)) formats.push(each.format);
    return formats;
  }

  anyAt(text: string, index: number): boolean {
    for (const each of this.startingAt(text, index)) if (matches(each, text, index)) return true;
    return false;
  }

  private startingAt(text: string, index: number): Marked[] {
    // Seven bits of each tell all starts apart, and keep the key a small integer.
    let key = 0;
    for (let place = 0; place < START_LENGTH; place++) key = (key << 7) | (text.charCodeAt(index + place) & 0x7f);
    return this.byStart.get(key) ?? this.learn(key, text.slice(index, index + START_LENGTH));
  }

  private learn(key: number, met: string): Marked[] {
    const fits = (start: string): boolean =>
      [...start.slice(0, START_LENGTH)].every((own, at) => (own.charCodeAt(0) & 0x5f) === (met.charCodeAt(at) & 0x5f));
    const marked = this.marked.filter(({ format }) => format.marker?.starts.some(fits));
    this.byStart.set(key, marked);
    return marked;
  }

  private allow(start: string, bucket: number): void {
    for (let place = 0; place < START_LENGTH; place++) {
      const clear = (code: number): number =>
        (this.table[code * 8 + place * 2 + (bucket >> 3)] &= ~(1 << (bucket & 7)));
      if (place >= start.length) for (let code = 0; code < 256; code++) clear(code);
      else for (const text of [start.toLowerCase(), start.toUpperCase()]) clear(codeOf(text.charCodeAt(place)));
    }
  }
}

export const allMarkers = lazily<Markers>(() => new Markers(FORMATS));
