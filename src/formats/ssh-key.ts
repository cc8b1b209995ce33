// A public key or a certificate of OpenSSH on one line, as in authorized_keys and known_hosts. A comment may follow it.
import { readValue, type Format } from './format';

const TYPE = /((?:ssh|ecdsa|sk)-[\w.@-]{3,60})[ \t]{1,8}(?=AAAA[B-K][A-Za-z\d]{3})/iy;

export const sshKey: Format = {
  kinds: { 'ssh-key': { title: 'an SSH public key' } },
  marker: { starts: ['ssh-', 'ecds', 'sk-s', 'sk-e'], pattern: TYPE },
  *read(window) {
    const name = window.take(TYPE)?.[1].replace(/@.*/, '');
    const found = yield* readValue(window, { place: 'keyed', separator: /[ \t]/y }, { kind: 'ssh-key', name });
    // Manuals show the first few characters of a key.
    return found.map((key) => ({ ...key, needs: key.digits < 64 ? 'asked' : undefined }));
  },
};
