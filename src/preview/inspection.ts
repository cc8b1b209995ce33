import type { Base64Error } from '../codec/errors';
import { unwrapNote, type Note } from '../codec/notes';
import { dimensionsOf } from '../content/dimensions';
import { claimOf } from '../content/kinds';
import { BINARY, PDF } from '../content/media-type';
import { printable } from '../content/names';
import { firstLayerOf } from '../editor/layer-name';
import { kindName } from '../formats';
import { mayBeLegacyText } from '../text/reading';
import { PlaceFinder, type Place } from '../text/source';
import { stoppable, type LayeredPayload, type Stage } from './layered-payload';
import type { ContentScene, Problem, ViewKind } from './protocol';
import { SparseIndex } from './sparse-index';
import { isCertificate, subjectName } from './subject-name';

/** Fewer bytes than this, such as a key's, often lack control characters by chance. */
const SHORTEST_GUESSED_TEXT = 48;

/** Decoding says that a token's signature was not verified, which Details can change. */
const TOKEN_NOTE = unwrapNote('jwt', 'What is decoded is its claims. Details has its header and signature too.');

export interface Observer {
  /** There is news for the page. */
  onProgress: () => void;
  onFailure: (error: unknown) => void;
}

export function problemOf(error: Base64Error, place?: Place): Problem {
  // Advice on a selection or a command means nothing in the preview.
  return { message: error.reason, isLimit: error.code === 'too-large', ...place };
}

function viewsOf(stage: Stage, isToken: boolean): ViewKind[] {
  const { head, complete, mediaType } = stage;
  // A detached or encrypted token gives no bytes, but has a header.
  if (isToken && head.length === 0) return ['tree'];
  const plain = plainViewsOf(stage);
  const claim = claimOf(head, complete, mediaType);
  if (claim || isToken) return [...(claim?.kind.kind === 'font' ? (['font'] as const) : []), 'tree', ...plain];
  // Other bytes can still be read as something on request.
  return mediaType === BINARY ? [...plain, 'tree'] : plain;
}

function plainViewsOf({ mediaType, head }: Stage): ViewKind[] {
  const [family] = mediaType.mime.split('/');
  if (family === 'image') return mediaType.charset ? ['image', 'text', 'hex'] : ['image', 'hex'];
  if (mediaType.mime === PDF.mime) return ['pdf', 'hex'];
  if (family === 'audio' || family === 'video') return [family, 'hex'];
  if (mediaType.mime === 'application/ogg') return ['audio', 'hex'];
  if (mediaType.charset) return ['text', 'hex'];
  if (mediaType !== BINARY || !mayBeLegacyText(head)) return ['hex'];
  return head.length >= SHORTEST_GUESSED_TEXT ? ['text', 'hex'] : ['hex', 'text'];
}

/** A payload on show: which of its stages is chosen, and what the passes in the background have learnt. */
export class Inspection {
  chosen = 0;
  start: Place | undefined;
  flawPlace: Place | undefined;
  /** Resolves once all of the encoded text has been read. */
  readonly decoded: Promise<void>;
  private readonly indexes: SparseIndex[] = [];
  private readonly notes: () => Note[];
  private views: ViewKind[] = [];
  private name: string | undefined;
  private dimensions: ContentScene['dimensions'];

  constructor(
    readonly layered: LayeredPayload,
    readonly signal: AbortSignal,
    private readonly observer: Observer,
  ) {
    const job = layered.shown(0, signal);
    this.notes = () => job.decodingNotes.map((note) => (note.code === TOKEN_NOTE.code ? TOKEN_NOTE : note));
    this.decoded = this.addIndex(0).build(job, observer.onProgress);
    this.decoded.then(() => this.locate()).catch(observer.onFailure);
    signal.addEventListener('abort', () => this.indexes.forEach((index) => void index.close().catch(() => undefined)));
  }

  get stage(): Stage {
    return this.layered.stages[this.chosen];
  }

  get index(): SparseIndex {
    return this.indexes[this.chosen];
  }

  /** The flaw in the encoded text itself. */
  get flaw(): Base64Error | undefined {
    return this.indexes[0].flaw;
  }

  /** Whether a stage is known to break off before its end. */
  isDamaged(stage: number): boolean {
    const flaw = this.flaw ?? this.indexes[stage]?.flaw;
    return flaw !== undefined && flaw.code !== 'too-large';
  }

  /** By default, the innermost. */
  choose(stage = Infinity): void {
    const { layered, signal, observer } = this;
    this.chosen = Math.min(stage, layered.stages.length - 1);
    const { mediaType, head } = this.stage;
    this.name = (isCertificate(mediaType) ? subjectName(head) : undefined) ?? layered.payload.name;
    this.views = viewsOf(this.stage, layered.payload.kind === 'jwt');
    this.dimensions = mediaType.mime.startsWith('image/') ? dimensionsOf(head) : undefined;
    if (this.index) return;
    this.addIndex(this.chosen)
      .build(layered.shown(this.chosen, signal), observer.onProgress)
      .then(observer.onProgress, observer.onFailure);
  }

  /** Finds the lines of the payload and of its flaw. In a large file that takes a pass of its own. */
  async locate(): Promise<void> {
    const { text, payload } = this.layered;
    this.observer.onProgress();
    const places = new PlaceFinder(stoppable(text, this.signal));
    const placeOf = async (offset: number): Promise<Place> => text.placeOf?.(offset) ?? places.placeOf(offset);
    try {
      this.start = await placeOf(payload.start);
      if (this.flaw?.offset !== undefined) this.flawPlace = await placeOf(this.flaw.offset);
    } finally {
      await places.close();
    }
    this.observer.onProgress();
  }

  describe(): ContentScene {
    const { payload, stages, obstacle } = this.layered;
    const { size, done } = this.index;
    const flaw = this.flaw ?? this.index.flaw;
    const wrapping = kindName(payload);
    const unpacking: Note[] =
      obstacle && !flaw ? [{ kind: 'repair', code: obstacle.code, message: obstacle.reason }] : [];
    return {
      kind: 'content',
      name: this.name && printable(this.name),
      wrapping: payload.label ? `${wrapping}: ${printable(payload.label)}` : wrapping,
      declaredType: payload.declaredType && printable(payload.declaredType),
      line: this.start?.line,
      encodedSize: Number.isFinite(payload.bodyEnd) ? payload.bodyEnd - payload.bodyStart : 0,
      layers: stages.map(({ layer, mediaType: { label, mime } }, stage) => {
        const index: SparseIndex | undefined = this.indexes[stage];
        const from = layer?.name ?? firstLayerOf(payload);
        return { from, label, mime, size: index?.done && !index.flaw ? index.size : undefined };
      }),
      layer: this.chosen,
      views: this.views,
      dimensions: this.dimensions,
      size,
      expectedSize: done ? size : Math.max(size, this.estimate()),
      done,
      notes: [...this.notes(), ...unpacking],
      problem: flaw && problemOf(flaw, this.flawPlace),
    };
  }

  private estimate(): number {
    const { bodyStart, bodyEnd } = this.layered.payload;
    if (this.chosen > 0 || !Number.isFinite(bodyEnd)) return 0;
    const { reach } = this.index;
    return Math.round((bodyEnd - bodyStart) * (reach ? reach.decoded / (reach.encoded - bodyStart) : 3 / 4));
  }

  private addIndex(stage: number): SparseIndex {
    return (this.indexes[stage] = new SparseIndex((from) => this.layered.shown(stage, this.signal, from)));
  }
}
