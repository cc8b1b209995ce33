// MIME parts (RFC 2045) and encoded words in headers (RFC 2047).
import { repairNote } from '../../codec/notes';
import { latin1Bytes } from '../../platform/bytes';
import { readText } from '../../text/reading';
import { withoutFillers } from '../../text/source';
import { decodeWords, ENCODED_WORD, textOfWords } from '../encoded-words';
import { readBody, spanOf } from './body';
import { LOOK_AHEAD, matchEnd, type Reader } from './window';

const EOL = String.raw`(?:\r\n|\r(?!\n)|\n)`;
const HEADER_LINE = String.raw`(?:[!-9;-~]+:|[ \t]+\S)[^\r\n]*${EOL}`;
const HEADERS_BEFORE = new RegExp(String.raw`(?<=(?<![^\r\n\ufeff\uffff])((?:${HEADER_LINE})*))`, 'y');
const HEADERS_AFTER = new RegExp(String.raw`^(?:${HEADER_LINE})+[ \t]*${EOL}`);
/** Headers of a whole message, such as signatures, can run long after the one that matters. */
const LONGEST_HEADERS = 64 * 1024;
const BOUNDARY = /(?<=[\r\n])(?:--|From |\.\r?\n)/y;
const BOUNDARY_BEFORE = /(?<=(?:^|\n)--\S+\r?\n)/y;
const NO_BOUNDARY = repairNote('no-boundary', 'No boundary closes this part of the message; it may be cut off.');

export const mimeParts: Reader = {
  starts: ['Content'],
  marker: /Content-Transfer-Encoding:\s{0,16}"?base64/,
  *read(window) {
    const before = matchEnd(HEADERS_BEFORE, window.behind(LOOK_AHEAD))?.[1];
    if (before === undefined) return [];
    yield* window.need(LONGEST_HEADERS);
    const ahead = window.ahead(LONGEST_HEADERS);
    const blankLine = /\n[ \t]*\r?\n|\r\r/.exec(ahead);
    const after = blankLine && HEADERS_AFTER.exec(ahead.slice(0, blankLine.index + blankLine[0].length))?.[0];
    if (!after) {
      // With no blank line in reach, the same search would fail for each further header.
      window.position += blankLine ? blankLine.index : ahead.length >> 1;
      return [];
    }
    const headers = withoutFillers(before + after).replace(/[\r\n]+[ \t]+/g, ' ');
    const isPart = matchEnd(BOUNDARY_BEFORE, window.behind(100, window.position - before.length)) !== null;
    window.position += after.length;

    // The part's own headers may hold encoded words, which are payloads too, so its range is the body alone.
    const start = window.position;
    const body = yield* readBody(window, { opening: { style: 'enclosed', closer: BOUNDARY }, lines: 'free' });
    if (body.digits === 0) return [];
    const declaredType = /^Content-Type:\s*([\w.+-]+\/[\w.+-]+)/im.exec(headers)?.[1].toLowerCase();
    const name =
      parameterOf(headers, 'filename') ??
      parameterOf(headers, 'name') ??
      /^Content-ID:\s*<([^@>]+)/im.exec(headers)?.[1];
    const charset = parameterOf(headers, 'charset');
    const notes = isPart && !body.closed && body.padding === 0 ? [NO_BOUNDARY] : undefined;
    return [{ kind: 'mime', start, ...spanOf(body), declaredType, charset, name, notes, delimited: true }];
  },
};

/** Also joins and decodes the sections of RFC 2231, and the encoded words that mailers put there against the rules. */
function parameterOf(headers: string, name: string): string | undefined {
  const pattern = /^Content-(?:Type|Disposition):.*$/gim;
  const section = new RegExp(String.raw`;\s*${name}(?:\*\d+)?(\*)?\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^;\s]*))`, 'gi');
  // Both headers may give it, and their values are no sections of one.
  const inEach = (headers.match(pattern) ?? []).map((header) => [...header.matchAll(section)]);
  const sections = inEach.findLast((matches) => matches.length > 0) ?? [];
  const extended = sections.filter((match) => match[1]);
  const chosen = extended.length > 0 && !/\*\d/.test(extended[0][0]) ? extended : sections;
  const value = chosen.map((match) => match[2]?.replace(/\\(["\\])/g, '$1') ?? match[3]).join('');
  if (extended.length === 0) return (ENCODED_WORD.test(value) ? withWordsDecoded(value) : value) || undefined;
  const [, charset, text = value] = /^([\w-]*)'[\w-]*'(.*)$/.exec(value) ?? [];
  const bytes = latin1Bytes(
    text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
  );
  return readText(bytes, charset)?.text;
}

/** A line that does not start with a space is another header, so its words are another payload. */
const FOLDING = String.raw`[^\S\r\n]{0,80}(?:(?:\r{0,2}\n|\r)[^\S\r\n]{1,80})?`;
const WORDS = new RegExp(String.raw`${ENCODED_WORD.source}(?:${FOLDING}${ENCODED_WORD.source}){0,400}`, 'y');

function withWordsDecoded(value: string): string {
  try {
    return value.replace(new RegExp(WORDS.source, 'g'), (words) => textOfWords(decodeWords(words)));
  } catch {
    return value;
  }
}

const LONGEST_WORDS = 16 * 1024;
const AFTER_BROKEN_WORD = {
  code: 'invalid-character',
  message: 'The encoded word before this one is damaged.',
  at: 0,
} as const;
const BROKEN_WORD = new RegExp(String.raw`${FOLDING}=\?[\w.:*-]{1,60}\?`, 'y');
const NEXT_WORD = new RegExp(String.raw`${FOLDING}${ENCODED_WORD.source}`, 'y');
const END_OF_WORD = new RegExp(String.raw`\?=(?=\s)${FOLDING}$`);

export const encodedWords: Reader = {
  starts: ['=?'],
  marker: /=\?[\w.:*-]{1,60}\?[BQ]\?/,
  *read(window) {
    yield* window.need(LONGEST_WORDS + LOOK_AHEAD);
    const start = window.position;
    WORDS.lastIndex = 0;
    const sample = WORDS.exec(window.ahead(LONGEST_WORDS))?.[0];
    if (!sample) return [];
    const name = matchEnd(/(?<=(?:^|\n)([\w-]+):[^\n]*)/y, window.behind(200))?.[1];
    const followsBroken = END_OF_WORD.test(window.behind(80));
    const end = (window.position += sample.length);
    const span = { start, end, bodyStart: start, bodyEnd: end, sample, digits: sample.length };
    const missing = window.lengthOf(BROKEN_WORD) > 0 && window.lengthOf(NEXT_WORD) < 0 ? 'closing "?="' : undefined;
    return [
      {
        kind: 'encoded-word',
        spelling: 'words',
        ...span,
        name,
        missing,
        ...(followsBroken && { flaw: AFTER_BROKEN_WORD }),
        delimited: true,
      },
    ];
  },
};
