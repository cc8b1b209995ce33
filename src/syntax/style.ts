// What a Base64 body shows of the way it was written.
import { alphabetOf, type Alphabet } from '../codec/alphabets';
import { piecesOf, type Escaping } from './escapes';

export interface Lines {
  /** The first line is shorter where a key or a prefix stands before it. */
  first: number;
  width: number;
  /** All that stands between two lines: line end, indentation, escapes, the joint of two literals. */
  gap: string;
}

/** A field is absent where the text gives no evidence. */
export interface Style {
  alphabet?: Alphabet;
  padding?: boolean;
  /** How each of `+ / = - _` is spelled. */
  spellings: Record<string, string>;
  lines?: Lines;
  /** What stood before the body on its line. `lines` holds only while that stays. */
  lineHead?: string;
}

export interface Survey extends Style {
  /** The layout before the first digit and after the last. */
  lead: string;
  trail: string;
  /** The digits and padding between gaps, counted. */
  runs: number[];
  gaps: { spelling: string; breaksLine: boolean }[];
}

const SIGNS = ['+', '/', '=', '-', '_'];

export function survey(body: string, escaping: Escaping): Survey {
  const found: Survey = { spellings: {}, lead: '', trail: '', runs: [], gaps: [] };
  const { spellings, runs, gaps } = found;
  let gap = { spelling: '', breaksLine: false };
  let length = 0;
  for (const { spelling, value } of piecesOf(body, escaping)) {
    const isPlain = spelling === value;
    for (const sign of SIGNS) {
      if (isPlain ? !(sign in spellings) && value.includes(sign) : value === sign)
        spellings[sign] = isPlain ? sign : spelling;
    }
    for (const part of isPlain ? (value.match(/\s+|\S+/g) ?? []) : [value]) {
      if (!part.trim()) {
        gap.spelling += isPlain ? part : spelling;
        gap.breaksLine ||= /[\r\n]/.test(part);
        continue;
      }
      if (runs.length === 0) found.lead = gap.spelling;
      else if (gap.spelling) gaps.push(gap);
      if (runs.length === 0 || gap.spelling) runs.push(0);
      runs[runs.length - 1] += part.length;
      length += part.length;
      gap = { spelling: '', breaksLine: false };
    }
  }
  found[runs.length > 0 ? 'trail' : 'lead'] = gap.spelling;
  found.alphabet = Object.keys(spellings).map(alphabetOf).find(Boolean);
  found.padding = '=' in spellings ? true : length % 4 === 0 ? undefined : false;
  return found;
}

/** `indent` is the column of the body's start, where its first line ends at the same column as the others. */
export function linesOf({ runs, gaps }: Survey, indent?: number): Lines | undefined {
  const hasBreaks = gaps.some(({ breaksLine }) => breaksLine);
  const lengths = [runs[0]];
  const counts = new Map<string, number>();
  gaps.forEach(({ spelling, breaksLine }, index) => {
    // Spaces are a layout only where they are all there is. Invisible characters never are.
    if (hasBreaks ? breaksLine : /^(?:[ \t]|%20)+$/.test(spelling)) {
      counts.set(spelling, (counts.get(spelling) ?? 0) + 1);
      lengths.push(0);
    }
    lengths[lengths.length - 1] += runs[index + 1];
  });
  if (lengths.length < 2) return undefined;

  const [gap] = [...counts].reduce((most, other) => (other[1] >= most[1] ? other : most));
  const [first] = lengths;
  const widest = lengths.slice(1).reduce((most, length) => Math.max(most, length));
  // Of two lines, the second is seldom full.
  const full = indent === undefined ? first : first + indent - (/[ \t]*$/.exec(gap)?.[0].length ?? 0);
  return { first, width: lengths.length > 2 ? widest : Math.max(widest, full), gap };
}
