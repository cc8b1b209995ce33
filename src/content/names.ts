import type { MediaType } from './media-type';

/** At four bytes each, with a number and an extension, a name stays within the 255 bytes of most file systems. */
const LONGEST_STEM = 56;
const RESERVED_ON_WINDOWS = /^(?:con|prn|aux|nul|conin\$|conout\$|com[\d¹²³]|lpt[\d¹²³])(?:\.|$)/i;

/** Other extensions under which the same content is rightly filed. */
const ALSO_RIGHT: Record<string, RegExp> = {
  jpg: /^jpe?g$/,
  tif: /^tiff?$/,
  gz: /^t?gz$|^svgz$/,
  der: /^(?:der|cer|crt|key|p12|pfx|p7[bms])$/,
  zip: /^(?:zip|jar|apk|docx|xlsx|pptx|vsix|whl|nupkg|od[tsp]|epub)$/,
  cfb: /^(?:doc|xls|ppt|msg|msi)$/,
};

/** Makes text from a payload harmless in a message, a listing or a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Cs}\u2028\u2029\uffff]/gu, (character) => {
    return `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`;
  });
}

/** One path segment that is valid on Windows, macOS and Linux, with an extension that fits the content. */
export function fileNameFor(name: string | undefined, mediaType: MediaType): string {
  const lastSegment = (name ?? '').split(/[/\\]/).findLast((segment) => /[^.\s]/.test(segment)) ?? '';
  const safe = lastSegment
    .normalize('NFC')
    .replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Cn}\p{Zl}\p{Zp}<>:"|?*]/gu, '_')
    .replace(/^[.\s-]+/, '');
  const own = /\.(?!\d+$)([A-Za-z\d]{1,10})$/.exec(safe)?.[1];
  const keepsOwn = own !== undefined && extensionFits(own.toLowerCase(), mediaType);
  const stem = [...(keepsOwn ? safe.slice(0, -own.length - 1) : safe)]
    .slice(0, LONGEST_STEM)
    .join('')
    .replace(/[.\s]+$/, '');
  const file = `${stem || 'payload'}.${keepsOwn ? own : mediaType.extension}`;
  return RESERVED_ON_WINDOWS.test(file.replace(/ +\./, '.')) ? `_${file}` : file;
}

function extensionFits(extension: string, mediaType: MediaType): boolean {
  if (extension === mediaType.extension || ALSO_RIGHT[mediaType.extension]?.test(extension)) return true;
  // Bytes cannot tell "app.properties" from "notes.txt", but they can tell that text is no picture.
  if (/^(?:png|jpe?g|gif|webp|pdf|zip|gz|exe|b64|base64)$/.test(extension)) return false;
  return mediaType.extension === 'bin' || mediaType.charset !== undefined;
}

/** "logo.png", then "logo-2.png". */
export function numbered(fileName: string, number: number): string {
  return number === 1 ? fileName : fileName.replace(/(\.[^.]*)?$/, `-${number}$1`);
}

/** What an encoded file's own name says about its content: "logo.png.b64" holds "logo.png". */
export function withoutEncodedExtension(fileName: string): string {
  return fileName.replace(/\.(?:b64|base64|txt|pem|asc)$/i, '');
}
