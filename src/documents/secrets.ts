// Moves the values of Kubernetes Secrets between `data`, in Base64, and `stringData`, in plain text.
import type { Pair, Scalar } from 'yaml';
import { Base64Error } from '../codec/errors';
import { isSecret } from '../formats/secret';
import { valuesIn } from '../grammars/lexer';
import { yaml as yamlGrammar } from '../grammars/yaml';
import { encode } from '../library/encoder';
import { yaml } from '../platform/libraries';
import { withChanges, type Change } from '../text/changes';
import type { Container, Value } from '../text/value';
import { changesFor, type Placed } from './secret-layout';
import {
  keyOf,
  mappingOf,
  mergedKeys,
  rangeOf,
  type Entry,
  type Field,
  type Mapping,
  type Secret,
} from './secret-mappings';
import { converted, digitsOf, isTied, stringOf, UNUSUAL_LINE_BREAK, type Obstacle, type Reason } from './secret-values';

export interface Stayed {
  key: string;
  reason: Reason;
  /** Where it stands once the changes are made. */
  offset: number;
}

export interface Outcome {
  /** In order. */
  changes: Change[];
  /** The keys that move, and those of them that take the place of a value in `data`. */
  moved: string[];
  replaced: string[];
  stayed: Stayed[];
}

/** The outcome for one Secret. */
interface Plan extends Omit<Outcome, 'stayed'> {
  obstacles: Map<string, Obstacle>;
}

const FIELDS = ['data', 'stringData'] as const;
/** YAML's, and the directive of a Kustomize patch. */
const MERGE_KEYS = ['<<', '$patch'];

export const otherField = (field: Field): Field => (field === 'data' ? 'stringData' : 'data');
const isField = (key: string): boolean => FIELDS.some((field) => field === key);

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
  return FIELDS.filter((field) => keys.has(field));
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

function cannotRewrite(why: string, offset: number): Base64Error {
  return new Base64Error('invalid-option', `This Secret cannot be rewritten: ${why}.`, offset);
}

/** Not so {{ toYaml .Values }}, which parses as a mapping with a mapping for its key, nor a comment of JSONC. */
function hasKey({ key }: Pair): boolean {
  return yaml().isScalar(key) && !(key.type === 'PLAIN' && /^\/[/*]/.test(key.source ?? ''));
}

function holdsEntries({ pair: { value } }: Mapping): boolean {
  return yaml().isMap(value) ? value.items.every(hasKey) : !value || (value as Scalar).value === null;
}

/** Where a Secret cannot be read for certain, or where a change to it would reach another place. */
function refusalOf({ map, document }: Secret, mappings: Mapping[], isJson: boolean): Base64Error | undefined {
  const { isAlias, isNode } = yaml();
  const [error] = document.errors;
  const detail = error?.code.toLowerCase().replaceAll('_', ' ');
  if (error) return cannotRewrite(`it is not valid YAML or JSON (${detail})`, error.pos[0]);

  const shared = mappings.find(({ pair: { value } }) => isAlias(value) || (isNode(value) && value.anchor));
  if (shared || map.anchor || mergedKeys(map, document).some(isField))
    return cannotRewrite('an anchor shares its values with another place', shared?.start ?? rangeOf(map)[0]);

  const odd = map.items.find((pair) => !hasKey(pair)) ?? mappings.find((mapping) => !holdsEntries(mapping))?.pair;
  if (odd) return cannotRewrite('it has other text where keys and values belong', rangeOf(odd.key)[0]);

  // In a comment, such a line break may hide a key.
  const broken = mappings.find(({ head, tail, entries }) => {
    const round = entries.map(({ above, key, colon, comment }) => above + key + colon + comment);
    return !isJson && UNUSUAL_LINE_BREAK.test(head + round.join('') + tail);
  });
  const why = 'a comment or a key holds U+0085, U+2028 or U+2029, which Kubernetes reads as a line break';
  return broken && cannotRewrite(why, broken.start);
}

function planFor(text: string, lineEnd: string, secret: Secret, to: Field): Plan {
  const { map, document } = secret;
  const [source, other] = [otherField(to), to].map((field) => mappingOf(text, map, field));
  const plan: Plan = { changes: [], moved: [], replaced: [], obstacles: new Map() };
  if (!source && document.errors.length === 0) return plan;
  const mappings = [source, other].filter((mapping) => mapping !== undefined);
  // As kubectl tells the two apart.
  const isJson = /^\s*\{\s*"/.test(text);
  const refusal = refusalOf(secret, mappings, isJson);
  if (refusal) throw refusal;
  if (!source) return plan;

  // Parsers disagree about which of an own and a merged key counts, and a move could uncover the other.
  const merged = new Set([...MERGE_KEYS, ...mappings.flatMap(({ pair }) => mergedKeys(pair.value, document))]);
  const rivals = new Map(other?.entries.map((entry) => [entry.name, entry]));
  const outcomeOf = (entry: Entry): string | Obstacle => {
    const rival = rivals.get(entry.name);
    if (merged.has(entry.name)) return { reason: 'merge-key' };
    // Where both have a key, Kubernetes takes the one in `stringData`.
    if (rival && to === 'stringData') return { reason: 'overridden' };
    return rival && isTied(rival) ? { reason: 'anchor' } : converted(entry, to, isJson);
  };
  const entries = source.entries.map((entry): Placed => {
    const outcome = outcomeOf(entry);
    if (typeof outcome !== 'string') return (plan.obstacles.set(entry.name, outcome), entry);
    plan.moved.push(entry.name);
    if (rivals.has(entry.name)) plan.replaced.push(entry.name);
    return { ...entry, value: outcome };
  });
  if (plan.moved.length > 0) plan.changes = changesFor({ text, lineEnd, secret: map, to, source, other, entries });
  return plan;
}

/** What a Secret gives the cluster: the digits of each value, and all its other fields. */
function meaningOf(text: string, { map, document }: Secret): string {
  const values = new Map<string, unknown>();
  for (const field of FIELDS) {
    for (const entry of mappingOf(text, map, field)?.entries ?? []) {
      const value = stringOf(entry);
      const base64 = value && field === 'stringData' ? encode(new TextEncoder().encode(value)) : value;
      values.set(entry.name, base64 === undefined ? entry.node : digitsOf(base64));
    }
  }
  const rest = map.items.filter((pair) => !isField(keyOf(pair))).map(({ key, value }) => [key, value]);
  return JSON.stringify([document.errors.length, [...values.keys()].sort().map((key) => [key, values.get(key)]), rest]);
}

function stayedIn(text: string, { map }: Secret, field: Field, { obstacles }: Plan): Stayed[] {
  return (mappingOf(text, map, field)?.entries ?? []).flatMap(({ name, start }) => {
    const obstacle = obstacles.get(name);
    return obstacle ? [{ key: name, reason: obstacle.reason, offset: start }] : [];
  });
}

/** For the Secret at the offset, or else for each one. With a damaged value or invalid YAML, nothing moves. */
export function moveSecretValues(text: string, to: Field, offset = -1): Outcome {
  const all = secretsIn(text);
  if (all.length === 0) throw new Base64Error('no-payload', 'There is no Kubernetes Secret in this document.');
  const pointed = all.findLast(({ map: { range } }) => range && range[0] <= offset && offset <= range[1]);
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  const plans = all.map((secret) => (pointed && secret !== pointed ? undefined : planFor(text, lineEnd, secret, to)));
  const chosen = plans.filter((plan) => plan !== undefined);
  const changes = chosen.flatMap((plan) => plan.changes).sort((one, other) => one.start - other.start);

  const result = withChanges(text, changes);
  const now = changes.length > 0 ? secretsIn(result) : all;
  const changed = all.find((secret, at) => !now[at] || meaningOf(result, now[at]) !== meaningOf(text, secret));
  if (changed) throw cannotRewrite('its values would not read back as they are', rangeOf(changed.map)[0]);

  const stayed = plans.flatMap((plan, at) => (plan ? stayedIn(result, now[at], otherField(to), plan) : []));
  const [moved, replaced] = [chosen.flatMap((plan) => plan.moved), chosen.flatMap((plan) => plan.replaced)];
  return { changes, moved, replaced, stayed };
}
