// What the decoded view shows for one payload. Two payloads whose bytes differ must not look alike, so what its text
// cannot show goes into a label: "[text encoded twice, sha256:1a2b3c4d] hunter2".
import type { Chunks } from '../codec/chunks';
import { Base64Error, hasCode } from '../codec/errors';
import { formatSize } from '../codec/limits';
import { declaredBy } from '../formats';
import { base64 } from '../layers/base64';
import type { Layer } from '../layers/layer';
import type { Found } from '../locate/find';
import { hexText } from '../platform/bytes';
import { hasher } from '../platform/hash';
import { declaredCharset, hasBinaryCharacters } from '../text/reading';
import type { TextSource } from '../text/source';
import { openContent, textOf, type OpenContent } from './content';

/** Longer text is decoded twice: once to check it, and once to write it. */
const LONGEST_HELD = 1024 * 1024;
/** Text that starts as a label does gets one itself: `[text] [image/png, 9 bytes, sha256:…]`. */
const LIKE_A_LABEL = /^\[(?:text[\] ,]|[^\]\n]{0,200}sha256:)/;

export interface Shown {
  /** Undefined for text that is too long to hold. */
  text: string | undefined;
  isText: boolean;
  charset?: string;
  /** What the text does not show, such as "encoded twice". */
  remarks?: string[];
  /** Of the payload's own bytes, where the remarks do not tell them. */
  digest?: string;
  hasCrlf?: boolean;
}

async function reading<Result>(
  opening: Promise<OpenContent>,
  read: (content: OpenContent) => Promise<Result>,
): Promise<Result> {
  const content = await opening;
  return read(content).finally(content.close);
}

async function measure({ chunks }: OpenContent): Promise<{ size: number; digest: string }> {
  const hash = hasher('SHA-256');
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    hash.update(chunk);
  }
  return { size, digest: `sha256:${hexText(hash.digest()).slice(0, 8)}` };
}

function remarksOn(layers: readonly Layer[]): string[] {
  const encodings = layers.filter(({ isCompression }) => !isCompression);
  const times = encodings.filter((layer) => layer === base64).length + 1;
  const others = encodings.filter((layer) => layer !== base64).map(({ name }) => `with ${name}`);
  return [...(times > 1 ? [`encoded ${times === 2 ? 'twice' : `${times} times`}`] : []), ...others];
}

/** A mail's part has its charset in a header, which stays in sight. ASCII is the same in most charsets. */
function remarksOnCharset(found: Found, charset: string, text: string | undefined): string[] {
  const inSight = found.start === found.bodyStart ? declaredBy(found, found.charset).charset : undefined;
  if (charset === (declaredCharset(inSight) ?? 'utf-8')) return [];
  return text === undefined || charset.startsWith('utf-16') || /[^\0-\x7f]/.test(text) ? [`in ${charset}`] : [];
}

/** For text that is under no layer. */
export function shownAsIs(found: Found, text: string): Shown {
  const remarks = remarksOnCharset(found, found.mediaType.charset ?? 'utf-8', text);
  return { text, isText: true, remarks, hasCrlf: text.includes('\r\n') };
}

/** Undefined for what starts as text, and goes on as binary. */
async function readAsText(chunks: Chunks, charset: string): Promise<Pick<Shown, 'text' | 'hasCrlf'> | undefined> {
  let held: string | undefined = '';
  let hasCrlf = false;
  try {
    for await (const text of textOf(chunks, charset)) {
      if (hasBinaryCharacters(text)) return undefined;
      hasCrlf ||= text.includes('\r\n');
      held = held === undefined || held.length > LONGEST_HELD ? undefined : held + text;
    }
    return { text: held, hasCrlf };
  } catch (error) {
    if (hasCode(error, 'binary')) return undefined;
    throw error;
  }
}

async function digestOf(source: TextSource, found: Found): Promise<string> {
  return (await reading(openContent(source, found, 0), measure)).digest;
}

async function shownAt(source: TextSource, found: Found, depth: number | undefined): Promise<Shown> {
  const open = (): Promise<OpenContent> => openContent(source, found, depth);
  return reading(open(), async (content) => {
    const { mime, charset } = content.mediaType;
    const remarks = remarksOn(content.layers);
    // An inner encoding may be padded, wrapped or ended in more than one way.
    const digest = remarks.length > 0 ? await digestOf(source, found) : undefined;
    const read = charset && (await readAsText(content.chunks, charset));
    if (read) {
      remarks.push(...remarksOnCharset(found, charset, read.text));
      return { ...read, isText: true, charset, remarks, digest };
    }
    const whole = await (charset ? reading(open(), measure) : measure(content));
    const facts = [[mime, ...remarks].join(' '), formatSize(whole.size), digest ?? whole.digest];
    return { text: `[${facts.join(', ')}]`, isText: false };
  });
}

/** A bomb is described as it is packed. */
export async function shownOf(
  source: TextSource,
  found: Found,
  depth?: number,
): Promise<Shown | { error: Base64Error }> {
  try {
    return await shownAt(source, found, depth);
  } catch (error) {
    if (hasCode(error, 'too-large') && depth !== 0) return shownOf(source, found, 0);
    if (!(error instanceof Base64Error) || hasCode(error, 'cancelled', 'source-changed', 'io')) throw error;
    return { error };
  }
}

/** For a place that shows CRLF as it shows LF. Only a digest tells one mix of the two from another. */
export async function withLineEndsTold(source: TextSource, found: Found, shown: Shown): Promise<Shown> {
  const isMixed = shown.text === undefined || /(?<!\r)\n/.test(shown.text);
  const digest = shown.digest ?? (isMixed ? await digestOf(source, found) : undefined);
  return { ...shown, remarks: [...(shown.remarks ?? []), 'with CRLF'], digest };
}

/** What stands before a text, if anything. */
export function labelOf({ text = '', isText, remarks = [], digest }: Shown): string {
  if (!isText || (remarks.length === 0 && !LIKE_A_LABEL.test(text))) return '';
  return `[${['text', ...remarks].join(' ')}${digest ? `, ${digest}` : ''}] `;
}
