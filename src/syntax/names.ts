// What to call a value: by its own record where a grammar gives one, and else by the text before it.
import { CONTEXT_LENGTH, startsValue } from '.';
import type { Named } from '../content/names';
import { FIELD_REACH, fieldsOf } from '../grammars/records';
import { lazily } from '../platform/libraries';
import { withoutFillers } from '../text/source';
import type { Field, Value } from '../text/value';
import { matchEnd, type Window } from '../text/window';
import { percentDecoded } from './percent';

const NAME = String.raw`[\p{L}\p{N}_.@$/-]`;
const VALUE_START = String.raw`(?:[\s"'\x60\\(\[<|>+-]|url\(|[bru@](?=["'])|!!binary)*`;

/** Each captures a name that ends where the value begins. The most telling come first. */
const namings = lazily<RegExp[]>(() =>
  [
    String.raw`!?\[([^\[\]\n]{1,80})\](?:\(|: *)<?`,
    String.raw`font-family: *["']?([\p{L}\p{N} _-]{1,60})["']?;[^{}]*url\(["']?`,
    String.raw`(?:^|[^\w-])--([\w-]{1,60}): *url\(["']?`,
    String.raw`[.#]([\p{L}_][\p{L}\p{N}_-]{0,60})(?![\p{L}\p{N}_-])[^{}.#]*\{[^{}]*url\(["']?`,
    String.raw`\s(?:alt|download|id|name|title|key)=["']([^"'<>\n]{1,80})["'][^<>]*(?:=["']|>\s*(?:<value>\s*)?)`,
    String.raw`<(?:\w+:)?([\w.-]{1,60})(?:\s[^<>]*)?>\s*(?:<!\[CDATA\[\s*)?`,
    String.raw`(${NAME}{1,80})\\?["']?\]? ?(?::=|=>|[:=])${VALUE_START}`,
  ].map((pattern) => new RegExp(`(?<=${pattern})`, 'uy')),
);

/** The key, attribute or selector before a value. Stored tabs hash it, so what it gives must never change. */
export function keyBefore(context: string): string | undefined {
  const text = withoutFillers(context);
  // A file that is all one value need not wait for these patterns to compile.
  for (const naming of text ? namings() : []) {
    const name = matchEnd(naming, text)?.[1];
    if (name) return name;
  }
  return undefined;
}

/** A key that says only that a value is content. */
export const VAGUE_KEY =
  /^(?:\w*(?:[cC]ontents?|[dD]ata|[bB]ytes|[bB](?:ase)?64\w*)|[vV]alue|[bB]ody|blob|file|text|[pP]ayload|[oO]bject)$/;
const FILE_KEY = /^(?:\w*[fF]ile[_-]?[nN]ame|(?:\w+[_-])?(?:[nN]ame|[pP]ath|file|title))$/;
/** const logo: string = atob(" */
const VARIABLE =
  /(?<=(?<![\w$])([A-Za-z_$][\w$]{0,60})(?:\[\d*\])?(?:: ?[\w&<>[\]' ]{1,30})? ?[:+]?= ?(?:[\w$.<>[\]({@\s\\-]|""|'')*(?:["'`]{1,3}\s*)?)/y;
/** Where the word before the value is its type: logo: &str = "     logo[64] = "     APP_KEY=base64:     #define LOGO " */
const TYPED = lazily<RegExp>(() => {
  const type = String.raw`(?:: ?| )(?:&(?:'static )?)?(?:[sS]tr(?:ing)?|bytes|\[u8\]|Final(?:\[\w+\])?)|\[\d+\]`;
  const ends = String.raw`(?:${type}) ?=|["']? ?[:=] ?["']?base64:|(?<=#define +\w+) `;
  return new RegExp(String.raw`(?<=(?<![\w$])([A-Za-z_$][\w$]{0,60})(?:${ends})${VALUE_START})`, 'y');
});
/** base64 -d > logo.png <<END */
const HEREDOC_TARGET = /(?<=(?:> ?|-o |--output[ =])["']?([^\s"'<>|]{1,120})["']?(?: [^\r\n>]*)?\r?\n\s*)/y;
/** filename=logo.png     "name": "logo.png" */
const FIELD_IN_TEXT =
  /([\w-]{0,40}(?:[nN]ame|[pP]ath|file|title))\\?["']? ?(?:[:=] *\\?["']([^"'\\\r\n]{1,120})|=([^\s"',;]{1,120}))/g;

const FILE_WORD = /[nN]ame|[pP]ath|file|title/;

type Sibling = Pick<Field, 'name' | 'text'>;

/** A field that names the file: by its key, by its extension, or by standing beside a key that names nothing. */
function namesAmong(siblings: Sibling[], key: string | undefined): Named | undefined {
  const fields = siblings.filter(
    ({ name, text }) => name !== key && text !== 'null' && text.length <= 255 && FILE_KEY.test(name),
  );
  const isVague = key === undefined || VAGUE_KEY.test(key);
  const byKey = fields.find(({ name }) => /file.?name/i.test(name) && (isVague || !key.includes('.')));
  const byValue = fields.find(({ text }) => isVague && /\.[A-Za-z]\w{1,4}$/.test(text));
  const byPlace = fields.find(({ name }) => key !== undefined && isVague && /^[nN]ame$/.test(name));
  // Beside a request's "body", a path is a URL's.
  const byPath = fields.find(({ name }) => name === 'path' && /^contents?$/.test(key ?? ''));
  const name = (byKey ?? byValue ?? byPlace)?.text || undefined;
  const file = byKey ?? byValue ?? byPath;
  if (!file?.text) return name === undefined ? undefined : { name };
  const fileName = /path$|file$/i.test(file.name) ? file.text.split(/[/\\]/).findLast(Boolean) : file.text;
  return { name: name ?? key, fileName };
}

/** Where no grammar gives records, a record is the text between braces, or else the line. */
function siblingsInText(before: string, after: string): Sibling[] {
  if (!FILE_WORD.test(before) && !FILE_WORD.test(after)) return [];
  const own = matchEnd(/(?<=\{([^{}]*)|([^{}\r\n]*))/y, before) ?? [];
  const text = (own[1] ?? own[2] ?? '') + after.split(own[1] === undefined ? /[{}\r\n]/ : /[{}]/, 1)[0];
  return [...withoutFillers(text).matchAll(FIELD_IN_TEXT)].map(([, name, quoted, bare]) => ({
    name,
    text: quoted ?? bare,
  }));
}

export function lastSegmentOf(url: string): string | undefined {
  return percentDecoded(url.split(/[?#]/, 1)[0].split(/\\?\//).findLast(Boolean) ?? '') || undefined;
}

/** The fields beside a value. Those of an element's text are its attributes, and then the elements beside it. */
export function siblingsOf({ record, key }: Value, until: number): Field[] {
  return record?.isElement && record.key === key
    ? [...fieldsOf(record, until), ...fieldsOf(record.parent, until)]
    : fieldsOf(record, until);
}

/** `until` is how far the text has been read. */
export function namesOfValue(value: Value, until: number): Named {
  const { key, record } = value;
  const field = (fields: Field[], wanted: string): string | undefined =>
    fields.find(({ name }) => name === wanted)?.text;
  const isHar = key === 'text' && record?.key === 'content';
  const url = isHar ? field(fieldsOf(record.parent?.parent, until), 'request.url') : undefined;
  if (url) return { name: lastSegmentOf(url) };
  if (!record?.fields && !record?.parent?.fields) return { name: key };
  const others = fieldsOf(record, until).filter(({ foundAt }) => foundAt !== value.end);
  return namesAmong(siblingsOf(value, until), key) ?? { name: field(others, '<label>') ?? key };
}

/** In <add key="Salt" type="text" value="…"/>, only the value is what "Salt" means. */
export function isContentOfRecord({ key, record }: Value): boolean {
  return key !== undefined && (VAGUE_KEY.test(key) || (record?.isElement === true && record.key === key));
}

/** What is known at a payload's start. Its start may have left the window by the time that its end is known. */
export class Naming {
  readonly key: string | undefined;
  private readonly before: string = '';
  /** Set where the payload is what a key of the grammar holds, perhaps after Laravel's "base64:". */
  private readonly value: Value | undefined;

  constructor(
    private readonly window: Window,
    start: number,
  ) {
    const { value } = window;
    const isKeyed = value?.key !== undefined;
    if (isKeyed && startsValue(window, start)) [this.value, this.key] = [value, value.key];
    else {
      this.before = isKeyed ? window.behind(CONTEXT_LENGTH, start) : window.peek(start - CONTEXT_LENGTH, start);
      this.key = keyBefore(this.before);
      if (isKeyed && this.before === 'base64:') this.value = value;
    }
  }

  /** The window stands at the payload's end. */
  names(): Named {
    const { before, key, window, value } = this;
    const { position } = window;
    if (value) return namesOfValue(value, position + FIELD_REACH);
    const after =
      window.value?.key === undefined ? window.peek(position, position + CONTEXT_LENGTH) : window.ahead(CONTEXT_LENGTH);
    return (
      namesAmong(siblingsInText(before, after), key) ?? {
        name:
          (before ? matchEnd(TYPED(), before)?.[1] : undefined) ??
          key ??
          (before.includes('<<') ? matchEnd(HEREDOC_TARGET, before)?.[1] : undefined) ??
          matchEnd(VARIABLE, before)?.[1],
      }
    );
  }
}
