// ZIP, by its index.
import { counted } from '../../codec/notes';
import { exactUtf8Text, latin1Text, utf8Text } from '../../platform/bytes';
import { crc32 } from '../../platform/compression';
import { listing, type Entry } from './archives';
import { attempt, expect, MOST_LISTED, Reader, type IndexedKind } from './kind';

const LONGEST_END = 65_535 + 22 + 20;
const LONGEST_INDEX = 8 * 1024 * 1024;
const UNKNOWN = 0xffffffff;
const [LARGE_SIZES, UNICODE_NAME] = [1, 0x7075];

/** From 0x80 on. A browser has no decoder for it. */
const CODE_PAGE_437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0';

function extraField(extra: Uint8Array, wanted: number): Reader | undefined {
  for (const reader = new Reader(extra); !reader.isDone;) {
    const [id, data] = [reader.number(2, 'le'), reader.take(reader.number(2, 'le'))];
    if (id === wanted) return new Reader(data);
  }
  return undefined;
}

/** Some programs add the name in UTF-8, with a checksum of the name that it stands for. */
function unicodeName(name: Uint8Array, extra: Uint8Array): string | undefined {
  const reader = extraField(extra, UNICODE_NAME);
  const isCurrent = reader?.number(1) === 1 && reader.number(4, 'le') === crc32(name, 0);
  return isCurrent && !reader.isDone ? utf8Text(reader.bytes.subarray(reader.at)) : undefined;
}

/** Many programs write UTF-8 without setting its flag, so the bytes decide. */
function nameOf(name: Uint8Array, extra: Uint8Array): string {
  return (
    attempt(() => unicodeName(name, extra)) ??
    exactUtf8Text(name) ??
    latin1Text(name).replace(/[\x80-\xff]/g, (high) => CODE_PAGE_437[high.charCodeAt(0) - 0x80])
  );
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
    const entries: Entry[] = [];
    while (entries.length < Math.min(count, MOST_LISTED) && index.at < LONGEST_INDEX - 200_000) {
      const header = new Reader(index.take(46), 24);
      expect(latin1Text(header.bytes.subarray(0, 4)) === 'PK\x01\x02', 'its index is damaged');
      const own = header.number(4, 'le');
      const [name, extra] = [0, 1, 2].map(() => index.take(header.number(2, 'le')));
      const unpacked = own === UNKNOWN ? (extraField(extra, LARGE_SIZES)?.number(8, 'le') ?? own) : own;
      const note =
        name.at(-1) === 0x2f ? 'folder' : header.bytes[8] & 1 ? `${counted(unpacked, 'byte')}, encrypted` : undefined;
      entries.push([nameOf(name, extra), unpacked, note]);
    }
    return listing(entries, count.toLocaleString('en'), entries.length === count);
  },
};
