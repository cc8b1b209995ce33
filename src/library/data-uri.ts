import { CoreDecoder } from '../codec/decoder';
import { checkLimit, type Limit } from '../codec/limits';
import { Output } from '../codec/output';
import type { MediaType } from '../content/media-type';
import { latin1Text } from '../platform/bytes';
import { mimeType } from '../platform/libraries';
import { PercentBodyReader } from '../syntax/percent';

export interface DataUri {
  /** With its parameters, as a browser would report it. */
  mediaType: string;
  bytes: Uint8Array;
}

const DEFAULT_TYPE = 'text/plain;charset=US-ASCII';
/** The parser of media types takes quadratic time over spaces. */
const TYPE_LIMIT: Limit = { bytes: 4096, purpose: 'a media type', workaround: 'Shorten what stands before the comma.' };

/** Reads a data URI exactly as the WHATWG Fetch standard does. Undefined where a browser would refuse it. */
export function parseDataUri(text: string): DataUri | undefined {
  const content = afterDataScheme(text) ?? '';
  const comma = content.indexOf(',');
  if (comma < 0) return undefined;
  checkLimit(comma, TYPE_LIMIT);

  const output = new Output();
  const reader = new PercentBodyReader({}, output, 0);
  reader.write(content.slice(comma + 1));
  reader.end();
  const header = content.slice(0, comma).trim();
  const type = header.replace(/; *base64$/i, '');
  const bytes = type === header ? output.take() : decodeForgivingly(latin1Text(output.take()));
  return bytes && { mediaType: normalised(type.startsWith(';') ? `text/plain${type}` : type), bytes };
}

function afterDataScheme(text: string): string | undefined {
  try {
    const { href, protocol } = new URL(text);
    return protocol === 'data:' ? href.slice(protocol.length).split('#', 1)[0] : undefined;
  } catch {
    return undefined;
  }
}

/** Narrower than the lenient policy: one alphabet, one block, and padding that is right or absent. */
function decodeForgivingly(text: string): Uint8Array | undefined {
  const compact = text.replace(/[\t\n\f\r ]/g, '');
  const padding = compact.length % 4 !== 0 ? 0 : compact.endsWith('==') ? 2 : compact.endsWith('=') ? 1 : 0;
  const digits = compact.slice(0, compact.length - padding);
  if (digits.length % 4 === 1 || /[^A-Za-z\d+/]/.test(digits)) return undefined;
  const output = new Output();
  const decoder = new CoreDecoder({}, output);
  decoder.write(digits, 0);
  decoder.end(digits.length);
  return output.take();
}

function normalised(type: string): string {
  try {
    return String(new (mimeType())(type));
  } catch {
    return DEFAULT_TYPE;
  }
}

/** Text that is not markup needs its charset said, or a browser reads it as ASCII. */
export function dataUriPrefix({ mime, charset }: MediaType): string {
  return `data:${mime}${charset && mime.startsWith('text/') ? `;charset=${charset}` : ''};base64,`;
}
