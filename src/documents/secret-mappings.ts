// The `data` and `stringData` of a Secret as pieces of its text, so that entries can move with their comments.
import type { Node, Pair, Scalar, YAMLMap } from 'yaml';
import { yaml } from '../platform/libraries';

export interface Entry {
  name: string;
  /** Undefined where it is no scalar, or where an anchor or a tag ties it to its place. */
  value: Scalar | undefined;
  /** From the end of the entry before it up to the colon and its space, its value as written, and its comment. */
  lead: string;
  written: string;
  comment: string;
}

export interface Mapping {
  /** From its key's start to its last entry's end, or its closing brace. */
  start: number;
  end: number;
  key: string;
  /** Between its key and its entries, and after them. */
  head: string;
  tail: string;
  entries: Entry[];
  isFlow: boolean;
  /** The column of its entries' keys. */
  indent: number;
  /** Set where other text may refer to it. */
  isShared: boolean;
}

function rangeOf(node: unknown): [number, number] {
  const [start = 0, end = 0] = (node as Node | null)?.range ?? [];
  return [start, end];
}

export function columnOf(text: string, offset: number): number {
  return offset - (text.lastIndexOf('\n', offset - 1) + 1);
}

function lineEndAfter(text: string, offset: number): number {
  const pattern = /[^\r\n]*/y;
  pattern.lastIndex = offset;
  pattern.test(text);
  return pattern.lastIndex;
}

/** A block scalar's range takes in the line ends after it. */
function endOf(text: string, { key, value }: Pair): number {
  let end = Math.max(rangeOf(key)[1] + 1, rangeOf(value)[1]);
  while (/[\r\n]/.test(text[end - 1])) end--;
  return end;
}

function entryOf(text: string, pair: Pair, from: number, isFlow: boolean): Entry & { end: number } {
  const { isScalar } = yaml();
  const valueEnd = endOf(text, pair);
  const start = Math.min(valueEnd, rangeOf(pair.value)[0] || valueEnd);
  const written = text.slice(start, valueEnd);
  const end = isFlow ? valueEnd : lineEndAfter(text, valueEnd);
  const isFree = isScalar(pair.value) && !pair.value.anchor && !pair.value.tag && written !== '';
  return {
    name: isScalar(pair.key) ? (pair.key.source ?? '') : '',
    value: isFree ? (pair.value as Scalar) : undefined,
    lead: text.slice(from, start),
    written,
    comment: text.slice(valueEnd, end),
    end,
  };
}

/** Undefined where the Secret has no such key. */
export function mappingOf(text: string, secret: YAMLMap, name: string): Mapping | undefined {
  const { isAlias, isMap, isScalar } = yaml();
  const pair = secret.items.find(({ key }) => isScalar(key) && key.value === name);
  if (!pair) return undefined;
  const [start, keyEnd] = rangeOf(pair.key);
  const map = isMap(pair.value) ? pair.value : undefined;
  const isFlow = map?.flow === true;
  const first = isFlow ? rangeOf(map)[0] + 1 : secret.flow ? endOf(text, pair) : lineEndAfter(text, keyEnd);
  const entries: Entry[] = [];
  let at = first;
  for (const item of map?.items ?? []) {
    const isAfterComma = isFlow && entries.length > 0;
    const gap = isAfterComma ? (/^(?:[^,#]|#.*)*,/.exec(text.slice(at, rangeOf(item.key)[0]))?.[0] ?? '') : '';
    const entry = entryOf(text, item, at + gap.length, isFlow);
    entries.push({ ...entry, lead: gap.slice(0, -1) + entry.lead });
    at = entry.end;
  }
  const end = isFlow ? rangeOf(map)[1] : at;
  return {
    start,
    end,
    key: text.slice(start, keyEnd),
    head: text.slice(keyEnd, first),
    tail: text.slice(at, end),
    entries,
    isFlow,
    indent: columnOf(text, rangeOf(map?.items[0]?.key)[0]),
    isShared: isAlias(pair.value) || map?.anchor !== undefined,
  };
}

export function textOfMapping({ key, head, tail, isFlow }: Mapping, entries: Entry[]): string {
  return (
    key + head + entries.map(({ lead, written, comment }) => lead + written + comment).join(isFlow ? ',' : '') + tail
  );
}
