// YAML, in block and flow style. Templates, conflict markers and half-typed lines are passed over.
import { isKeyName } from '../text/evidence';
import { withoutFillers } from '../text/source';
import type { Quoting, Value } from '../text/value';
import { LINE_END, type Scan } from '../text/window';
import type { Grammar, State } from './grammar';
import type { Lexer } from './lexer';
import { enter, leave, noteField } from './records';
import { CONFLICT_MARKER, takesPastedLine } from './recovery';
import { BLOCK, DOUBLE_QUOTED, PLAIN, SINGLE_QUOTED } from './yaml-scalar';

/** YAML that was copied from a web page has no-break spaces. */
const SPACE = String.raw`[ \t\xa0\uffff]`;
const SPACE_OR_END = String.raw`(?=[\s\uffff]|$)`;
const QUOTED_KEY = String.raw`"((?:[^"\\\r\n]|\\.){0,200})"|'([^'\r\n]{0,200})'`;

/** name:   "tls.crt":   &anchor name: */
const KEY = new RegExp(
  String.raw`(?:&\S{1,60} +)?(?:${QUOTED_KEY}|([^\s#"'[{&!|>](?:[^\r\n:#]|:(?=\S)|(?<=\S)#){0,200}?)) {0,40}:${SPACE_OR_END}`,
  'y',
);
const FLOW_KEY = new RegExp(
  String.raw`(?:${QUOTED_KEY}|([^\s#"'[\]{},&!:][^\r\n[\]{},:]{0,200})(?=:[\s,}{]))\s{0,40}:`,
  'y',
);
/** A list's dash, or the marks of a key that is too long for one line. */
const DASH = new RegExp(String.raw`[-?:]${SPACE_OR_END}`, 'y');
const DOCUMENT_MARK = new RegExp(String.raw`(?:---|\.\.\.)${SPACE_OR_END}`, 'y');
/** &logo !!binary */
const PROPERTIES = new RegExp(String.raw`(?:${SPACE}*[&!][^\s,[\]{}]{1,80}){0,2}${SPACE}*`, 'y');
/** |, >- or |2, and a comment */
const BLOCK_HEADER = new RegExp(String.raw`[|>](?:[+-]?(\d)?[+-]?)(?:${SPACE}+#[^\r\n]*|${SPACE}*)(?=[\r\n]|$)`, 'y');
/** From a line's end to the first character of the next line that is not blank. */
const NEXT_LINE = new RegExp(String.raw`(?:${LINE_END}(${SPACE}*))+(?=[^\s\uffff])`, 'y');
const COMMENT = /#[^\r\n]*/y;

const PLAIN_END = /[\r\n]|[ \t](?=#)/g;
const FLOW_PLAIN_END = /[,[\]{}]|\s(?=#)|:(?=\s)/g;
const FLOW_TOKEN = /[^\s,:\uffff]|:(?=[^\s,[\]{}])/g;
const IN_QUOTES: Record<string, RegExp> = { '"': /["\\\r\n]/g, "'": /['\r\n]/g };

/** A key, an item, a comment, or a line that is indented under one. */
const OWN_LINE = /^(?:\s*$|\s|#|---|- |\{\{|["']?[\w./-]+["']?:(?:\s|$))/;
/** Mail and LDIF start as YAML does. */
const OTHER_HEADERS = /^(?:(?:From|To|Subject|Received|MIME-Version|Content-[\w-]+|DKIM-Signature|dn):|\w+:: )/m;

export const yaml: Grammar = {
  names: 'yaml yml dockercompose helm ansible github-actions-workflow kubeconfig'.split(' '),
  // kubectl prints a Secret's kind below its data.
  isOpen: ({ record }) => record?.parent !== undefined,
  recognizes(head) {
    const lines = head.split(/[\r\n]+/).slice(0, 40);
    const entries = lines.filter((line) => /^\s*(?:---$|- |(?:- )?["']?[\w./-]+["']?:(?:\s|$))/.test(line));
    const isKeyed = entries.length > 1 && /^(?:\s*#.*\s|\s)*(?:---\s|(?:- )?["']?[\w./-]+["']?:\s)/.test(head);
    return isKeyed && lines.slice(0, -1).every((line) => OWN_LINE.test(line)) && !OTHER_HEADERS.test(head);
  },
  between: { escape: (text, slot) => PLAIN.escape(text, slot) },
  *read(lexer, state) {
    while (lexer.isReady) {
      if (state.record && state.record.indent === undefined) yield* readInFlow(lexer, state);
      else if (!readSimpleLine(lexer, state)) yield* readLine(lexer, state);
    }
  },
};

/** From the end of the line before: "- name: web", "tier: "front end"" or "labels:", with a further entry below it. */
const SIMPLE_LINE =
  /(\r?\n)( {0,200})(- )?(\w[\w./-]{0,38}):( "[^"\\\r\n]{0,400}"| [\w/.][^\r\n#]{0,400}(?<!-)|)(?=\r?\n {0,200}(?:- |\w[\w./-]{0,80}:\s))/y;

/** Most lines are such, and need none of the questions that `readLine` asks. */
function readSimpleLine(lexer: Lexer, state: State): boolean {
  const line = lexer.match(SIMPLE_LINE);
  if (!line || !isKeyName(line[4])) return false;
  const { 1: lineEnd, 2: margin, 3: dash = '', 4: key, 5: scalar } = line;
  const indent = margin.length + dash.length;
  const from = lexer.position + lineEnd.length + indent;
  if (dash) nest(state, from - dash.length, margin.length, true);
  nest(state, from, indent, false);
  state.key = key;
  const header = from + key.length + 1;
  lexer.position = header + Number(scalar !== '');
  const value = openScalar(lexer, state, from);
  const closerLength = Number(value.quoting !== PLAIN);
  lexer.position = header + scalar.length - closerLength;
  lexer.close(value, closerLength);
  if (!scalar) return true;
  value.header = header;
  value.indent = indent;
  noteField(lexer, value);
  return true;
}

/** Starts anywhere in the line before, or at the text's start. */
function* readLine(lexer: Lexer, state: State): Scan<void> {
  if (!/^[\r\n]?$/.test(lexer.behind(1))) yield* lexer.skipLine();
  lexer.take(/[\r\n]{1,500}|\ufeff\uffff*/y);
  if (/^[\r\n]?$/.test(lexer.character)) return;
  const lineStart = lexer.position;
  const isIndented = lexer.skipSpaces() > 0;
  if (!isIndented && lexer.take(DOCUMENT_MARK)) {
    while (state.record) leave(state, lineStart);
    return yield* readNode(lexer, state, lexer.position, -1);
  }
  if (lexer.lengthOf(CONFLICT_MARKER) > 0 || lexer.lengthOf(/#|\{\{/y) > 0) return yield* lexer.skipLine();

  let dash = -1;
  for (let count = 0; count < 8 && lexer.lengthOf(DASH) > 0; count++) {
    if (count > 0) lexer.skipSpaces();
    nest(state, lexer.position, (dash = lexer.position - lineStart), true);
    lexer.position++;
    if (lexer.lengthOf(/ {1,8}[-?:] /y) > 0) lexer.skipSpaces();
  }
  const afterDash = lexer.position;
  lexer.skipSpaces();
  const from = lexer.position;
  const key = lexer.match(KEY);
  if (key) {
    nest(state, from, from - lineStart, false);
    state.key = withoutFillers(key[1] ?? key[2] ?? key[3]);
    lexer.position += key[0].length;
    // A key is not searched, unless it is a sentence or may be a payload itself.
    const isName = !state.key.includes(' ') && isKeyName(state.key);
    return yield* readNode(lexer, state, isName ? from : lexer.position, from - lineStart);
  }
  lexer.position = afterDash;
  if (dash >= 0 || (!state.record && /[[{]/.test(lexer.character))) yield* readNode(lexer, state, afterDash, dash);
  else {
    // Text to the left of a mapping ends it. What is indented below that text is no part of it.
    while ((state.record?.indent ?? -1) > from - lineStart) {
      leave(state, from);
      state.key = undefined;
    }
    yield* lexer.skipLine();
  }
}

/** Makes the container whose keys or dashes stand in this column the innermost. A list may stand in its key's column. */
function nest(state: State, at: number, indent: number, isList: boolean): void {
  while (isOver(state.record, indent, isList)) leave(state, at);
  if (state.record?.indent !== indent || state.record.isList !== isList) enter(state, at, { isList, indent });
}

function isOver(record: State['record'], indent: number, isList: boolean): boolean {
  const own = record?.indent ?? -1;
  return own > indent || (own === indent && record?.isList === true && !isList);
}

/** What follows a key or a dash, whose column is `indent`. */
function* readNode(lexer: Lexer, state: State, from: number, indent: number): Scan<void> {
  const header = lexer.position;
  const tag = takeProperties(lexer);
  const block = lexer.token(BLOCK_HEADER);
  if (!block && /^[#\r\n]?$/.test(lexer.character) && !movesToScalarBelow(lexer, indent))
    return lexer.close(lexer.open(from, PLAIN, state));
  if (!block && lexer.lengthOf(/\[|\{(?!\{)/y) > 0) {
    lexer.close(lexer.open(from, PLAIN, state));
    return (enter(state, lexer.position, { isList: lexer.ahead(1) === '[' }), void lexer.position++);
  }
  lexer.position += block?.[0].length ?? 0;
  const value = openScalar(lexer, state, from, block ? BLOCK : undefined);
  Object.assign(value, { header, tag, indent });
  if (block) yield* readBlock(lexer, value, indent, Number(block[1]));
  else yield* value.quoting === PLAIN ? readPlain(lexer, value, indent) : readQuoted(lexer, value, indent);
  noteField(lexer, value);
}

/** Returns the tag. */
function takeProperties(lexer: Lexer): string | undefined {
  const properties = lexer.token(PROPERTIES)?.[0] ?? '';
  lexer.position += properties.length;
  return properties.length > 1 ? /!\S+/.exec(properties)?.[0] : undefined;
}

function openScalar(lexer: Lexer, state: State, from: number, given?: Quoting): Value {
  const quoting = given ?? (lexer.character === '"' ? DOUBLE_QUOTED : lexer.character === "'" ? SINGLE_QUOTED : PLAIN);
  if (quoting.quote) lexer.position++;
  return lexer.open(from, quoting, state);
}

interface Line {
  /** Of its first character. */
  offset: number;
  indent: number;
  /** Whether it is a key, an item or a marker, and so no part of a scalar that lacks its end. */
  isEntry: boolean;
}

function lineBelow(lexer: Lexer, lineEnd = lexer.position): Line | undefined {
  const gap = lexer.token(NEXT_LINE, lineEnd);
  if (!gap) return undefined;
  const offset = lineEnd + gap[0].length;
  const isEntry = [KEY, DASH, DOCUMENT_MARK, CONFLICT_MARKER].some((pattern) => lexer.lengthOf(pattern, offset) > 0);
  return { offset, indent: gap[1].length, isEntry };
}

function movesToScalarBelow(lexer: Lexer, indent: number): boolean {
  const line = lineBelow(lexer, lexer.position + (lexer.token(COMMENT)?.[0].length ?? 0));
  if (!line || line.isEntry || line.indent <= indent || lexer.lengthOf(/#|\{\{/y, line.offset) > 0) return false;
  // After "---", only a collection is sure to be YAML.
  if (indent < 0 && lexer.lengthOf(/[[{]/y, line.offset) < 0) return false;
  lexer.position = line.offset;
  return true;
}

function* readPlain(lexer: Lexer, value: Value, indent: number): Scan<void> {
  for (;;) {
    if (!lexer.find(PLAIN_END)) yield* lexer.seek(PLAIN_END);
    const line = lineBelow(lexer);
    const goesOn = line && line.indent > indent && !line.isEntry && lexer.lengthOf(/#|\{\{/y, line.offset) < 0;
    if (goesOn) lexer.position = line.offset;
    else if (!takesPastedLine(lexer, value)) return lexer.close(value);
  }
}

function* readBlock(lexer: Lexer, value: Value, indent: number, declared: number): Scan<void> {
  for (let gap; (gap = lexer.token(NEXT_LINE)) && gap[1].length > indent; yield* lexer.skipLine()) {
    value.margin ??= declared ? indent + declared : gap[1].length;
    // Only a comment or a template can stand between the key's column and the block's.
    if (gap[1].length < value.margin && lexer.lengthOf(/#|\{\{/y, lexer.position + gap[0].length) > 0) break;
    lexer.position += gap[0].length;
  }
  while (takesPastedLine(lexer, value)) yield* lexer.skipLine();
  lexer.close(value);
}

function* readQuoted(lexer: Lexer, value: Value, indent: number): Scan<void> {
  const { quote = '"' } = value.quoting;
  for (;;) {
    yield* lexer.seek(IN_QUOTES[quote]);
    const { character } = lexer;
    const line = character === quote || character === '\\' ? undefined : lineBelow(lexer);
    if (character === '\\' || lexer.ahead(2) === "''") lexer.position = Math.min(lexer.end, lexer.position + 2);
    else if (line && (line.indent > indent || !line.isEntry)) lexer.position = line.offset;
    else break;
  }
  if (lexer.character !== quote) value.isUnclosed = true;
  lexer.close(value, value.isUnclosed ? 0 : 1);
}

/** One token of a collection in brackets. */
function* readInFlow(lexer: Lexer, state: State): Scan<void> {
  if (!lexer.skipTo(FLOW_TOKEN)) return;
  const { character, position: from } = lexer;
  if (character === '#') return yield* lexer.skipLine();
  if (lacksCloser(lexer, state)) {
    while (state.record && state.record.indent === undefined) leave(state, from);
    return;
  }
  if ('[]{}'.includes(character)) {
    if ('[{'.includes(character)) enter(state, from, { isList: character === '[' });
    else leave(state, from);
    return void lexer.position++;
  }
  const key = lexer.take(FLOW_KEY);
  if (key) state.key = withoutFillers(key[1] ?? key[2] ?? key[3]).trim();
  lexer.position += lexer.token(/\s*/y)?.[0].length ?? 0;
  const header = lexer.position;
  const tag = takeProperties(lexer);
  lexer.position += (tag && lexer.token(/\s*/y)?.[0].length) || 0;
  const value = Object.assign(openScalar(lexer, state, from), { header, tag });
  if (value.quoting !== PLAIN) yield* readQuoted(lexer, value, -1);
  else {
    if (lexer.character !== '#') yield* lexer.seek(FLOW_PLAIN_END);
    lexer.close(value);
  }
  noteField(lexer, value);
}

/** A bracket that is never closed ends where a line starts that belongs to the block round it. */
function lacksCloser(lexer: Lexer, { record }: State): boolean {
  if (!/[\r\n]/.test(lexer.behind(1))) return false;
  const isInBlock = (container: State['record']): boolean =>
    container !== undefined && (container.indent !== undefined || isInBlock(container.parent));
  return lexer.lengthOf(DOCUMENT_MARK) > 0 || (lexer.lengthOf(KEY) > 0 && isInBlock(record));
}
