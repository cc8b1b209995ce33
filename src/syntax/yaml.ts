// Enough of YAML, and so of JSON, to list the scalars of one mapping and to look at the keys beside it.

export interface Entry {
  name: string;
  start: number;
  end: number;
  quote?: string;
}

export interface Mapping {
  entries: Entry[];
  end: number;
}

const KEY = String.raw`["']?([\w.-]+|<<)["']?`;
/** An anchor and a tag, in either order. */
const PROPERTIES = String.raw`(?:[&!][\w!.-]+(?:[ \t]+|$)){0,2}`;
const FLOW_GAP = String.raw`(?:\s|#[^\r\n]*[\r\n])*`;
const FLOW_ENTRY = String.raw`${KEY}\s*:\s*${PROPERTIES}(?:(["'])([^"']*)\2|([\w+/=*-]+(?:[\r\n]\s*[\w+/=-]+)*)|(\{)|\[[^\]]*\]|)`;
const BLOCK_KEY = new RegExp(String.raw`^${KEY} *:(?:[ \t]+${PROPERTIES}(?:[|>][+\d-]{0,2}$|(["']))?|$)`);

/** `from` is after the opening brace. A mapping that the text's end cuts off has no entries, and ends there. */
export function flowMapping(text: string, from: number): Mapping | undefined {
  const item = new RegExp(
    String.raw`${FLOW_GAP}(?:(\})|,|${FLOW_ENTRY.replace(String.raw`\2`, String.raw`\3`)})`,
    'dy',
  );
  const entries: Entry[] = [];
  let at = (item.lastIndex = from);
  for (let depth = 1, match = item.exec(text); match?.indices; match = item.exec(text)) {
    const [, closes, name, quote, , , opens] = match;
    // Only a merge key has a mapping for its value.
    if (opens && name !== '<<') return undefined;
    depth += Number(opens !== undefined) - Number(closes !== undefined);
    at = item.lastIndex;
    if (depth === 0) return { entries, end: at };
    const [start, end] = match.indices[4] ?? match.indices[5] ?? [];
    if (start !== undefined && end !== undefined) entries.push({ name, start, end, quote });
  }
  return /^[^,{}[]*$/.test(text.slice(at)) ? { entries: [], end: text.length } : undefined;
}

/** The text starts in the line of the mapping's key, which is indented so far. */
export function blockMapping(text: string, indent: number): Mapping | undefined {
  const line = /(?:\r\n?|\n)( *)([^\r\n]*)/y;
  const entries: Entry[] = [];
  let entryIndent = Infinity;
  let end = (line.lastIndex = text.search(/[\r\n]/));
  for (let match = line.exec(text); match; match = line.exec(text)) {
    const [, { length: depth }, rest] = match;
    const content = rest.replace(/(?:^|[ \t])#.*/, '').trimEnd();
    if (!content || content.startsWith('{{')) continue;
    if (depth <= indent) break;
    const start = line.lastIndex - rest.length;
    end = start + content.length;
    const last = entries.at(-1);
    const key = BLOCK_KEY.exec(content);
    if (last && depth > entryIndent && !(last.name === '<<' && key)) {
      if (key && !last.quote) return undefined;
      if (last.start === last.end) last.start = start;
      last.end = end;
      continue;
    }
    if (!key) return undefined;
    entryIndent = depth;
    entries.push({ name: key[1], start: start + key[0].length, end, quote: key[2] });
  }
  for (const entry of entries)
    if (entry.quote && text[entry.end - 1] === entry.quote && entry.end > entry.start) entry.end--;
  return { entries: entries.filter(({ name }) => name !== '<<'), end };
}

export interface Siblings {
  /** The text before a key, and after its value. */
  before: string;
  after: string;
  /** Sticky: the key and value that are looked for. */
  wanted: RegExp;
  /** Sticky: a key that shows that another mapping has begun. */
  own: RegExp;
}

function startsWith(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(text);
}

function* linesOf(text: string): Generator<string> {
  for (const [line] of text.matchAll(/[^\r\n]+/g)) yield line;
}

function* linesUpward(text: string): Generator<string> {
  for (let end = text.length, at = end - 1; at >= -1; at--) {
    if (at >= 0 && text[at] !== '\n' && text[at] !== '\r') continue;
    yield text.slice(at + 1, end);
    end = at;
  }
}

/** Looks through the keys at this indentation, up to the edge of their mapping or document. */
export function hasBlockSibling({ before, after, wanted, own }: Siblings, indent: number): boolean {
  const search = (lines: Iterable<string>, upward: boolean): boolean => {
    for (const marked of lines) {
      const line = marked.replace(/^[\ufeff\uffff]+/, '');
      const depth = line.search(/[^ ]/);
      if (depth < 0 || /^(?:#|\{\{)/.test(line.slice(depth))) continue;
      const isSibling = depth === indent || (upward && /^ *- +$/.test(line.slice(0, indent)));
      if (isSibling && startsWith(wanted, line, indent)) return true;
      if (depth < indent || /^(?:---|\.\.\.|```)/.test(line) || (isSibling && startsWith(own, line, indent))) break;
    }
    return false;
  };
  const startsItem = /- +$/.test(before.slice(-indent - 1));
  return (!startsItem && search(linesUpward(before), true)) || search(linesOf(after), false);
}

/** Walks away from the key on both sides, stepping over strings and nested values. */
export function hasFlowSibling({ before, after, wanted, own }: Siblings): boolean {
  const search = (text: string, step: 1 | -1): boolean => {
    const [deeper, shallower] = step === 1 ? ['{[', '}]'] : ['}]', '{['];
    let inString = false;
    for (let at = step === 1 ? 0 : text.length - 1, depth = 0; at >= 0 && at < text.length && depth >= 0; at += step) {
      const character = text[at];
      const isQuote = character === '"' && text[at - 1] !== '\\';
      if (isQuote) inString = !inString;
      else if (!inString) depth += Number(deeper.includes(character)) - Number(shallower.includes(character));
      if (depth !== 0 || (inString && !isQuote) || !'{, \n'.includes(text[at - 1])) continue;
      if (startsWith(wanted, text, at)) return true;
      if (startsWith(own, text, at)) break;
    }
    return false;
  };
  return search(before, -1) || search(after, 1);
}
