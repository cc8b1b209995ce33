// Writes the two fields of a Secret anew, each entry with its comments and in the style of its new place.
import type { YAMLMap } from 'yaml';
import { escaped } from '../grammars/backslashes';
import { blockScalar, endsBlock, inlineScalar, isPlain, needsLineEnd } from '../grammars/yaml-scalar';
import type { Change } from '../text/changes';
import {
  blockOf,
  commentsIn,
  endOf,
  marginAt,
  rangeOf,
  withoutComma,
  withoutComments,
  type Block,
  type Entry,
  type Field,
  type Mapping,
} from './secret-mappings';
import { isSorted, sortedTogether } from './secret-order';
import { stringOf } from './secret-values';

/** How a block scalar or a comment is written depends on the text that follows it. */
type Piece = string | ((after: string) => string);

interface Edit {
  start: number;
  end: number;
  pieces: Piece[];
}

/** With a value, it moves. Without, it stays as it is written. */
export type Placed = Entry & { value?: string };

export interface Move {
  text: string;
  lineEnd: string;
  secret: YAMLMap;
  to: Field;
  source: Mapping;
  other: Mapping | undefined;
  /** Those of the source. */
  entries: Placed[];
}

const LOOK_AHEAD = 1024;

const isMoving = ({ value }: Placed): boolean => value !== undefined;

/** Keeps a block scalar's value above new text: with a line end at the file's end, else with an empty comment. */
function blockEnd({ header, indent }: Block, margin: string, lineEnd: string): Piece {
  return (after) => {
    if (needsLineEnd(header, after)) return lineEnd;
    const gainsLine = header.includes('+') && /^\r?\n(?: *\r?\n| +$)/.test(after);
    return gainsLine || !endsBlock(after, indent) ? `${lineEnd}${margin}#` : '';
  };
}

/** Quotes that the old value did not need are the author's habit, and stay. */
function onOneLine(entry: Entry, value: string, { isFlow, key }: Mapping, { secret }: Move): string {
  const habit = isPlain(stringOf(entry) ?? '', isFlow) && /^["']/.exec(entry.written)?.[0];
  if ((secret.flow && key.startsWith('"')) || habit === '"') return `"${escaped(value)}"`;
  return habit && isPlain(value, isFlow) ? `'${value.replaceAll("'", "''")}'` : inlineScalar(value, isFlow);
}

/** The entry's value, then the comma if it has one, then its comment. */
function valuePieces(entry: Placed, comma: string, mapping: Mapping, move: Move): Piece[] {
  const { value, written, block, isOpen } = entry;
  const { margin, isFlow } = mapping;
  const { lineEnd } = move;
  const onHeader = value !== undefined && block ? (/^\S*([^\r\n]*)/.exec(written)?.[1] ?? '') : '';
  const comment = onHeader + entry.comment;
  const commentEnd: Piece = (after) =>
    isFlow && comment.includes('#') && !/^[ \t]*[\r\n]/.test(after) ? lineEnd + margin : '';
  if (value === undefined)
    return [written + comma + comment, block && !isOpen ? blockEnd(block, margin, lineEnd) : commentEnd];

  const indent = margin.length + 2;
  const own = isFlow ? undefined : blockScalar(value, indent, lineEnd);
  const scalar: Piece = (after) =>
    own && endsBlock(after, indent) && !needsLineEnd(own.header, after)
      ? own.header + comment + own.body
      : onOneLine(entry, value, mapping, move) + comma + comment;
  return [scalar, commentEnd];
}

/** The space before a key that has no line of its own: that of the entry which stood there. */
function gapAt(index: number, { entries }: Mapping, { lineEnd }: Move): string {
  const { above, colon } = entries[Math.min(index, 1, entries.length - 1)];
  const lineStart = above.lastIndexOf('\n') + 1;
  const space = /^[ \t]*/.exec(above.slice(lineStart))?.[0] ?? '';
  if (lineStart > 0) return lineEnd + space;
  return space || (index > 0 && entries.length === 1 && colon !== ':' ? ' ' : '');
}

function rewrite(mapping: Mapping, entries: Placed[], move: Move): Edit {
  const { start, end, key, head, tail, isFlow, hasLastComma } = mapping;
  const pieces = entries.flatMap((entry, index) => {
    const above = entry.above.includes('\n') ? entry.above : gapAt(index, mapping, move) + entry.above.trimStart();
    const comma = isFlow && (hasLastComma || index < entries.length - 1) ? ',' : '';
    return [above + entry.key + entry.colon, ...valuePieces(entry, comma, mapping, move)];
  });
  return { start, end, pieces: [key + head, ...pieces, tail] };
}

/** Puts comments whose place is gone above an entry, each on a line of its own. */
function below(comments: string[], entry: Placed, { margin }: Mapping, { lineEnd }: Move): Placed {
  if (comments.length === 0) return entry;
  const newLine = lineEnd + margin;
  const own = entry.above.includes('\n') ? entry.above : newLine;
  return { ...entry, above: comments.map((comment) => newLine + comment).join('') + own };
}

/** A moving entry, at the indentation of its new mapping, and with its value beside its key. */
function fitted(entry: Placed, mapping: Mapping, move: Move): Placed {
  const { source } = move;
  const joinsLine = !entry.above.includes('#') && !gapAt(1, mapping, move).includes('\n');
  const shifted = entry.above
    .replace(/^[ \t]+/, '')
    .replaceAll(`\n${source.margin}#`, `\n${mapping.margin}#`)
    .replace(/\n[ \t]*$/, `\n${mapping.margin}`);
  const above = mapping === source ? entry.above : joinsLine ? '' : shifted;
  const fits = /^ *: +$/.test(entry.colon) || (entry.colon === ':' && mapping.isFlow);
  return below(commentsIn(entry.colon), { ...entry, above, colon: fits ? entry.colon : ': ' }, mapping, move);
}

/** The moving entries. Where `gone` leaves the Secret, the first of them takes over its comments. */
function arriving(mapping: Mapping, gone: (Mapping | undefined)[], move: Move): Placed[] {
  const [first, ...rest] = move.entries.filter(isMoving).map((entry) => fitted(entry, mapping, move));
  const comments = gone.flatMap((each) => (each ? [each.head, each.tail].flatMap(commentsIn) : []));
  return [below(comments, first, mapping, move), ...rest];
}

/** Takes a field out of its Secret, with the comma or the line end that sets it off. */
function removal({ pair, start, end }: Mapping, { text, lineEnd, secret, source, other }: Move): Edit {
  const index = secret.items.indexOf(pair);
  const previous = index > 0 ? secret.items[index - 1] : undefined;
  const next = secret.items.at(index + 1);
  const before = text.slice(previous ? endOf(text, previous) : start, start);
  const after = text.slice(end, next ? rangeOf(next.key)[0] : Math.max(end, rangeOf(secret)[1] - 1));
  if (secret.flow) {
    if (/^\s*,\s*$/.test(before)) return { start: start - before.length, end, pieces: [] };
    return { start, end: end + after.length, pieces: [withoutComma(after).replace(/^\s+/, '')] };
  }
  const lead = /\r?\n *$/.exec(before)?.[0];
  if (!previous || !lead) return { start, end: end + (/^\s*/.exec(after)?.[0].length ?? 0), pieces: [] };
  // The two fields end their own blocks.
  const isExposed = previous !== source.pair && previous !== other?.pair && before.trim() === '';
  const block = isExposed ? blockOf(text, previous) : undefined;
  return { start: start - lead.length, end, pieces: block ? [blockEnd(block, marginAt(text, start), lineEnd)] : [] };
}

/** An entry takes the place of the one that it overrides, and keeps that one's comments. */
function intoTarget(target: Mapping, staying: Placed[], move: Move): Edit[] {
  const { source } = move;
  const moving = new Map(arriving(target, staying.length > 0 ? [] : [source], move).map((each) => [each.name, each]));
  const own = target.entries.map((old): Placed => {
    const entry = moving.get(old.name);
    if (!entry) return old;
    moving.delete(old.name);
    const header = old.block ? /^[^\r\n]*/.exec(old.written)?.[0] : undefined;
    return below([old.above, old.colon, header ?? old.comment].flatMap(commentsIn), entry, target, move);
  });
  const added = [...moving.values()];
  const sorted = source.start < target.start ? sortedTogether(added, own) : sortedTogether(own, added);
  // Any text below an open block would settle what parsers disagree about.
  const isOpen = (entry: Placed): number => Number(entry.isOpen && !isMoving(entry));
  const entries = (sorted ?? [...own, ...added]).sort((one, other) => isOpen(one) - isOpen(other));
  return [staying.length > 0 ? rewrite(source, staying, move) : removal(source, move), rewrite(target, entries, move)];
}

/** The new field looks like the old one. It stands above that if it has the first of sorted keys. */
function intoNewField(staying: Placed[], move: Move): Edit[] {
  const { text, lineEnd, secret, to, source, other, entries } = move;
  const key = source.key.replace(/\w+/, to);
  const moving = arriving(source, [other], move);
  const removed = other ? [removal(other, move)] : [];
  if (staying.length === 0) return [rewrite({ ...source, key }, moving, move), ...removed];

  const [head, tail] = [source.head, source.tail].map(withoutComments);
  const [old, added] = [rewrite(source, staying, move), rewrite({ ...source, key, head, tail }, moving, move)];
  const isAbove = staying.some(({ isOpen }) => isOpen) || (isMoving(entries[0]) && isSorted(entries));
  const gap = secret.flow
    ? `,${/\s*$/.exec(text.slice(Math.max(0, source.start - 200), source.start))?.[0]}`
    : lineEnd + marginAt(text, source.start);
  const [upper, lower] = isAbove ? [added, old] : [old, added];
  return [{ ...old, pieces: [...upper.pieces, gap, ...lower.pieces] }, ...removed];
}

/** The changes for one Secret, in order. At least one entry must move. */
export function changesFor(move: Move): Change[] {
  const { text, other, entries } = move;
  const staying = entries.filter((entry) => !isMoving(entry));
  const edits = other?.entries.length ? intoTarget(other, staying, move) : intoNewField(staying, move);

  // From the end upwards, so that each piece knows what follows it.
  const changes: Change[] = [];
  let [after, at] = ['', text.length];
  for (const { start, end, pieces } of edits.sort((one, other) => other.start - one.start)) {
    after = text.slice(end, Math.min(at, end + LOOK_AHEAD)) + after;
    const written = pieces.toReversed().map((piece) => {
      const own = typeof piece === 'string' ? piece : piece(after);
      after = (own + after).slice(0, LOOK_AHEAD);
      return own;
    });
    changes.unshift({ start, end, text: written.reverse().join('') });
    at = start;
  }
  return changes;
}
