// A browser reads the WHATWG charsets, and writes none but UTF-8. Its decoders are asked what each sequence means.
import { latin1Text } from './bytes';

const LATIN_1 = /^(?:iso[_-]?8859[_-]?1|latin-?1|l1|binary)$/;
const ASCII = /^(?:us-?)?ascii$/;
const TWO_BYTES = ['gbk', 'gb18030', 'big5', 'shift_jis', 'euc-jp', 'euc-kr'];
/** Big5 has these twice, and the WHATWG standard writes the later sequence. */
const BIG5_TWINS = '═╞╡╪十卅';
const UNFIT = 0x3f;

/** VS Code and iconv leave out hyphens where the WHATWG labels have them. */
function nameOf(charset: string): string | undefined {
  const aliases: Record<string, string> = {
    cp932: 'sjis',
    cp936: 'gbk',
    cp949: 'euc-kr',
    cp950: 'big5',
    macroman: 'mac',
  };
  const hyphenated = charset.replace(/^(windows|koi8|shift|euc|iso8859)[_-]?/, '$1-');
  for (const label of [charset, hyphenated, Object.hasOwn(aliases, charset) ? aliases[charset] : '']) {
    try {
      return new TextDecoder(label).encoding;
    } catch {
      continue;
    }
  }
  return undefined;
}

/** ISO-2022-JP switches between states, which a table cannot. */
export function hasCodePage(charset: string): boolean {
  return LATIN_1.test(charset) || ![undefined, 'iso-2022-jp'].includes(nameOf(charset));
}

export function decoderOf(charset: string): (bytes?: Uint8Array) => string {
  if (LATIN_1.test(charset)) return (bytes) => (bytes ? latin1Text(bytes) : '');
  if (ASCII.test(charset)) return (bytes) => (bytes ? latin1Text(bytes).replace(/[\x80-\xff]/g, '\ufffd') : '');
  const decoder = new TextDecoder(nameOf(charset), { ignoreBOM: true });
  return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
}

function* range(first: number, last: number): Generator<number> {
  for (let value = first; value <= last; value++) yield value;
}

/** GB18030 counts its four-byte sequences in tens and 126s. */
function fourBytes(index: number): number[] {
  const [tens, rows, pages] = [10, 1260, 12_600].map((size) => Math.floor(index / size));
  return [0x81 + pages, 0x30 + (rows % 10), 0x81 + (tens % 126), 0x30 + (index % 10)];
}

function* sequencesOf(name: string): Generator<number[]> {
  for (const byte of range(0, 0xff)) yield [byte];
  if (!TWO_BYTES.includes(name)) return;
  // Where two sequences mean one character, writers use the one from the usual rows.
  const leads = [...range(0xa1, 0xec), ...range(0xef, 0xfe), ...range(0x81, 0xa0), 0xed, 0xee];
  for (const lead of name === 'shift_jis' ? leads.toSorted((a, b) => Number(b < 0xa1) - Number(a < 0xa1)) : leads)
    for (const trail of range(0x40, 0xfe)) yield [lead, trail];
  if (name === 'euc-jp')
    for (const row of range(0xa1, 0xfe)) for (const cell of range(0xa1, 0xfe)) yield [0x8f, row, cell];
  if (name === 'gb18030') for (const index of range(0, 39_419)) yield fourBytes(index);
}

const tables = new Map<string, Map<string, number[]>>();

function tableOf(charset: string): Map<string, number[]> {
  const known = tables.get(charset);
  if (known) return known;
  const table = new Map<string, number[]>();
  const decode = decoderOf(charset);
  const name = nameOf(charset) ?? '';
  const twins = name === 'big5' ? [...BIG5_TWINS] : [];
  for (const sequence of sequencesOf(name)) {
    const text = decode(Uint8Array.from(sequence)) + decode();
    if ((!table.has(text) || twins.includes(text)) && !text.includes('\ufffd')) table.set(text, sequence);
  }
  tables.set(charset, table);
  return table;
}

export function encodeIn(text: string, charset: string): Uint8Array {
  const name = nameOf(charset);
  const bytes = new Uint8Array(text.length * (name === 'gb18030' ? 4 : 3));
  if (name?.startsWith('utf-16')) {
    const view = new DataView(bytes.buffer);
    for (let at = 0; at < text.length; at++) view.setUint16(at * 2, text.charCodeAt(at), name === 'utf-16le');
    return bytes.subarray(0, text.length * 2);
  }
  const table = tableOf(charset);
  let length = 0;
  for (const character of text) {
    const beyond = (character.codePointAt(0) ?? 0) - 0x10000;
    const sequence = name === 'gb18030' && beyond >= 0 ? fourBytes(189_000 + beyond) : table.get(character);
    for (const byte of sequence ?? [UNFIT]) bytes[length++] = byte;
  }
  return bytes.subarray(0, length);
}
