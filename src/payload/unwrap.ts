// Decides which stretch of an input is its payload. Selections, hovers, files and pipes all come through here.
import { Base64Error } from '../codec/errors';
import { counted, unwrapNote } from '../codec/notes';
import type { CoreDecodeOptions } from '../codec/options';
import { KIND_NAMES, type Flaw, type Payload } from '../formats/payload';
import { Decoding } from '../pipeline/decoding';
import { isWordy } from '../text/evidence';
import { textBetween, type TextSource } from '../text/source';
import { mixedHeader } from './encoded-words';
import { marginFlaw } from './finder/body';
import { findPayloads, type Found } from './finder/find';
import { RAW_HASH, RAW_HASH_NOTE } from './finder/fragments';
import { peel, PEEL_LENGTH } from './peel';
import { hasMargin, softBreakFlaw, strayFraming, strayWords, type Stray } from './stray-words';

/** An input is taken for one payload if this much of its content decodes. A flaw after that is met while writing. */
const TRIAL_SIZE = 4 * 1024 * 1024;

/** Labels that a key would be mistaken for. The finder knows what they declare. */
const KNOWN_LABEL =
  /^\W*(?:authorization|content-transfer-encoding|image\/|application\/pdf|[\w;-]+::)|-{4} ?BEGIN[ +%]|^(?:powershell|pwsh|-e[cn]\w*) /i;

export async function unwrap(source: TextSource, options: CoreDecodeOptions = {}): Promise<Payload> {
  const length = source.length ?? Infinity;
  if (options.policy === 'strict') {
    if (source.savedAs) {
      const message =
        'The text is saved as UTF-16, which the strict policy does not undo. The lenient policy reads it.';
      throw new Base64Error('invalid-character', message, 0);
    }
    return { kind: 'plain', start: 0, end: length, bodyStart: 0, bodyEnd: length };
  }

  const head = await textBetween(source, 0, Math.min(length, PEEL_LENGTH));
  if (length === Infinity) return peel(head, '', length);
  const tail = length <= PEEL_LENGTH ? head : await textBetween(source, length - PEEL_LENGTH, length);
  const peeled = peel(head, tail, length);
  if (peeled.spelling && (await hasRawHash(source, peeled))) peeled.notes?.push(RAW_HASH_NOTE);
  const flaw = options.policy !== 'mime' && !peeled.spelling && layoutFlaw(head.slice(peeled.bodyStart));
  if (flaw) return { ...peeled, flaw };
  const isSound = peeled.spelling ? !(await holdsSeveral(source)) : await decodes(source, peeled, options);
  const stray = isSound && !peeled.spelling ? strayWords(head, tail, length, peeled) : undefined;
  const framing = strayFraming(head, tail, length, peeled);
  if (isSound && !stray && !framing && !KNOWN_LABEL.test(head)) return peeled;

  const header = length <= PEEL_LENGTH ? mixedHeader(head) : undefined;
  if (header) return header;
  const only = await onlyPayload(source);
  // The peeled text's own error is the best account of Base64 that is damaged.
  const isPart =
    only?.kind === 'bare'
      ? stray
        ? !coversRest(only, stray)
        : startsAsBase64(head, peeled, only)
      : only !== undefined && !isSound && (await lacksLastGroup(source, peeled, only));
  if (!only?.delimited || isPart) {
    const cause = framing ?? (options.policy === 'mime' ? undefined : stray?.flaw);
    return cause ? { ...peeled, flaw: cause } : peeled;
  }
  // The finder gives up on a value with many foreign characters, but here the text's end is the value's.
  if (options.policy === 'mime' && only.flaw?.endUnknown && only.bodyStart === peeled.bodyStart) return peeled;
  const note = unwrapNote('only-payload', `Took the only payload in the text: ${withArticle(KIND_NAMES[only.kind])}.`);
  const signature =
    only.kind === 'jwt' ? [unwrapNote('jwt', 'These are its claims. The signature was not verified.')] : [];
  return { ...only, notes: [note, ...signature, ...(only.notes ?? [])] };
}

/** Whether the text has no wrapping to look for, so that a pipe can be decoded as it comes. */
export async function isPlainStart(head: TextSource, options: CoreDecodeOptions): Promise<boolean> {
  if (options.policy === 'strict') return true;
  const text = await textBetween(head, 0, PEEL_LENGTH);
  const peeled = peel(text, '', Infinity);
  if (KNOWN_LABEL.test(text) || layoutFlaw(text)) return false;
  if (strayWords(text, '', Infinity, peeled) || strayFraming(text, '', Infinity, peeled)) return false;
  return !peeled.spelling && !peeled.name && (await decodes(head, peeled, options));
}

/** Marks that the decoder would take for Base64. */
function layoutFlaw(body: string): Flaw | undefined {
  return hasMargin(body) ? marginFlaw(0) : softBreakFlaw(body);
}

async function decodes(source: TextSource, payload: Payload, options: CoreDecodeOptions): Promise<boolean> {
  let size = 0;
  try {
    for await (const chunk of new Decoding(source, payload, { ...options, policy: 'lenient' })) {
      size += chunk.length;
      if (size >= TRIAL_SIZE) break;
    }
    return true;
  } catch (error) {
    if (!(error instanceof Base64Error) || error.offset === undefined) throw error;
    // The start of a pipe may end anywhere.
    return payload.bodyEnd === Infinity && error.offset >= (source.length ?? 0) - PEEL_LENGTH;
  }
}

async function hasRawHash(source: TextSource, { bodyStart, bodyEnd }: Payload): Promise<boolean> {
  let carried = '';
  for await (const chunk of source.read(bodyStart, bodyEnd)) {
    if (chunk.includes('#') && RAW_HASH.test(carried + chunk)) return true;
    if (chunk) carried = chunk.endsWith('&') ? '&' : '';
  }
  return false;
}

async function holdsSeveral(source: TextSource): Promise<boolean> {
  let count = 0;
  for await (const found of findPayloads(source)) if (found.delimited && ++count > 1) return true;
  return false;
}

/** Throws where there are several. */
async function onlyPayload(source: TextSource): Promise<Found | undefined> {
  let first: Found | undefined;
  let count = 0;
  let wrapped = 0;
  for await (const found of findPayloads(source)) {
    first ??= found;
    count++;
    // The parts of one damaged block are not several payloads.
    if (found.kind !== 'bare' || found.quote || found.name || found.delimited) wrapped++;
  }
  if (count > 1 && wrapped > 1) {
    throw new Base64Error(
      'several-payloads',
      `The text holds ${counted(count, 'payload')}. Select one, or extract them all.`,
    );
  }
  return count === 1 ? first : undefined;
}

/** A flaw deep in a large input may be the border between two payloads. Gives the better of the two accounts. */
export async function explained(error: unknown, source: TextSource, payload: Payload): Promise<unknown> {
  const isLate = error instanceof Base64Error && (error.offset ?? 0) > TRIAL_SIZE && source.length !== undefined;
  if (!isLate || 'mediaType' in payload || (payload.kind === 'plain' && !payload.notes?.length)) return error;
  return onlyPayload(source).then(
    () => error,
    (several: unknown) => several,
  );
}

function coversRest(only: Found, { restStart, restEnd }: Stray): boolean {
  return only.start <= restStart && only.end >= restEnd;
}

/** Whether Base64 stands before the one found value, which is then a part of something damaged. */
function startsAsBase64(head: string, peeled: Payload, only: Found): boolean {
  if (only.start <= peeled.bodyStart) return only.end < peeled.bodyEnd && !only.quote && !only.name;
  const firstToken = /^\S*/.exec(head.slice(peeled.bodyStart, only.start))?.[0] ?? '';
  const foreign = firstToken.replace(/[\w+/=-]/g, '').length;
  if (only.name !== undefined) return /^[\w+/-]{40}/.test(firstToken) && !isWordy(firstToken);
  const touches = !only.quote && peeled.bodyStart + firstToken.length === only.start;
  return foreign <= 2 && (touches || firstToken.length >= 16) && !isWordy(firstToken);
}

/** Whether the found value is the peeled one but for a short word, which may be its last group after a lost "+". */
async function lacksLastGroup(source: TextSource, peeled: Payload, only: Found): Promise<boolean> {
  const { bodyStart, bodyEnd } = peeled;
  if (only.bodyStart !== bodyStart || bodyEnd - only.bodyEnd !== 4 || (bodyEnd - bodyStart) % 4 !== 0) return false;
  return /^[^=] [A-Za-z]{3}$/.test(await textBetween(source, only.bodyEnd - 1, bodyEnd));
}

function withArticle(noun: string): string {
  return noun === KIND_NAMES['basic-auth'] ? noun : `${/^[aeio]|^LDIF/i.test(noun) ? 'an' : 'a'} ${noun}`;
}
