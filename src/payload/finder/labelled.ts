// Values that a label before them declares to be Base64.
import { latin1Text } from '../../platform/bytes';
import { unicodeFormOf } from '../../text/charsets';
import { decodeLeniently, isWords, isWordy } from '../../text/evidence';
import { readText } from '../../text/reading';
import { readBody, spanOf } from './body';
import { CONTEXT_LENGTH, nameBefore, openingOf } from './context';
import type { BodyShape } from './gaps';
import { LOOK_AHEAD, matchEnd, type Candidate, type Reader, type Scan, type Window } from './window';

type Fields = Partial<Candidate> & Pick<Candidate, 'kind'>;

/** Reads the value at the window's position. */
function* readValue(window: Window, fields: Fields, lines?: BodyShape['lines']): Scan<Candidate[]> {
  const start = window.position;
  const opening = (!lines && openingOf(window.behind(4))) || { style: 'keyed' };
  const shape: BodyShape = {
    opening: opening.style === 'enclosed' ? opening : { style: 'keyed' },
    quote: opening.quote,
    lines,
  };
  const body = yield* readBody(window, shape);
  if (body.digits < 2) return [];
  return [{ start, ...spanOf(body), quote: shape.quote, delimited: true, ...fields }];
}

export const ldifValues: Reader = {
  starts: ['::'],
  marker:
    /::(?<=(?:^|[\r\n\ufeff\uffff])[\w;-]{1,60}::)(?: ?\r?\n | ?)(?=[A-Za-z\d+/]{2,200}={0,2}(?:[\r\n]|$)|[A-Za-z\d+/]{200})/,
  *read(window) {
    const name = matchEnd(/(?<=([\w-]+)(?:;[\w-]+)*)/y, window.behind(60))?.[1] ?? '';
    const inEntry = /(?:^|[\r\n])dn::? /.test(window.slice(window.position - LOOK_AHEAD, window.position + 3));
    const label = window.take(/::(?: ?\r?\n | ?)/y)?.[0] ?? '';
    const found = yield* readValue(window, { kind: 'ldif', name }, 'folded');
    // Haskell and C++ have the same two colons.
    return found.flatMap((value) => {
      const padded = window.slice(value.end - 1, value.end) === '=';
      if (!padded && (value.digits % 4 !== 0 || label === '::')) return [];
      return { ...value, needsProof: !padded && !inEntry && (value.digits < 16 || isWordy(value.sample)) };
    });
  },
};

export const vcardValues: Reader = {
  starts: [';ENCODING', ';BASE64'],
  marker: /;(?:ENCODING=(?:b|BASE64)|BASE64)(?=[;:])/,
  *read(window) {
    const before = matchEnd(/(?<=(?:^|[\r\n\ufeff\uffff])((?:\w+\.)?([A-Za-z-]+)(?:;[^\s:]*)?))/y, window.behind(200));
    const after = before && window.take(/;[^\r\n:]{1,200}:(?:\r?\n[ \t]+)?/y);
    if (!after) return [];
    const charset = /;CHARSET=([\w-]+)/i.exec(before[1] + after[0])?.[1];
    const fields: Fields = { kind: 'vcard', name: before[2].toLowerCase(), charset };
    return yield* readValue(window, fields, 'folded');
  },
};

export const yamlBinaries: Reader = {
  starts: ['!!binary', '!binary'],
  marker: /!!?binary\s/,
  *read(window) {
    const name = nameBefore(window.behind(CONTEXT_LENGTH));
    const label = window.take(/!!?binary(?: {1,8}[|>][+\d-]{0,2}(?=\s))?\s{1,200}(?:["'](?:\\\s{1,200})?)?/y)?.[0];
    if (!label) return [];
    const start = window.position;
    const quote = /["']/.exec(label)?.[0];
    const opening = (quote && openingOf(quote)) || { style: 'keyed' };
    const body = yield* readBody(window, { opening, quote });
    if (body.digits < 2 || (body.padding === 0 && body.digits < 24 && isWordy(body.sample))) return [];
    return [{ kind: 'yaml-binary', start, ...spanOf(body), quote, name, delimited: true }];
  },
};

export const basicCredentials: Reader = {
  starts: ['Basic'],
  marker: /Basic[ \t]{1,8}(?=[\w+/-]{3})/,
  *read(window) {
    const [label, value] = window.match(/Basic[ \t]+(?=([\w+/-]{3,2000}={0,2}))/iy) ?? [];
    if (!label) return [];
    const declared = /authorization\W{0,8}$/i.test(window.behind(24)) && (!isWordy(value) || value.endsWith('='));
    if (!declared && (isWords(value) || !isCredentials(value))) return [];
    window.position += label.length;
    return yield* readValue(window, { kind: 'basic-auth', name: 'credentials' });
  },
};

function isCredentials(value: string): boolean {
  const { bytes, sound } = decodeLeniently(value);
  return sound && /^[!-~]+:[ -~]*$/.test(latin1Text(bytes)) && (bytes.length >= 5 || /^\w:\w/.test(latin1Text(bytes)));
}

export const powershellCommands: Reader = {
  starts: [' -ec', ' -enc'],
  marker: / -e(?:c|nc\w{0,11})? {1,4}["']?(?=[A-Za-z\d+/]{2}[A-Za-z\d][A-Za-z\d+/]{5})/,
  *read(window) {
    const label = window.match(/ -\w+ +["']?(?=([A-Za-z\d+/]{8}))/y);
    const start = label && decodeLeniently(label[1]).bytes;
    if (!start || unicodeFormOf(start) !== 'utf-16le' || !readText(start)) return [];
    window.position += label[0].length;
    return yield* readValue(window, { kind: 'powershell', name: 'command.ps1', charset: 'utf-16le' });
  },
};

export const notebookOutputs: Reader = {
  starts: ['"image', '"application', '"audio', '"video'],
  marker:
    /"(?:image\/(?!svg)[\w.+-]{1,40}|application\/pdf|(?:audio|video)\/[\w.+-]{1,40})" ?: ?(?:\[\s{0,80})?"(?=[\w+/\\]{20}|[\w+/]{6,19}[=\\])/,
  *read(window) {
    const label = window.take(/"([^"]+)"[^"]*"/y);
    if (!label) return [];
    const fields: Fields = { kind: 'notebook', name: 'output', declaredType: label[1].toLowerCase() };
    const found = yield* readValue(window, fields);
    return found.map((value) => ({ ...value, needsProof: isWordy(value.sample) }));
  },
};
