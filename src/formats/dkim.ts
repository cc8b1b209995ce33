// The signature in a DKIM or ARC header (RFC 6376), which may be folded anywhere.
import type { Enclosure } from '../syntax/enclosure';
import { LINE_END } from '../text/window';
import { readValue, type Format } from './format';

const UP_TO_SIGNATURE = new RegExp(
  String.raw`[\w-]+:(?:(?:[^\r\n]|${LINE_END}[ \t]){0,3000}?;)??\s{0,80}b\s{0,80}=(?:[ \t]|${LINE_END}[ \t]){0,80}`,
  'y',
);
const TAG_VALUE: Enclosure = {
  place: 'keyed',
  separator: /;/y,
  claims: (_, { breaks, spaces }) => breaks === 0 || (breaks === 1 && spaces > 0),
};

export const dkim: Format = {
  kinds: { dkim: { title: 'a DKIM signature', isFolded: true } },
  marker: {
    starts: ['DKIM', 'ARC-', 'Doma'],
    pattern: /(?:DKIM-Signature|ARC-Seal|ARC-Message-Signature|DomainKey-Signature):/,
  },
  *read(window) {
    if (!window.take(UP_TO_SIGNATURE)) return [];
    const found = yield* readValue(window, TAG_VALUE, { kind: 'dkim', name: 'signature' });
    return found.map((value) => ({ ...value, needs: value.digits < 64 ? 'asked' : undefined }));
  },
};
