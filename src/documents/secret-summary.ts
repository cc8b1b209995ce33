// Says in plain words what a move of a Secret's values did, what stayed, and why. It names keys, never values.
import { counted } from '../codec/notes';
import type { Field } from './secret-mappings';
import type { Reason } from './secret-values';
import { otherField, type Outcome, type Stayed } from './secrets';

const MOST_KEYS = 4;

/** Each fits one key as well as several. */
const REASONS: Record<Reason, string> = {
  binary: 'binary, not text',
  'control-character': 'a control character that Kustomize cannot keep in plain text',
  'not-standard': 'not standard Base64',
  placeholder: 'a placeholder that another tool fills in',
  'decodes-to-placeholder': 'the decoded text would look like a placeholder',
  'no-text': 'no text to move',
  anchor: 'written with a YAML anchor, alias or tag',
  'unusual-line-break': 'U+0085, U+2028 or U+2029, which YAML parsers read differently',
  'no-final-line-end': 'add a line end to the file first, since parsers disagree about a block without one',
  overridden: 'stringData has the same key, and that one counts',
  'merge-key': 'a merge key, or merged in by one',
};

function listed(keys: string[]): string {
  const names = [...new Set(keys)].map((key) => `"${key}"`);
  const more = names.length - MOST_KEYS;
  return more > 1 ? `${names.slice(0, MOST_KEYS).join(', ')} and ${more} more` : names.join(', ');
}

/** "a", "b" (one reason); "c" (another) */
function byReason(stayed: Stayed[]): string {
  const reasons = [...new Set(stayed.map(({ reason }) => reason))];
  const keysFor = (own: Reason): string[] => stayed.filter(({ reason }) => reason === own).map(({ key }) => key);
  return reasons.map((own) => `${listed(keysFor(own))} (${REASONS[own]})`).join('; ');
}

/** Moved 2 values to stringData. Still in data: "logo", "store.jks" (binary, not text). */
export function describeMove({ moved, replaced, stayed }: Outcome, to: Field): string {
  const from = otherField(to);
  if (moved.length + stayed.length === 0) return `There is no value in ${from}.`;
  const sentences = [
    moved.length > 0 ? `Moved ${counted(moved.length, 'value')} to ${to}.` : 'Nothing was moved.',
    replaced.length > 0 && `This replaced what ${to} had for ${listed(replaced)}.`,
    stayed.length > 0 && `Still in ${from}: ${byReason(stayed)}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}
