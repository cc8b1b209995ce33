// Session cookies with a signature after the value: Rails, Flask and Django. A leading dot says that it is compressed.
import { unwrapNote } from '../codec/notes';
import { SAMPLE_LENGTH } from '../syntax/body';
import { unescaped } from '../syntax/escapes';
import { Naming } from '../syntax/names';
import type { Window } from '../text/window';
import type { Candidate, Format } from './format';

const LONGEST_COOKIE = 64 * 1024;
const VALUE = /(?:[\w+/-]|%2[BF]){1,65000}(?:=|%3D){0,2}/iy;
const PADDED = String.raw`(?:[A-Za-z\d+/]|%2[BFbf])+(?:=|%3[Dd]){0,2}`;
const RAILS = new RegExp(String.raw`^(${PADDED})--(?:[\da-f]{40}|[\da-f]{64}|[\da-f]{128})$`);
const RAILS_DIGEST = /--[\da-f]{40,128}/y;
const RAILS_ENCRYPTED = new RegExp(
  String.raw`(${PADDED})--(?:[A-Za-z\d+/]|%2[BFbf]){16}--(?:[A-Za-z\d+/]|%2[BFbf]){22}(?:==|%3[Dd]%3[Dd])`,
  'y',
);
/** A time, and then the signature. */
const PYTHON = /(?:\.[\w-]{6}\.|(?::|%3A)[A-Za-z\d]{6}(?::|%3A))[\w-]{27,86}(?![\w-])/y;
const ENCRYPTED = {
  code: 'binary',
  message: 'This cookie is encrypted, so it cannot be read without the key.',
  at: 0,
} as const;

/** Most values have nothing in them or after them that could start a signature. */
function isUnsigned(window: Window): boolean {
  const length = window.digitsAt();
  return (
    window.lengthOf(/={0,2}(?:[\s"',;<&)]|$)/y, window.position + length) > 0 && !window.ahead(length).includes('--')
  );
}

export const signedCookie: Format = {
  kinds: {
    cookie: {
      title: 'a signed cookie',
      readOnly: 'A signed cookie is read-only, since a change would void its signature.',
      note: unwrapNote('signature', 'The signature was left off, and not verified.'),
      unpadded: true,
    },
  },
  *read(window) {
    if (isUnsigned(window)) return [];
    if (window.lengthOf(/[\w+/%-]{1,2048}/y) === 2048) yield* window.need(LONGEST_COOKIE + 1024);
    const bodyStart = window.position;
    const value = window.match(VALUE)?.[0] ?? '';
    const after = bodyStart + value.length;
    const signature = window.match(PYTHON, after)?.[0] ?? window.match(RAILS_DIGEST, after)?.[0] ?? '';
    const hasDashes = value.includes('--') || window.slice(after, after + 2) === '--';
    const encrypted = hasDashes ? window.match(RAILS_ENCRYPTED) : null;
    const body =
      encrypted?.[1] ??
      (hasDashes ? RAILS.exec(value + signature)?.[1] : undefined) ??
      (/^[.:%]/.test(signature) ? value : '');
    if (!body || /[%;\\]/.test(window.behind(1))) return [];

    const start = bodyStart - Number(/(?:^|\W)\.$/.test(window.behind(2)));
    const naming = new Naming(window, start);
    const end = (window.position = encrypted ? bodyStart + encrypted[0].length : after + signature.length);
    const span = { start, end, bodyStart, bodyEnd: bodyStart + body.length, sample: body.slice(0, SAMPLE_LENGTH) };
    const digits = unescaped(body, {}).replaceAll('=', '').length;
    const needs = encrypted ? 'asked' : /^(?:BAh|\.?eJ)/.test(body) ? undefined : 'content';
    const cookie: Candidate = { kind: 'cookie', ...span, digits, name: naming.key ?? 'cookie', delimited: true, needs };
    cookie.frame = { signature: window.slice(span.bodyEnd, end) };
    return [encrypted ? { ...cookie, flaw: ENCRYPTED } : cookie];
  },
};
