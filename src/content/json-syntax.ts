// Tells JSON from other text, also by its start alone.
const STRING = String.raw`"[^"\\\0-\x1f]*"`;
const MEMBER = String.raw` ?${STRING}: ?(?:${STRING}|-?(?:0|[1-9]\d*)(?:\.\d+)?|true|false|null)`;
/** The commonest shape in a log. Parsing would build its object, which takes several times as long. */
const FLAT_OBJECT = new RegExp(String.raw`^\{${MEMBER}(?:,${MEMBER}){0,99}\}$`);

export function isJson(text: string): boolean {
  if (FLAT_OBJECT.test(text)) return true;
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

const JSON_SCALAR = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;
const JSON_SCALAR_START = /^(?:t(?:ru?)?|f(?:a(?:ls?)?)?|n(?:ul?)?|-|-?\d+(?:\.|(?:\.\d+)?[eE][+-]?))$/;

/** Splits at JSON's punctuation, and leaves out the space between the parts. The last string may be open. */
export function* jsonTokens(text: string): Generator<string> {
  const token = /["{}[\],:]|[^\s"{}[\],:]+/g;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    if (match[0] === '"') {
      let end = match.index + 1;
      while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
      token.lastIndex = end + 1;
    }
    yield text.slice(match.index, token.lastIndex);
  }
}

/** Whether the text is one JSON value, or the start of one. Logs and TOML open with a bracket too. */
export function isJsonStart(text: string): boolean {
  const closers: string[] = [];
  let due: 'value' | 'key' | ':' | ',' | 'end' = 'value';
  let isEmpty = false;
  for (const token of jsonTokens(text)) {
    const isString = token[0] === '"' && !token.includes('\n');
    if (token === closers.at(-1) && (due === ',' || isEmpty)) {
      closers.pop();
      due = ',';
    } else if (due === ',' && token === ',' && closers.length > 0) due = closers.at(-1) === '}' ? 'key' : 'value';
    else if (due === 'key' && isString) due = ':';
    else if (due === ':' && token === ':') due = 'value';
    else if (due !== 'value') return false;
    else if (token === '{' || token === '[') {
      closers.push(token === '{' ? '}' : ']');
      due = token === '{' ? 'key' : 'value';
    } else if (isString || JSON_SCALAR.test(token)) due = ',';
    else if (JSON_SCALAR_START.test(token) && text.endsWith(token)) due = 'end';
    else return false;
    isEmpty = token === '{' || token === '[';
  }
  return true;
}
