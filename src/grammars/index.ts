// The one list of grammars, and how one is chosen for a document.
import { Base64Error } from '../codec/errors';
import type { TypeHints } from '../platform/input';
import { CODE } from './code';
import { csv, tsv } from './csv';
import { diff } from './diff';
import type { Grammar } from './grammar';
import { json } from './json';
import { markdown } from './markdown';
import { markup } from './markup';
import { plainText } from './plain';
import { env, ini, make, properties } from './settings';
import { yaml } from './yaml';

/** Where a text's start fits two, the first is taken. */
const GRAMMARS = [
  diff,
  json,
  markup,
  ini,
  env,
  yaml,
  csv,
  tsv,
  properties,
  make,
  markdown,
  ...CODE,
  plainText,
] as Grammar[];
const BY_NAME = new Map(GRAMMARS.flatMap((grammar) => grammar.names.map((name) => [name, grammar] as const)));

/** secret.yaml, .env.local, Dockerfile.dev, values.yaml.tpl */
function byFileName(path: string): Grammar | undefined {
  const parts = path.toLowerCase().split(/[\\/]/).at(-1)?.split('.') ?? [];
  while (parts.length > 1 && /^(?:example|sample|dist|template|tpl|tmpl|j2|in|orig|bak)$/.test(parts.at(-1) ?? ''))
    parts.pop();
  const [first, second] = parts;
  const whole = first === '' && second === 'env' ? second : /^(?:\w+file)$/.test(first) ? first : '';
  return (parts.length > 1 ? BY_NAME.get(parts.at(-1) ?? '') : undefined) ?? BY_NAME.get(whole);
}

export function isType(type: unknown): boolean {
  return typeof type === 'string' && BY_NAME.has(type.toLowerCase());
}

export function checkType(type: unknown): void {
  if (type === undefined || isType(type)) return;
  const names = GRAMMARS.map(({ names }) => names[0]).join(', ');
  throw new Base64Error(
    'invalid-option',
    `The type must be one of: ${names}. The ending of such a file's name will do too.`,
  );
}

/** `head` is the document's start. */
export function grammarOf({ type = '', language = '', fileName = '' }: TypeHints, head: string): Grammar {
  const named = byFileName(fileName);
  // VS Code gives these two languages to all kinds of settings, a .env file too.
  const isCloser = named !== undefined && (language === 'ini' || language === 'properties');
  return (
    BY_NAME.get(type.toLowerCase()) ??
    (isCloser ? named : BY_NAME.get(language === 'properties' ? 'ini' : language)) ??
    named ??
    GRAMMARS.find((grammar) => grammar.recognizes?.(head)) ??
    plainText
  );
}
