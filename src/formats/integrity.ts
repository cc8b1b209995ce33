// The hashes of Subresource Integrity, npm's lock files and content security policies.
import { unwrapNote } from '../codec/notes';
import { readValue, type Format } from './format';

export const integrity: Format = {
  kinds: { integrity: { title: 'an integrity hash' } },
  marker: {
    starts: ['sha1', 'sha2', 'sha3', 'sha5', 'md5-'],
    pattern: /(?<![\w+/-])(?:sha(?:1|224|256|384|512)|md5)-(?=[\w+/\\%-]{2})/,
  },
  *read(window) {
    const start = window.position;
    const name = window.take(/(\w+)-/y)?.[1] ?? '';
    const notes = [unwrapNote('prefix', `Took off the prefix "${name}-".`)];
    // Lock files are full of them, and none holds anything to see.
    return yield* readValue(
      window,
      { place: 'field', separator: /[\s?]/y },
      { kind: 'integrity', start, name, notes, needs: 'asked' },
    );
  },
};
