// Moves the values of Kubernetes Secrets between `data`, in Base64, and `stringData`, in plain text.
import type { Document, YAMLMap } from 'yaml';
import { Base64Error } from '../codec/errors';
import { isSecret } from '../formats/secret';
import { escaped } from '../grammars/backslashes';
import { valuesIn } from '../grammars/lexer';
import { yaml as yamlGrammar } from '../grammars/yaml';
import { blockScalar, inlineScalar, isPlain } from '../grammars/yaml-scalar';
import { decode } from '../library/decoder';
import { encode } from '../library/encoder';
import { yaml } from '../platform/libraries';
import { decodeText } from '../text/charsets';
import { hasBinaryCharacters } from '../text/reading';
import type { Container, Value } from '../text/value';
import { columnOf, mappingOf, textOfMapping, type Entry, type Mapping } from './secret-mappings';

export type Field = 'data' | 'stringData';

export interface Change {
  start: number;
  end: number;
  text: string;
}

interface Secret {
  map: YAMLMap;
  document: Document;
}

/** The Secrets of a YAML or JSON text, as the finder sees them. Each has the values of its mappings. */
function manifestsIn(text: string): Map<Container, Value[]> {
  const manifests = new Map<Container, Value[]>();
  for (const value of valuesIn(text, yamlGrammar)) {
    const manifest = [value.record, value.record?.parent].find((container) => isSecret(container));
    if (manifest)
      manifests
        .set(manifest, manifests.get(manifest) ?? [])
        .get(manifest)
        ?.push(value);
  }
  return manifests;
}

/** Which of `data` and `stringData` hold values in the Secret at the offset. */
export function fieldsToMove(text: string, offset: number): Field[] {
  const all = [...manifestsIn(text)];
  const pointed = all.filter(([{ startAt, closedAt = Infinity }]) => startAt <= offset && offset <= closedAt);
  const keys = new Set(pointed.flatMap(([, values]) => values.map(({ record }) => record?.key)));
  return (['data', 'stringData'] as const).filter((field) => keys.has(field));
}

/** The grammar says which mappings are Secrets. A full parser gives their text, and checks what is written. */
function secretsIn(text: string): Secret[] {
  const starts = new Set([...manifestsIn(text).keys()].map(({ startAt }) => startAt));
  const secrets: Secret[] = [];
  for (const document of yaml().parseAllDocuments(text, { prettyErrors: false })) {
    yaml().visit(document, {
      Map: (_, map) => void (starts.has(map.range?.[0] ?? -1) && secrets.push({ map, document })),
    });
  }
  return secrets;
}

const stringOf = ({ value }: Entry): string | undefined =>
  typeof value?.value === 'string' ? value.value : value?.source;

/** Undefined for a value that has to stay: binary, or a template's placeholder. */
function converted(entry: Entry, to: Field): string | undefined {
  const value = entry.value?.value === null ? undefined : stringOf(entry);
  if (value === undefined || /^(?:\{\{.*\}\}|\$\{.*\}|ENC\[.*\])$/.test(value)) return undefined;
  if (to === 'data') return encode(value);
  try {
    const text = decodeText(decode(value), 'utf-8');
    return text === undefined || hasBinaryCharacters(text) ? undefined : text;
  } catch (error) {
    if (!(error instanceof Base64Error)) throw error;
    throw new Base64Error(
      error.code,
      `The value of "${entry.name}" is not Base64. ${error.reason}`,
      entry.value?.range?.[0],
    );
  }
}

interface Style {
  isJson: boolean;
  lineEnd: string;
  /** For a block scalar. Undefined in a flow mapping. */
  indent: number | undefined;
}

/** Quotes that the old value did not need are the author's habit, and stay. */
function rewritten(entry: Entry, value: string, { isJson, lineEnd, indent }: Style): Entry {
  const lead = entry.lead.replace(/:\s*\n\s*$/, ': ');
  const comment = (/^[|>]\S*( +#[^\r\n]*)/.exec(entry.written)?.[1] ?? '') + entry.comment;
  const block = indent === undefined ? undefined : blockScalar(value, indent, lineEnd);
  if (block) return { ...entry, lead, written: block.header + comment + block.body, comment: '' };
  const habit = isPlain(stringOf(entry) ?? '') && /^["']/.exec(entry.written)?.[0];
  const quoted =
    isJson || habit === '"' ? `"${escaped(value)}"` : habit && isPlain(value) && `'${value.replaceAll("'", "''")}'`;
  return { ...entry, lead, written: quoted || inlineScalar(value), comment };
}

/** Takes a mapping out of its Secret, with the comma or the line end that sets it off. A comment stays. */
function removal(text: string, { start, end, head, key }: Mapping, isInFlow: boolean): Change {
  const [before, after] = [text.slice(Math.max(0, start - 200), start), text.slice(end, end + 200)];
  const comment = /#.*/.exec(head)?.[0];
  if (comment && !isInFlow) return { start, end, text: comment };
  const lead = (isInFlow ? /,\s*$/ : /\r?\n *$/).exec(before)?.[0];
  if (lead && (isInFlow || !/^ +#/.test(after))) return { start: start - lead.length, end, text: '' };
  const trail = (isInFlow ? /^\s*,\s*/ : /^\r?\n */).exec(after)?.[0];
  return trail ? { start, end: end + trail.length, text: '' } : { start, end, text: `${key}: {}` };
}

function refuse(reason: string, offset: number): never {
  throw new Base64Error('invalid-option', `This Secret cannot be rewritten: ${reason}.`, offset);
}

function changesIn(text: string, { map, document }: Secret, to: Field): Change[] {
  const [error] = document.errors;
  if (error) refuse(`it is not valid YAML or JSON (${error.code.toLowerCase().replaceAll('_', ' ')})`, error.pos[0]);
  const from = to === 'data' ? 'stringData' : 'data';
  const [source, other] = [from, to].map((name) => mappingOf(text, map, name));
  if (!source) return [];
  if (source.isShared || other?.isShared) refuse('an anchor shares its values with another place', source.start);
  const target = other?.entries.length ? other : undefined;
  if (target && target.isFlow !== source.isFlow)
    refuse('only one of "data" and "stringData" is in braces', source.start);

  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  const { indent } = target ?? source;
  const style = {
    isJson: map.flow === true && source.key.startsWith('"'),
    lineEnd,
    indent: source.isFlow ? undefined : indent + 2,
  };
  const staying: Entry[] = [];
  const moving: Entry[] = [];
  for (const entry of source.entries) {
    // Where both have a key, Kubernetes takes the one in `stringData`.
    const isOverridden = to === 'stringData' && target?.entries.some(({ name }) => name === entry.name);
    const value = isOverridden ? undefined : converted(entry, to);
    const lead = source.isFlow
      ? entry.lead
      : entry.lead.replaceAll(`\n${' '.repeat(source.indent)}`, `\n${' '.repeat(indent)}`);
    if (value === undefined) staying.push(entry);
    else moving.push(rewritten({ ...entry, lead }, value, style));
  }
  if (moving.length === 0) return [];

  const isInFlow = map.flow === true;
  const replacing = ({ start, end }: Mapping, own: string): Change => ({ start, end, text: own });
  if (target) {
    const kept = target.entries.filter(({ name }) => !moving.some((entry) => entry.name === name));
    const rest =
      staying.length > 0 ? replacing(source, textOfMapping(source, staying)) : removal(text, source, isInFlow);
    return [rest, replacing(target, textOfMapping(target, [...kept, ...moving]))];
  }
  const key = source.key.replace(from, to);
  const gap = isInFlow
    ? `,${/\s*$/.exec(text.slice(Math.max(0, source.start - 200), source.start))?.[0]}`
    : lineEnd + ' '.repeat(columnOf(text, source.start));
  const both =
    staying.length === 0
      ? textOfMapping({ ...source, key }, moving)
      : textOfMapping(source, staying) +
        gap +
        textOfMapping({ ...source, key, head: source.head.replace(/ *#.*/, '') }, moving);
  return [replacing(source, both), ...(other ? [removal(text, other, isInFlow)] : [])];
}

/** What each Secret gives the cluster, in order. */
function meaningOf(text: string): string {
  const meanings = secretsIn(text).map(({ map, document }) => {
    const entriesOf = (field: Field): Entry[] => mappingOf(text, map, field)?.entries ?? [];
    const values = [
      ...entriesOf('data').map((entry) => [entry.name, stringOf(entry)?.replace(/[\s=]/g, '')]),
      ...entriesOf('stringData').map((entry) => [
        entry.name,
        (converted(entry, 'data') ?? stringOf(entry))?.replace(/[\s=]/g, ''),
      ]),
    ];
    return [document.errors.length, Object.entries(Object.fromEntries(values) as object).sort()];
  });
  return JSON.stringify(meanings);
}

/** The changes, in order, for the Secret at the offset, or else for each one. */
export function moveSecretValues(text: string, to: Field, offset = -1): Change[] {
  const all = secretsIn(text);
  if (all.length === 0) throw new Base64Error('no-payload', 'There is no Kubernetes Secret in this document.');
  const pointed = all.findLast(({ map: { range } }) => range && range[0] <= offset && offset <= range[1]);
  const changes = (pointed ? [pointed] : all)
    .flatMap((secret) => changesIn(text, secret, to))
    .sort((one, other) => one.start - other.start);
  const result = changes.reduceRight(
    (rest, { start, end, text }) => rest.slice(0, start) + text + rest.slice(end),
    text,
  );
  if (meaningOf(result) !== meaningOf(text)) refuse('its values would not read back as they are', changes[0].start);
  return changes;
}
