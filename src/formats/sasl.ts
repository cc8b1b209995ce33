// The credentials that a mail client sends with its AUTH command (RFC 4954).
import { isLabel } from '../text/evidence';
import { readValue, type Format } from './format';

const COMMAND = /AUTH(?:ENTICATE)? "?(?:PLAIN|LOGIN|XOAUTH2|OAUTHBEARER)"? "?(?=[A-Za-z\d+/]{4})/iy;

export const sasl: Format = {
  kinds: { sasl: { title: 'SASL credentials' } },
  marker: { starts: ['AUTH'], pattern: COMMAND },
  *read(window) {
    window.take(COMMAND);
    const found = yield* readValue(window, { place: 'field', separator: / /y }, { kind: 'sasl', name: 'credentials' });
    // A server lists its mechanisms after the same word.
    return found.filter(({ sample }) => sample.length % 4 === 0 && !isLabel(sample) && !/^[A-Z\d-]+$/.test(sample));
  },
};
