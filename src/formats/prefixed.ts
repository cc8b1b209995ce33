// "base64-", which some cookies have before their value. It is made of digits, but is no data.
import { unwrapNote } from '../codec/notes';
import { enclosureAt } from '../syntax';
import { readBare } from './bare';
import type { Format } from './format';

const PREFIX = 'base64-';
const NOTE = unwrapNote('prefix', `Took off the prefix "${PREFIX}".`);

export const prefixed: Format = {
  kinds: {},
  marker: { starts: [PREFIX], pattern: /(?<![\w+/-])base64-(?=[\w+/-]{2})/ },
  *read(window) {
    const start = window.position;
    const found = yield* readBare(window, { start: start + PREFIX.length, enclosure: enclosureAt(window, start) });
    return found.map((value) => ({ ...value, start, notes: [NOTE, ...(value.notes ?? [])] }));
  },
};
