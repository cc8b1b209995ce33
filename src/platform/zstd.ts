// Drives the reference zstd library's ZSTD_decompressStream, in WebAssembly.
import { latin1Bytes } from './bytes';
import { lazily, zstdDecoder } from './libraries';
import { compile, instantiate } from './wasm';

interface Library {
  memory: { buffer: ArrayBuffer };
  malloc(size: number): number;
  ZSTD_createDCtx(): number;
  ZSTD_freeDCtx(context: number): void;
  /** Gives 0 at a frame's end, and a negative number for an error. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

/** A library with room for one stream: two C structs of `{ address, size, position }`, and their two buffers. */
interface Instance {
  library: Library;
  structs: number;
}

const PIECE_SIZE = 128 * 1024;
const STRUCTS_SIZE = 24;
/** Its memory never shrinks, so one that has held a long window is let go. */
const LARGEST_KEPT = 32 * 1024 * 1024;

/** By their numbers in zstd_errors.h. */
const FAULTS = { 10: 'no-frame', 16: 'window', 22: 'checksum', 32: 'dictionary', 64: 'window' } as const;
export type ZstdFault = (typeof FAULTS)[keyof typeof FAULTS] | 'damaged';

const compiled = lazily<object>(() => compile(latin1Bytes(atob(zstdDecoder().code))));
/** A log may have a small value on every line. */
let idle: Instance | undefined;

function newInstance(): Instance {
  const library = instantiate<Library>(compiled(), { env: { emscripten_notify_memory_growth: () => undefined } });
  return { library, structs: library.malloc(STRUCTS_SIZE + 2 * PIECE_SIZE) };
}

/** Unpacks any number of frames, and passes over skippable ones. Close it after use. */
export class ZstdStream {
  isBetweenFrames = true;
  private readonly instance = idle ?? newInstance();
  private readonly context = this.instance.library.ZSTD_createDCtx();

  constructor(private readonly errorFor: (fault: ZstdFault) => Error) {
    idle = undefined;
  }

  /** Gives the content in pieces, so that a bomb is met early. */
  *take(chunk: Uint8Array): Generator<Uint8Array> {
    const { library, structs } = this.instance;
    const [input, output] = [structs + STRUCTS_SIZE, structs + STRUCTS_SIZE + PIECE_SIZE];
    // Growing the memory replaces its buffer.
    const bytes = (): Uint8Array => new Uint8Array(library.memory.buffer);
    const fields = (): Uint32Array => new Uint32Array(library.memory.buffer, structs, 6);
    for (let at = 0; at < chunk.length; at += PIECE_SIZE) {
      const piece = chunk.subarray(at, at + PIECE_SIZE);
      bytes().set(piece, input);
      for (let read = 0, written = 0; read < piece.length || (written === PIECE_SIZE && !this.isBetweenFrames);) {
        fields().set([input, piece.length, read, output, PIECE_SIZE, 0]);
        const status = library.ZSTD_decompressStream(this.context, structs + STRUCTS_SIZE / 2, structs);
        if (status < 0) throw this.errorFor((FAULTS as Record<number, ZstdFault | undefined>)[-status] ?? 'damaged');
        this.isBetweenFrames = status === 0;
        [, , read, , , written] = fields();
        if (written > 0) yield bytes().slice(output, output + written);
      }
    }
  }

  close(): void {
    const { library } = this.instance;
    library.ZSTD_freeDCtx(this.context);
    if (library.memory.buffer.byteLength <= LARGEST_KEPT) idle = this.instance;
  }
}
