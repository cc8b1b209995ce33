// YAML's !!binary tag, and Ruby's spelling of it.
import { CONTEXT_LENGTH, enclosureAt } from '../syntax';
import { indentOfKey } from '../syntax/keyed';
import { keyBefore } from '../syntax/names';
import { isWordy } from '../text/evidence';
import { readValue, type Format } from './format';

const LABEL =
  /!!?binary(?: {1,8}&[\w-]{1,60})?(?: {1,8}[|>][+\d-]{0,2}(?=\s))?(?: {1,40}#[^\r\n]{0,200})?\s{1,200}(["'](?:\\?\s{1,200})?)?/y;

export const yamlBinary: Format = {
  kinds: { 'yaml-binary': { title: 'a YAML binary value' } },
  marker: { starts: ['!!binary', '!binary'], pattern: /!!?binary\s/ },
  mayClaim: ({ tag }) => tag === '!!binary' || tag === '!binary',
  // eslint-disable-next-line require-yield
  *claim(_, { key }) {
    return { kind: 'yaml-binary', name: key, key };
  },
  *read(window) {
    const before = window.behind(CONTEXT_LENGTH);
    const label = window.take(LABEL);
    if (!label) return [];
    const quoted = label[1] ? enclosureAt(window, window.position) : undefined;
    const enclosure = quoted ?? { place: 'keyed', indent: indentOfKey(before) };
    const found = yield* readValue(window, enclosure, { kind: 'yaml-binary', name: keyBefore(before) });
    return found.filter(({ digits, sample }) => digits >= 24 || sample.endsWith('=') || !isWordy(sample));
  },
};
