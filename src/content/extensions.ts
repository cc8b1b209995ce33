// What the extension of a file's name promises of its bytes.
import type { MediaType } from './media-type';

/** Text in any charset, and bytes with no signature. The others are told by their extension. */
const TEXT = 'text';
const UNKNOWN = 'bin';
/** Text that has a signature, and so is told by it even where its charset is not known. */
const SIGNED_TEXT = /^(?:rtf|xml|ics|vcf|vtt|ps|eps|reg|pgp|stl)$/;

const WORD = 'docx docm dotx dotm';
const EXCEL = 'xlsx xlsm xltx xltm xlsb xlam';
const POWERPOINT = 'pptx pptm potx potm ppsx ppsm';
const OPEN_DOCUMENT = 'odt ods odp odg ott ots otp otg';
const PACKAGES = 'jar war aar apk ipa xpi vsix whl nupkg epub 3mf vsdx kmz';

/**
 * The extensions of one row may stand for each other. The second column is what else such a file may turn out to be:
 * a Word file is a ZIP, or OLE once it is encrypted, and programs export HTML as ".xls".
 */
type Row = [extensions: string, holds?: string];

/** What people open without a second thought. */
const DOCUMENTS: Row[] = [
  ['png apng'],
  ['jpg jpeg jpe jfif'],
  ['gif'],
  ['webp'],
  ['pdf'],
  ['bmp', UNKNOWN],
  ['ico cur', `png ${UNKNOWN}`],
  ['tif tiff dng nef arw cr2', UNKNOWN],
  ['heic heif avif', UNKNOWN],
  ['mp1 mp2 mp3 aac', UNKNOWN],
  ['mp4 m4a m4b m4p m4v mov 3gp 3g2', UNKNOWN],
  ['ogg oga ogv ogx opus spx', UNKNOWN],
  ['mkv webm', UNKNOWN],
  ['wav', UNKNOWN],
  ['flac', `mp3 ${UNKNOWN}`],
  ['avi', UNKNOWN],
  [WORD, 'zip cfb'],
  [EXCEL, 'zip cfb'],
  [POWERPOINT, 'zip cfb'],
  [OPEN_DOCUMENT, 'zip'],
  ['doc dot', `cfb zip ${WORD} ${TEXT} ${UNKNOWN}`],
  ['xls xlt', `cfb zip ${EXCEL} ${TEXT} ${UNKNOWN}`],
  ['ppt pps', `cfb zip ${POWERPOINT} ${UNKNOWN}`],
  ['txt csv tsv rtf htm html svg', `${TEXT} ${UNKNOWN}`],
];

const OTHERS: Row[] = [
  ['zip', `${WORD} ${EXCEL} ${POWERPOINT} ${OPEN_DOCUMENT} ${PACKAGES}`],
  [PACKAGES, 'zip'],
  ['gz tgz svgz'],
  ['tar', UNKNOWN],
  ['7z', UNKNOWN],
  ['rar', UNKNOWN],
  ['bz2', UNKNOWN],
  ['xz'],
  ['zst', UNKNOWN],
  ['ttf otf ttc', UNKNOWN],
  ['woff woff2', UNKNOWN],
  ['msg msi', `cfb ${TEXT} ${UNKNOWN}`],
  ['exe dll scr', UNKNOWN],
  ['lnk', UNKNOWN],
  ['der pem cer crt csr crl key p12 pfx p7b p7c p7m p7s', `jks jceks ${TEXT} ${UNKNOWN}`],
  // Also Keynote's.
  ['key', 'zip'],
  ['json xml yaml yml md eml ics vcf css js sh bat cmd ps1 vbs hta reg', `${TEXT} ${UNKNOWN}`],
];

const wordsOf = (list = ''): string[] => list.split(' ');
const DOCUMENT_EXTENSIONS = new Set(DOCUMENTS.flatMap(([extensions]) => wordsOf(extensions)));
const PROMISES = new Map<string, string[]>();
for (const [extensions, holds] of [...DOCUMENTS, ...OTHERS]) {
  const contents = [...wordsOf(extensions), ...wordsOf(holds)];
  for (const extension of wordsOf(extensions))
    PROMISES.set(extension, [...(PROMISES.get(extension) ?? []), ...contents]);
}

export function isKnownExtension(extension: string): boolean {
  return PROMISES.has(extension.toLowerCase());
}

/** Whether the content is what the extension promises. Undefined for an extension that promises nothing. */
export function fitsExtension(extension: string, { extension: own, charset }: MediaType): boolean | undefined {
  // "tar.gz" is gzip.
  const content = charset || SIGNED_TEXT.test(own) ? TEXT : own.replace(/.*\./, '');
  return extension.toLowerCase() === own.toLowerCase() || PROMISES.get(extension.toLowerCase())?.includes(content);
}

export function isDocumentExtension(extension: string): boolean {
  return DOCUMENT_EXTENSIONS.has(extension.toLowerCase());
}

/** Whether a double click runs such a file. */
export function isProgramExtension(extension: string): boolean {
  return /^(?:exe|scr|com|pif|msi|lnk|bat|cmd|ps1|vbs|wsf|hta|reg|chm|jar|apk|sh)$/i.test(extension);
}
