// tar, by its headers: ustar, pax and GNU's own.
import { formatSize } from '../../codec/limits';
import { exactUtf8Text, latin1Text } from '../../platform/bytes';
import { listing, type Entry } from './archives';
import { CUT_OFF, expect, MOST_LISTED, Reader, type Content, type IndexedKind } from './kind';

const BLOCK = 512;
const LONGEST_EXTENSION = 8 * 1024 * 1024;

/** The keywords of pax that bear on a listing. A sparse file's plain name and size are those of what is stored. */
const KEYWORDS: Record<string, keyof Overrides | undefined> = {
  path: 'name',
  linkpath: 'link',
  size: 'size',
  'GNU.sparse.name': 'sparseName',
  'GNU.sparse.size': 'sparseSize',
  'GNU.sparse.realsize': 'sparseSize',
};
/** By an entry's type. D is a folder in an incremental backup. */
const NOTES: Record<string, string | undefined> = {
  ...{ 3: 'device', 4: 'device', 5: 'folder', 6: 'named pipe' },
  ...{ D: 'folder', V: 'volume label' },
};

/** What an extension says in place of the next header. */
type Overrides = Partial<Record<'name' | 'link' | 'size' | 'sparseName' | 'sparseSize', string>>;

function textAt(block: Uint8Array, start: number, length: number): string {
  const room = block.subarray(start, start + length);
  const bytes = room.subarray(0, room.includes(0) ? room.indexOf(0) : length);
  return exactUtf8Text(bytes) ?? latin1Text(bytes);
}

/** Octal digits, or else binary behind a set first bit. */
function sizeAt(header: Uint8Array, start: number): number {
  return header[start] & 0x80 ? new Reader(header, start + 4).number(8) : parseInt(textAt(header, start, 12), 8) || 0;
}

function paxOverrides(bytes: Uint8Array): Overrides {
  const overrides: Overrides = {};
  const text = latin1Text(bytes);
  // "19 size=9663676416\n", where 19 is the length of all of it.
  const start = /(\d+) ([^=]*)=/y;
  for (let at = 0; at < text.length && text[at] !== '\0'; start.lastIndex = at) {
    const [, length, keyword] = start.exec(text) ?? [];
    at += Number(length);
    expect(at > start.lastIndex && text[at - 1] === '\n', 'a pax header is damaged');
    const key = Object.hasOwn(KEYWORDS, keyword) && KEYWORDS[keyword];
    if (key) overrides[key] = textAt(bytes, start.lastIndex, at - 1 - start.lastIndex);
  }
  return overrides;
}

/** Of the types L and K, GNU's long name and long link, and x, a header of pax. */
async function overridesIn(content: Content, type: string, start: number, size: number): Promise<Overrides> {
  expect(size <= LONGEST_EXTENSION, `a header is over the limit of ${formatSize(LONGEST_EXTENSION)}`);
  const bytes = await content.read(start, size);
  return type === 'x' ? paxOverrides(bytes) : { [type === 'L' ? 'name' : 'link']: textAt(bytes, 0, size) };
}

function entryOf(header: Uint8Array, type: string, stored: number, overrides: Overrides): Entry {
  const folder = header[262] === 0 && textAt(header, 345, 155);
  const { name = [folder, textAt(header, 0, 100)].filter(Boolean).join('/'), link = textAt(header, 157, 100) } =
    overrides;
  const size = type === 'S' ? sizeAt(header, 483) : Number(overrides.sparseSize ?? stored);
  expect(Number.isInteger(size) && size >= 0, 'a header is damaged');
  return [overrides.sparseName ?? name, size, /[12]/.test(type) ? `link to ${link}` : NOTES[type]];
}

async function blockAt(content: Content, at: number): Promise<Uint8Array> {
  expect(at + BLOCK <= content.size, CUT_OFF);
  return content.read(at, BLOCK);
}

/** The map of GNU's old sparse file goes on in blocks after its header, each of which says whether another follows. */
async function dataStart(content: Content, at: number, header: Uint8Array, type: string): Promise<number> {
  let start = at + BLOCK;
  for (let goesOn = type === 'S' && header[482] !== 0; goesOn; start += BLOCK)
    goesOn = (await blockAt(content, start))[504] !== 0;
  return start;
}

export const tar: IndexedKind = {
  kind: 'tar',
  title: 'tar archive',
  signature: /^.{257}ustar(?: {2})?\0/s,
  async list(content) {
    const entries: Entry[] = [];
    let overrides: Overrides = {};
    let at = 0;
    for (let headers = 0; at < content.size && entries.length < MOST_LISTED && headers < MOST_LISTED * 3; headers++) {
      const header = await blockAt(content, at);
      if (header.every((byte) => byte === 0)) return listing(entries, entries.length.toLocaleString('en'), true);
      const sum = header.reduce((total, byte, place) => total + (place >= 148 && place < 156 ? 32 : byte), 0);
      expect(sum === parseInt(textAt(header, 148, 8), 8), 'a header is damaged');
      const type = textAt(header, 156, 1);
      const isEntry = !/[LKxg]/.test(type);
      // A folder may state a size, and still has no data.
      const stored = type === '5' ? 0 : Number((isEntry && overrides.size) || sizeAt(header, 124));
      expect(Number.isInteger(stored) && stored >= 0, 'a header is damaged');
      const start = await dataStart(content, at, header, type);
      expect(start + stored <= content.size, CUT_OFF);
      if (isEntry) {
        entries.push(entryOf(header, type, stored, overrides));
        overrides = {};
      } else if (type !== 'g') Object.assign(overrides, await overridesIn(content, type, start, stored));
      at = start + Math.ceil(stored / BLOCK) * BLOCK;
    }
    const isWhole = at >= content.size;
    return listing(entries, isWhole ? entries.length.toLocaleString('en') : 'more', isWhole);
  },
};
