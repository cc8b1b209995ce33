// An output of a Jupyter notebook, whose key is its media type.
import { enclosureAt } from '../syntax';
import { isWordy } from '../text/evidence';
import { readValue, type Format } from './format';

/** image/png, but not image/svg+xml, which is kept as text */
const BINARY_TYPE = /^(?:image\/(?!svg)|audio\/|video\/|application\/pdf$)/i;
const DIGITS = /[\w+/\\]{20}|[\w+/]{6,19}[=\\]/y;

export const notebook: Format = {
  kinds: { notebook: { title: 'a notebook output' } },
  marker: {
    starts: ['"image', '"application', '"audio', '"video'],
    pattern:
      /"(?:image\/(?!svg)[\w.+-]{1,40}|application\/pdf|(?:audio|video)\/[\w.+-]{1,40})" ?: ?(?:\[\s{0,80})?"(?=[\w+/\\]{20}|[\w+/]{6,19}[=\\])/,
  },
  mayClaim: ({ key }) => key !== undefined && (key[5] === '/' || key[11] === '/') && BINARY_TYPE.test(key),
  // eslint-disable-next-line require-yield
  *claim(window, { key, record }) {
    const start = window.match(DIGITS)?.[0];
    // "attachments": { "harbour.png": { "image/png": …
    const bundle = record?.isList ? record.parent : record;
    const name = bundle?.parent?.key === 'attachments' ? bundle.key : 'output';
    const needs = isWordy(window.ahead(256)) ? 'content' : undefined;
    return start ? { kind: 'notebook', name, key, declaredType: key?.toLowerCase(), needs } : undefined;
  },
  *read(window) {
    const declaredType = window.take(/"([^"]+)"[^"]*"/y)?.[1].toLowerCase();
    const enclosure = enclosureAt(window, window.position);
    if (!enclosure) return [];
    const found = yield* readValue(window, enclosure, { kind: 'notebook', name: 'output', declaredType });
    return found.map((value) => ({ ...value, needs: isWordy(value.sample) ? 'content' : undefined }));
  },
};
