// The list of an archive's entries. Nothing is unpacked.
import { formatSize } from '../../codec/limits';
import type { Field } from '../tree';
import { field, type Described } from './kind';

/** A note is shown in place of the size. */
export type Entry = [name: string, size: number, note?: string];

export function listing(entries: Entry[], count: string, isWhole: boolean): Described {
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
