import type * as vscode from 'vscode';
import { chunksOf, collect } from '../codec/chunks';
import { Base64Error, hasCode } from '../codec/errors';
import { checkLimit, type Limit } from '../codec/limits';
import { ENCODED_LIMIT, lineEndOf, replaceIn, type Replacement } from '../editor/edits';
import { nameOf, withOffers, type Result } from '../editor/messages';
import { setting } from '../editor/settings';
import { placeIn, textIn, type Span } from '../editor/sources';
import { encodeChunks, type EncodeJobOptions } from '../pipeline/encode-job';
import { encodeText } from '../text/charsets';
import { commonCharsets } from '../text/reading';
import { withChanges } from '../text/changes';
import { runCommand, type Call, type Options } from './call';
import { ENCODE_FORMS, encodeOptions, namesForm, OTHER_CHARSET, OWN_ALPHABET } from './forms';
import { askForAlphabet, pick, pickForm, sampleLine } from './pick';
import { linesOf, requireDocument, select, spansOf, type InDocument } from './subject';

/** Enough for a media type, and even, so that hex digits stay in pairs. */
const SAMPLED_LENGTH = 2048;

export async function encodeBytes(
  bytes: Uint8Array,
  name: string,
  options: EncodeJobOptions,
  limit?: Limit,
): Promise<string> {
  return new TextDecoder().decode(await collect(encodeChunks(chunksOf(bytes), options, name), limit));
}

async function encodeValue(
  document: vscode.TextDocument,
  text: string,
  start: number,
  options: Options,
): Promise<string> {
  const { charset = setting('encode.charset', document) } = options;
  const how = { ...options, charset: charset === 'utf-8' || options.hex ? undefined : charset };
  try {
    return await encodeBytes(encodeText(text), nameOf(document.uri), how, ENCODED_LIMIT);
  } catch (error) {
    if (error instanceof Base64Error && error.offset !== undefined)
      Object.assign(error, { offset: start + error.offset }, placeIn(document, start + error.offset));
    throw error;
  }
}

async function encodeSpan(document: vscode.TextDocument, span: Span, given: Options): Promise<Replacement> {
  const options = encodeOptions(given, document);
  // An editor has one kind of line end. Any other separator is the caller's own.
  if (/^[\r\n]*$/.test(options.eol ?? '')) options.eol = lineEndOf(document);
  if (options.lineByLine) options.wrap = 0;
  const text = textIn(document, span.start, span.end);
  const values: Replacement[] = [];
  for (const { start, end } of options.lineByLine ? linesOf(document, [span], false) : [span]) {
    const value = text.slice(start - span.start, end - span.start);
    values.push({ start, end, text: await encodeValue(document, value, start, options) });
  }
  return { ...span, text: withChanges(text, values, span.start) };
}

async function encodeIn(inDocument: InDocument, options: Options): Promise<Result> {
  const { document, version } = inDocument;
  const replacements: Replacement[] = [];
  let length = 0;
  for (const span of spansOf(inDocument)) {
    if (span.start === span.end) throw new Base64Error('no-payload', 'There is no text to encode.');
    const replacement = await encodeSpan(document, span, options);
    checkLimit((length += replacement.text.length), ENCODED_LIMIT);
    replacements.push(replacement);
  }
  select(inDocument, await replaceIn(document, version, replacements));
  return { ok: true, uri: document.uri };
}

function pickCharset(document: vscode.TextDocument, sample: (charset: string) => Promise<string>): Promise<string> {
  const choices = commonCharsets().map(async (id) => ({
    id,
    label: id,
    detail: await sampleLine(document, () => sample(id)),
  }));
  return pick('Encode in Charset', Promise.all(choices));
}

async function encodeWith(call: Call, ask: boolean): Promise<Result> {
  try {
    const inDocument = await requireDocument(call, ENCODED_LIMIT.workaround);
    const { document } = inDocument;
    const options = { ...call.options };
    const sample = async (choice: Options): Promise<string> => {
      const [{ start, end }] = spansOf(inDocument);
      const head = textIn(document, start, Math.min(end, start + SAMPLED_LENGTH));
      const isCut = end - start > head.length;
      // A cut must not split a character, or a pair of hex digits.
      const { length } = isCut ? head.replace(/[\ud800-\udbff]$|(?<=[\s:,-])\w{1,3}$/, '') : head;
      return (await encodeSpan(document, { start, end: start + length }, { ...options, ...choice })).text;
    };
    if (ask) options.form = await pickForm('Encode As', ENCODE_FORMS, document, (form) => sample({ form }));
    if (options.form === OTHER_CHARSET)
      options.charset ??= await pickCharset(document, (charset) => sample({ charset }));
    if (options.form === OWN_ALPHABET) options.alphabet ??= await askForAlphabet();
    return await encodeIn(inDocument, options);
  } catch (error) {
    const actions = { 'Encode File...': () => runCommand('encodeFile', { source: call.sources[0] }) };
    throw hasCode(error, 'too-large', 'binary') ? withOffers(error, { actions }) : error;
  }
}

export function encode(call: Call): Promise<Result> {
  return encodeWith(call, false);
}

export function encodeAs(call: Call): Promise<Result> {
  return encodeWith(call, !namesForm(call.options));
}
