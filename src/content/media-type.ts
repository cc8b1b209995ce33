// What bytes are. The bytes decide; a declared type only fills in what they cannot tell.
import { latin1Text } from '../platform/bytes';
import { fileType } from '../platform/libraries';
import { readText } from '../text/reading';
import { isJson, isJsonStart } from './json-syntax';
import { isBorneOut } from './weak-signatures';
import { firstZstdFrame } from './zstd-frames';

export interface MediaType {
  mime: string;
  extension: string;
  /** For people: "PNG image". */
  label: string;
  /** Set where the bytes are text. */
  charset?: string;
}

/** What a wrapping says of its content. */
export interface Declared {
  declaredType?: string;
  charset?: string;
}

/** So much of the content is enough to tell its type. */
export const SNIFF_SIZE = 6 * 1024;

const type = (mime: string, extension: string, label: string): MediaType => ({ mime, extension, label });

export const BINARY = type('application/octet-stream', 'bin', 'binary data');
export const CERTIFICATE = type('application/pkix-cert', 'der', 'X.509 certificate');
export const PRIVATE_KEY = type('application/pkcs8', 'der', 'private key');
export const PEM = type('application/x-pem-file', 'pem', 'PEM text');
export const SVG = type('image/svg+xml', 'svg', 'SVG image');
export const JSON_TYPE = type('application/json', 'json', 'JSON');
export const XML = type('application/xml', 'xml', 'XML');
export const PDF = type('application/pdf', 'pdf', 'PDF document');
const PKCS_12 = type('application/x-pkcs12', 'p12', 'PKCS #12 keystore');
const PLAIN_TEXT = type('text/plain', 'txt', 'text');
const HTML = type('text/html', 'html', 'HTML');

const XML_PROLOG = /^(?:\s|<\?[^>]*>|<!--(?:[^-]|-(?!->))*-->|<!DOCTYPE(?! html)[^>[]*(?:\[[^\]]*\]\s*)?>)*/i;

/** Text types that only a declaration or a file name tells apart. */
const DECLARED_TEXT = [
  type('text/css', 'css', 'CSS'),
  type('text/csv', 'csv', 'CSV'),
  type('text/javascript', 'js', 'JavaScript'),
  type('application/javascript', 'js', 'JavaScript'),
  type('text/markdown', 'md', 'Markdown'),
  type('application/yaml', 'yaml', 'YAML'),
  type('text/calendar', 'ics', 'calendar'),
  type('text/vcard', 'vcf', 'vCard'),
  type('message/rfc822', 'eml', 'mail message'),
  HTML,
];

/** Signatures that `file-type` lacks, over the bytes as Latin-1. The last four are the starts of DER structures. */
/* eslint-disable no-control-regex */
const OWN_SIGNATURES: [RegExp, MediaType][] = [
  [/^\xac\xed\0\x05/, type('application/x-java-serialized-object', 'ser', 'serialized Java object')],
  [/^\x78[\x01\x5e\x9c\xda]/, type('application/zlib', 'zlib', 'zlib data')],
  [/^openssh-key-v1\0/, { ...PRIVATE_KEY, mime: BINARY.mime, extension: 'key' }],
  [/^\0\0\0.(?:ssh|ecdsa|sk)-/s, type(BINARY.mime, 'bin', 'SSH public key')],
  [/^\xfe\xed\xfe\xed\0\0\0[\x01\x02]/, type('application/x-java-keystore', 'jks', 'Java keystore')],
  [/^\xce{4}\0\0\0[\x01\x02]/, type('application/x-java-jce-keystore', 'jceks', 'Java keystore')],
  [/^\x30(?:\x80|\x82..|\x83...)\x02\x01\x03\x30.{1,4}\x06\x09\x2a\x86\x48\x86\xf7\r\x01\x07\x01/s, PKCS_12],
  [/^\x30\x82..\x30(?:\x82..|\x81.)(?:\xa0\x03\x02\x01[\0-\x02]\x02|\x02(?!\x01\0\x30.\x31))/s, CERTIFICATE],
  [/^\x30(?:\x82..|\x81.|[^\x80-\xff])\x02\x01(?:\0[\x02\x30]|\x01\x04)/s, PRIVATE_KEY],
  [/^\x30\x82..[\x02\x06\x30]/s, type(BINARY.mime, 'der', 'DER data')],
];

/** The commonest images, as `file-type` names them. Loading it would take longer than a screenful of thumbnails. */
const USUAL_IMAGES: [RegExp, MediaType][] = [
  [/^\x89PNG\r\n\x1a\n\0\0\0\rIHDR(?!.*acTL)/s, type('image/png', 'png', 'PNG image')],
  [/^\xff\xd8\xff[\xdb\xe0-\xef]/, type('image/jpeg', 'jpg', 'JPEG image')],
  [/^GIF8[79]a/, type('image/gif', 'gif', 'GIF image')],
  [/^RIFF....WEBP/s, type('image/webp', 'webp', 'WebP image')],
];
/* eslint-enable no-control-regex */
const SIGNATURES = [...USUAL_IMAGES, ...OWN_SIGNATURES];

const ZSTD = type('application/zstd', 'zst', 'zstd file');
export const ZIP = type('application/zip', 'zip', 'ZIP file');

const office = (extension: string, kind: string, label: string): MediaType =>
  type(`application/vnd.openxmlformats-officedocument.${kind}`, extension, label);
/** By the folder that holds their parts. */
const OFFICE: Record<string, MediaType | undefined> = {
  word: office('docx', 'wordprocessingml.document', 'DOCX file'),
  xl: office('xlsx', 'spreadsheetml.sheet', 'XLSX file'),
  ppt: office('pptx', 'presentationml.presentation', 'PPTX file'),
};
/** The name of an entry, in its own header or in the list at the end. */
// eslint-disable-next-line no-control-regex
const OFFICE_ENTRY = /PK(?:\x03\x04.{26}|\x01\x02.{42})(word|xl|ppt)\/[\w/]+\d*\.(?:xml|png|jpe?g|bin)/s;

/** The bytes are any stretch of a ZIP file. */
export function officeTypeIn(bytes: Uint8Array): MediaType | undefined {
  return OFFICE[OFFICE_ENTRY.exec(latin1Text(bytes))?.[1] ?? ''];
}

/** The type of text, and of what has a signature of ours. Undefined where a library has to be asked. */
export function sniffQuickly(head: Uint8Array, complete: boolean, declared: Declared = {}): MediaType | undefined {
  const start = head.length > SNIFF_SIZE ? head.subarray(0, SNIFF_SIZE) : head;
  const whole = complete && start.length === head.length;
  const reading = readText(start, declared.charset, whole);
  const signature = reading?.text ?? latin1Text(start);
  if (signature.startsWith('%PDF-')) return PDF;
  if (reading) {
    const { mime, extension, label } = typeOfText(reading.text, whole, declared.declaredType);
    return { mime, extension, label, charset: reading.charset };
  }
  if (firstZstdFrame(start, whole) !== undefined) return ZSTD;
  return SIGNATURES.find(([pattern]) => pattern.test(signature))?.[1];
}

/** `head` is the content, or its first `SNIFF_SIZE` bytes or more. */
export async function sniff(head: Uint8Array, complete: boolean, declared: Declared = {}): Promise<MediaType> {
  const own = sniffQuickly(head, complete, declared);
  if (own) return own;
  const start = head.subarray(0, SNIFF_SIZE);
  const found = await fileType()
    .fileTypeFromBuffer(start)
    .catch(() => undefined);
  // `file-type` gives up on a ZIP whose first entries are longer than the start that it sees.
  if (latin1Text(start.subarray(0, 4)) === 'PK\x03\x04' && (found?.ext ?? 'zip') === 'zip')
    return officeTypeIn(head) ?? ZIP;
  if (!found || !isBorneOut(found.ext, start, head.length)) return BINARY;
  const [family] = found.mime.split('/');
  const name = { jpg: 'JPEG', webp: 'WebP', gz: 'gzip' }[found.ext] ?? found.ext.toUpperCase();
  return type(found.mime.split(';')[0], found.ext, `${name} ${family === 'application' ? 'file' : family}`);
}

function typeOfText(marked: string, complete: boolean, declaredType: string | undefined): MediaType {
  const text = marked.trimStart();
  if (/^[[{]/.test(text) && (complete ? isJson(text) : isJsonStart(text))) return JSON_TYPE;
  const markup = text.replace(XML_PROLOG, '');
  if (/^<(?:\w+:)?svg[\s>/]/.test(markup)) return SVG;
  if (/^<(?:!doctype html|html[\s>])/i.test(markup)) return HTML;
  if (text.startsWith('-----BEGIN ')) return PEM;
  const declared = DECLARED_TEXT.find(({ mime }) => mime === declaredType);
  if (declared) return declared;
  if (text.startsWith('<?xml') || (/^<[A-Za-z_][\w:.-]*[\s>/]/.test(markup) && (!complete || />\s*$/.test(text)))) {
    return declaredType === SVG.mime && !complete ? SVG : XML;
  }
  return text.startsWith('#!') ? type('text/x-shellscript', 'sh', 'script') : PLAIN_TEXT;
}

/** The type that a file's name suggests for text, which has no signature. */
export function declaredTypeOfName(fileName: string): string | undefined {
  return DECLARED_TEXT.find(({ extension }) => fileName.toLowerCase().endsWith(`.${extension}`))?.mime;
}

export function isKnownBinary(mediaType: MediaType): boolean {
  return mediaType !== BINARY && mediaType.charset === undefined;
}

/** Whether VS Code's browser engine can draw it. */
export function isDrawable({ mime }: MediaType): boolean {
  return /^image\/(?:a?png|jpeg|gif|webp|avif|bmp|x-icon|svg\+xml)$/.test(mime);
}
