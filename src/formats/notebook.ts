// An output of a Jupyter notebook, whose key is its media type.
import { enclosureAt } from '../syntax';
import { isWordy } from '../text/evidence';
import { readValue, type Format } from './format';

export const notebook: Format = {
  kinds: { notebook: { title: 'a notebook output' } },
  marker: {
    starts: ['"image', '"application', '"audio', '"video'],
    pattern:
      /"(?:image\/(?!svg)[\w.+-]{1,40}|application\/pdf|(?:audio|video)\/[\w.+-]{1,40})" ?: ?(?:\[\s{0,80})?"(?=[\w+/\\]{20}|[\w+/]{6,19}[=\\])/,
  },
  *read(window) {
    const declaredType = window.take(/"([^"]+)"[^"]*"/y)?.[1].toLowerCase();
    const enclosure = enclosureAt(window, window.position);
    if (!enclosure) return [];
    const found = yield* readValue(window, enclosure, { kind: 'notebook', name: 'output', declaredType });
    return found.map((value) => ({ ...value, needs: isWordy(value.sample) ? 'content' : undefined }));
  },
};
