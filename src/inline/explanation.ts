// What there is to say about a payload.
import type { Base64Error } from '../codec/errors';
import { formatSize, LIMITS } from '../codec/limits';
import { counted } from '../codec/notes';
import { damageIn, isCutOff } from '../content/cut-off';
import type { Dimensions } from '../content/dimensions';
import { contentOf, inspectContent } from '../content/kinds';
import { CERTIFICATE, isDrawable, PEM } from '../content/media-type';
import { pictureOf, type Picture } from '../content/picture';
import { withoutPrivateKeys } from '../content/private-keys';
import { firstLayerOf } from '../editor/layer-name';
import { kindName } from '../formats';
import { chainOf } from '../layers';
import type { Found } from '../locate/find';
import { commentOf } from '../pipeline/comment';
import { readContent, type Content } from '../pipeline/content';
import { tokenOf } from '../pipeline/token';
import { readText } from '../text/reading';
import type { TextSource } from '../text/source';
import { hexBlock, textBlock, treeDetails, type Details, type Remark } from './details';
import { NOT_VERIFIED, tokenDetails } from './jwt';
import { certificateDetails, KEY_NOT_SHOWN, isKeptBack } from './keys';

/** Holds the longest text that a hover can be set to show, in any charset. */
const HEAD_SIZE = 320 * 1024;

export interface Explanation extends Details {
  title: string;
  facts: string[];
  picture?: Picture;
  /** Why the content stops short. */
  error?: Base64Error;
  isText: boolean;
  isPacked: boolean;
}

export interface ExplainOptions {
  /** False keeps back all decoded text, claims and bytes. */
  showsText: boolean;
  textLength: number;
  now: number;
}

export async function explain(source: TextSource, found: Found, options: ExplainOptions): Promise<Explanation> {
  const read = (keep: number): Promise<Content> => readContent(source, found, { keep, unpack: 'all' });
  let content = await read(isDrawable(found.mediaType) ? LIMITS.media : HEAD_SIZE);
  const isImage = isDrawable(content.mediaType);
  // Only unpacking showed that it is an image.
  if (isImage && !content.complete && !content.error) content = await read(LIMITS.media);

  const { error, mediaType, layers } = content;
  const common = {
    title: titleOf(found, content),
    error,
    isText: Boolean(mediaType.charset),
    isPacked: layers.length > 0,
  };
  if (!isImage)
    return { ...common, facts: factsOf(found, content), ...(await detailsOf(source, found, content, options)) };
  const picture = pictureOf(content);
  const facts = factsOf(found, content, picture.dimensions);
  if (!('refusal' in picture)) return { ...common, facts, picture, remarks: flawsOf(content) };
  const refusal = { text: `Not drawn: ${picture.refusal}.`, isWarning: true };
  return { ...common, facts, remarks: error ? [] : [refusal, ...(content.complete ? flawsOf(content) : [])] };
}

/** What the picture's own format shows, though the Base64 may be sound. */
function flawsOf({ bytes, mediaType }: Content): Remark[] {
  const damage = damageIn(bytes);
  const flaw = damage ? `damaged: ${damage}` : isCutOff(bytes, mediaType.extension) && 'cut off: its end is missing';
  return flaw ? [{ text: `It is ${flaw}.`, isWarning: true, isFlaw: true }] : [];
}

function titleOf(found: Found, content: Content): string {
  if (found.kind === 'jwt') return kindName(found);
  // Armor knows a request from a certificate, and one key from another, better than their first bytes do.
  const armored =
    found.label !== 'CERTIFICATE' && found.label?.replace(/[A-Z]{4,}|\bKEY\b/g, (word) => word.toLowerCase());
  const title = (armored || content.mediaType.label).replace('openssh', 'OpenSSH');
  return title[0].toUpperCase() + title.slice(1);
}

function factsOf(found: Found, { size, error, layers, mediaType, notes }: Content, dimensions?: Dimensions): string[] {
  const { charset } = mediaType;
  // A token never has padding, and a picture's flaw gets a remark of its own.
  const isUntold = (code: string): boolean =>
    code === 'missing-padding'
      ? found.kind === 'jwt'
      : (code === 'no-end-mark' || code === 'damaged-image') && isDrawable(mediaType);
  const repairs = notes.filter(({ kind, code }) => kind === 'repair' && !isUntold(code));
  const isPlain =
    found.kind === 'bare' || found.kind === 'jwt' || found.kind === 'data-uri' || found.label !== undefined;
  const first = firstLayerOf(found);
  return [
    dimensions && `${dimensions.width} × ${dimensions.height}`,
    error ? `${formatSize(size)} read` : formatSize(size),
    charset !== 'utf-8' && charset?.toUpperCase(),
    layers.length > 0 && chainOf(first, layers, mediaType.label),
    !isPlain && kindName(found),
    ...repairs.map(({ message }) => message[0].toLowerCase() + message.slice(1, -1)),
  ].flatMap((fact) => fact || []);
}

async function detailsOf(
  source: TextSource,
  found: Found,
  content: Content,
  options: ExplainOptions,
): Promise<Details> {
  if (await isKeptBack(source, found, content)) return { remarks: [KEY_NOT_SHOWN] };
  const token = options.showsText ? await tokenOf(source, found) : undefined;
  if (token) return tokenDetails(token, options.textLength, options.now);
  const { bytes, size, mediaType, complete } = content;
  if (!options.showsText || size === 0) return { remarks: found.kind === 'jwt' ? [NOT_VERIFIED] : [] };

  const text = mediaType.charset && readText(bytes, mediaType.charset, complete)?.text;
  if (!text) {
    const certificate = mediaType.mime === CERTIFICATE.mime ? await certificateDetails(bytes, options.now) : undefined;
    if (certificate) return certificate;
    const whole = { ...contentOf(bytes), comment: await commentOf(source, found) };
    const inspection = complete ? await inspectContent(whole, { now: options.now }) : undefined;
    const remarks = inspection?.problem ? [{ text: inspection.problem }] : [];
    return (inspection && treeDetails(inspection)) ?? { remarks, markdown: hexBlock(bytes, size) };
  }
  return textDetails(text, found, content, options);
}

async function textDetails(
  text: string,
  found: Found,
  content: Content,
  { textLength, now }: ExplainOptions,
): Promise<Details> {
  const { bytes, complete } = content;
  const mediaType = found.kind === 'powershell' ? { ...content.mediaType, extension: 'ps1' } : content.mediaType;
  const shown = withoutPrivateKeys(text);
  const remarks = shown === text ? [] : [KEY_NOT_SHOWN];
  const certificate = mediaType.mime === PEM.mime ? await certificateDetails(bytes, now) : undefined;
  if (!certificate) return { remarks, markdown: textBlock(shown, mediaType, textLength, complete) };

  const count = text.split('-----BEGIN CERTIFICATE-----').length - 1;
  const ofMany = { text: `The first of ${complete ? '' : 'at least '}${counted(count, 'certificate')}.` };
  return { ...certificate, remarks: [...(count > 1 ? [ofMany] : []), ...certificate.remarks, ...remarks] };
}
