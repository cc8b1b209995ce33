import { Base64Error, hasCode } from '../codec/errors';
import { checkChoice } from '../codec/options';
import { BINARY } from '../content/media-type';
import { inform, report, withOffers, type Actions, type Result } from '../editor/messages';
import { documentSource } from '../editor/sources';
import type { Payload } from '../formats/payload';
import { readContent, type Content } from '../pipeline/content';
import { mayBeLegacyText, possibleReadings } from '../text/reading';
import { runCommand, type Call, type Options } from './call';
import { decodeSample, decodeSelections, NotText } from './decoded-text';
import { deliver, type TextDestination } from './deliver';
import { DECODE_FORMS, decodeOptions, namesForm, OTHER_CHARSET, OWN_ALPHABET } from './forms';
import { askForAlphabet, CHARSET_SAMPLE_SIZE, pick, pickForm, pickReading } from './pick';
import { previewPayload } from './preview';
import { pointedAt, requireDocument, type InDocument } from './subject';

const DESTINATIONS: Record<TextDestination, string> = {
  inPlace: '$(replace) Replace in Place',
  newTab: '$(new-file) Open in New Tab',
  clipboard: '$(copy) Copy to Clipboard',
};

/** Checks all of it, since damage is no reason to open a preview. */
async function soundContent({ document }: InDocument, payload: Payload, options: Options): Promise<Content> {
  const content = await readContent(documentSource(document), payload, { ...options, keep: CHARSET_SAMPLE_SIZE });
  if (content.error) throw content.error;
  return content;
}

async function pickCharset(inDocument: InDocument, options: Options): Promise<string> {
  const [{ payload }] = await pointedAt(inDocument, options);
  const { bytes, complete, mediaType } = await soundContent(inDocument, payload, options);
  const readings = possibleReadings(bytes, complete);
  if (readings.length === 0)
    throw new Base64Error('binary', `The content (${mediaType.label}) is not text in any common charset.`);
  return pickReading('Decode in Charset', readings, inDocument.document);
}

/** One binary payload opens in the preview. One of several is an error, since nothing can be done for them all. */
async function showBinary(inDocument: InDocument, error: NotText, options: Options): Promise<Result> {
  const { document, selections } = inDocument;
  const { bytes, mediaType } = await soundContent(inDocument, error.payload, options);
  const { alphabet, policy, base } = options;
  const show = () => previewPayload(document, error.payload, { alphabet, policy, base });
  const again = (change: Options) => () =>
    decodeIn(inDocument, { ...options, charset: undefined, ...change }).catch(report);
  const mayBeText = mediaType === BINARY && mayBeLegacyText(bytes);
  const charsets: Actions = mayBeText ? { 'Choose Charset...': again({ form: OTHER_CHARSET }) } : {};

  const textWasAsked = options.text || options.charset !== undefined || options.destination === 'clipboard';
  if (textWasAsked || options.lineByLine || selections.length > 1)
    throw withOffers(error, { actions: { ...charsets, Preview: show, 'As Hex': again({ hex: true, text: false }) } });
  const uri = await show();
  if (mayBeText) inform('The content is not Unicode text. It may be text in another charset.', charsets);
  return { ok: true, uri, binary: true, mediaType: mediaType.mime };
}

async function decodeIn(inDocument: InDocument, given: Options): Promise<Result> {
  const options = decodeOptions(given, inDocument.document);
  checkChoice('destination', options.destination, Object.keys(DESTINATIONS));
  if (options.form === OWN_ALPHABET) options.alphabet ??= await askForAlphabet();
  if (options.form === OTHER_CHARSET) options.charset ??= await pickCharset(inDocument, options);
  try {
    return await deliver(inDocument, await decodeSelections(inDocument, options), options.destination ?? 'inPlace');
  } catch (error) {
    if (!(error instanceof NotText)) throw error;
    // Compressed bytes are of no use on the clipboard, and copying changes nothing.
    if (options.destination === 'clipboard' && options.unpack === undefined)
      return decodeIn(inDocument, { ...options, unpack: 'all' });
    return showBinary(inDocument, error, options);
  }
}

async function askHow(inDocument: InDocument, given: Options): Promise<Options> {
  const { document } = inDocument;
  const sample = (form: string): Promise<string> => decodeSample(inDocument, decodeOptions({ form }, document));
  const options = decodeOptions(
    { ...given, form: await pickForm('Decode As', DECODE_FORMS, document, sample) },
    document,
  );
  if (options.form === OTHER_CHARSET) options.charset = await pickCharset(inDocument, options);
  const places = Object.entries(DESTINATIONS).map(([id, label]) => ({ id, label }));
  options.destination ??= (await pick('Where Should the Text Go?', places)) as TextDestination;
  return options;
}

async function decodeWith(call: Call, ask: boolean): Promise<Result> {
  try {
    const inDocument = await requireDocument(call, 'Use Save Decoded As instead.');
    return await decodeIn(inDocument, ask ? await askHow(inDocument, call.options) : call.options);
  } catch (error) {
    if (!hasCode(error, 'too-large')) throw error;
    const { offset, unpack } = call.options;
    const source = call.explicit ? call.sources[0] : undefined;
    const actions = { 'Save Decoded As...': () => runCommand('export', { source, offset, unpack }) };
    throw withOffers(error, { actions });
  }
}

export function decode(call: Call): Promise<Result> {
  return decodeWith(call, false);
}

export function decodeAs(call: Call): Promise<Result> {
  return decodeWith(call, !namesForm(call.options));
}

export function copyDecoded(call: Call): Promise<Result> {
  return decode({ ...call, options: { ...call.options, destination: 'clipboard' } });
}
