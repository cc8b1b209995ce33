// What a file can tell of its own type and charset, and what a data URI says beyond that.
import { repairNote, type Note } from '../codec/notes';
import { latin1Text } from '../platform/bytes';
import { knownCharset } from '../text/charsets';
import { mayBeLegacyText, readText } from '../text/reading';
import { BINARY, declaredTypeOfName, sniff, SNIFF_SIZE, XML, type Declared, type MediaType } from './media-type';
import { extensionOf, printable } from './names';

const PLAIN_TEXT = 'text/plain';

/** Text that only a name tells, beside what `declaredTypeOfName` knows. A type's first extension is its usual one. */
const NAMED_TEXT = new Map(
  Object.entries({
    htm: 'text/html',
    mjs: 'text/javascript',
    cjs: 'text/javascript',
    yml: 'application/yaml',
    tsv: 'text/tab-separated-values',
    vtt: 'text/vtt',
    txt: PLAIN_TEXT,
  }),
);

/** @charset "koi8-r";     <meta charset=koi8-r>     <meta http-equiv="Content-Type" content="text/html; charset=koi8-r"> */
const OWN_CHARSET: Record<string, RegExp | undefined> = {
  'text/css': /^@charset "([\w.:-]+)";/,
  'text/html': /<meta\s[^<>]*?\bcharset\s*=\s*["']?([\w.:-]+)/i,
};
/** Browsers look no further for it. */
const CHARSET_REACH = 1024;

/**
 * As `sniff`, but text that is not Unicode is text too, where `declaredType` or its markup says so. It then has a
 * charset only if it names one. All of `bytes` counts for that, since the first letter beyond ASCII may come late.
 */
async function typeOfContent(bytes: Uint8Array, complete: boolean, declaredType?: string): Promise<MediaType> {
  const type = await sniff(bytes, complete, { declaredType });
  if (type.charset && readText(bytes, undefined, complete)) return narrowed(type, declaredType);
  const mayBeText = type.charset !== undefined || type === BINARY || type.mime === XML.mime;
  if (!mayBeText || !mayBeLegacyText(bytes.subarray(0, SNIFF_SIZE))) return type;

  const text = await sniff(bytes, complete, { declaredType, charset: 'windows-1252' });
  if (text.mime === PLAIN_TEXT && !type.charset && !declaredType?.startsWith('text/')) return type;
  const label = OWN_CHARSET[text.mime]?.exec(latin1Text(bytes.subarray(0, CHARSET_REACH)))?.[1].toLowerCase();
  const isBorneOut = label !== undefined && !label.startsWith('utf') && knownCharset(label) !== undefined;
  return narrowed({ ...text, charset: isBorneOut ? label : undefined }, declaredType);
}

function narrowed(type: MediaType, declaredType: string | undefined): MediaType {
  const named = type.mime === PLAIN_TEXT && [...NAMED_TEXT].find(([, mime]) => mime === declaredType);
  return named ? { ...type, extension: named[0], mime: named[1] } : type;
}

/** `bytes` are the file, or its start. The name only tells CSS from CSV, say, where they cannot. */
export function typeOfFile(bytes: Uint8Array, complete: boolean, name: string): Promise<MediaType> {
  return typeOfContent(bytes, complete, declaredTypeOfName(name) ?? NAMED_TEXT.get(extensionOf(name).toLowerCase()));
}

/** The type whose extension lets a file tell the most of what is declared. */
export async function typeToSave(bytes: Uint8Array, { declaredType, charset }: Declared): Promise<MediaType> {
  const type = await sniff(bytes, true, { declaredType, charset });
  return type.charset ? narrowed(type, declaredType) : typeOfContent(bytes, true, declaredType);
}

/** Whether it is text that a browser will read in a charset of its own choice. */
export function lacksCharset({ mime, charset }: MediaType): boolean {
  return mime.startsWith('text/') && charset === undefined;
}

/** "image/jpg" is "image/jpeg", and "application/x-font-woff" is "font/woff". */
function isSameType(declaredType: string, { mime, extension }: MediaType): boolean {
  const bare = (type: string): string => type.replace(/^.*\/(?:x-)?(?:font-|vnd\.microsoft\.)?/, '');
  return declaredType === BINARY.mime || [bare(mime), extension].includes(bare(declaredType));
}

/** Says what a data URI declares that embedding its file again would not. `parameters` are those beside its charset. */
export async function lossNotes(
  bytes: Uint8Array,
  name: string,
  { declaredType, charset }: Declared,
  parameters: string[],
): Promise<Note[]> {
  const type = await typeOfFile(bytes, true, name);
  const reading = charset === undefined ? undefined : readText(bytes, charset);
  const lost = [
    ...(declaredType && !isSameType(declaredType, type) ? [`the type ${declaredType} (it reads as ${type.mime})`] : []),
    ...(reading && reading.text !== readText(bytes, type.charset)?.text ? [`charset=${charset}`] : []),
    ...parameters,
  ];
  if (lost.length === 0) return [];
  return [repairNote('declared-type', `The file does not keep ${printable(new Intl.ListFormat('en').format(lost))}.`)];
}
