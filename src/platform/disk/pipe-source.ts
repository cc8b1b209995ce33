import type { Stats } from 'node:fs';
import { CHUNK_SIZE, memorySource, peek, type ByteSource, type Chunks } from '../../codec/chunks';
import { Base64Error } from '../../codec/errors';
import { fileFailure } from '../failures';
import { watched, type Input, type OpenOptions, type Watch } from '../input';
import { temporaryFile } from './temporary-file';

/** So much of a pipe is awaited before it is judged. */
const HEAD_SIZE = 256 * 1024;
/** Its start is kept, so that its content can be looked at, for a name, before it is decoded. */
const KEPT_SIZE = 8 * 1024 * 1024;
/** A document has to be read twice. Up to this size it waits in memory, and above it in a private temporary file. */
const LARGEST_IN_MEMORY = 16 * 1024 * 1024;

/** A Node stream, or chunks that hold nothing open. */
type Pipe = Chunks & { destroy?(): void };

/** Lets any number of readers share a pipe, and refuses one that asks for bytes that are gone. */
class Replay {
  /** How many bytes the pipe has given. */
  position = 0;
  ended = false;
  /** The system gives it memory only as it fills. */
  private readonly kept = new Uint8Array(KEPT_SIZE);
  private latest: Uint8Array = new Uint8Array(0);
  /** It stays after a failure, so that every later reader meets that too. */
  private pulling: Promise<void> | undefined;

  constructor(
    private readonly chunks: AsyncIterator<Uint8Array>,
    private readonly name: string,
  ) {}

  get start(): Uint8Array {
    return this.kept.subarray(0, this.position);
  }

  pull(): Promise<void> {
    return (this.pulling ??= this.chunks.next().then(
      (next) => {
        this.pulling = undefined;
        if (next.done) this.ended = true;
        else this.add(next.value);
      },
      (error: unknown) => {
        throw fileFailure(error, 'read', this.name);
      },
    ));
  }

  async *read(start: number, end: number): Chunks {
    for (let at = start; at < end;) {
      while (at >= this.position && !this.ended) await this.pull();
      if (at >= this.position) return;
      const chunk = this.bytesAt(at).subarray(0, end - at);
      at += chunk.length;
      yield chunk;
    }
  }

  private add(chunk: Uint8Array): void {
    if (this.position < KEPT_SIZE) this.kept.set(chunk.subarray(0, KEPT_SIZE - this.position), this.position);
    this.latest = chunk;
    this.position += chunk.length;
  }

  private bytesAt(at: number): Uint8Array {
    if (at < KEPT_SIZE) return this.start.subarray(at, at + CHUNK_SIZE);
    if (at >= this.position - this.latest.length) return this.latest.subarray(at - this.position);
    throw new Base64Error(
      'io',
      `Cannot read ${this.name} again: a pipe gives its content once. Save it to a file first.`,
    );
  }
}

export class PipeInput implements Input {
  /** Known only for a pipe that ends within its head. */
  readonly size: number | undefined;
  private spooled: Input | undefined;

  private constructor(
    private readonly stream: Pipe,
    private readonly replay: Replay,
    readonly stats: Stats | undefined,
  ) {
    this.size = replay.ended ? replay.position : undefined;
  }

  static async open(stream: Pipe, name: string, stats?: Stats, { isLive }: OpenOptions = {}): Promise<PipeInput> {
    const replay = new Replay(stream[Symbol.asyncIterator](), name);
    while (!isLive && replay.position < HEAD_SIZE && !replay.ended) await replay.pull();
    return new PipeInput(stream, replay, stats);
  }

  read(start = 0, end = Infinity): Chunks {
    return this.replay.read(start, end);
  }

  async spool(watch: Watch, chunks = watched(this, watch).read()): Promise<ByteSource> {
    const { head, complete, all } = await peek(chunks, LARGEST_IN_MEMORY);
    if (complete) return memorySource(head);
    this.spooled = await temporaryFile(all, watch.signal);
    return watched(this.spooled, { signal: watch.signal });
  }

  async close(): Promise<void> {
    this.stream.destroy?.();
    await this.spooled?.close();
  }
}

export function openPipe(chunks: Chunks): Promise<Input> {
  return PipeInput.open(chunks, 'the stream');
}
