// A font's format and names. The preview draws a specimen.
import { latin1Text, utf16Text } from '../../platform/bytes';
import { field, Reader, type WholeKind } from './kind';

const FORMATS: Record<string, string | undefined> = { wOFF: 'WOFF', wOF2: 'WOFF2', OTTO: 'OpenType' };
const NAMES = { 1: 'Family', 2: 'Style', 5: 'Version', 0: 'Copyright' };

function tableOf(bytes: Uint8Array, name: string): Uint8Array | undefined {
  const reader = new Reader(bytes, 12);
  for (let left = new Reader(bytes, 4).number(2); left > 0; left--) {
    const [tag, , start, length] = [latin1Text(reader.take(4)), reader.take(4), reader.number(4), reader.number(4)];
    if (tag === name) return new Reader(bytes, start).take(length);
  }
  return undefined;
}

function namesIn(table: Uint8Array): Map<number, string> {
  const reader = new Reader(table, 2);
  const [count, storage] = [reader.number(2), reader.number(2)];
  const names = new Map<number, string>();
  for (let left = count; left > 0; left--) {
    const [platform, , language, id, length, start] = Array.from({ length: 6 }, () => reader.number(2));
    if (!(id in NAMES) || (names.has(id) && language !== 0x409)) continue;
    const text = new Reader(table, storage + start).take(Math.min(length, 1000));
    names.set(id, platform === 1 ? latin1Text(text) : utf16Text(text.subarray(0, text.length & ~1), 'be'));
  }
  return names;
}

export const font: WholeKind = {
  kind: 'font',
  title: 'Font',
  // eslint-disable-next-line no-control-regex
  signature: /^(?:wOF[F2]|(?:OTTO|\0\x01\0\0)\0[\x04-\x40].{6}[A-Za-z][\w/ ]{3})/s,
  describe(bytes) {
    const format = FORMATS[latin1Text(bytes.subarray(0, 4))] ?? 'TrueType';
    // The tables of a web font are compressed.
    const [names, profile] = ['name', 'maxp'].map((name) =>
      format.startsWith('WOFF') ? undefined : tableOf(bytes, name),
    );
    const known = names && namesIn(names);
    const fields = [1, 2, 5, 0].flatMap((id) => field(NAMES[id as keyof typeof NAMES], known?.get(id)));
    return {
      fields: [...field('Format', format), ...fields, ...field('Glyphs', profile && new Reader(profile, 4).number(2))],
    };
  },
};
