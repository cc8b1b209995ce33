// ZIP and tar, by their indexes. Nothing is unpacked.
import { formatSize } from '../../codec/limits';
import { counted } from '../../codec/notes';
import { exactUtf8Text, latin1Text } from '../../platform/bytes';
import type { Field } from '../tree';
import { expect, field, MOST_LISTED, Reader, type Described, type IndexedKind } from './kind';

const LONGEST_END = 65_535 + 22 + 20;
const LONGEST_INDEX = 8 * 1024 * 1024;
const UNKNOWN = 0xffffffff;
const BLOCK = 512;

const nameOf = (bytes: Uint8Array): string => exactUtf8Text(bytes) ?? latin1Text(bytes);

function listing(entries: [name: string, size: number, note?: string][], count: string, isWhole: boolean): Described {
  const sizeOf = (size: number): string => `${size} ${size === 1 ? 'byte' : 'bytes'}`;
  const children = entries.map(([name, size, note]): Field => ({ name, value: note ?? sizeOf(size) }));
  const total = entries.reduce((sum, [, size]) => sum + size, 0);
  const shown = isWhole ? count : `${count}, of which the first ${entries.length.toLocaleString('en')} are listed`;
  return {
    fields: [
      ...field('Unpacked size', isWhole ? formatSize(total) : undefined),
      { name: 'Entries', value: shown, children },
    ],
  };
}

function largeSize(extra: Uint8Array): number {
  for (const reader = new Reader(extra); !reader.isDone;) {
    const [id, data] = [reader.number(2, 'le'), reader.take(reader.number(2, 'le'))];
    if (id === 1) return new Reader(data).number(8, 'le');
  }
  return UNKNOWN;
}

export const zip: IndexedKind = {
  kind: 'zip',
  title: 'ZIP archive',
  // eslint-disable-next-line no-control-regex
  signature: /^PK(?:\x03\x04|\x05\x06)/,
  async list(content) {
    const tail = await content.read(Math.max(0, content.size - LONGEST_END), LONGEST_END);
    const at = latin1Text(tail).lastIndexOf('PK\x05\x06');
    expect(at >= 0, 'its index is missing, so it may be cut off');
    const isLarge = at >= 20 && latin1Text(tail.subarray(at - 20, at - 16)) === 'PK\x06\x07';
    const end = isLarge
      ? new Reader(await content.read(new Reader(tail, at - 12).number(8, 'le'), 56), 32)
      : new Reader(tail, at + 10);
    const [count, size, start] = (isLarge ? [8, 8, 8] : [2, 4, 4]).map((width) => end.number(width, 'le'));
    expect(start + size <= content.size, 'its index lies outside it');
    const index = new Reader(await content.read(start, Math.min(size, LONGEST_INDEX)));
    const entries: Parameters<typeof listing>[0] = [];
    while (entries.length < Math.min(count, MOST_LISTED) && index.at < LONGEST_INDEX - 200_000) {
      const header = new Reader(index.take(46), 24);
      expect(latin1Text(header.bytes.subarray(0, 4)) === 'PK\x01\x02', 'its index is damaged');
      const own = header.number(4, 'le');
      const [name, extra] = [0, 1, 2].map(() => index.take(header.number(2, 'le')));
      const unpacked = own === UNKNOWN ? largeSize(extra) : own;
      const note =
        name.at(-1) === 0x2f ? 'folder' : header.bytes[8] & 1 ? `${counted(unpacked, 'byte')}, encrypted` : undefined;
      entries.push([nameOf(name), unpacked, note]);
    }
    return listing(entries, count.toLocaleString('en'), entries.length === count);
  },
};

function textAt(header: Uint8Array, start: number, length: number): string {
  const bytes = header.subarray(start, start + length);
  return nameOf(bytes.subarray(0, bytes.includes(0) ? bytes.indexOf(0) : length));
}

export const tar: IndexedKind = {
  kind: 'tar',
  title: 'tar archive',
  signature: /^.{257}ustar(?: {2})?\0/s,
  async list(content) {
    const entries: Parameters<typeof listing>[0] = [];
    let [at, longName] = [0, ''];
    for (let headers = 0; at < content.size && entries.length < MOST_LISTED && headers < MOST_LISTED * 3; headers++) {
      const header = await content.read(at, BLOCK);
      if (header.every((byte) => byte === 0)) return listing(entries, entries.length.toLocaleString('en'), true);
      const sum = header.reduce((total, byte, place) => total + (place >= 148 && place < 156 ? 32 : byte), 0);
      expect(header.length === BLOCK && sum === parseInt(textAt(header, 148, 8), 8), 'a header is damaged');
      const size = header[124] & 0x80 ? new Reader(header, 128).number(8) : parseInt(textAt(header, 124, 12), 8) || 0;
      expect(size >= 0 && at + BLOCK + size <= content.size, 'it is cut off');
      const type = textAt(header, 156, 1);
      if (/[LKxg]/.test(type)) {
        const text = textAt(await content.read(at + BLOCK, Math.min(size, 8192)), 0, 8192);
        longName = type === 'L' ? text : (/^\d+ path=(.*)/m.exec(text)?.[1] ?? longName);
      } else {
        const name =
          longName || [header[262] === 0 && textAt(header, 345, 155), textAt(header, 0, 100)].filter(Boolean).join('/');
        entries.push([
          name,
          size,
          type === '5' ? 'folder' : /[12]/.test(type) ? `link to ${textAt(header, 157, 100)}` : undefined,
        ]);
        longName = '';
      }
      at += BLOCK + Math.ceil(size / BLOCK) * BLOCK;
    }
    const isWhole = at >= content.size;
    return listing(entries, isWhole ? entries.length.toLocaleString('en') : 'more', isWhole);
  },
};
