// HTTP's Basic credentials (RFC 7617).
import { latin1Text } from '../platform/bytes';
import { decodeLeniently, isWords, isWordy } from '../text/evidence';
import { readValue, type Format } from './format';

function isCredentials(value: string): boolean {
  const { bytes, sound } = decodeLeniently(value);
  const text = latin1Text(bytes);
  return sound && /^[!-~]+:[ -~]*$/.test(text) && (bytes.length >= 5 || /^\w:\w/.test(text));
}

export const basicAuth: Format = {
  kinds: { 'basic-auth': { title: 'Basic credentials' } },
  marker: { starts: ['Basic'], pattern: /Basic[ \t]{1,8}(?=[\w+/-]{3})/ },
  *read(window) {
    const [label, value] = window.match(/Basic[ \t]+(?=([\w+/-]{3,2000}={0,2}))/iy) ?? [];
    if (!label) return [];
    const isDeclared =
      /authorization\W{0,8}$/i.test(window.peek(window.position - 24, window.position)) &&
      (!isWordy(value) || value.endsWith('='));
    if (!isDeclared && (isWords(value) || !isCredentials(value))) return [];
    window.position += label.length;
    return yield* readValue(window, { place: 'keyed' }, { kind: 'basic-auth', name: 'credentials' });
  },
};
