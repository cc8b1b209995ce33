// A form or a URL turns "+" into a space. Skipping such a space shifts every byte after it, so it has to be judged.
import { decodeLeniently, isConvincingText, isWords } from '../text/evidence';

/** `unseen`: the sample has neither a space inside a line nor a sign that "+" survived. */
export type SpaceVerdict = 'layout' | 'plus' | 'unsure' | 'prose' | 'unseen';

export const AMBIGUOUS_WORD_FLAW = {
  code: 'ambiguous-spaces',
  message:
    'The space here may be a "+" that a URL or form lost, or the edge of the value. Put the plus signs back, or select only the value.',
} as const;

const USUAL_GROUPS = [4, 8, 16, 32, 60, 64, 72, 76, 80];

/** The sample is the start of a body, with its escapes undone. */
export function judgeSpaces(sample: string, complete: boolean, armored = false): SpaceVerdict {
  const verdict = judge(sample, complete);
  // Armor has lines. Where they are gone, a space may be either.
  return armored && verdict === 'plus' && !/[\r\n]/.test(sample) && sample.length > 76 ? 'unsure' : verdict;
}

function judge(sample: string, complete: boolean): SpaceVerdict {
  const plusSurvived = /[+_-]/.test(sample);
  const lines = sample.includes(' ') ? sample.split(/[\r\n]+/).filter(Boolean) : [];
  // Where a lost "+" still has its place in lines of one width, it shows even at a line's edge.
  const filled = lines.slice(0, -1);
  const keepsWidth =
    filled.every((line) => line.length === lines[0].length) &&
    lines.some((line) => !line.startsWith(' ')) &&
    !(filled.length > 0 && filled.every((line) => line.endsWith(' ')));
  const hasEdgeSpace = filled.length > 1 && keepsWidth && filled.some((line) => line.trim() !== line);
  if (!hasEdgeSpace && !/[\w+/-] +[\w+/=-]/.test(lines.length > 0 ? sample : ''))
    return plusSurvived ? 'layout' : 'unseen';
  // A foreign character will be named, which helps more.
  if (/[^\w+/=\s-]/.test(complete ? sample : sample.slice(0, -16))) return 'layout';

  const groups = sample.trim().split(/\s+/);
  const asLayout = groups.join('');
  const readsAsText = (text: string): boolean => isConvincingText(decodeLeniently(text, complete).bytes, complete);
  const words = groups.filter((group) => /^(?:[A-Z]?[a-z]{2,}|[aI])$/.test(group));
  if (words.length > groups.length * 0.6 && !asLayout.endsWith('=') && !readsAsText(asLayout)) return 'prose';
  if (lines.length > 2 && lines.some((line) => /\w{3} \w{3}/.test(line) && isWords(line))) return 'prose';
  if (plusSurvived || /=[^=]/.test(asLayout)) return 'layout';

  const asPlus = sample.replaceAll(' ', '+').replace(/\s/g, '');
  const full = groups.slice(0, -1);
  const even =
    full.length >= 2 &&
    full.every((group) => group.length === full[0].length) &&
    groups[full.length].replace(/=+$/, '').length <= full[0].length;
  const inFours = full.every((group) => group.length % 4 === 0);
  if (filled.length > 0 && !even && !keepsWidth) return inFours ? 'layout' : 'unsure';
  if (!complete) {
    if (even || inFours) return 'layout';
    return 'plus';
  }

  const fitsAsLayout = asLayout.length % 4 === 0;
  const fitsAsPlus = asPlus.length % 4 === 0;
  // One digit in 64 is a "+". So much text with none, and spaces at odd places, has lost them.
  const looksLost = sample.length >= 256 && !even && !inFours && !readsAsText(asLayout);
  if (fitsAsLayout && !fitsAsPlus) return looksLost ? 'unsure' : 'layout';
  if (fitsAsPlus && !fitsAsLayout && (asLayout.endsWith('=') || filled.length > 1)) return 'plus';
  if (readsAsText(asLayout)) return 'layout';
  if (readsAsText(asPlus)) return 'plus';
  // Two stretches between lost signs may be equal by chance.
  const isWrapped = even && (full.length > 2 || !fitsAsPlus || USUAL_GROUPS.includes(full[0].length));
  if (isWrapped || (inFours && !fitsAsPlus && full.length > 2)) return 'layout';
  return fitsAsPlus && !even && !decodeLeniently(asLayout).sound ? 'plus' : 'unsure';
}
