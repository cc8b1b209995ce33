// XML and HTML. The values are attributes, an element's text and CDATA. A <script> or <style> is read as code.
import { withoutFillers } from '../text/source';
import type { Container, Quoting, Value } from '../text/value';
import type { Scan } from '../text/window';
import { asLines, numbered } from './backslashes';
import { CODE } from './code';
import type { Grammar, State } from './grammar';
import { json } from './json';
import type { Lexer } from './lexer';
import { addField, enter, leave, noteField, unescapedText } from './records';

interface Embedded {
  language: 'javascript' | 'json' | 'css';
  state: State;
}

interface MarkupState extends State {
  /** Set inside a <script> or a <style>. */
  embedded?: Embedded;
  /** In a property list, the text of a <key> names the element after it. */
  entry?: string;
}

/** A "<" that starts a tag. <br> only breaks a line of the text round it. */
const TAG_START = /<(?=[A-Za-z_!?/\x80-\uffff])(?!br ?\/?>)/g;
const AT_TAG = new RegExp(TAG_START.source, 'y');
/** <ds:Signature   </a */
const TAG_NAME = /<\/?(?:[^\s<>/:]{1,80}:)?([^\s<>/]{0,200})/y;
const IN_TAG = /[^\s/]/g;
/** xlink:href="   checked */
const ATTRIBUTE = /(?:[^\s<>/=:]{1,80}:)?([^\s<>=]{1,200})(?:\s{0,80}(=)\s{0,80}(["']?))?/y;
/** An attribute that lacks its closing quote ends where a line starts with a tag. */
const ATTRIBUTE_END: Record<string, RegExp> = {
  '"': /"|[\r\n](?=\s{0,80}<)/g,
  "'": /'|[\r\n](?=\s{0,80}<)/g,
  '': /[\s>]/g,
};
const BLANK_BEFORE_TAG = /[\s\uffff]{0,1000}(?=<|$)/y;
const [COMMENT_END, CDATA_END, INSTRUCTION_END, DECLARATION_END] = [/(?<=--)>/g, /\](?=\]>)/g, /(?<=\?)>/g, /[>[]/g];

/** These attributes name their element better than its tag does. */
const LABELS = /^(?:alt|download|id|name|title|key)$/;
const WITHOUT_END_TAG = /^(?:area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr)$/i;
const SCRIPT_END = /<(?=\/script)/gi;
const STYLE_END = /<(?=\/style)/gi;

const ENTITIES: Record<string, string | undefined> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const NAMED: Record<string, string | undefined> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const REFERENCES: Quoting['escapes'] = {
  pattern: String.raw`&(?:amp|lt|gt|quot|apos|#\d{1,5}|#x[\da-fA-F]{1,4});`,
  undo: (reference) => NAMED[reference.slice(1, -1)] ?? String.fromCodePoint(Number(`0${reference.slice(2, -1)}`)),
};

/** Two dashes would end a comment. */
const escaping = (special: RegExp) => (text: string) =>
  asLines(text).replace(special, (mark) => ENTITIES[mark] ?? `&#${mark.charCodeAt(0)};`);
const inAttribute = escaping(/[&<>"']|(?<=-|^)-/g);

const TEXT: Quoting = { escapes: REFERENCES, escape: escaping(/[&<>]|(?<=-|^)-/g) };
const CDATA: Quoting = { escape: (text) => asLines(text).replace(/(?<=\]|^)>/g, ']]><![CDATA[>') };
const IN_PAGE: Quoting = { escape: (text) => text.replace(/[<&]|(?<=\]|^)>/g, numbered) };
const ATTRIBUTES: Record<string, Quoting> = {
  '"': { quote: '"', escapes: REFERENCES, escape: inAttribute },
  "'": { quote: "'", escapes: REFERENCES, escape: inAttribute },
  '': {
    isBare: true,
    escape: escaping(/[&<>"'`=\s]/g),
    requote: () => ({ open: '"', close: '"', escape: inAttribute }),
  },
};

export const markup: Grammar<MarkupState> = {
  names: `xml html htm xhtml svg plist xsl xslt xsd wsdl resx rss atom xaml csproj drawio tmx fb2 kml gpx vtu vti vtp
    mzml mobileconfig fodt fods`.split(/\s+/),
  recognizes: (head) => /^\s*<(?:[?!]\w|!--|[A-Za-z_][\w.-]*(?::[A-Za-z][\w.-]*)?(?:\s|\/?>))(?<!<\?p)/.test(head),
  isOpen: ({ record }) => record !== undefined,
  between: { escape: inAttribute },
  *read(lexer, state) {
    while (lexer.isReady) {
      const from = lexer.position;
      if (state.embedded) yield* readEmbedded(lexer, state, state.embedded);
      else if (lexer.character !== '<' || lexer.lengthOf(AT_TAG) < 0) {
        const value = startText(lexer, state);
        if (value && !lexer.find(TAG_START)) yield* lexer.seek(TAG_START);
        if (value) endText(lexer, state, value);
      } else if (!lexer.skip(/<[?!]/y)) {
        const name = startTag(lexer, state);
        if (name !== undefined && lexer.ahead(1) !== '>') yield* readAttributes(lexer, state);
        if (name !== undefined) endStartTag(lexer, state, name);
      } else if (lexer.behind(1) === '?') yield* skipPast(lexer, INSTRUCTION_END);
      else if (lexer.skip(/\[CDATA\[/y)) yield* readCdata(lexer, openText(lexer, state, from, CDATA));
      else yield* skipPast(lexer, lexer.skip(/--/y) ? COMMENT_END : DECLARATION_END);
    }
  },
};

function* skipPast(lexer: Lexer, end: RegExp): Scan<void> {
  yield* lexer.seek(end);
  lexer.position = Math.min(lexer.end, lexer.position + 1);
}

function* readCdata(lexer: Lexer, value: Value): Scan<void> {
  yield* lexer.seek(CDATA_END);
  lexer.close(value, Math.min(']]>'.length, lexer.end - lexer.position));
}

function openText(lexer: Lexer, { record, entry }: MarkupState, from: number, quoting: Quoting): Value {
  const isEntry = entry !== undefined && (record?.key === 'data' || record?.key === 'string');
  const value = lexer.open(from, quoting, { key: isEntry ? entry : record?.key, record });
  if (isEntry && record.key === 'data') value.tag = 'base64';
  return value;
}

/** Gives no value where it has only passed layout. */
function startText(lexer: Lexer, state: MarkupState): Value | undefined {
  const { record } = state;
  const from = lexer.position;
  if (lexer.skip(BLANK_BEFORE_TAG) && lexer.position > from) return undefined;
  // Text outside all elements is not markup. It may be a file with the wrong name.
  if (!record) return void (lexer.position++, lexer.skipTo(TAG_START));
  // VTK marks the start of its data with "_".
  if (record.key === 'AppendedData') lexer.skip(/\s{0,200}_/y);
  const value = openText(lexer, state, from, TEXT);
  if (lexer.character === '<') lexer.position++;
  return value;
}

function endText(lexer: Lexer, state: MarkupState, value: Value): void {
  const { from, record } = value;
  lexer.close(value);
  if (record?.key === 'key' && value.end - from < 200) state.entry = unescapedText(lexer.slice(from, value.end), TEXT);
  else if (record?.parent) noteField(lexer, value, record.parent);
}

/** Reads an end tag whole. Of a start tag it reads the name, and gives it. */
function startTag(lexer: Lexer, state: MarkupState): string | undefined {
  const at = lexer.position;
  const tag = lexer.take(TAG_NAME);
  const name = withoutFillers(tag?.[1] ?? '');
  if (tag?.[0][1] === '/') {
    closeElement(state, name, at);
    return void lexer.skip(/\s{0,80}>/y);
  }
  openElement(state, name, at);
  return name;
}

function endStartTag(lexer: Lexer, state: MarkupState, name: string): void {
  const isEmpty = lexer.behind(1) === '/';
  if (lexer.character === '>') lexer.position++;
  if (isEmpty || (WITHOUT_END_TAG.test(name) && lexer.lengthOf(BLANK_BEFORE_TAG) >= 0))
    return leave(state, lexer.position);
  const language = /^s(?:cript|tyle)$/i.test(name) && embeddedLanguage(name.toLowerCase(), state.record);
  if (language) state.embedded = { language, state: {} };
}

/** A script of any other type is a template or data, and so ordinary text. */
function embeddedLanguage(name: string, element: Container | undefined): Embedded['language'] | undefined {
  if (name === 'style') return 'css';
  const type = element?.fields?.find((field) => field.name === 'type')?.text ?? '';
  if (/json|importmap/.test(type)) return 'json';
  return /^$|script|module|babel/.test(type) ? 'javascript' : undefined;
}

function* readEmbedded(lexer: Lexer, state: MarkupState, { language, state: own }: Embedded): Scan<void> {
  const grammar = [json, ...CODE].find(({ names }) => names[0] === language) ?? json;
  if (yield* lexer.embed(grammar, own, language === 'css' ? STYLE_END : SCRIPT_END, IN_PAGE))
    state.embedded = undefined;
}

/** In <name/><data/><name/><data/>, each pair is a record. So children start a new one when the first one's name comes again. */
function openElement(state: MarkupState, name: string, at: number): void {
  const parent = state.record;
  const first = parent?.fields?.find((field) => field.name === '<first>');
  if (parent && first?.text === name) {
    const attributes = parent.fields?.slice(0, parent.fields.indexOf(first) + 1);
    state.record = { ...parent, fields: attributes };
  } else if (parent && !first) addField(parent, '<first>', name, at);
  state.key = name;
  enter(state, at, { isElement: true });
}

/** HTML leaves many elements open. An end tag that fits none of them is passed over. */
function closeElement(state: MarkupState, name: string, at: number): void {
  let record: Container | undefined = state.record;
  while (record && !state.surplus && record.key !== name) record = record.parent;
  if (name !== 'key') state.entry = undefined;
  if (state.surplus) leave(state, at);
  else while (record && state.record !== record.parent) leave(state, at);
}

function* readAttributes(lexer: Lexer, { record }: MarkupState): Scan<void> {
  for (;;) {
    if (!lexer.find(IN_TAG)) yield* lexer.seek(IN_TAG);
    const { position: from, character } = lexer;
    if ('<>'.includes(character)) return;
    const attribute = lexer.take(ATTRIBUTE);
    if (!attribute) lexer.position++;
    if (!attribute?.[2]) continue;
    const { 1: key, 3: quote } = attribute;
    const value = lexer.open(from, ATTRIBUTES[quote], { key: withoutFillers(key), record });
    const holdsMarkup = quote !== '' && lexer.lengthOf(/\s{0,80}(?:data:|<)/y) > 0;
    const end = holdsMarkup ? new RegExp(quote, 'g') : ATTRIBUTE_END[quote];
    if (!lexer.find(end)) yield* lexer.seek(end);
    if (quote && lexer.character !== quote) value.isUnclosed = true;
    lexer.close(value, value.isUnclosed ? 0 : quote.length);
    if (record && LABELS.test(key) && value.end - value.start <= 80)
      addField(record, '<label>', unescapedText(lexer.slice(value.start, value.end), value.quoting), value.end);
    noteField(lexer, value);
  }
}
