// A form or a URL turns "+" into a space. Skipping such a space shifts every byte after it, so it has to be judged.
import { decodeLeniently, isConvincingText, isWords } from '../text/evidence';

/** `unseen`: the sample has neither a space inside a line nor a sign that "+" survived. */
export type SpaceVerdict = 'layout' | 'plus' | 'unsure' | 'prose' | 'unseen';

export const AMBIGUOUS_EDGE = {
  code: 'ambiguous-spaces',
  message: 'This space may be a "+" that a URL or form lost, or the edge of the value.',
  advice: 'restore-plus',
} as const;

const USUAL_GROUPS = [4, 8, 16, 32, 60, 64, 72, 76, 80];

/** The start of a body with spaces in it, and its two readings. */
class Spaced {
  readonly groups: string[];
  /** All but the last. */
  readonly fullGroups: string[];
  readonly fullLines: string[];
  readonly asLayout: string;
  readonly asPlus: string;

  constructor(
    readonly text: string,
    readonly lines: string[],
    readonly complete: boolean,
  ) {
    this.groups = text.trim().split(/\s+/);
    this.fullGroups = this.groups.slice(0, -1);
    this.fullLines = lines.slice(0, -1);
    this.asLayout = this.groups.join('');
    this.asPlus = text.replaceAll(' ', '+').replace(/\s/g, '');
  }

  /** Where a lost "+" still has its place in lines of one width, it shows even at a line's edge. */
  get keepsWidth(): boolean {
    const { lines, fullLines } = this;
    return (
      fullLines.every((line) => line.length === lines[0].length) &&
      lines.some((line) => !line.startsWith(' ')) &&
      !(fullLines.length > 0 && fullLines.every((line) => line.endsWith(' ')))
    );
  }

  get isEven(): boolean {
    const { groups, fullGroups } = this;
    const { length } = groups[0];
    const last = groups[fullGroups.length].replace(/=+$/, '');
    return fullGroups.length >= 2 && fullGroups.every((group) => group.length === length) && last.length <= length;
  }

  get isInFours(): boolean {
    return this.fullGroups.every((group) => group.length % 4 === 0);
  }

  isText(digits: string): boolean {
    return isConvincingText(decodeLeniently(digits, this.complete).bytes, this.complete);
  }
}

type Rule = (spaced: Spaced) => SpaceVerdict | undefined;

/** A foreign character will be named, which helps more. */
const byDamage: Rule = ({ text, complete }) =>
  /[^\w+/=\s-]/.test(complete ? text : text.slice(0, -16)) ? 'layout' : undefined;

const byWords: Rule = (spaced) => {
  const { groups, lines, asLayout } = spaced;
  const words = groups.filter((group) => /^(?:[A-Z]?[a-z]{2,}|[aI])$/.test(group));
  const isMostlyWords = words.length > groups.length * 0.6 && !asLayout.endsWith('=') && !spaced.isText(asLayout);
  const hasSentence = lines.length > 2 && lines.some((line) => /\w{3} \w{3}/.test(line) && isWords(line));
  return isMostlyWords || hasSentence ? 'prose' : undefined;
};

/** A "+" that survived, padding inside, or nothing but runs of spaces. */
const bySigns: Rule = ({ text, asLayout }) =>
  /[+_-]/.test(text) || /=[^=]/.test(asLayout) || (/\S {3,}\S/.test(text) && !/\S \S/.test(text))
    ? 'layout'
    : undefined;

const byLines: Rule = (spaced) => {
  if (spaced.fullLines.length > 0 && !spaced.isEven && !spaced.keepsWidth)
    return spaced.isInFours ? 'layout' : 'unsure';
  if (spaced.complete) return undefined;
  return spaced.isEven || spaced.isInFours ? 'layout' : 'plus';
};

const byLength: Rule = (spaced) => {
  const { text, asLayout, asPlus } = spaced;
  const [fitsAsLayout, fitsAsPlus] = [asLayout, asPlus].map(({ length }) => length % 4 === 0);
  if (fitsAsLayout === fitsAsPlus) return undefined;
  if (fitsAsPlus) return asLayout.endsWith('=') || spaced.fullLines.length > 1 ? 'plus' : undefined;
  // One digit in 64 is a "+". So much text with none, and spaces at odd places, has lost them.
  return text.length >= 256 && !spaced.isEven && !spaced.isInFours && !spaced.isText(asLayout) ? 'unsure' : 'layout';
};

const byContent: Rule = (spaced) =>
  spaced.isText(spaced.asLayout) ? 'layout' : spaced.isText(spaced.asPlus) ? 'plus' : undefined;

const byGroups: Rule = ({ fullGroups, isEven, isInFours, asLayout, asPlus }) => {
  const fitsAsPlus = asPlus.length % 4 === 0;
  // Two stretches between lost signs may be equal by chance.
  const isWrapped = isEven && (fullGroups.length > 2 || !fitsAsPlus || USUAL_GROUPS.includes(fullGroups[0].length));
  if (isWrapped || (isInFours && !fitsAsPlus && fullGroups.length > 2)) return 'layout';
  return fitsAsPlus && !isEven && !decodeLeniently(asLayout).sound ? 'plus' : undefined;
};

/** The surest come first. */
const RULES = [byDamage, byWords, bySigns, byLines, byLength, byContent, byGroups];

/** The sample is the start of a body, with its escapes undone. */
export function judgeSpaces(sample: string, complete: boolean, armored = false): SpaceVerdict {
  const spaced = sample.includes(' ')
    ? new Spaced(sample, sample.split(/[\r\n]+/).filter(Boolean), complete)
    : undefined;
  const hasEdgeSpace =
    spaced && spaced.fullLines.length > 1 && spaced.keepsWidth && spaced.fullLines.some((line) => line.trim() !== line);
  if (!spaced || !(hasEdgeSpace || /[\w+/-] +[\w+/=-]/.test(sample)))
    return ['+', '-', '_'].some((sign) => sample.includes(sign)) ? 'layout' : 'unseen';
  const verdict = RULES.reduce<SpaceVerdict | undefined>((found, rule) => found ?? rule(spaced), undefined) ?? 'unsure';
  // Armor has lines. Where they are gone, a space may be either.
  return armored && verdict === 'plus' && spaced.lines.length === 1 && sample.length > 76 ? 'unsure' : verdict;
}
