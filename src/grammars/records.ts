// The containers that values stand in, and the fields that describe a value beside them.
import { withoutFillers } from '../text/source';
import type { Container, Value } from '../text/value';
import type { Window } from '../text/window';
import type { State } from './grammar';

/** Deeper containers are counted and not followed, which keeps a state small. */
const DEEPEST = 48;
const MOST_FIELDS = 12;
const LONGEST_FIELD = 2048;
/** A field that follows a value describes it only from so near. */
export const FIELD_REACH = 2048;

/** filename, content_path, title; Content-Encoding, isBase64Encoded; and the kind, type, format or url of a thing */
const DESCRIBES = /(?:name|path|file|title|encoding|type|base64|base64Encoded)$|^(?:kind|format|url|dt)$/i;

/** The last letter rules out most keys at once. */
const MAY_END_KEY = new Uint8Array(128);
for (const letter of 'ehg4dtlEHGDTL') MAY_END_KEY[letter.charCodeAt(0)] = 1;

function describes(key: string): boolean {
  return MAY_END_KEY[key.charCodeAt(key.length - 1)] === 1 && DESCRIBES.test(key);
}

export function enter(state: State, at: number, own: Pick<Container, 'isList' | 'isElement' | 'indent'> = {}): void {
  const { record: parent, key } = state;
  const depth = (parent?.depth ?? 0) + 1;
  if (depth > DEEPEST) state.surplus = (state.surplus ?? 0) + 1;
  else
    state.record = {
      key,
      parent,
      depth,
      startAt: at,
      isList: own.isList,
      isElement: own.isElement,
      fields: undefined,
      namesEncoding: undefined,
      nestedAt: undefined,
      closedAt: undefined,
      indent: own.indent,
    };
  // YAML's merge key adds entries to its mapping, and is no child of it.
  if (parent && key !== '<<') parent.nestedAt ??= at;
  if (!own.isList) state.key = undefined;
}

export function leave(state: State, at: number): void {
  const { record, surplus } = state;
  if (surplus) state.surplus = surplus > 1 ? surplus - 1 : undefined;
  else if (record) {
    record.closedAt = at;
    state.record = record.parent;
    state.key = record.key;
  }
}

/** Keeps a value that has just ended, if its key says that it may describe another. */
export function noteField(window: Window, value: Value, record = value.record): void {
  const { key, start, end, quoting } = value;
  if (key === undefined || !record || end - start > LONGEST_FIELD || !describes(key)) return;
  const text = window.slice(start, end);
  // A HAR entry names its response by its request.
  const isRequest = key === 'url' && record.key === 'request' && record.parent;
  addField(isRequest || record, isRequest ? 'request.url' : key, unescapedText(text, quoting), end);
}

export function addField(record: Container, name: string, text: string, foundAt: number): void {
  const fields = (record.fields ??= []);
  if (text.includes('64') || name.includes('64') || text === 'binary') record.namesEncoding = true;
  if (fields.length < MOST_FIELDS && !fields.some((field) => field.name === name)) fields.push({ name, text, foundAt });
}

const SPECIAL = /[\\&"'\uffff]|^\s|\s$/;

export function unescapedText(text: string, { escapes }: Value['quoting']): string {
  if (!SPECIAL.test(text)) return text;
  return withoutFillers(escapes ? text.replace(new RegExp(escapes.pattern, 'g'), escapes.undo) : text).trim();
}

/** The fields up to an offset. The lexer runs ahead by any distance, so a reader must say how far it looks. */
export function fieldsOf(record: Container | undefined, until: number): NonNullable<Container['fields']> {
  return record?.fields?.filter(({ foundAt }) => foundAt <= until) ?? [];
}
