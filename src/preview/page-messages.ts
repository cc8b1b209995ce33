// The page shows what strangers wrote, so nothing that it sends is used unchecked.
import type { Anchor } from '../editor/anchor';
import { LARGEST_READ, MOST_TILES, type PageMessage, type Position, type Request } from './protocol';

type Check = (value: unknown) => boolean;
type Checks<Shape> = { [Field in Exclude<keyof Shape, 'type'>]-?: Check };

function upTo(most: number): Check {
  return (value) => typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= most;
}

function matching(pattern: RegExp): Check {
  return (value) => typeof value === 'string' && pattern.test(value);
}

function optional(check: Check): Check {
  return (value) => value === undefined || check(value);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function shaped<Shape>(checks: Checks<Shape>): Check {
  return (value) => isRecord(value) && Object.entries<Check>(checks).every(([field, check]) => check(value[field]));
}

const whole = upTo(Number.MAX_SAFE_INTEGER);
const choice = { item: optional(whole), layer: optional(whole) };
const query = matching(/^[^\r\n]{0,1000}$/);
const stretch = { start: whole, length: upTo(LARGEST_READ) };
const reading: Checks<Extract<Request, { type: 'text' }>> = {
  charset: optional(matching(/^[\w.:-]{1,40}$/)),
  formatted: (value) => typeof value === 'boolean',
};
const anchor = shaped<Anchor>({
  start: whole,
  end: whole,
  fingerprint: matching(/^\w{1,64}$/),
  twinsBefore: optional(whole),
  twinsAfter: optional(whole),
});

const FIELDS: { [Each in Request as Each['type']]: Checks<Each> } = {
  start: { position: shaped<Position>({ ...choice, filter: optional(query), anchor: optional(anchor) }) },
  show: choice,
  read: stretch,
  hex: stretch,
  showKey: {},
  text: reading,
  tree: { as: optional(matching(/^\w{1,20}$/)), verifies: optional((value) => value === true) },
  vet: {},
  hashes: {},
  tiles: { start: whole, count: upTo(MOST_TILES) },
  filter: { query },
  thumbnail: { item: whole },
  // A document names the fonts and character maps that it wants.
  pdfAsset: { name: matching(/^(?:(?:cmaps|standard_fonts|wasm)\/)?[\w-]{1,60}\.(?:js|bcmap|pfb|wasm)$/) },
  save: choice,
  saveAll: {},
  copyBytes: { start: whole, end: optional(whole), as: matching(/^(?:hex|base64)$/) },
  copyDataUri: {},
  openInEditor: reading,
  reveal: { item: optional(whole) },
  revealProblem: {},
  reopenAsText: {},
};

function isRequest(value: unknown): boolean {
  if (!isRecord(value) || typeof value.type !== 'string' || !Object.hasOwn(FIELDS, value.type)) return false;
  return shaped<object>(FIELDS[value.type as Request['type']])(value);
}

export function isPageMessage(value: unknown): value is PageMessage {
  return shaped<PageMessage>({ id: whole, scene: whole, request: isRequest })(value);
}
