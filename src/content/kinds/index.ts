// The one list of kinds of content, and telling which one some bytes are.
import { formatSize } from '../../codec/limits';
import { checkChoice } from '../../codec/options';
import { latin1Text } from '../../platform/bytes';
import { BINARY, sniff, SNIFF_SIZE, type MediaType } from '../media-type';
import type { Inspection } from '../tree';
import { cbor } from './cbor';
import { der } from './der';
import { font } from './font';
import { javaKeystore } from './jks';
import { jwt } from './jwt';
import { attempt, expect, Malformed, type Content, type Described, type Kind, type Setting } from './kind';
import { messagePack } from './msgpack';
import { NUMBERS } from './numbers';
import { openPgp } from './openpgp';
import { pem } from './pem';
import { propertyList } from './plist';
import { protobuf } from './protobuf';
import { ssh } from './ssh';
import { tar } from './tar';
import { uuid } from './uuid';
import { zip } from './zip';

/** Of two guesses, the first is taken. */
const KINDS: Kind[] = [
  pem,
  der,
  ssh,
  openPgp,
  jwt,
  zip,
  tar,
  font,
  propertyList,
  javaKeystore,
  cbor,
  messagePack,
  protobuf,
  uuid,
  ...NUMBERS,
];

/** A kind with no signature is guessed up to the first size, and any but an archive is parsed up to the second. */
export const LARGEST_GUESSED = 128 * 1024;
export const LARGEST_PARSED = 16 * 1024 * 1024;

export interface Claim {
  kind: Kind;
  isGuess: boolean;
}

function isPlausible(kind: Kind, bytes: Uint8Array): boolean {
  return 'isPlausible' in kind && attempt(() => kind.isPlausible?.(bytes)) === true;
}

/** `head` is the content, or its first `LARGEST_GUESSED` bytes. Text, and what has a type of its own, is never guessed at. */
export function claimOf(head: Uint8Array, complete: boolean, { mime, charset }: MediaType): Claim | undefined {
  const start = latin1Text(head.subarray(0, SNIFF_SIZE));
  const signed = KINDS.find(({ signature }) => signature?.test(start));
  if (signed) return { kind: signed, isGuess: false };
  if (!complete || head.length > LARGEST_GUESSED || head.length < 4) return undefined;
  // Some of a message's control characters pass for text.
  const isOpen = charset ? /^[\b\n]/.test(start) : mime === BINARY.mime || /pgp|zlib/.test(mime);
  const guessed = KINDS.find((kind) => isOpen && (!charset || kind === protobuf) && isPlausible(kind, head));
  return guessed && { kind: guessed, isGuess: guessed !== openPgp };
}

export function contentOf(bytes: Uint8Array): Content {
  return { size: bytes.length, read: (start, length) => Promise.resolve(bytes.subarray(start, start + length)) };
}

export interface InspectOptions {
  /** The `kind` of one of an inspection's `readings`. */
  as?: string;
  /** A secret, a PEM or a JWK, to verify a token's signature with. */
  key?: string;
}

async function describe(kind: Kind, content: Content, setting: Setting): Promise<Described> {
  if ('list' in kind) return kind.list(content);
  expect(content.size <= LARGEST_PARSED, `it is over the limit of ${formatSize(LARGEST_PARSED)}`);
  return kind.describe(await content.read(0, content.size), setting);
}

/** @internal */
export async function inspectContent(
  content: Content,
  { as, key, now = Date.now() }: InspectOptions & { now?: number } = {},
): Promise<Inspection> {
  const readings = KINDS.map(({ kind, title }) => ({ kind, title }));
  checkChoice(
    'reading',
    as,
    readings.map(({ kind }) => kind),
  );
  const head = await content.read(0, LARGEST_GUESSED);
  const complete = head.length === content.size;
  const type = await sniff(head, complete);
  const asked = KINDS.find(({ kind }) => kind === as);
  const claim = asked ? { kind: asked, isGuess: false } : claimOf(head, complete, type);
  const common = { mediaType: type.mime, bytes: content.size, readings };
  const title = type.label[0].toUpperCase() + type.label.slice(1);
  const plain = { kind: type.charset ? 'text' : 'bytes', title, isGuess: false, fields: [], ...common };
  if (!claim) return plain;
  try {
    const { kind, isGuess } = claim;
    const described = await describe(kind, content, { now, key, comment: content.comment });
    const own = described.title ?? (kind === zip && type.extension !== 'zip' && type !== BINARY ? title : kind.title);
    return { kind: kind.kind, title: own, isGuess, fields: described.fields, ...common };
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    return { ...plain, problem: `It does not read as ${claim.kind.title}: ${error.message}.` };
  }
}

/** What the bytes are: a certificate, a key, a token, an archive, CBOR and so on. */
export function inspect(bytes: Uint8Array, options?: InspectOptions): Promise<Inspection> {
  return inspectContent(contentOf(bytes), options);
}
