// url(…), a Markdown link, <data:…>, a DNS record's parentheses, and the raw strings of C++ and Lua.
import type { Enclosure, Syntax } from './enclosure';

const PAIRS: Record<string, Enclosure | undefined> = {
  '(': { place: 'enclosed', closer: /\)/y },
  '<': { place: 'enclosed', closer: />/y },
  '[': { place: 'enclosed', closer: /\]/y },
};

export const brackets: Syntax = (before, layout) => {
  const opensLines = before.endsWith('(') || before.endsWith('[[');
  return (!layout || opensLines) && !before.endsWith('<<') ? PAIRS[before.at(-1) ?? ''] : undefined;
};
