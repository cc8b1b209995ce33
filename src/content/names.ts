import { utf8Bytes } from '../platform/bytes';
import { fitsExtension, isDocumentExtension, isKnownExtension, isProgramExtension } from './extensions';
import { BINARY, type MediaType } from './media-type';

/** What a payload is called. Neither is safe as a path. */
export interface Named {
  /** From its surroundings: a key, an attribute, a file name. */
  name?: string;
  /** Set where they name it as a file, as a mail's header does. Such a name needs no extension. */
  fileName?: string;
}

/** One path segment that is valid on Windows, macOS and Linux. */
export interface FileName {
  name: string;
  /** The file name that it was made from, if there was one. */
  declared?: string;
  /** Why the two differ. */
  reasons: string[];
}

/** In UTF-8, which most file systems count. */
const LONGEST_NAME = 255;
/** In characters, for a name that is made of a key or a caption. */
const LONGEST_LABEL = 56;

/** /etc/motd     ..\logo.png     C:\logo.png     https://example.org/logo.png */
const ROOTED = /^(?:(?:~|\.*|[a-z]:)[/\\]|[a-z]+:\/\/)|[/\\]\.\.[/\\]/i;
/** Control characters and unseen ones, such as U+202E, but not the joiners inside Persian words and emoji. */
const UNSEEN = /(?!(?<=[^\0-~])[\u200c\u200d][^\0-~])[\p{Cc}\p{Cf}\p{Cs}\p{Cn}\p{Zl}\p{Zp}]/gu;
const FORBIDDEN_ON_WINDOWS = /[<>:"|?*]/g;
/** NUL     aux.c     com1 .txt */
const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|conin\$|conout\$|com[\d¹²³]|lpt[\d¹²³]) *(?=\.|$)/i;
/** What a shell, a login or git obeys as soon as it is there: .bash_profile     .zshenv     .git */
const STARTUP_FILE = /^(?=\.(?:git|(?:ba|z|k|t?c)sh(?:rc|env|_\w+)|[zx]?profile|z?log(?:in|out)|forward|rhosts)$)/i;
/** logo.png, but not part.1 */
const EXTENSION = /(?<=.)\.(?!\d+$)([A-Za-z\d]{1,10})$/;
/** What stays at the end when a name is cut or numbered: ".pdf", ".tar.gz", or nothing. */
const ENDING = /(?:(?<=.)(?:\.tar)?\.[^.\s]{1,16})?$/iu;
/** The extensions that a layer adds, each with what is left without it. */
const LAYER_EXTENSIONS = new Map(
  Object.entries({ gz: '', tgz: '.tar', svgz: '.svg', zst: '', br: '', b64: '', base64: '' }),
);

/** Makes text from a payload harmless in a message, a listing or a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Cs}\u2028\u2029\uffff]/gu, (character) => {
    return `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`;
  });
}

export function extensionOf(name: string): string {
  return EXTENSION.exec(name)?.[1] ?? '';
}

/**
 * A file name stays as it is, unless it is not valid everywhere or disguises the content. Any other name, such as a
 * key, gets the content's extension.
 */
export function fileNameFor({ name: label = '', fileName }: Named, type: MediaType, isUnpacked = false): FileName {
  const given = (fileName ?? label).normalize('NFC');
  const isFile = fileName !== undefined || isKnownExtension(extensionOf(given));
  const reasons = new Set<string>();
  let name = given;
  const change = (to: string, reason: string): void => {
    if (to !== name) reasons.add(reason);
    name = to;
  };

  // The key "img/logo.png" is a path, but the attachment "Invoice 12/2026.pdf" is not.
  if (ROOTED.test(name) || (fileName === undefined && !/\s/.test(name)))
    change(name.split(/[/\\]/).findLast((segment) => /[^.\s]/.test(segment)) ?? '', 'it was a path');
  change(name.replace(/[/\\]/g, '_'), 'a name cannot hold a slash');
  change(name.replace(UNSEEN, '_'), 'it had an invisible character');
  const forbidden = [...new Set(name.match(FORBIDDEN_ON_WINDOWS))].join(' or ');
  change(name.replace(FORBIDDEN_ON_WINDOWS, '_'), `Windows allows no ${forbidden} in a name`);
  change(name.replace(/(?<![.\s])[.\s]+$/, ''), 'Windows drops a final dot or space');
  change(name.replace(/^[\s-]+/, ''), 'it started with a dash or a space');
  if (fileName === undefined) change(name.replace(/^[.\s-]+/, ''), 'a dot at its start would hide it');
  if (isUnpacked) change(withoutLayerExtensions(name, type), 'it was unpacked');
  // The key "logo.b64" tells how its value is written, but "example.com.br" tells of no Brotli.
  else if (fileName === undefined && !name.endsWith('.br')) change(withoutLayerExtensions(name, type), holds(type));
  if (isFile && name) change(undisguised(name, type), holds(type));
  else change(withExtension(name, type), 'it was no name');
  change(withOneExtension(name), 'a program would pass for a document');
  change(name.replace(RESERVED_ON_WINDOWS, '_$1'), 'Windows reserves that name');
  change(name.replace(STARTUP_FILE, '_'), 'a shell or git would obey it');
  change(shortened(name), `it was over ${LONGEST_NAME} bytes`);
  return isFile ? { name, declared: given, reasons: [...reasons] } : { name, reasons: [] };
}

function holds({ label }: MediaType): string {
  return `its content is of another type (${label})`;
}

/** "src.tgz" holds "src.tar" once it is unpacked. */
function withoutLayerExtensions(name: string, type: MediaType): string {
  const extension = extensionOf(name).toLowerCase();
  const rest = LAYER_EXTENSIONS.get(extension);
  if (rest === undefined || fitsExtension(extension, type)) return name;
  return withoutLayerExtensions(name.slice(0, -extension.length - 1).replace(/[.\s]+$/, '') + rest, type);
}

/** A program that came as "photo.png" could not be run, and its new name must not change that. */
function undisguised(name: string, type: MediaType): string {
  if (fitsExtension(extensionOf(name), type) !== false) return name;
  const harmless = type.charset ? 'txt' : BINARY.extension;
  return `${name}.${isProgramExtension(type.extension) ? harmless : type.extension}`.replace('.tar.tar.gz', '.tar.gz');
}

/** Bytes cannot tell "app.properties" from "notes.txt", but in a picture's key "app.logo" is no extension. */
function withExtension(label: string, type: MediaType): string {
  const own = extensionOf(label);
  const keepsOwn = own && (fitsExtension(own, type) ?? (type.extension === BINARY.extension || type.charset));
  const stem = [...(keepsOwn ? label.slice(0, -own.length - 1) : label)].slice(0, LONGEST_LABEL).join('');
  return `${stem.replace(/[.\s]+$/, '') || 'payload'}.${keepsOwn ? own : type.extension}`;
}

/** Windows hides the last extension, and would show "invoice.pdf.exe" as "invoice.pdf". */
function withOneExtension(name: string): string {
  return name.replace(/\.(\w+)\s*\.(\w+)$/, (both, shown: string, hidden: string) =>
    isDocumentExtension(shown) && isProgramExtension(hidden) ? `_${shown}.${hidden}` : both,
  );
}

/** Puts `suffix` before the extension. The mark at a cut keeps a dot there from making a new extension. */
function shortened(name: string, suffix = ''): string {
  const at = name.search(ENDING);
  const [stem, ending] = [name.slice(0, at), suffix + name.slice(at)];
  if (utf8Bytes(stem + ending).length <= LONGEST_NAME) return stem + ending;
  const room = new Uint8Array(LONGEST_NAME - utf8Bytes(`…${ending}`).length);
  return `${stem.slice(0, new TextEncoder().encodeInto(stem, room).read)}…${ending}`;
}

/** "src.tar.gz", then "src-2.tar.gz". */
export function numbered(fileName: string, number: number): string {
  return number === 1 ? fileName : shortened(fileName, `-${number}`);
}

/** "password (prod).txt" */
export function qualified(fileName: string, words: string): string {
  return shortened(fileName, ` (${words.replace(UNSEEN, '_').replace(/[/\\]/g, '_')})`);
}

/** A sentence that says what was renamed and why, if anything was. */
export function renaming({ name, declared, reasons }: FileName): string | undefined {
  if (declared === undefined || declared === name) return undefined;
  const quoted = (text: string): string => `"${printable(text.replace(/^(.{40}).{10,}(.{20})$/su, '$1…$2'))}"`;
  return `Renamed ${quoted(declared)} to ${quoted(name)}: ${reasons.join('; ')}.`;
}

/** What an encoded file's own name says about its content: "logo.png.b64" holds "logo.png". */
export function withoutEncodedExtension(fileName: string): string {
  return fileName.replace(/\.(?:b64|base64|txt|pem|asc)$/i, '');
}
