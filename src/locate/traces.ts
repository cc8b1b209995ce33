// Lexing takes several times as long as sifting, and most files hold no payload. So a text is sifted first.
import { grammarOf } from '../grammars';
import { HEAD_LENGTH } from '../grammars/lexer';
import { plainText } from '../grammars/plain';
import type { TextSource } from '../text/source';
import { LOOK_AHEAD, Window, type Scan } from '../text/window';
import { allMarkers } from './markers';
import { Sieve } from './sieve';

/** Padding that ends a value, and not the "=" before an attribute's quote: YWRtaW4=" */
const PADDING = String.raw`=(?<=[AEIMQUYcgkosw048]=)(?:=|(?![\w+/%{($.-]|["'][\w#/{$.]))|\\u003[dD]|%3[dD]|&#(?:61|x3[dD]);`;
/** What declares a value: base64, b64_json, !!binary, a Secret's kind or type, a notebook's key, a property list's tag. */
const DECLARATION = String.raw`64(?<=[bB](?:[aA][sS][eE])?[_-]?64)|binary|Secret|Opaque|kubernetes\.io|helm\.sh|<data>|(?:image|audio|video)\\?/|/pdf`;

/** A payload with no long run of digits, and no marker, leaves one of these in its document. */
export const TRACE = new RegExp(`${PADDING}|${DECLARATION}`, 'g');

/** Ends at the first hit or trace, and says whether there was one. */
function* sift(window: Window): Scan<boolean> {
  const sieve = new Sieve(allMarkers());
  for (;;) {
    yield* window.need(LOOK_AHEAD * 2);
    const { position, seesEnd } = window;
    const limit = seesEnd ? window.end : window.end - LOOK_AHEAD;
    sieve.reach(window, limit);
    TRACE.lastIndex = position - window.base;
    if (Math.min(sieve.markers.next(window, position), sieve.runs.next(window, position)) < limit) return true;
    if (TRACE.test(window.text)) return true;
    if (seesEnd) return false;
    window.position = limit;
  }
}

/** Whether a scan that nobody points anywhere is sure to find nothing. Plain text needs no lexer, so it is not asked. */
export async function holdsNothing(source: TextSource): Promise<boolean> {
  const window = new Window(0, 0);
  const sifting = sift(window);
  let head = '';
  for await (const chunk of source.read()) {
    const isKnown = head.length >= HEAD_LENGTH;
    if (!isKnown) head = (head + chunk).slice(0, HEAD_LENGTH);
    if (!isKnown && head.length >= HEAD_LENGTH && grammarOf(source.hints ?? {}, head) === plainText) return false;
    window.push(chunk);
    if (sifting.next().done) return false;
  }
  window.ended = true;
  return sifting.next().value === false;
}
