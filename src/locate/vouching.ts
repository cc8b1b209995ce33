// What a grammar adds to the evidence. With it, a whole value is reported however short it is.
import type { Candidate } from '../formats/format';
import { FIELD_REACH } from '../grammars/records';
import { isKnownBinary, sniffQuickly } from '../content/media-type';
import { unescaped } from '../syntax/escapes';
import { siblingsOf, VAGUE_KEY } from '../syntax/names';
import {
  decodeLeniently,
  isConvincingText,
  isHexLike,
  isLabel,
  isWords,
  NAME_SHARE,
  wordShare,
} from '../text/evidence';
import { readText } from '../text/reading';
import type { Field, Value } from '../text/value';
import type { Window } from '../text/window';

const MOST_KEYS = 256;
const SAMPLE_LENGTH = 1024;

/** encoding: b64, gzip+base64, xsi:type="xs:base64Binary", dt="bin.base64" */
const NAMES_BASE64 = /^(?:[\w.:+-]{0,12}[.:+-])?b(?:ase)?64(?:url|Binary)?$/i;
/** logo_base64, b64_json */
const KEY_SAYS_SO = /b(?:ase)?[_-]?64/i;
const PADDED = /(?<=(?:=|\\u003[dD]|%3[dD])(?:\s|\\[nr]){0,200})/y;

/** Words, or digits that make no whole groups. */
const NO_PAYLOAD = /^(?:[A-Z]?[a-z]+(?: [a-z]+)*|(?:[\w+/-]{4})*[\w+/-]{1,3})$/;

const EQUALS = '='.charCodeAt(0);
const MAY_FOLLOW_PADDING = new Uint8Array(128);
for (const character of 'dDn \t\n') MAY_FOLLOW_PADDING[character.charCodeAt(0)] = 1;

function declares({ name, text }: Field, { record }: Value): boolean {
  if (/^(?:is_?)?base64(?:_?encoded)?$/i.test(name)) return /^true$/i.test(text);
  return NAMES_BASE64.test(text)
    ? /(?:encoding|type|format|dt)$/i.test(name)
    : name === 'format' && text === 'binary' && record?.key === 'DataArray';
}

/** Whether a sibling or an attribute says that the value is Base64. It speaks of the content, and not of a path beside it. */
function isDeclared(value: Value): boolean {
  const { key, record, start, tag } = value;
  if (tag === 'base64') return true;
  if (key === undefined || !(record?.fields ?? (record?.isElement && record.parent?.fields))) return false;
  const isText = record.isElement === true && record.key === key;
  const own = siblingsOf(value, start + FIELD_REACH).find((field) => declares(field, value));
  return own !== undefined && ((isText && record.fields?.includes(own) === true) || VAGUE_KEY.test(key));
}

/** Three bytes or fewer are text by chance too often, unless they are letters or digits. */
function isCleanText(bytes: Uint8Array): boolean {
  const text = readText(bytes)?.text ?? '';
  return bytes.length < 4 ? /^[A-Za-z\d]+$/.test(text) : /^[ -~]+\r?\n?$/.test(text) || isConvincingText(bytes);
}

/** A word, a number, an id or a short path, which a key may hold beside its payloads: fooBar12, us-east1, a/bc */
function isName(text: string): boolean {
  const isShortName = /^(?:[A-Za-z]?[a-z]{2,}(?:[A-Z][a-z]{2,})*\d*|[a-z]+(?:\/[a-z]+)+)$/.test(text);
  const isSilence = text.includes('AAA') || text.includes('///');
  return !isSilence && (isShortName || isLabel(text) || isHexLike(text) || wordShare(text) > NAME_SHARE);
}

/** The keys of a document that have held a payload so far. */
export class HeldKeys {
  private readonly known: Set<string>;

  /** The list is replaced and never changed, so that a checkpoint can keep it. */
  constructor(public list: readonly string[] = []) {
    this.known = new Set(list);
  }

  has(key: string | undefined): boolean {
    return this.list.length > 0 && key !== undefined && this.known.has(key);
  }

  wants(key: string | undefined): key is string {
    return key !== undefined && this.list.length < MOST_KEYS && !this.known.has(key);
  }

  add(key: string): void {
    this.known.add(key);
    this.list = [...this.list, key];
  }
}

/** What most rows of a sparse column hold, and `weigh` would turn down: null, N/A, 0, not set */
function holdsNoPayload(window: Window, { start, end }: Value): boolean {
  return end - start < 20 && NO_PAYLOAD.test(window.slice(start, end));
}

/** Whether a value is worth reading though it has no long run of digits. It is asked of every value. */
export function isSuggested(window: Window, value: Value, keys: HeldKeys): boolean {
  const { start, end, key, record, tag } = value;
  if (end - start < 2) return false;
  const last = end - start <= FIELD_REACH ? window.text.charCodeAt(end - 1 - window.base) : 0;
  if (last === EQUALS || (MAY_FOLLOW_PADDING[last] === 1 && window.lengthOf(PADDED, end) === 0)) return true;
  if (key === undefined) return false;
  const mayBeDeclared = tag !== undefined || record?.namesEncoding === true || record?.parent?.namesEncoding === true;
  const isKnownKey = keys.has(key) || (key.includes('64') && KEY_SAYS_SO.test(key));
  return (isKnownKey && !holdsNoPayload(window, value)) || (mayBeDeclared && isDeclared(value));
}

/** For a payload that is all of a value: settles what its grammar says for it, and remembers its key. */
export function weigh(candidate: Candidate, value: Value, keys: HeldKeys): void {
  const { needs, sample, escaping = {}, damaged, digits } = candidate;
  const { key } = value;
  if (!needs && keys.wants(key) && !damaged) keys.add(key);
  if (!needs || damaged || digits < 2) return;

  const isAll = sample.length <= SAMPLE_LENGTH;
  const text = unescaped(sample.slice(0, SAMPLE_LENGTH), escaping).replace(/\s*[\r\n]\s*/g, '');
  const { bytes, sound } = decodeLeniently(text, isAll);
  if (text.includes(' ')) return;
  if (isDeclared(value)) return void (candidate.isVouchedFor = sound || text.includes('='));
  if (!sound) return;

  const stem = text.replace(/=+$/, '');
  const isText = isAll && !isWords(stem) && isCleanText(bytes);
  const isKnownKey = keys.has(key) || KEY_SAYS_SO.test(key ?? '');
  const isWhole = text.length % 4 === 0 || digits >= 40;
  candidate.isVouchedFor =
    (isText && stem !== text) || (isKnownKey && isWhole && (isText || stem !== text || !isName(stem)));
  if (!keys.wants(key)) return;
  const type = needs === 'content' ? sniffQuickly(bytes, isAll) : undefined;
  const isProven = type !== undefined && (isKnownBinary(type) || isConvincingText(bytes, isAll));
  if (isProven || candidate.isVouchedFor) keys.add(key);
}
