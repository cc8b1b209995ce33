import { peek, type Chunks } from '../codec/chunks';
import { Base64Error, hasCode } from '../codec/errors';
import type { Note } from '../codec/notes';
import { SNIFF_SIZE } from '../content/media-type';
import { fileNameFor, numbered, renaming, type FileName } from '../content/names';
import { findPayloads, type Found } from '../locate/find';
import { DecodeJob } from '../pipeline/decode-job';
import { isTaken, joinPath, makeFolder, writeFile } from '../platform/disk';
import type { WriteOptions } from '../platform/writing';
import { PlaceFinder, unplaced, type Place, type TextSource } from '../text/source';

/** Where extracted files go. */
export interface Folder {
  create(): Promise<void>;
  has(name: string): Promise<boolean>;
  write(name: string, chunks: Chunks, options: WriteOptions): Promise<number>;
}

export function diskFolder(path: string): Folder {
  return {
    create: () => makeFolder(path),
    has: (name) => isTaken(joinPath(path, name)),
    write: (name, chunks, options) => writeFile(joinPath(path, name), chunks, options),
  };
}

/** Gives out each name of one folder once. Case does not count, so that the folder can be copied to Windows or macOS. */
export class FreeNames {
  private readonly lastNumbers = new Map<string, number>();
  private readonly given = new Set<string>();

  constructor(private readonly isTaken: (name: string) => boolean | Promise<boolean>) {}

  /** The name itself, or else the first numbered one that is free. */
  async take(wanted: FileName): Promise<FileName> {
    const key = caseless(wanted.name);
    let number = this.lastNumbers.get(key) ?? 0;
    let name: string;
    do name = numbered(wanted.name, ++number);
    while (this.given.has(caseless(name)) || (await this.isTaken(name)));
    this.given.add(caseless(name));
    this.lastNumbers.set(key, number);
    return number === 1 ? wanted : { ...wanted, name, reasons: [...wanted.reasons, 'the name was taken'] };
  }
}

/** Capitals have one form where small letters have two, as "σ" and "ς". */
function caseless(name: string): string {
  return name.toLowerCase().toUpperCase();
}

interface SavedPayload {
  name: string;
  /** Says why, where that is not the file name that it came with. */
  renamed?: string;
  bytes: number;
  notes: Note[];
}

export type Extracted = { place: Place } & (SavedPayload | { error: Base64Error });

/** Whether to save a payload of that text. */
export type Wanted = (found: Found, place: Place, text: TextSource) => Promise<boolean>;

/** Saves each payload under a name of its own, overwrites nothing, and goes on after one that is damaged. */
export async function* extractPayloads(
  source: TextSource,
  folder: Folder,
  options: { unpack?: boolean | 'all'; isWanted?: Wanted } & Omit<WriteOptions, 'overwrite'>,
): AsyncGenerator<Extracted> {
  const places = new PlaceFinder(source);
  // Errors are placed here, in the one pass; the job would count the lines from the top for each.
  const text = unplaced(source);
  const names = new FreeNames((name) => folder.has(name));

  async function save(found: Found): Promise<SavedPayload> {
    const job = new DecodeJob(text, { unpack: options.unpack }, found);
    const { head, complete, all, close } = await peek(job, SNIFF_SIZE);
    try {
      const type = await job.typeOf(head, complete);
      const file = await names.take(fileNameFor(found, type, job.layers.length > 0));
      const bytes = await folder.write(file.name, all, { signal: options.signal, source: options.source });
      return { name: file.name, renamed: renaming(file), bytes, notes: job.notes };
    } finally {
      await close();
    }
  }

  await folder.create();
  try {
    for await (const found of findPayloads(source)) {
      const place = await places.placeOf(found.start);
      if (options.isWanted && !(await options.isWanted(found, place, text))) continue;
      try {
        yield { place, ...(await save(found)) };
      } catch (error) {
        const stopsAll = hasCode(error, 'cancelled', 'no-space', 'no-permission', 'read-only', 'source-changed');
        if (stopsAll || !(error instanceof Base64Error)) throw error;
        yield { place, error: Object.assign(error, await places.placeOf(error.offset ?? found.start)) };
      }
    }
  } finally {
    await places.close();
  }
}
