import { copyOf, peek } from '../codec/chunks';
import type { Base64Error } from '../codec/errors';
import type { CoreDecodeOptions } from '../codec/options';
import type { MediaType } from '../content/media-type';
import type { Payload } from '../formats/payload';
import { layerOf } from '../layers';
import { UNPACKED_LIMIT, type Layer } from '../layers/layer';
import { DecodeJob, type Steering } from '../pipeline/decode-job';
import { checkCancelled } from '../platform/failures';
import type { Bookmark } from '../syntax/base64-reader';
import { unplaced, type TextSource } from '../text/source';
import { isFlaw } from './sparse-index';

/** Enough to tell the type, the charset and the dimensions. */
const HEAD_SIZE = 128 * 1024;
const SHOWN_LIMIT = { ...UNPACKED_LIMIT, purpose: 'unpacking in a view', workaround: 'Save it to get the rest.' };

/** The content after so many layers have come off. */
export interface Stage {
  /** The layer that came off last. The first stage has none. */
  layer?: Layer;
  mediaType: MediaType;
  head: Uint8Array;
  /** Whether the head is all of it, and sound. */
  complete: boolean;
}

/** The same text, but reading it fails once the signal is given. */
export function stoppable(text: TextSource, signal: AbortSignal, onRead?: (offset: number) => void): TextSource {
  const { readBytes } = text;
  async function* watched<Kind extends string | Uint8Array>(
    pieces: AsyncIterable<Kind>,
    start = 0,
  ): AsyncIterable<Kind> {
    let offset = start;
    for await (const piece of pieces) {
      checkCancelled(signal);
      offset += piece.length;
      onRead?.(offset);
      yield piece;
    }
  }
  return {
    ...text,
    read: (start, end) => watched(text.read(start, end), start),
    readBytes: readBytes && ((start, end) => watched(readBytes(start, end), start)),
  };
}

/** One payload, and each stage of unpacking it. */
export class LayeredPayload {
  readonly stages: Stage[] = [];
  /** Why the last stage is not unpacked further, though it is a layer. */
  obstacle: Base64Error | undefined;

  private constructor(
    readonly text: TextSource,
    readonly payload: Payload,
    private readonly options: CoreDecodeOptions,
  ) {}

  static async open(
    text: TextSource,
    payload: Payload,
    options: CoreDecodeOptions,
    signal: AbortSignal,
  ): Promise<LayeredPayload> {
    const layered = new LayeredPayload(text, payload, options);
    await layered.findStages(signal);
    return layered;
  }

  /** All of a stage, at any size. */
  whole(stage: number, signal: AbortSignal, steering: Steering = {}): DecodeJob {
    // Lines are counted in a pass of their own, and only for a flaw that is shown.
    const text = unplaced(stoppable(this.text, signal));
    const onChunk = (): void => checkCancelled(signal);
    const options = { ...this.options, unpack: stage > 0 && ('all' as const) };
    return new DecodeJob(text, options, this.payload, { ...steering, depth: stage, onChunk });
  }

  /** A stage as far as a view may unpack it. */
  shown(stage: number, signal: AbortSignal, from?: Bookmark): DecodeJob {
    return this.whole(stage, signal, { limit: SHOWN_LIMIT, from });
  }

  private async findStages(signal: AbortSignal): Promise<void> {
    for (let stage = 0; ; stage++) {
      const job = this.shown(stage, signal);
      const { head, complete, flaw } = await headOf(job);
      if (stage > 0 && head.length === 0 && flaw) return void (this.obstacle = flaw);
      if (job.layers.length < stage) return;
      this.stages.push({
        layer: job.layers.at(-1),
        mediaType: await job.typeOf(head, complete),
        head,
        complete,
      });
      if (!layerOf(head, complete, 'all', job.layers.at(-1))) return;
    }
  }
}

async function headOf(job: DecodeJob): Promise<{ head: Uint8Array; complete: boolean; flaw?: Base64Error }> {
  let flaw: Base64Error | undefined;
  const { head, complete, close } = await peek(job, HEAD_SIZE, (error) => isFlaw(error) && Boolean((flaw = error)));
  await close();
  return { head: copyOf(head), complete, flaw };
}
