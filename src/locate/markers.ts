// Finds the next place where a format's marker matches. One pattern of all markers would take most of a scan's time.
import type { Format } from '../formats/format';
import type { Window } from '../text/window';

const START_LENGTH = 4;
/** Formats share the eight bits of a byte, which only costs a few more tries. */
const BUCKETS = 8;

function matches(pattern: RegExp, text: string, index: number): boolean {
  pattern.lastIndex = index;
  return pattern.test(text);
}

/** The shift-or search: a byte for each of the last four characters, whose zero bits are the buckets still in play. */
export class Markers {
  private readonly misses = new Int32Array(256).fill(-1);
  private readonly marked: { format: Format; pattern: RegExp }[] = [];
  /** The patterns that may match where four characters stand, as they are met. Most hits mix the starts of a bucket. */
  private readonly patternsByStart = new Map<number, RegExp[]>();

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

  /** Gives an index into the window's text, or -1. */
  next({ text, codes }: Window, from: number): number {
    const { misses } = this;
    const { length } = text;
    let state = -1;
    for (let at = from; at < length; at++) {
      // Four at a time for as long as none of them ends a start.
      for (; at + 4 < length; at += 4) {
        const first = (state << 8) | misses[codes[at]];
        const second = (first << 8) | misses[codes[at + 1]];
        const third = (second << 8) | misses[codes[at + 2]];
        const fourth = (third << 8) | misses[codes[at + 3]];
        if ((first & second & third & fourth) >> 24 !== -1) break;
        state = fourth;
      }
      state = (state << 8) | misses[codes[at]];
      if (state >> 24 === -1) continue;
      const start = at - START_LENGTH + 1;
      if (this.anyAt(text, codes, start)) return start;
    }
    return -1;
  }

  /** The formats whose markers match at an index of the text. */
  at(text: string, index: number): Format[] {
    return this.marked.filter(({ pattern }) => matches(pattern, text, index)).map(({ format }) => format);
  }

  private anyAt(text: string, codes: Uint8Array, index: number): boolean {
    // Seven bits of each tell all starts apart, and keep the key a small integer.
    let key = 0;
    for (let place = 0; place < START_LENGTH; place++) key = (key << 7) | (codes[index + place] & 0x7f);
    let patterns = this.patternsByStart.get(key);
    if (!patterns) {
      const fits = (start: string): boolean =>
        [...start.slice(0, START_LENGTH)].every((own, at) => (own.charCodeAt(0) & 0x5f) === (codes[index + at] & 0x5f));
      patterns = this.marked.filter(({ format }) => format.marker?.starts.some(fits)).map(({ pattern }) => pattern);
      this.patternsByStart.set(key, patterns);
    }
    for (const pattern of patterns) if (matches(pattern, text, index)) return true;
    return false;
  }

  private allow(start: string, bucket: number): void {
    for (let place = 0; place < START_LENGTH; place++) {
      const mask = ~(1 << (place * 8 + bucket));
      if (place >= start.length) for (let code = 0; code < 256; code++) this.misses[code] &= mask;
      else
        for (const text of [start.toLowerCase(), start.toUpperCase()])
          this.misses[text.charCodeAt(place) & 0xff] &= mask;
    }
  }
}
