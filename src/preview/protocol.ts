// What the host and the page say to each other. Both compile this file, so it needs neither Node nor the DOM.
import type { Note } from '../codec/notes';
import type { Inspection } from '../content/tree';
import type { Anchor } from '../editor/anchor';

export type ViewKind = 'image' | 'pdf' | 'audio' | 'video' | 'font' | 'tree' | 'text' | 'hex';

/** The most bytes, and the most tiles, that one request may ask for. */
export const LARGEST_READ = 4 * 1024 * 1024;
export const MOST_TILES = 200;
/** So many bytes are shown as text. The editor and the hex view take over from there. */
export const SHOWN_TEXT_SIZE = 1024 * 1024;

/** What a tab shows beyond its uri. The page stores it, and hands it back after a reload. */
export interface Position {
  /** The gallery's payload that is open. */
  item?: number;
  layer?: number;
  /** What the gallery is filtered by. */
  filter?: string;
  /** Where a payload in a document was last seen, as edits outdate the uri. */
  anchor?: Anchor;
}

export interface Problem {
  message: string;
  /** Whether the content is sound, and only too large to show. */
  isLimit: boolean;
  line?: number;
  column?: number;
}

export interface LayerFacts {
  /** What had to be taken off to get here: "Base64", "gzip". */
  from: string;
  label: string;
  mime: string;
  /** Set once all of it has been read. */
  size?: number;
}

/** Where an open payload stands in its gallery. Under a filter, only the matches count. */
export interface Among {
  item: number;
  /** Absent where it does not match the filter. */
  place?: number;
  count: number;
  /** The items to step to. */
  previous?: number;
  next?: number;
  filter?: string;
}

export interface ContentScene {
  kind: 'content';
  name?: string;
  wrapping: string;
  declaredType?: string;
  line?: number;
  encodedSize: number;
  layers: LayerFacts[];
  /** The one that is shown, and that the rest describes. */
  layer: number;
  /** The best first. */
  views: ViewKind[];
  dimensions?: { width: number; height: number };
  /** How many bytes can be read so far, and how many there will probably be. */
  size: number;
  expectedSize: number;
  done: boolean;
  notes: Note[];
  problem?: Problem;
  /** Set for a payload that was opened from a gallery. */
  among?: Among;
}

export interface GalleryScene {
  kind: 'gallery';
  count: number;
  /** How many of them are text, and no picture. */
  texts: number;
  /** Tiles are then counted among the matches. */
  filter?: { query: string; count: number; done: boolean };
  done: boolean;
  problem?: Problem;
}

export interface NoticeScene {
  kind: 'busy' | 'gone' | 'failed';
  message: string;
}

export type SceneBody = ContentScene | GalleryScene | NoticeScene;

/** A scene with the id of the one before it brings news of the same bytes. */
export type Scene = SceneBody & { id: number; source: 'file' | 'payload' | 'text'; position: Position };

export interface Tile {
  item: number;
  /** The start of its text, or where the filter matches. */
  excerpt?: string;
  name: string;
  label: string;
  mime: string;
  size: number;
  line: number;
  damaged: boolean;
  hasThumbnail: boolean;
}

export interface TextPage {
  /** Absent where the bytes are not text in the charset. */
  text?: string;
  charset: string;
  charsets: string[];
  isGuess: boolean;
  canFormat: boolean;
  /** How many bytes the text stands for. */
  size: number;
}

/** With `hidesKey` it has no fields, as they would show a private key. Another reading can still be chosen. */
export type Tree = Inspection & { hidesKey?: boolean };

export interface Verdict {
  /** Why it must not be drawn. */
  refusal?: string;
  /** Whether the format inside shows that its end is missing, though the Base64 is sound. */
  isCutOff?: boolean;
  /** What its checksums show. It completes "It is damaged: ". */
  damage?: string;
}

export interface Hash {
  name: string;
  hex: string;
  base64: string;
}

export type Request =
  | { type: 'start'; position: Position }
  | { type: 'show'; item?: number; layer?: number }
  | { type: 'read'; start: number; length: number }
  | { type: 'hex'; start: number; length: number }
  | { type: 'showKey' }
  | { type: 'text'; charset?: string; formatted: boolean }
  | { type: 'tree'; as?: string; verifies?: boolean }
  | { type: 'vet' }
  | { type: 'hashes' }
  | { type: 'tiles'; start: number; count: number }
  | { type: 'filter'; query: string }
  | { type: 'thumbnail'; item: number }
  | { type: 'pdfAsset'; name: string }
  | { type: 'save'; item?: number; layer?: number }
  | { type: 'saveAll' }
  | { type: 'copyBytes'; start: number; end?: number; as: 'hex' | 'base64' }
  | { type: 'copyDataUri' }
  | { type: 'openInEditor'; charset?: string; formatted: boolean }
  | { type: 'reveal'; item?: number }
  | { type: 'revealProblem' }
  | { type: 'reopenAsText' };

interface Answers {
  read: Uint8Array<ArrayBuffer>;
  hex: Uint8Array<ArrayBuffer>;
  text: TextPage;
  tree: Tree;
  vet: Verdict;
  hashes: Hash[];
  tiles: Tile[];
  thumbnail: Uint8Array<ArrayBuffer> | undefined;
  pdfAsset: Uint8Array<ArrayBuffer>;
}

export type Answer<Type extends Request['type']> = Type extends keyof Answers ? Answers[Type] : void;

export interface PageMessage {
  id: number;
  /** The scene that the request is about. */
  scene: number;
  request: Request;
}

export type HostMessage =
  | { type: 'scene'; scene: Scene }
  | { type: 'answer'; id: number; value: unknown }
  /** With no message, there is nothing to tell: the scene has passed, or the user cancelled or has been told. */
  | { type: 'refusal'; id: number; message?: string }
  /** The answer would show a private key. It is given after `showKey`. */
  | { type: 'keyHidden'; id: number };
