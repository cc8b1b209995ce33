// JSON, with comments, and as one document on each line.
import { withoutFillers } from '../text/source';
import type { Quoting, Value } from '../text/value';
import { LOOK_AHEAD, type Scan } from '../text/window';
import { backslashEscapes, escaped, oneLine } from './backslashes';
import type { Grammar, State } from './grammar';
import type { Lexer } from './lexer';
import { addField, enter, leave, noteField, unescapedText } from './records';
import { takesPastedLine } from './recovery';

/** A bracket's code is that of its brace, less 0x20. */
const [QUOTE, COLON, SPACE, SLASH, SMALL_T, LINE_FEED, OPENING_BRACE, CLOSING_BRACE] = [...'": /t\n{}'].map((mark) =>
  mark.charCodeAt(0),
);
const [OBJECT, LIST] = [{}, { isList: true }];
const LONGEST_KEY = 1000;
const [LINE_COMMENT, BLOCK_COMMENT] = [/(?<![\w+/:])\/\//y, /(?<![\w+/:])\/\*/y];
const IN_STRING = /["\\\r\n]/g;
const COMMENT_END = /(?<=\*)\//g;
/** "name": */
const KEY = /"(?=((?:[^"\\\r\n]|\\.){0,200}))\1"(?=\s{0,80}:)/y;
/** From one string of a list into the next: ", " */
const COMMA = String.raw`"\s{0,80},\s{0,200}"`;
const NEXT_ITEM = new RegExp(COMMA, 'y');
/** A notebook keeps a text as the list of its lines, under one of these keys or a media type. */
const LIST_OF_LINES = /^(?:source|text)$|\//;
const ARMOR_BEGIN = /-----BEGIN [^"]{1,90}"/y;
const AFTER_ARMOR = /(?<=-----END [^"]{1,90})/y;

const STRING: Quoting = { quote: '"', between: '","', escapes: backslashEscapes(COMMA), escape: escaped };

export const json: Grammar = {
  names: 'json jsonc json5 jsonl ndjson har ipynb gltf map tfstate geojson webmanifest'.split(' '),
  recognizes: (head) => /^\s*(?:\[\s*)*(?:\{\s*"[^"\r\n]*"\s*:|(?<=\[\s*)"[^"\r\n]*(?:"\s*[,\]]|$))/.test(head),
  isOpen: ({ record }) => record !== undefined,
  between: { escape: (text) => oneLine(text).replace(/["/]/g, '\\$&') },
  *read(lexer, state) {
    while (lexer.isReady) {
      readSimpleTokens(lexer, state);
      if (!lexer.isReady) break;
      const { character, position } = lexer;
      const length = character === '"' ? lexer.lengthOf(KEY) : -1;
      if (length > 0) state.key = unescapedText(lexer.slice(position + 1, (lexer.position += length) - 1), STRING);
      else if (character === '"') yield* readString(lexer, state);
      else if (lexer.take(LINE_COMMENT)) yield* lexer.skipLine();
      else if (lexer.take(BLOCK_COMMENT)) yield* lexer.seek(COMMENT_END);
      else lexer.position++;
    }
  },
};

/** Reads brackets, and short strings with nothing special in them or after them. That is nearly all of a document. */
function readSimpleTokens(lexer: Lexer, state: State): void {
  const { text, base } = lexer;
  const end = lexer.readyEnd - base;
  let at = lexer.position - base;
  for (let lineEnd = -1; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      const close = closingQuote(text, at);
      if (lineEnd < at) lineEnd = lineEndAfter(text, at);
      if (close > lineEnd || close - at > LONGEST_KEY) break;
      const next = text.charCodeAt(close + 1);
      if (next === COLON) state.key = keyOf(text.slice(at + 1, close));
      else if (next === SPACE || (state.record?.isList && (text[at + 1] === '-' || text[close - 2] === '\\'))) break;
      else {
        lexer.position = base + at + 1;
        const value = lexer.open(base + at, STRING, state);
        lexer.position = base + close;
        lexer.close(value, 1);
        noteField(lexer, value);
      }
      at = close;
    } else if (code === SLASH) break;
    // "isBase64Encoded": true
    else if (code === SMALL_T && state.record && state.key?.includes('64'))
      addField(state.record, state.key, 'true', base + at);
    else if ((code | 0x20) === CLOSING_BRACE) leave(state, base + at);
    else if ((code | 0x20) === OPENING_BRACE) {
      if (code === OPENING_BRACE && text.charCodeAt(at - 1) === LINE_FEED) startLine(state, text, at, base);
      enter(state, base + at, code === OPENING_BRACE ? OBJECT : LIST);
    }
  }
  lexer.position = base + at;
}

function keyOf(text: string): string {
  return text.includes('\\') ? unescapedText(text, STRING) : withoutFillers(text);
}

function closingQuote(text: string, open: number): number {
  for (let at = text.indexOf('"', open + 1); at >= 0 && at - open <= LONGEST_KEY; at = text.indexOf('"', at + 1)) {
    let before = at - 1;
    while (text[before] === '\\') before--;
    if ((at - before) % 2 === 1) return at;
  }
  return Infinity;
}

function lineEndAfter(text: string, from: number): number {
  const at = text.indexOf('\n', from);
  return at < 0 ? text.length : at;
}

/** A line that was cut off leaves its objects open, and the next line starts a document of its own. */
function startLine(state: State, text: string, at: number, base: number): void {
  if (state.record && /:\s*$/.test(text.slice(Math.max(0, at - 8), at))) return;
  while (state.record && !state.record.isList) leave(state, base + at);
}

function* readString(lexer: Lexer, state: State): Scan<void> {
  const value = lexer.open(lexer.position++, STRING, state);
  const isArmor = state.record?.isList === true && lexer.lengthOf(ARMOR_BEGIN) > 0;
  for (;;) {
    while (!lexer.find(IN_STRING)) yield* lexer.need(LOOK_AHEAD + 1);
    const { character } = lexer;
    if (character === '\\') lexer.position = Math.min(lexer.end, lexer.position + 2);
    else if (character === '"' ? !joinsNextLine(lexer, value, isArmor) : !takesPastedLine(lexer, value)) break;
  }
  if (lexer.character !== '"') value.isUnclosed = true;
  lexer.close(value, value.isUnclosed ? 0 : 1);
  noteField(lexer, value);
}

function joinsNextLine(lexer: Lexer, value: Value, isArmor: boolean): boolean {
  if (!value.record?.isList) return false;
  const goesOn = isArmor
    ? lexer.lengthOf(AFTER_ARMOR) < 0
    : lexer.behind(2) === '\\n' && LIST_OF_LINES.test(value.key ?? '');
  const length = goesOn ? lexer.lengthOf(NEXT_ITEM) : -1;
  if (length < 0) return false;
  value.joinedAt ??= lexer.position;
  lexer.position += length;
  return true;
}
