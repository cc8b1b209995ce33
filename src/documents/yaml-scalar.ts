// Text as a YAML scalar that every parser reads as that very string.

/** Controls, and what YAML 1.1 or JavaScript takes for a line end or a mark. */
const UNPRINTABLE = String.raw`\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff`;
const NEEDS_ESCAPE = new RegExp(`[${UNPRINTABLE}]`);
const LEFT_BY_JSON = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;
const NAMED: Record<string, string | undefined> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '"': '\\"', '\\': '\\\\' };

/** Truth values, null, numbers, dates and times, as YAML 1.1 or 1.2 has them. */
const NOT_A_STRING =
  /^(?:y|n|yes|no|true|false|on|off|null|~|=|<<|[+-]?\.(?:inf|nan)|[+-]?(?:0[xob][\da-f_]+|[\d_.:]+(?:e[+-]?\d+)?)|\d{4}-\d\d?-\d\d?.*)$/i;
const NOT_PLAIN = /^(?:[\s\-?:!&*#|>@`"'%]|\.\.\.|$)|[,[\]{}\t\n]|:(?: |$)| #|\s$/;

export function escapeOf(character: string): string {
  return NAMED[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** For the inside of double quotes, in JSON and YAML alike. */
export function escaped(text: string): string {
  return JSON.stringify(text).slice(1, -1).replace(LEFT_BY_JSON, escapeOf);
}

export function isPlain(text: string): boolean {
  return !NOT_PLAIN.test(text) && !NOT_A_STRING.test(text) && !NEEDS_ESCAPE.test(text);
}

/** On one line, in a block or a flow mapping. */
export function inlineScalar(text: string): string {
  if (isPlain(text)) return text;
  return /["\\]/.test(text) && !/['\t\n]/.test(text) && !NEEDS_ESCAPE.test(text) ? `'${text}'` : `"${escaped(text)}"`;
}

export interface BlockScalar {
  header: string;
  /** Each line with the line end before it. */
  body: string;
}

/** Undefined for one line, and for text whose edges or characters a block scalar cannot hold safely. */
export function blockScalar(text: string, indent: number, lineEnd: string): BlockScalar | undefined {
  const content = text.replace(/\n$/, '');
  if (!content.includes('\n') || /^\s|\n\s*$/.test(content) || NEEDS_ESCAPE.test(text)) return undefined;
  const margin = ' '.repeat(indent);
  const body = content.split('\n').map((line) => lineEnd + (line && margin + line));
  return { header: content === text ? '|-' : '|', body: body.join('') };
}
