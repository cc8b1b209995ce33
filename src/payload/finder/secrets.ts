// The values of a Kubernetes Secret, in YAML or JSON. They are Base64 however short they are.
import { unescaped } from '../../syntax/escapes';
import { SAMPLE_LENGTH } from './body';
import { LOOK_BEHIND, matchEnd, type Candidate, type Reader, type Window } from './window';

/** A Secret holds at most 1 MiB, and `kubectl` writes its kind after its data. */
const LONGEST_SECRET = 2048 * 1024;
const USUAL_SECRET = 2048;
const DEEPEST_INDENT = 32;

const SECRET_FIELD = String.raw`["']?(?:kind["']? ?: *["']?Secret["']?|type["']? ?: *["']?(?:Opaque|(?:kubernetes\.io|helm\.sh)\\?/[\w.-]+)["']?)(?![\w-])`;
const NOT_A_VALUE = /^(?:\{\{|\$[{(]|<|ENC\[|[*&!~]|null$|$)/;

interface Entry {
  name: string;
  /** In the text that starts at the key `data`. */
  start: number;
  end: number;
  quote?: string;
}

interface Mapping {
  entries: Entry[];
  end: number;
}

export const secretValues: Reader = {
  starts: ['data', 'binaryData'],
  marker: /(?:binary)?data(?:" ?)?: {0,8}(?=\{\s{0,80}["\w]|(?:#[^\r\n]{0,200})?[\r\n]{1,8}[ \xa0#{])/,
  *read(window) {
    const key = window.match(/(data|binaryData)("?) ?: */y);
    const line =
      key && matchEnd(/(?<=(?:^|[\r\n\ufeff\uffff])( *(?:- +)?))/y, plainSpaces(window.behind(DEEPEST_INDENT + 1)));
    const isJson = key?.[2] === '"' && window.behind(1) === '"';
    if (!key || (!isJson && (!line || key[2] || line[1].length > DEEPEST_INDENT))) return [];

    const indent = line?.[1].length ?? 0;
    let text = '';
    let mapping: Mapping | undefined;
    // Few mappings are long, and a long look ahead is costly.
    for (let reach = LOOK_BEHIND + USUAL_SECRET; ; reach = Math.min(reach * 4, LONGEST_SECRET)) {
      yield* window.need(reach);
      text = plainSpaces(window.ahead(reach));
      mapping = text[key[0].length] === '{' ? readFlow(text, key[0].length + 1) : readBlock(text, indent);
      if (!mapping || mapping.end + LOOK_BEHIND <= reach || reach >= LONGEST_SECRET) break;
    }
    if (!mapping?.entries.length) return [];
    const before = plainSpaces(window.slice(window.position - LOOK_BEHIND, window.position));
    const after = text.slice(mapping.end, mapping.end + LOOK_BEHIND);
    const isSecret = isJson ? hasJsonSibling(before.slice(0, -1), after) : hasYamlSibling(before, after, indent);
    if (key[1] !== 'binaryData' && !isSecret) return [];

    const found = mapping.entries.flatMap((entry) => candidateOf(window, text, entry));
    window.position += mapping.end;
    return found;
  },
};

/** YAML that was copied from a web page has no-break spaces. The offsets stay. */
function plainSpaces(text: string): string {
  return text.replaceAll('\xa0\uffff', '  ').replaceAll('\xa0', ' ');
}

function candidateOf(window: Window, text: string, { name, quote, ...entry }: Entry): Candidate[] {
  const body = text.slice(entry.start, entry.end);
  if (NOT_A_VALUE.test(body)) return [];
  const [start, end] = [window.position + entry.start, window.position + entry.end];
  const digits = unescaped(body, { quote }).replace(/[\s=]/g, '');
  const span = {
    start,
    end,
    bodyStart: start,
    bodyEnd: end,
    sample: body.slice(0, SAMPLE_LENGTH),
    digits: digits.length,
  };
  return [{ kind: 'secret', ...span, name, quote, damaged: /[^\w+/-]/.test(digits), delimited: true }];
}

function readFlow(text: string, from: number): Mapping | undefined {
  const entry = /\s*["']?([\w.-]+)["']?\s*:\s*(?:(["'])([^"']*)\2|([\w+/=-]+))\s*([,}])/dy;
  const entries: Entry[] = [];
  entry.lastIndex = from;
  for (let match = entry.exec(text); match?.indices; match = entry.exec(text)) {
    const [start, end] = match.indices[3] ?? match.indices[4] ?? [0, 0];
    entries.push({ name: match[1], start, end, quote: match[2] });
    if (match[5] === '}') return { entries, end: entry.lastIndex };
    from = entry.lastIndex;
  }
  // With an entry that runs to the end of the text, the mapping may go on beyond it.
  const unfinished = /[^,{}[]*$/y;
  unfinished.lastIndex = from;
  return unfinished.test(text) ? { entries: [], end: text.length } : undefined;
}

function readBlock(text: string, indent: number): Mapping | undefined {
  const line = /(?:\r\n?|\n)( *)([^\r\n]*)/y;
  const entries: Entry[] = [];
  let entryIndent = 0;
  let end = (line.lastIndex = text.search(/[\r\n]/));
  for (let match = line.exec(text); match; match = line.exec(text)) {
    const [, spaces, rest] = match;
    const content = rest.replace(/(?:^|[ \t])#.*/, '').trimEnd();
    if (!content || content.startsWith('{{')) continue;
    if (spaces.length <= indent) break;
    const start = line.lastIndex - rest.length;
    end = start + content.length;
    entryIndent ||= spaces.length;
    const last = entries.at(-1);
    if (last && spaces.length > entryIndent) {
      if (/:(?: |$)/.test(content) && !last.quote) return undefined;
      if (last.start === last.end) last.start = start;
      last.end = end;
      continue;
    }
    const key = /^["']?([\w.-]+)["']? *:(?:[ \t]+(?:!!\w+ +)?(?:[|>][+\d-]{0,2}$|(["']))?|$)/.exec(content);
    if (!key) return undefined;
    entries.push({ name: key[1], start: start + key[0].length, end, quote: key[2] });
  }
  for (const entry of entries)
    if (entry.quote && text[entry.end - 1] === entry.quote && entry.end > entry.start) entry.end--;
  return { entries, end };
}

/** Looks through the keys beside `data`, up to the edge of their mapping or document. */
function hasYamlSibling(before: string, after: string, indent: number): boolean {
  const field = new RegExp(`^${SECRET_FIELD}`, 'i');
  const search = (lines: Iterable<string>, upward: boolean): boolean => {
    for (const line of lines) {
      const depth = line.search(/[^ \ufeff\uffff]/);
      if (depth < 0 || /^(?:#|\{\{)/.test(line.slice(depth))) continue;
      const own = line.replace(/^[\ufeff\uffff]+/, '');
      const opensItem = /^ *- +$/.test(own.slice(0, indent));
      const isSibling = own.search(/[^ ]/) === indent || (upward && opensItem);
      if (isSibling && field.test(own.slice(indent))) return true;
      if (
        own.search(/[^ ]/) < indent ||
        /^(?:---|\.\.\.|```)/.test(own) ||
        (isSibling && own.startsWith('data:', indent))
      )
        break;
    }
    return false;
  };
  const startsItem = /- +$/.test(before.slice(-indent - 1));
  return (!startsItem && search(linesUpward(before), true)) || search(linesOf(after), false);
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

function hasJsonSibling(before: string, after: string): boolean {
  const field = new RegExp(SECRET_FIELD, 'iy');
  /** Walks away from `data`, stepping over strings and nested values. */
  const search = (text: string, step: 1 | -1): boolean => {
    const [deeper, shallower] = step === 1 ? ['{[', '}]'] : ['}]', '{['];
    let inString = false;
    for (let at = step === 1 ? 0 : text.length - 1, depth = 0; at >= 0 && at < text.length && depth >= 0; at += step) {
      const character = text[at];
      if (character === '"' && text[at - 1] !== '\\') {
        inString = !inString;
        field.lastIndex = at;
        if (depth === 0 && field.test(text)) return true;
        if (depth === 0 && text.startsWith('"data":', at)) break;
      } else if (!inString) depth += Number(deeper.includes(character)) - Number(shallower.includes(character));
    }
    return false;
  };
  return search(before, -1) || search(after, 1);
}
