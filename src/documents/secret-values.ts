// What one value of a Secret becomes in the other field, or why it has to stay.
import { Base64Error } from '../codec/errors';
import { decode } from '../library/decoder';
import { encode } from '../library/encoder';
import { yaml } from '../platform/libraries';
import { decodeText } from '../text/charsets';
import { hasBinaryCharacters } from '../text/reading';
import { rangeOf, withoutComments, type Entry, type Field } from './secret-mappings';

export type Reason =
  // The value
  | 'binary'
  | 'control-character'
  | 'not-standard'
  | 'placeholder'
  | 'decodes-to-placeholder'
  | 'no-text'
  | 'anchor'
  | 'unusual-line-break'
  | 'no-final-line-end'
  // Its neighbours
  | 'overridden'
  | 'merge-key';

export interface Obstacle {
  reason: Reason;
}

/** What a tool fills in or decrypts before Kubernetes sees the file. In Base64 that tool would miss it. */
const PLACEHOLDER = new RegExp(
  [
    // ${NAME}, #{name}, {{ .Values.name }}, {% if name %}, <%= name %>
    /[$#]\{[^{}]{1,200}\}|\{\{[^]{1,400}?\}\}|\{% [^]{1,400}?%\}|<%=[^]{1,400}?%>/,
    // $(NAME), and a $NAME that is no part of a word such as Pa$SW0rd
    /\$\([\w.-]{1,200}\)|(?<![\w$])\$[A-Z][A-Z\d_]{1,200}(?![\w$])/,
    // <your password>, <path:secret/data/db#password>, ENC[AES256_GCM,data:…]
    /^<\w[\w .-]*>$|<path:[^<>]{1,400}>|^ENC\[/,
  ]
    .map(({ source }) => source)
    .join('|'),
);

/** Line breaks to Kubernetes' YAML 1.1, and ordinary characters to YAML 1.2 and JSON. */
export const UNUSUAL_LINE_BREAK = /[\x85\u2028\u2029]|\r(?!\n)/;

/** Even where they are escaped, Kustomize and `kubectl -o yaml` turn U+0085 into a space, and fail on the others. */
const LOST_BY_TOOLS = /[\x7f-\x9f\ufffe\uffff]/;

/** A number or a truth value counts as it is written. Undefined for null, a collection or an alias. */
export function stringOf({ node }: Entry): string | undefined {
  if (!yaml().isScalar(node) || node.value === null) return undefined;
  return typeof node.value === 'string' ? node.value : node.source;
}

/** Whether other text may refer to it. A key's own anchor stands before the key. */
export function isTied({ node, above }: Entry): boolean {
  return node?.anchor !== undefined || withoutComments(above).trim() !== '';
}

export function digitsOf(base64: string): string {
  return base64.replace(/[\s=]/g, '');
}

function decoded(value: string, { name, node }: Entry): string | Obstacle {
  try {
    const bytes = decode(value);
    const text = decodeText(bytes, 'utf-8');
    if (text === undefined || hasBinaryCharacters(text)) return { reason: 'binary' };
    if (LOST_BY_TOOLS.test(text)) return { reason: 'control-character' };
    if (digitsOf(encode(bytes)) !== digitsOf(value)) return { reason: 'not-standard' };
    return PLACEHOLDER.test(text) ? { reason: 'decodes-to-placeholder' } : text;
  } catch (error) {
    if (!(error instanceof Base64Error)) throw error;
    const message = `The value of "${name}" is not Base64. ${error.reason}`;
    throw new Base64Error(error.code, message, rangeOf(node)[0]);
  }
}

export function converted(entry: Entry, to: Field, isJson: boolean): string | Obstacle {
  const { node, written, isOpen } = entry;
  if (yaml().isAlias(node) || node?.tag || isTied(entry)) return { reason: 'anchor' };
  const value = stringOf(entry);
  // Without quotes, {{ name }} is a mapping.
  if (PLACEHOLDER.test(value ?? written)) return { reason: 'placeholder' };
  if (value === undefined || /\p{Cs}/u.test(value)) return { reason: 'no-text' };
  if (!isJson && UNUSUAL_LINE_BREAK.test(written)) return { reason: 'unusual-line-break' };
  if (to === 'stringData') return decoded(value, entry);
  return isOpen ? { reason: 'no-final-line-end' } : encode(value);
}
