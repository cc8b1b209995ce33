// Puts new content into a payload's wrapping.
import { collect } from '../codec/chunks';
import { Base64Error } from '../codec/errors';
import { repairNote, type Note } from '../codec/notes';
import { SNIFF_SIZE } from '../content/media-type';
import { kindName, kindOf } from '../formats';
import { withChecksum } from '../formats/armor';
import type { Payload } from '../formats/payload';
import { wordsBody } from '../formats/words';
import { isOtherType, PLAIN } from '../grammars/yaml-scalar';
import { isAscii, sameBytes } from '../platform/bytes';
import { writeBase64, type Model, type Written } from '../syntax/base64-writer';
import { syntaxOf, withEnvelopes, withoutEnvelopes } from '../syntax/envelope';
import { percentBody, plainPercentBody } from '../syntax/percent';
import { survey, type Lines } from '../syntax/style';
import { lastLineOf } from '../text/last-line';
import { mayBeLegacyText, reachesBeyondAscii, readTextIn } from '../text/reading';
import { stringSource } from '../text/source';
import { Decoding } from './decoding';
import { contentOf, declaredIn, type Parts, type Surroundings } from './parts';

export interface Rewrapped {
  /** What replaces the payload's text. */
  text: string;
  /** Where the payload starts in that: after the quote, if it had to be quoted. */
  offset: number;
  parts: Parts;
  notes: Note[];
}

/** Why the payload must not be written, if so. */
export function whyReadOnly({
  payload,
  layers = [],
}: {
  payload: Payload;
  layers?: Parts['layers'];
}): string | undefined {
  const oneWay = layers.find((layer) => !layer.putBack);
  if (oneWay) return `This value is read-only, since it cannot be packed as ${oneWay.name} again here.`;
  const fixed = payload.envelopes?.map(syntaxOf).find((syntax) => !syntax.redo);
  if (fixed) return `This value is read-only, since it stands ${fixed.title}.`;
  // Encoding all of it would hide the header's name and addresses from mail programs.
  if (payload.mixed)
    return 'A header that mixes plain text and encoded words is read-only. Edit one of its words instead.';
  return kindOf(payload).readOnly;
}

/** Unchanged content gives the old text itself. Other text is given only once it has been read back. */
export async function rewrap(old: Parts, content: Uint8Array, round: Surroundings): Promise<Rewrapped> {
  if (sameBytes(content, contentOf(old))) return { text: old.text, offset: 0, parts: old, notes: [] };
  const reason = whyReadOnly(old);
  if (reason) throw new Base64Error('read-only', reason);

  const stages = [content];
  const styles = [...old.styles];
  const notes: Note[] = [];
  for (let depth = old.layers.length - 1; depth >= 0; depth--) {
    const packing = old.layers[depth].putBack?.(stages[0], old.stages[depth], styles[depth + 1]);
    const packed = (await packing) ?? { bytes: stages[0] };
    styles[depth + 1] = packed.style;
    notes.push(...(packed.notes ?? []));
    stages.unshift(packed.bytes);
  }

  const [bytes] = stages;
  if (bytes.length === 0) checkMayBeEmpty(old.payload, round);
  const charset = charsetFor(bytes, old, notes);
  for (const written of bodiesFor(bytes, { ...old, charset }, round)) {
    const parts = { ...old, ...framed(old, written, bytes, round), charset, stages, styles, notes: [] };
    if (!(await readsBack(parts))) continue;
    styles[0] = written.style;
    notes.push(...(written.notes ?? []));
    if (!needsYamlQuotes(parts, round)) return { text: parts.text, offset: 0, parts, notes };
    // Inside another value, the quotes need that one's escapes.
    const outer = parts.payload.slots?.slice(1) ?? [];
    const quote = outer.reduce((text, slot) => slot.quoting.escape(text, slot), '"');
    parts.payload.quote = '"';
    return { text: quote + parts.text + quote, offset: quote.length, parts, notes };
  }
  throw new Base64Error('unencodable', 'In this wrapping, the new value would not read back as it was written.');
}

/** Text may outgrow a label such as us-ascii. Words carry their own label; any other is the user's to change. */
function charsetFor(bytes: Uint8Array, old: Parts, notes: Note[]): string | undefined {
  const { charset } = declaredIn(old);
  if (!charset || reachesBeyondAscii(charset) || isAscii(bytes)) return old.charset;
  const isUtf8 = readTextIn(bytes, 'utf-8') !== undefined;
  if (isUtf8 && old.payload.spelling === 'words') {
    notes.push(repairNote('new-charset', 'The text goes beyond ASCII, so its words now declare utf-8.'));
    return 'utf-8';
  }
  if (isUtf8 || mayBeLegacyText(bytes.subarray(0, SNIFF_SIZE))) {
    const message = `The text goes beyond ASCII, but the ${kindName(old.payload)} still declares its old charset. Change that to ${isUtf8 ? 'utf-8' : 'the one that the text is in'}.`;
    notes.push(repairNote('declared-charset', message));
  }
  return old.charset;
}

/** The likest to the old first. */
function* bodiesFor(bytes: Uint8Array, old: Parts, round: Surroundings): Generator<Written> {
  const { spelling, quote, bodyStart, bodyEnd } = old.payload;
  const body = withoutEnvelopes(old.text.slice(bodyStart, bodyEnd), old.payload.envelopes);
  if (spelling === 'words') yield { text: wordsBody(bytes, body, old.charset) };
  else if (!spelling) yield writeBase64(bytes, modelOf(old, round));
  else {
    yield { text: percentBody(bytes, { body, bytes: old.stages[0], quote }, round.lineEnd) };
    yield { text: plainPercentBody(bytes) };
  }
}

function modelOf({ text, payload, alphabet, notes, styles }: Parts, { before, after, lineEnd }: Surroundings): Model {
  const { label, bodyStart, bodyEnd, escaping = {}, envelopes, inPath } = payload;
  const { width, isFolded, anyAlphabet } = kindOf(payload);
  const inside = (start: number, end?: number): string => withoutEnvelopes(text.slice(start, end), envelopes);
  const prescribed = (lineHead: string): Lines | undefined => {
    // Armor shows its line break before its last line.
    const gap =
      label !== undefined ? survey(inside(bodyEnd), escaping).lead : lineHead.trim() ? '' : lineEnd + lineHead;
    return width && gap ? { first: width, width, gap } : undefined;
  };
  return {
    ...{ lineEnd, escaping, alphabet, prescribed, isFolded, after, inPath },
    body: inside(bodyStart, bodyEnd),
    before: withoutEnvelopes(before + text.slice(0, bodyStart), envelopes),
    prefix: inside(0, bodyStart),
    isStandard: !anyAlphabet,
    lostPlus: notes.some(({ code }) => code === 'plus'),
    earlier: styles[0],
  };
}

function framed(
  { text: old, payload }: Parts,
  written: Written,
  bytes: Uint8Array,
  round: Surroundings,
): Pick<Parts, 'text' | 'payload'> {
  const { bodyStart, bodyEnd, envelopes } = payload;
  const [prefix, oldSuffix] = [old.slice(0, bodyStart), old.slice(bodyEnd)];
  const enveloped = (text: string, before: string, after: string): string =>
    withEnvelopes(text, envelopes, { lineHead: lastLineOf(round.before + before), after, lineEnd: round.lineEnd });
  const body = enveloped(written.text, prefix, oldSuffix + round.after);
  const sealed = payload.checksum
    ? withChecksum(withoutEnvelopes(oldSuffix, envelopes), bytes, written.spell ?? String)
    : undefined;
  const text = prefix + body + (sealed ? enveloped(sealed.suffix, prefix + body, round.after) : oldSuffix);
  return {
    text,
    payload: { ...payload, end: text.length, bodyEnd: bodyStart + body.length, checksum: sealed?.checksum },
  };
}

async function readsBack({ text, payload, alphabet, stages }: Parts): Promise<boolean> {
  try {
    return sameBytes(await collect(new Decoding(stringSource(text), payload, { alphabet })), stages[0]);
  } catch (error) {
    if (error instanceof Base64Error) return false;
    throw error;
  }
}

/** An empty value needs something to hold its place, or the word after it would be read in its stead. */
function checkMayBeEmpty(payload: Payload, { before, after }: Surroundings): void {
  const { kind, label, quote, bodyStart, slots } = payload;
  const isAmidWords = /\w[ \t]+$/.test(before.slice(-100)) || /^[ \t]+[^\s#]/.test(after);
  const isHeld =
    slots?.[0].whole !== undefined ||
    quote !== undefined ||
    bodyStart > 0 ||
    payload.spelling !== undefined ||
    before.endsWith('=');
  if (label === undefined && (isHeld || kind === 'yaml-binary' || !isAmidWords)) return;
  throw new Base64Error('unencodable', `This ${kindName({ kind })} cannot be empty. To remove it, edit its document.`);
}

/** In YAML, digits such as 1234 or "true" are no string without quotes. A selection has no slot, so its line has to tell. */
function needsYamlQuotes({ text, payload }: Parts, { before, after, isYaml }: Surroundings): boolean {
  const { slots, kind, quote } = payload;
  if (quote || text.length >= 100 || !(text === '' || isOtherType(text))) return false;
  if (slots) return slots[0].quoting === PLAIN && slots[0].whole !== undefined;
  const isScalar =
    /(?::|(?:^|\s)-|!!\w+)\s+$|[[,]\s*$/.test(before.slice(-300)) && /^[ \t]*(?:[,\]}#\r\n]|$)/.test(after);
  return isScalar && (isYaml || kind === 'secret' || kind === 'yaml-binary');
}
