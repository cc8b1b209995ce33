// RFC 2849: a value after two colons, folded.
import type { Enclosure } from '../syntax/enclosure';
import { isWordy } from '../text/evidence';
import { LINE_END, LOOK_AHEAD, matchEnd } from '../text/window';
import { readValue, type Format } from './format';

const LABEL = new RegExp(String.raw`:: {0,8}(?:${LINE_END} {1,8})?`, 'y');
const FOLDED: Enclosure = {
  place: 'keyed',
  claims: (_, { breaks, spaces }) => (breaks === 0 ? spaces === 0 : breaks === 1 && spaces > 0),
};

export const ldif: Format = {
  kinds: { ldif: { title: 'an LDIF value', isFolded: true } },
  marker: {
    starts: ['::'],
    pattern: new RegExp(
      String.raw`(?=::)(?<=(?:^|[\r\n\ufeff\uffff])[\w;-]{1,60})${LABEL.source}(?=[A-Za-z\d+/]{1,200}={0,2}(?:[\r\n]|$)|[A-Za-z\d+/]{200})`,
    ),
  },
  *read(window) {
    const name = matchEnd(/(?<=([\w-]+)(?:;[\w-]+)*)/y, window.behind(60))?.[1] ?? '';
    const inEntry = /(?:^|[\r\n])dn::? /.test(window.slice(window.position - LOOK_AHEAD, window.position + 3));
    const label = window.take(LABEL)?.[0];
    const found = yield* readValue(window, FOLDED, { kind: 'ldif', name });
    // Haskell and C++ have the same two colons.
    return found.map((value) => {
      if (window.slice(value.end - 1, value.end) === '=') return value;
      if (value.digits % 4 !== 0 || (label === '::' && !inEntry))
        return { ...value, needs: value.digits < 32 ? 'asked' : 'content' };
      return !inEntry && (value.digits < 16 || isWordy(value.sample)) ? { ...value, needs: 'content' } : value;
    });
  },
};
