// What to call a value, by the text round it.
import { CONTEXT_LENGTH } from '.';
import { lazily } from '../platform/libraries';
import { withoutFillers } from '../text/source';
import { LOOK_BEHIND, matchEnd, type Window } from '../text/window';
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

const FILE_KEY = String.raw`(?:\w*[fF]ile[_-]?[nN]ame|(?:\w+[_-])?(?:[nN]ame|[pP]ath|file|title))`;
const FILE_CHARACTER = String.raw`(?:[^"'<>\\\r\n,]|\\u[\da-fA-F]{4}|\\/)`;
const AFTER_KEY = String.raw`(?:\\?["']? ?[:=] *\\?["']?|>)`;
/** In JSON, YAML or code; as an attribute; and as an element. A search for the key's last word is much the quickest. */
const FILE_FIELDS = lazily<RegExp>(
  () =>
    new RegExp(
      String.raw`(?:[nN]ame|[pP]ath|file|title)(?=${AFTER_KEY})(?<=(?<![\w-])(${FILE_KEY}))${AFTER_KEY}(?! |null\b)(${FILE_CHARACTER}{1,120})`,
      'g',
    ),
);
const FILE_WORD = /[nN]ame|[pP]ath|file|title/;
/** A bare `key=` amid a line is a field of a log's record, which is that line. */
const LOG_RECORD = /(?<=([^\r\n]*\S) [\w.-]+=)/y;
const OPENS_SIBLINGS = /\{|\n *- |\n---|<\/(\w+)>\s*<\1[\s>]/g;
/** A key that says only that a value is content. */
const VAGUE_KEY =
  /^(?:\w*(?:[cC]ontents?|[dD]ata|[bB]ytes|[bB](?:ase)?64\w*)|[vV]alue|[bB]ody|blob|file|text|payload|[oO]bject)$/;
const PLIST_KEY = /(?<=<key>([^<>]{1,80})<\/key>\s*<(?:data|string)>\s*)/y;
const VARIABLE =
  /(?<=(?<![\w$])([A-Za-z_$][\w$]{0,60})(?:\[\d*\])?(?:: ?[\w&<>[\]' ]{1,30})? ?[:+]?= ?(?:[\w$.<>[({@\s\\-]|""|'')*(?:["'`]{1,3}\s*)?)/y;
const HEREDOC_TARGET = /(?<=(?:> ?|-o |--output[ =])["']?([^\s"'<>|]{1,120})["']?(?: [^\r\n>]*)?\r?\n\s*)/y;
const HAR_URL = /"url": ?"([^"?#]{1,2000})[^"]*"(?![^]*"request": ?\{)/;

/** The text of the object, item or element that a value stands in, as far as it is near. */
function siblingsOf(before: string, after: string): string {
  const record = matchEnd(LOG_RECORD, before)?.[1];
  if (record) return `${record} ${after.split('\n', 1)[0]}`.replace(/ (?=[\w.-]+=)/g, '\n');
  let start = 0;
  OPENS_SIBLINGS.lastIndex = 0;
  for (let match; (match = OPENS_SIBLINGS.exec(before));) start = match.index;
  for (let brace; (brace = before.indexOf('}', start)) >= 0;) start = brace + 1;
  const own = before.slice(start);
  const end = after.search(/[{}]|\n *- |\n---|<\/\w+>\s*<\/|\n\s*\n/);
  return `${own}\n${after.slice(0, end < 0 ? undefined : end)}`;
}

/** A field that names the file: by its key, by its extension, or by standing beside a key that names nothing. */
function fileNameBeside(before: string, after: string, key: string | undefined): string | undefined {
  if (!FILE_WORD.test(before) && !FILE_WORD.test(after)) return undefined;
  const siblings = siblingsOf(withoutFillers(before), withoutFillers(after));
  const fields: RegExpExecArray[] = [];
  for (let field; (field = FILE_FIELDS().exec(siblings));) fields.push(field);
  const isVague = key === undefined || VAGUE_KEY.test(key);
  const byKey = fields.find(([, name]) => /file.?name/i.test(name) && (isVague || !/\./.test(key)));
  const byValue = fields.find(([, , value]) => isVague && /\.[A-Za-z]\w{1,4} *$/.test(value));
  const byPlace = fields.find(([, name]) => key !== undefined && isVague && /^[nN]ame$/.test(name));
  const name = (byKey ?? byValue ?? byPlace)?.[2].trim();
  return name?.replace(/\\(?:u.{4}|\/)/g, (escape) => JSON.parse(`"${escape}"`) as string) || undefined;
}

export function lastSegmentOf(url: string): string | undefined {
  return percentDecoded(url.split(/[?#]/, 1)[0].split(/\\?\//).findLast(Boolean) ?? '') || undefined;
}

/** What is known at a value's start. Its start may have left the window by the time that its end is known. */
export class Naming {
  readonly key: string | undefined;
  private readonly before: string;
  private readonly farBefore: string;

  constructor(
    private readonly window: Window,
    start: number,
  ) {
    this.before = window.behind(CONTEXT_LENGTH, start);
    this.farBefore = window.behind(LOOK_BEHIND - 2048, start);
    this.key = keyBefore(this.before);
  }

  /** The window stands at the value's end. */
  name(): string | undefined {
    const { before, key, window } = this;
    const isHar = key === 'text' && /"(?:mimeType|content|size)"/.test(before);
    const url = isHar ? HAR_URL.exec(this.farBefore)?.[1] : undefined;
    return (
      (url && lastSegmentOf(withoutFillers(url))) ??
      (key === 'data' || key === 'string' ? matchEnd(PLIST_KEY, withoutFillers(before))?.[1] : undefined) ??
      fileNameBeside(before, window.ahead(CONTEXT_LENGTH), key) ??
      key ??
      (before.includes('<<') ? matchEnd(HEREDOC_TARGET, before)?.[1] : undefined) ??
      matchEnd(VARIABLE, before)?.[1]
    );
  }
}
