// Finds a few words that tell a value from the others of its name in one document.
import type { Payload } from '../formats/payload';
import { grammarOf } from '../grammars';
import { Lexer } from '../grammars/lexer';
import { unescapedText } from '../grammars/records';
import { findPayloads } from '../locate/find';
import { PlaceFinder, textBetween, type TextSource } from '../text/source';
import type { Container, Value } from '../text/value';

/** Among more, as in a log, the line is the better guide. */
const MOST_NAMESAKES = 200;
const LONGEST_WORDS = 64;
/** The keys that name a record, the most telling first. */
const NAMING_KEYS = ['name', 'namespace', 'id'];

/** The name of its Secret or record, or else a key above it, or else its line. Undefined where it has no namesake. */
export async function tellApart(source: TextSource, payload: Payload): Promise<string | undefined> {
  const others = await namesakesOf(source, payload);
  if (others.length === 0) return undefined;
  const [own = [], ...theirs] = others.length < MOST_NAMESAKES ? await wordsRound(source, [payload, ...others]) : [];
  const words = own.find((word) => word && !theirs.flat().includes(word));
  return words ?? placeAmong(source, payload, others);
}

async function namesakesOf(source: TextSource, { name, start, end }: Payload): Promise<Payload[]> {
  // The files "dev/a.png" and "prod/a.png" are both "a.png".
  const lastPartOf = (path = ''): string => path.slice(path.search(/[^/\\]*$/));
  const namesakes: Payload[] = [];
  for await (const found of findPayloads(source, { named: name, skipsTypes: true })) {
    const isOther = found.end <= start || end <= found.start;
    if (isOther && lastPartOf(found.name) === lastPartOf(name) && namesakes.push(found) === MOST_NAMESAKES) break;
  }
  return namesakes;
}

/** For each payload, what the records round it are called, from the inside out. */
async function wordsRound(source: TextSource, payloads: Payload[]): Promise<(string | undefined)[][]> {
  const holders = new Map<Payload, Value>();
  const namings = new WeakMap<Container, Map<string, Value>>();
  for await (const value of valuesOf(source)) {
    const { key = '', record } = value;
    for (const payload of payloads)
      if (value.from <= payload.start && payload.start < value.to) holders.set(payload, value);
    // A manifest's name is in its metadata.
    const named = record?.key === 'metadata' ? record.parent : record;
    if (named && NAMING_KEYS.includes(key.toLowerCase()))
      namings.set(named, (namings.get(named) ?? new Map<string, Value>()).set(key.toLowerCase(), value));
  }

  const textOf = async (value: Value | undefined, holder: Value | undefined): Promise<string | undefined> =>
    value && value !== holder && value.end - value.start <= LONGEST_WORDS
      ? unescapedText(await textBetween(source, value.start, value.end), value.quoting)
      : undefined;
  const all: (string | undefined)[][] = [];
  for (const holder of payloads.map((payload) => holders.get(payload))) {
    const words: (string | undefined)[] = [];
    for (let record = holder?.record; record; record = record.parent) {
      for (const key of NAMING_KEYS) words.push(await textOf(namings.get(record)?.get(key), holder));
      words.push(record.key?.slice(0, LONGEST_WORDS));
    }
    all.push(words);
  }
  return all;
}

async function* valuesOf(source: TextSource): AsyncGenerator<Value> {
  const lexer = new Lexer({ origin: 0, start: (head) => grammarOf(source.hints ?? {}, head) });
  const valuesAfter = (chunk?: string): Value[] => {
    lexer.write(chunk);
    return lexer.given.splice(0).filter((value) => 'to' in value);
  };
  for await (const chunk of source.read()) yield* valuesAfter(chunk);
  yield* valuesAfter();
}

async function placeAmong(source: TextSource, payload: Payload, others: Payload[]): Promise<string> {
  const before = others.findLast(({ start }) => start < payload.start);
  const after = others.find(({ start }) => start > payload.start);
  const finder = new PlaceFinder(source);
  try {
    const lineBefore = before && (await finder.placeOf(before.start)).line;
    const { line, column } = await finder.placeOf(payload.start);
    const lineAfter = after && (await finder.placeOf(after.start)).line;
    return line === lineBefore || line === lineAfter ? `line ${line}, column ${column}` : `line ${line}`;
  } finally {
    await finder.close();
  }
}
