// Base64 with no label. Its syntax says where it ends; its looks and its content only say whether to report it.
import { repairNote } from '../codec/notes';
import type { Named } from '../content/names';
import { readBody, type Body } from '../syntax/body';
import { beginsAboveMarker, goesOnBelowMarker, IN_CONFLICT } from '../syntax/conflict';
import type { Enclosure } from '../syntax/enclosure';
import { unescaped } from '../syntax/escapes';
import { AMBIGUOUS_EDGE } from '../syntax/lost-plus';
import { Naming } from '../syntax/names';
import { startOfValue, type Start, type Way } from '../syntax/start';
import {
  canEndValue,
  decodeLeniently,
  hasFileSignature,
  isConvincingText,
  isKeyName,
  isRandomLike,
  isWordy,
  looksLikeData,
  NAME_SHARE,
  wordShare,
} from '../text/evidence';
import { matchEnd, type Scan, type Window } from '../text/window';
import { hasEndBelow } from './armor';
import { candidateOf, type Candidate, type Format } from './format';

export const SHORTEST_REPORTED = 20;

const ASSIGNED = /=[^=\s"'`&<>)\]},;|\\]/y;
const VALUE_END = /[ \t]{0,80}(?:[\r\n,;|^&#})\]"']|\\n|$)|\t| [a-z_]{2,20}[= @]/y;
const WORD_BEFORE = /(?<=(?:^|[\s\uffff])(?:[A-Z]?[a-z]{2,12}|-[a-z]|<<<|[>#;*]+|\/[/*]+|--) )/y;
const LINE_ABOVE = /(?<=(\S{0,120})[ \t]*(?:\r\n?|\n|&#(?:10|xA);)[ \t]*)/y;
const BETWEEN_LITERALS = String.raw`["'][^"':=]{1,60}["']`;
const NEXT_LITERAL = new RegExp(String.raw`^${BETWEEN_LITERALS}([\w+/=-]{16,256})["'](?! ?[:=])`);
const PREVIOUS_LITERAL = new RegExp(String.raw`(?<=([\w+/-]{32})${BETWEEN_LITERALS})`, 'y');
const DIGEST_NAME =
  /hash|integrity|checksum|digest|sha\d|md5|etag|nonce|fingerprint|^h1$|^bh$|(?:^|[_.-])id$|[a-z]Id$/i;
const LEAD_TAKEN = repairNote('uncertain-end', 'The first line may be a word. It was read as part of the value.');
const LEAD_IN_DOUBT = repairNote('uncertain-end', 'The word before the value may be part of it. It was left out.');

export const bare: Format = {
  kinds: {
    bare: { title: 'a Base64 value', anyAlphabet: true },
    plain: { title: 'Base64', anyAlphabet: true },
  },
  *read(window) {
    const hit = window.position;
    if (isName(window)) {
      do {
        window.position += window.digitsAt();
        if (window.lacks()) yield* window.need();
      } while (window.digitsAt() > 0);
      return [];
    }
    // The way back is generous, so what it leads to may turn out to be several values.
    const found: Candidate[] = [];
    for (let way: Way | undefined; window.position <= hit; way ??= new Map()) {
      const from = startOfValue(window, hit, way);
      found.push(...(yield* readBare(window, from)));
      window.floor = window.position = Math.max(window.position, from.start + 1);
    }
    return found;
  },
};

/** A key, a constant, or a rule drawn in a comment. */
function isName(window: Window): boolean {
  const { position, pointed, suggested } = window;
  const run = window.ahead(Math.min(256, window.digitsAt()));
  if (position === suggested) return false;
  if (position <= pointed && pointed <= position + run.length) return false;
  const isKey = window.lengthOf(ASSIGNED, position + run.length) > 0 && (run.length < 40 || isKeyName(run));
  const isConstant = run.length < 256 && /^[A-Z\d]*_[A-Z\d_]*$|^[_/-]+$/.test(run);
  return isKey || isConstant;
}

export function* readBare(window: Window, from: Start): Scan<Candidate[]> {
  const { start, lead = start, enclosure = { place: 'prose' } } = from;
  const naming = new Naming(window, lead);
  const leading = window.slice(lead, start);
  const startsClearly = from.enclosure !== undefined && startIsClear(window, start, enclosure);
  window.position = start;
  const isPiece = beginsAboveMarker(window);
  const body = yield* readBody(window, enclosure);
  if (body.digits === 0) return [];
  if (isPiece || goesOnBelowMarker(window)) body.flaw ??= { ...IN_CONFLICT, at: 0 };
  if (leading) settleLead(body, leading, enclosure);

  const isCutOff = enclosure.quote !== undefined && !body.closed && window.lengthOf(/\s{0,80}$/y) >= 0;
  const delimited = isCutOff || (startsClearly && endIsClear(window, enclosure, body));
  const hasKey = enclosure.place === 'enclosed' || enclosure.place === 'keyed';
  const needs = from.enclosure ? evidenceFor(body, enclosure, delimited, hasKey ? naming.key : undefined) : 'asked';
  const missing = isCutOff ? 'closing quote' : hasEndBelow(window) ? '"BEGIN" line' : undefined;
  if (needs === 'asked' && window.pointed < 0 && window.suggested !== body.start) return [];
  const { name, fileName }: Named = hasKey ? naming.names() : {};
  return [
    candidateOf(body, enclosure, {
      kind: 'bare',
      name,
      fileName,
      key: hasKey ? naming.key : undefined,
      delimited,
      missing,
      needs,
    }),
  ];
}

/**
 * A word or a short line before a value is part of it if the value's groups are whole only with it. In quotes, it is
 * also where the rest does not start as a text or a file does.
 */
function settleLead(body: Body, leading: string, { quote }: Enclosure): void {
  const text = unescaped(leading, {});
  const [digits, spaces] = [text.replace(/\s/g, '').length, text.replace(/[^ ]|(?<=[\r\n] *) /g, '').length];
  const isWhole = (count: number): boolean =>
    body.padding > 0 ? (count + body.padding) % 4 === 0 : canEndValue(count);
  const lostPlus = /[+_-]/.test(body.sample) ? 0 : body.spaces;
  const fitsAlone = isWhole(body.digits) || isWhole(body.digits + lostPlus);
  const fitsWith =
    (spaces === 0 && isWhole(body.digits + digits)) ||
    (!/[+_-]/.test(body.sample) && isWhole(body.digits + lostPlus + digits + spaces));
  if (!fitsWith || body.damage > 0) return;
  const isInDoubt = fitsAlone && quote !== undefined && spaces === 0 && !startsAfter(text, body);
  if (isInDoubt) body.notes.push(LEAD_TAKEN);
  if (!fitsAlone || isInDoubt) {
    Object.assign(body, {
      start: body.start - leading.length,
      sample: leading + body.sample,
      digits: body.digits + digits,
    });
    if (body.flaw) body.flaw.at += leading.length;
  } else if (spaces > 0 && lostPlus > 0) body.flaw ??= { ...AMBIGUOUS_EDGE, at: 0 };
  else if (body.isRagged) body.notes.push(LEAD_IN_DOUBT);
}

/** Whether the body is a text or a file without the word before it, and not a text with it. */
function startsAfter(word: string, { sample, escaping }: Body): boolean {
  const head = unescaped(sample.slice(0, 256), escaping);
  const isText = (digits: string): boolean => isConvincingText(decodeLeniently(digits, false).bytes, false);
  return hasFileSignature(head) || (isText(head) && !isText(word + head));
}

/** A line of a damaged block has Base64 above it, and so has one of a list that code may join in some other way. */
function startIsClear(window: Window, start: number, { place, quote }: Enclosure): boolean {
  if (quote)
    return (
      isOwnValue(window, start) ||
      !looksLikeData(matchEnd(PREVIOUS_LITERAL, window.peek(start - 100, start))?.[1] ?? '')
    );
  if (place !== 'line') return true;
  const above = matchEnd(LINE_ABOVE, window.behind(300, start))?.[1] ?? '';
  return above.length < 16 || isWordy(above) || /,|=$/.test(above);
}

/** Whether a grammar gives it a key of its own, or it is too long to be a line that was cut from a longer value. */
function isOwnValue(window: Window, start: number): boolean {
  const { value } = window;
  return value?.start === start && (value.end - start > 128 || (value.key !== undefined && !value.record?.isList));
}

function endIsClear(window: Window, { place, holdsLines }: Enclosure, body: Body): boolean {
  const { closed, padding, digits, spaces } = body;
  const { position } = window;
  if (closed)
    return (
      padding > 0 ||
      isOwnValue(window, body.start) ||
      !looksLikeData(NEXT_LITERAL.exec(window.peek(position, position + 340))?.[1] ?? '')
    );
  const ends = window.lengthOf(VALUE_END) >= 0;
  if (place === 'line' || holdsLines) return ends;
  if (place === 'keyed' || place === 'field')
    return ends || padding > 0 || (spaces === 0 && window.ahead(1) === ' ' && canEndValue(digits));
  const isAfterWord = (): boolean => matchEnd(WORD_BEFORE, body.before) !== null;
  return (
    spaces === 0 && (digits + padding) % 4 === 0 && (padding > 0 || (ends && (place === 'enclosed' || isAfterWord())))
  );
}

function evidenceFor(
  body: Body,
  enclosure: Enclosure,
  delimited: boolean,
  key: string | undefined,
): Candidate['needs'] {
  if (body.digits < SHORTEST_REPORTED) return 'asked';
  const { sample, escaping } = body;
  const isPlain = body.end - body.start === body.digits + body.padding;
  const head = (isPlain ? sample : unescaped(sample.slice(0, 1024), escaping).replace(/\s+/g, '')).slice(0, 256);
  if (!enclosure.inPath && looksEncoded(body, head, delimited, key)) return undefined;
  return body.padding === 0 && !isRandomLike(head) && wordShare(head) > NAME_SHARE ? 'asked' : 'content';
}

/** Whether the characters alone are evidence enough, whatever they decode to. */
function looksEncoded(
  { digits, padding, damage }: Body,
  head: string,
  delimited: boolean,
  key: string | undefined,
): boolean {
  const isWhole = (digits + padding + damage) % 4 === 0;
  const isLong = digits >= 256;
  if (damage > Number(isLong && delimited) || mixesAlphabets(head)) return false;
  if (!isLong) {
    const isKeyLike = digits >= 40 && padding > 0 && isWhole && key !== undefined && !DIGEST_NAME.test(key);
    return delimited && (digits >= 128 || isKeyLike) && isRandomLike(head);
  }
  const hasBothCases = /[a-z]/.test(head) ? /[A-Z]/.test(head) : key !== undefined && head.includes('AAAA');
  return isRandomLike(head) || (delimited && isWhole && hasBothCases);
}

function mixesAlphabets(text: string): boolean {
  return (text.includes('-') || text.includes('_')) && (text.includes('+') || text.includes('/'));
}
