// JSON, with comments, and as one document on each line.
import type { Quoting, Value } from '../text/value';
import { LOOK_AHEAD, type Scan } from '../text/window';
import { backslashEscapes, escaped, oneLine } from './backslashes';
import type { Grammar, State } from './grammar';
import type { Lexer } from './lexer';
import { enter, leave, noteField, unescapedText } from './records';
import { takesPastedLine } from './recovery';

const TOKEN = /["{}[\]]|(?<![\w+/:])\/(?=[/*])|[\r\n](?=\{)/g;
const IN_STRING = /["\\\r\n]/g;
const COMMENT_END = /(?<=\*)\//g;
/** "name": */
const KEY = /"[^"\\\r\n]{0,200}(?:\\.[^"\\\r\n]{0,80}){0,10}"(?=\s{0,80}:)/y;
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
  between: { escape: (text) => oneLine(text).replace(/["/]/g, '\\$&') },
  *read(lexer, state) {
    while (lexer.isReady && lexer.skipTo(TOKEN)) {
      const { character, position } = lexer;
      if (character === '"') {
        const length = lexer.lengthOf(KEY);
        if (length < 0) yield* readString(lexer, state);
        else state.key = keyOf(lexer.slice(position + 1, (lexer.position += length) - 1));
        continue;
      }
      lexer.position++;
      if (character === '{' || character === '[') enter(state, position, { isList: character === '[' });
      else if (character === '}' || character === ']') leave(state, position);
      else if (character === '/') yield* lexer.character === '/' ? lexer.skipLine() : lexer.seek(COMMENT_END);
      // A line that was cut off leaves its objects open, and the next line starts a document of its own.
      else while (state.record && !state.record.isList && !/:\s*$/.test(lexer.behind(8))) leave(state, position);
    }
  },
};

function keyOf(text: string): string {
  return /[\\\uffff]/.test(text) ? unescapedText(text, STRING) : text;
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
