// The `data` and `stringData` of a Secret as pieces of its text, so that entries can move with their comments.
import type { Document, Node, Pair, Scalar, YAMLMap } from 'yaml';
import { needsLineEnd } from '../grammars/yaml-scalar';
import { yaml } from '../platform/libraries';

export type Field = 'data' | 'stringData';

export interface Secret {
  map: YAMLMap;
  document: Document;
}

/** A block scalar, whose value depends on the text below it. */
export interface Block {
  /** |, >- or |+2 */
  header: string;
  /** The column of its lines. */
  indent: number;
}

export interface Entry {
  name: string;
  /** Of its key. */
  start: number;
  /** Its value. */
  node: Node | null;
  /** Its text, in order: the comments and space before its key, the key, the colon with its space, and so on. */
  above: string;
  key: string;
  colon: string;
  written: string;
  comment: string;
  /** The block scalar that it ends with. */
  block: Block | undefined;
  /** Set where that block ends a file with no final line end. Parsers then disagree about its value. */
  isOpen: boolean;
}

export interface Mapping {
  pair: Pair;
  /** From its key's start to its last entry's end, or its closing brace. In a block, to the end of that line. */
  start: number;
  end: number;
  key: string;
  /** Between its key and its entries, and after them. */
  head: string;
  tail: string;
  entries: Entry[];
  isFlow: boolean;
  hasLastComma: boolean;
  /** The spaces or tabs that reach its entries' keys. */
  margin: string;
}

/** JSON may be all on one line. */
const DEEPEST_MARGIN = 400;

export function commentsIn(gap: string): string[] {
  return gap.match(/#[^\r\n]*/g) ?? [];
}

export function withoutComments(gap: string): string {
  return gap.replace(/[ \t]*#[^\r\n]*/g, '');
}

export function withoutComma(gap: string): string {
  return gap.replace(/#[^\r\n]*|,/g, (found) => (found === ',' ? '' : found));
}

export function rangeOf(node: unknown): [number, number] {
  const [start = 0, end = 0] = (node as Node | null)?.range ?? [];
  return [start, end];
}

/** The spaces or tabs that reach from a line's start to the offset's column. */
export function marginAt(text: string, offset: number): string {
  const before = text.slice(Math.max(0, offset - DEEPEST_MARGIN), offset);
  return before
    .slice(before.lastIndexOf('\n') + 1)
    .replace(/^\ufeff/, '')
    .replace(/[^\t]/g, ' ');
}

export function keyOf({ key }: Pair): string {
  return yaml().isScalar(key) ? (key.source ?? '') : '';
}

function lineEndAfter(text: string, offset: number): number {
  const pattern = /[^\r\n]*/y;
  pattern.lastIndex = offset;
  pattern.test(text);
  return pattern.lastIndex;
}

/** The scalar, alias or bracket that a node's text ends with. */
function lastOf(node: unknown): unknown {
  const { isCollection, isPair } = yaml();
  if (isPair(node)) return lastOf(node.value ?? node.key);
  return isCollection(node) && !node.flow ? lastOf(node.items.at(-1)) : node;
}

/** A block scalar's range takes in its last line end. */
export function endOf(text: string, pair: Pair): number {
  const [start, end] = rangeOf(lastOf(pair));
  return end - (/\r?\n$/.exec(text.slice(Math.max(start, end - 2), end))?.[0].length ?? 0);
}

export function blockOf(text: string, pair: Pair): Block | undefined {
  const last = lastOf(pair);
  if (!yaml().isScalar(last) || !last.type?.startsWith('BLOCK')) return undefined;
  const written = text.slice(...rangeOf(last));
  const header = /^\S*/.exec(written)?.[0] ?? '';
  const indent = /\d/.test(header) ? undefined : /\n( *)[^ \r\n]/.exec(written)?.[1].length;
  return { header, indent: indent ?? marginAt(text, rangeOf(pair.key)[0]).length + 1 };
}

function entryOf(text: string, pair: Pair): Omit<Entry, 'above' | 'comment'> {
  const [start, keyEnd] = rangeOf(pair.key);
  const end = endOf(text, pair);
  const valueStart = pair.value ? rangeOf(pair.value)[0] : end;
  const written = text.slice(valueStart, end);
  const block = blockOf(text, pair);
  // "|+" keeps blank lines, so a last line of spaces lacks its line end too.
  const after = text.slice(end, end + 200).replace(block?.header.includes('+') ? /^\r?\n +$/ : /^$/, '');
  return {
    name: keyOf(pair),
    start,
    node: pair.value as Node | null,
    key: text.slice(start, keyEnd),
    colon: text.slice(keyEnd, valueStart),
    written,
    block,
    isOpen: block !== undefined && needsLineEnd(block.header, after),
  };
}

/** Undefined where the Secret has no such key. */
export function mappingOf(text: string, secret: YAMLMap, field: Field): Mapping | undefined {
  const pair = secret.items.find((item) => keyOf(item) === field);
  if (!pair) return undefined;
  const [start, keyEnd] = rangeOf(pair.key);
  const map = yaml().isMap(pair.value) ? pair.value : undefined;
  const items = map?.items ?? [];
  const isFlow = map?.flow === true;
  const end = secret.flow ? endOf(text, pair) : lineEndAfter(text, endOf(text, pair));

  // A gap lies before each entry, and after the last. Its first line belongs to what comes before it.
  const opening = isFlow ? rangeOf(map)[0] + 1 : map ? keyEnd : end;
  const gaps = [opening, ...items.map((item) => endOf(text, item))].map((from, index) =>
    text.slice(from, index < items.length ? rangeOf(items[index].key)[0] : end),
  );
  const parts = gaps.map(withoutComma).map((gap) => {
    const { length } = (isFlow ? /^[ \t]*#[^\r\n]*/ : /^[^\r\n]*/).exec(gap)?.[0] ?? '';
    return { comment: gap.slice(0, length), below: gap.slice(length) };
  });
  return {
    pair,
    start,
    end,
    key: text.slice(start, keyEnd),
    head: text.slice(keyEnd, opening) + parts[0].comment,
    tail: parts[items.length].below,
    entries: items.map((item, index) => ({
      ...entryOf(text, item),
      above: parts[index].below,
      comment: parts[index + 1].comment,
    })),
    isFlow,
    hasLastComma: withoutComments(gaps[items.length]).includes(','),
    margin: marginAt(text, rangeOf(items[0]?.key)[0]),
  };
}

/** A quoted "<<" is an ordinary key. */
export function isMergeKey(pair: Pair): boolean {
  return keyOf(pair) === '<<' && (pair.key as Scalar).type === 'PLAIN';
}

/** The keys that the merge key of a mapping brings in, such as those of `common` for `<<: *common`. */
export function mergedKeys(mapping: unknown, document: Document): string[] {
  const { isAlias, isMap, isSeq } = yaml();
  const seen = new Set<unknown>();
  const keysOf = (node: unknown): string[] => {
    if (seen.has(node)) return [];
    seen.add(node);
    if (isAlias(node)) return keysOf(node.resolve(document));
    if (isSeq(node)) return node.items.flatMap(keysOf);
    return isMap(node) ? node.items.flatMap((pair) => (isMergeKey(pair) ? keysOf(pair.value) : keyOf(pair))) : [];
  };
  return isMap(mapping) ? mapping.items.filter(isMergeKey).flatMap(({ value }) => keysOf(value)) : [];
}
