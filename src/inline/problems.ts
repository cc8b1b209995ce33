// What is wrong with a data URI, and how to put it right where that is certain.
import { LIMITS } from '../codec/limits';
import { damageIn, isCutOff } from '../content/cut-off';
import { BINARY, SVG, type MediaType } from '../content/media-type';
import { printable } from '../content/names';
import { encode } from '../library/encoder';
import type { Found } from '../locate/find';
import { readContent, type Content } from '../pipeline/content';
import { textBetween, type TextSource } from '../text/source';

export interface Problem {
  code: 'damaged' | 'cut-off' | 'wrong-type' | 'not-standard';
  message: string;
  /** Where the flaw is, counted from the payload's start so that it holds when the payload moves. */
  at?: number;
  /** The title of its fix. */
  fix?: string;
}

export interface Fix {
  start: number;
  end: number;
  text: string;
}

/** Shorter content that is no known format is a stand-in, as in a test or a manual. */
const SMALLEST_REAL = 32;
/** So is a start of up to this size with an ellipsis. */
const LONGEST_EXAMPLE = 96;

/** The formats whose bytes leave no doubt, by all the names that they go by. */
const FORMATS = [
  /^image\/(?:x-|vnd\.mozilla\.)?a?png$/,
  /^image\/p?jpe?g$/,
  /^image\/gif$/,
  /^image\/webp$/,
  /^image\/avif$/,
  /^image\/(?:x-(?:ms-|windows-)?)?bmp$/,
  /^image\/(?:x-|vnd\.microsoft\.)?(?:icon?|cur(?:sor)?)$/,
  /^image\/svg\+xml$/,
  /^application\/(?:x-)?pdf$/,
  /[/-]woff$/,
  /[/-]woff2$/,
  /[/-](?:ttf|otf|truetype|opentype|sfnt)$/,
];

const formatOf = (mime: string): RegExp | undefined => FORMATS.find((format) => format.test(mime));

/** Repairs that we make in reading, and that browsers do not. */
const REFUSED_REPAIRS: Record<string, string | undefined> = {
  'doubled-prefix': 'its prefix is doubled',
  'surplus-padding': 'it has too much padding',
  'joined-blocks': 'it has padding in the middle',
  plus: 'its "+" signs have become spaces',
  invisible: 'it holds invisible characters',
};

const read = (source: TextSource, found: Found): Promise<Content> => readContent(source, found, { keep: LIMITS.media });

export async function problemsOf(source: TextSource, found: Found): Promise<Problem[]> {
  const content = await read(source, found);
  const { error, bytes, mediaType, complete } = content;
  if (bytes.length < SMALLEST_REAL && found.bytes < SMALLEST_REAL && !formatOf(mediaType.mime)) return [];
  if (error) {
    if (found.bytes < LONGEST_EXAMPLE && /\.{3}|…/.test(await textBetween(source, found.bodyStart, found.bodyEnd)))
      return [];
    const at = (error.offset ?? found.end) - found.start;
    if (error.code === 'truncated') return [{ code: 'cut-off', message: error.reason, at }];
    return [{ code: 'damaged', message: `This data URI is damaged. ${error.reason}`, at }];
  }
  // Text in a string literal may go on in ways that only its language knows.
  if (found.spelling) return typeProblem(found, mediaType).filter(({ fix }) => fix);
  const damage = complete && damageIn(bytes);
  if (damage) {
    const message = `This ${mediaType.label} is damaged: ${damage}.`;
    return [{ code: 'damaged', message }, ...typeProblem(found, mediaType)];
  }
  if (complete && isCutOff(bytes, mediaType.extension)) {
    const message = `This ${mediaType.label} is cut off: its end is missing.`;
    return [{ code: 'cut-off', message, at: found.end - found.start }, ...typeProblem(found, mediaType)];
  }
  // A fix would have to be written in the envelope too.
  if (found.envelopes) return typeProblem(found, mediaType).map((problem) => ({ ...problem, fix: undefined }));
  return [...typeProblem(found, mediaType), ...(await spellingProblem(source, found, content))];
}

function typeProblem({ declaredType }: Found, { mime, label }: MediaType): Problem[] {
  if (!declaredType) return [];
  const [declared, actual] = [formatOf(declaredType), formatOf(mime)];
  // An SVG is rightly declared as text or XML too, and anything as a stream of bytes.
  const isSpecific =
    /^(?:image|audio|video)\/[^*]/.test(declaredType) || (mime !== SVG.mime && /^text\/|json$/.test(declaredType));
  if (declared === actual || !(declared ?? isSpecific)) return [];
  const content = mime === BINARY.mime ? 'does not start as that format does' : `is ${actual ? mime : label}`;
  const message = `This data URI is declared as ${printable(declaredType)}, but its content ${content}.`;
  return [{ code: 'wrong-type', message, fix: actual && `Change the type to ${mime}` }];
}

async function spellingProblem(source: TextSource, found: Found, { notes }: Content): Promise<Problem[]> {
  const body = await textBetween(source, found.bodyStart, found.bodyEnd);
  const has = (code: string): boolean => notes.some((note) => note.code === code);
  const reason =
    notes.map(({ code }) => REFUSED_REPAIRS[code]).find(Boolean) ??
    (has('missing-padding') && body.endsWith('=') ? 'its padding is incomplete' : undefined) ??
    (!has('join') && (body.includes('-') || body.includes('_')) ? 'it uses the URL-safe alphabet' : undefined);
  if (!reason) return [];
  // Encoding again would lose line breaks and escapes.
  const isPlain = !notes.some(({ kind }) => kind === 'unwrap') && !body.includes('\n');
  const message = `Browsers will not read this data URI: ${reason}.`;
  return [{ code: 'not-standard', message, fix: isPlain ? 'Rewrite as standard Base64' : undefined }];
}

/** For a problem that has a fix. */
export async function fixOf(source: TextSource, found: Found, { code }: Problem): Promise<Fix> {
  const header = await textBetween(source, found.start, found.bodyStart);
  // Of a doubled prefix, the last counts.
  const prefixAt = [...header.matchAll(/(?<=^|,|%2C)data(?::|%3A)/gi)].at(-1)?.index ?? 0;
  const prefix = header.slice(prefixAt);
  if (code === 'not-standard') {
    return { start: found.start, end: found.bodyEnd, text: prefix + encode((await read(source, found)).bytes) };
  }
  const [, scheme = '', type = ''] = /^(data(?::|%3A) *)((?:&#\w+;|(?!%3B|%2C)[^;, ])*)/i.exec(prefix) ?? [];
  const slash = /\\*\/|\\u002F|&#x2F;|&#47;|%2F/i.exec(type)?.[0] ?? '/';
  const mime = found.mediaType.mime.replace('/', slash).replace('+', slash.startsWith('%') ? '%2B' : '+');
  const start = found.start + prefixAt + scheme.length;
  return { start, end: start + type.length, text: mime };
}
