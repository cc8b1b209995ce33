// The values of a Kubernetes Secret, in YAML or JSON. They are Base64 however short they are.
import { valuesIn } from '../grammars/lexer';
import { fieldsOf } from '../grammars/records';
import { yaml } from '../grammars/yaml';
import type { Container, Field, Value } from '../text/value';
import { LOOK_AHEAD, LOOK_BEHIND, matchEnd, type Scan, type Window } from '../text/window';
import { readClaimed, type Candidate, type Format, type OwnFields } from './format';

/** A Secret holds at most 1 MiB, and `kubectl` writes its kind after its data. */
const LONGEST_SECRET = 2048 * 1024;
/** Opaque, kubernetes.io/tls, helm.sh/release.v1 */
const SECRET_TYPE = /^(?:Opaque$|(?:kubernetes\.io|helm\.sh)\/)/;
/** A template's placeholder, a value that sops has encrypted, an alias, or nothing. */
const NOT_A_VALUE = /\{\{|\$[{(]|<|ENC\[|[*&!~]|null\s*$|\s*$/y;

/** The `data` or `binaryData` that a value is an entry of, perhaps through a merge key. */
function dataOf({ record, key }: Value): Container | undefined {
  const mapping = record?.key === '<<' ? record.parent : record;
  const isData = (mapping?.key === 'data' || mapping?.key === 'binaryData') && !mapping.isList && !mapping.isElement;
  return isData && /^[\w.-]+$/.test(key ?? '') ? mapping : undefined;
}

export function isSecret(manifest: Container | undefined, until = Infinity): boolean {
  const says = ({ name, text }: Field): boolean =>
    name === 'kind' ? text === 'Secret' : name === 'type' && SECRET_TYPE.test(text);
  return fieldsOf(manifest, until).some(says);
}

/** Undefined where the text up to the offset does not tell yet. */
function isOfSecret(data: Container, until: number): boolean | undefined {
  if (data.key === 'binaryData' || isSecret(data.parent, until)) return true;
  const hasPassed = (offset = Infinity): boolean => offset <= until;
  const isOther = fieldsOf(data.parent, until).some(({ name }) => name === 'kind') || hasPassed(data.nestedAt);
  return isOther || hasPassed(data.parent?.closedAt) || hasPassed((data.closedAt ?? Infinity) + LOOK_BEHIND)
    ? false
    : undefined;
}

/** A key is the name of the file that its value is mounted as. */
function fieldsFor(window: Window, { key }: Value): OwnFields | undefined {
  return window.lengthOf(NOT_A_VALUE) < 0 ? { kind: 'secret', name: key, fileName: key, key } : undefined;
}

export const secret: Format = {
  kinds: { secret: { title: 'a Kubernetes Secret value' } },
  mayClaim: (value) => dataOf(value) !== undefined,
  *claim(window, value) {
    const data = dataOf(value);
    // Few mappings are long, and a long look ahead is costly.
    for (let reach = LOOK_AHEAD / 2; data && reach <= LONGEST_SECRET; reach *= 4) {
      if (reach > LOOK_AHEAD) yield* window.needFar(reach);
      const verdict = isOfSecret(data, window.position + reach - 1);
      if (verdict !== undefined) return verdict ? fieldsFor(window, value) : undefined;
    }
    return undefined;
  },
  marker: {
    starts: ['data', 'binaryData'],
    pattern:
      /(?:binary)?data(?:["'] ?)?:(?: +[&!][\w!.-]{1,60}){0,2} {0,8}(?=\{\s{0,80}["'\w#<]|(?:#[^\r\n]{0,200})?[\r\n]{1,8}[ \xa0#{])/,
  },
  *read(window) {
    const found: Candidate[] = [];
    const { fence } = window;
    for (const value of yield* entriesAmidText(window)) {
      window.position = value.start;
      window.confine(value);
      window.take(/\s*/y);
      const fields = fieldsFor(window, value);
      if (fields) found.push(...(yield* readClaimed(window, value, fields)));
      window.position = value.to;
    }
    window.confine(fence);
    return found;
  },
};

/** Where the manifest starts that has a `data` key at the text's end: at the brace round it, or at its document's top. */
function manifestStart(before: string): number | undefined {
  if (
    matchEnd(/(?<=(?:^|[\r\n\ufeff\uffff])[ \xa0\uffff]{0,64}(?:- +)?)/y, before) &&
    !matchEnd(/(?<=[{,]\s*)/y, before)
  )
    return Math.max(before.lastIndexOf('\n---') + 1, before.length < LOOK_BEHIND - 1 ? 0 : before.indexOf('\n') + 1);
  if (!matchEnd(/(?<=[{,](?:\s|#[^\r\n]*[\r\n])*["']?)/y, before)) return undefined;
  for (let at = before.length - 1, depth = 0; at >= 0; at--) {
    depth += Number(before[at] === '}') - Number(before[at] === '{');
    if (depth < 0) return at;
  }
  return undefined;
}

/** In a log or a letter, a manifest stands amid other text. From its `data` key, this has the YAML lexer read it. */
function* entriesAmidText(window: Window): Scan<Value[]> {
  const { position } = window;
  const before = window.behind(LOOK_BEHIND - 1);
  const start = manifestStart(before);
  if (start === undefined) return [];
  const origin = position - before.length + start;
  for (let reach = LOOK_AHEAD / 4; reach <= LONGEST_SECRET * 2; reach *= 4) {
    yield* window.needFar(reach);
    const text = window.slice(origin, position + reach);
    const values = valuesIn(text, yaml, origin).filter(({ start }) => start > position + 5);
    const data = values.map(dataOf).find(Boolean);
    if (!data || data.nestedAt !== undefined) break;
    // The lexer closes all that is open at the end of what it was given.
    const until = origin + text.length < position + reach ? Infinity : position + reach - 1;
    const verdict = (data.closedAt ?? Infinity) <= until ? isOfSecret(data, until) : undefined;
    if (verdict !== undefined)
      return verdict && data.startAt < position + 400 ? values.filter((value) => dataOf(value) === data) : [];
  }
  return [];
}
