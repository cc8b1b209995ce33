import { memorySource, type ByteSource, type Chunks } from '../codec/chunks';
import { hasCode } from '../codec/errors';
import { checkCancelled } from './failures';

export interface FileIdentity {
  dev: number;
  ino: number;
  birthtimeMs: number;
}

/** What is known of a document's type, the surest first. */
export interface TypeHints {
  /** As `--type` names it: `json`, `yaml`, `xml`, `csv`, `env`, `text` and so on. */
  type?: string;
  /** The editor's language. */
  language?: string;
  fileName?: string;
}

/** An open file, pipe or buffer. */
export interface Input extends ByteSource {
  hints?: TypeHints;
  /** For a file on disk: its identity, so that it is not also the target. */
  readonly stats?: FileIdentity;
  /** Throws if what was read may be a mix of two versions. */
  checkUnchanged?(): Promise<void>;
  /** For a pipe: the same bytes, or else `chunks`, kept so that they can be read more than once. */
  spool?(watch: Watch, chunks?: Chunks): Promise<ByteSource>;
  close(): Promise<void>;
}

export interface OpenOptions {
  /** Set where a pipe is worked on as it comes. Otherwise its start is awaited, so that a short one has a size. */
  isLive?: boolean;
}

export interface Progress {
  /** Bytes of the source that have been read. */
  done: number;
  /** Unknown for a pipe. */
  total: number | undefined;
}

export interface Watch {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export function memoryInput(bytes: Uint8Array): Input {
  return { ...memorySource(bytes), close: () => Promise.resolve() };
}

/** Reports how far reading has come, and stops it on a cancel. Progress never goes back, and ignores a look at the end. */
export function watched(input: ByteSource, { signal, onProgress }: Watch): ByteSource {
  const { size, lendFile } = input;
  let done = 0;
  const onRead = (start: number, end: number): void => {
    if (start <= done && end > done) onProgress?.({ done: (done = end), total: size });
  };
  return {
    size,
    async *read(start = 0, end, chunkSize): Chunks {
      let at = start;
      checkCancelled(signal);
      for await (const chunk of input.read(start, end, chunkSize)) {
        onRead(at, (at += chunk.length));
        checkCancelled(signal);
        yield chunk;
      }
    },
    lendFile: lendFile && ((work) => lendFile((descriptor) => work(descriptor, onRead))),
  };
}

/** Runs work on an input, and closes it after. A source that changed meanwhile explains any error better. */
export async function using<Result>(input: Input, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!hasCode(error, 'cancelled')) await input.checkUnchanged?.();
    throw error;
  } finally {
    await input.close();
  }
}
