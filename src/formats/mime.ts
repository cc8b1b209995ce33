// The parts of a mail or an MHTML page (RFC 2045). A quoted-printable part is text, which is searched in its turn.
import { repairNote, unwrapNote } from '../codec/notes';
import { readBody } from '../syntax/body';
import type { Enclosure, Progress } from '../syntax/enclosure';
import type { Region } from '../syntax/envelope';
import { goesOnInBody } from '../syntax/lines';
import { isWordy } from '../text/evidence';
import { withoutFillers } from '../text/source';
import { LINE_END, LOOK_AHEAD, matchEnd } from '../text/window';
import { candidateOf, type Format } from './format';
import { fieldsOf } from './mail-headers';

const HEADER_LINE = String.raw`(?:[!-9;-~]+:|[ \t]+\S)[^\r\n]*${LINE_END}`;
const HEADERS_BEFORE = new RegExp(String.raw`(?<=(?<![^\r\n\ufeff\uffff])((?:${HEADER_LINE})*))`, 'y');
const HEADERS_AFTER = new RegExp(String.raw`^(?:${HEADER_LINE})+[ \t]*${LINE_END}`);
const BLANK_LINE = /\n[ \t]*\r{0,2}\n|\r\r(?!\n)/;
/** Headers of a whole message, such as signatures, can run long after the one that matters. */
const LONGEST_HEADERS = 64 * 1024;
const BOUNDARY_BEFORE = /(?<=(?:^|[\r\n])(--[^\r\n]*\S)[ \t]*[\r\n]{1,3})/y;
/** A template's placeholder, the end of a literal or element, or the rule above a footer. */
const ROUND_MAIL = /["'`<[\](){}…]|\\["']|[$#]\{|\$[(\w]|%[sv(]|\.\.\.|[_*-]{3}/y;
const DIGITS_BEHIND_MARKS = /[^A-Za-z\d+/]{1,16}([A-Za-z\d+/]{2,256})(?:(={0,2})(?!\S)|)/y;

const NO_BOUNDARY = repairNote('no-boundary', 'No boundary closes this part of the message; it may be cut off.');
const FOOTER = unwrapNote('footer', 'Left off the plain text after the body, such as a mailing list adds.');

/** Before the digits or after the padding, a foreign character is in the body unless the mail is quoted in other text. */
function isStillMail({ window, damage }: Progress): boolean {
  if (damage > 0 || window.lengthOf(ROUND_MAIL) < 0) return true;
  const [, run, padding] = window.match(DIGITS_BEHIND_MARKS) ?? [];
  if (run === undefined) return false;
  const isWhole = padding !== undefined && (run + padding).length % 4 === 0;
  return (isWhole && padding !== '') || ((isWhole || run.length >= 16) && !isWordy(run));
}

const BODY: Enclosure = {
  place: 'enclosed',
  closer: /(?<=[\r\n])(?:--|From |\.\r?\n)/y,
  claims: goesOnInBody,
  holds: isStillMail,
};

/** With no boundary, it ends at the next mail of a mailbox, or where the text is no longer quoted-printable. */
function quotedPart(boundary: string | undefined): Region {
  const closer = boundary
    ? LINE_END + boundary.replace(/[^\w-]/g, '\\$&')
    : String.raw`${LINE_END}From \S+ +\w{3} \w{3} |=(?![\dA-Fa-f]{2}|[ \t]*(?:[\r\n]|$))`;
  return { envelope: { name: 'quoted-printable' }, closer: new RegExp(closer, 'g') };
}

export const mime: Format = {
  kinds: { mime: { title: 'a MIME part', width: 76, isMail: true } },
  marker: { starts: ['Content'], pattern: /Content-Transfer-Encoding:\s{0,16}"?(?:base64|quoted-printable)/ },
  stray: {
    pattern: /Content-Transfer-Encoding:/i,
    flaw: { code: 'no-payload', message: 'This is a mail header, but no Base64 body follows it after a blank line.' },
  },
  *read(window, finder) {
    const before = matchEnd(HEADERS_BEFORE, window.behind(LOOK_AHEAD))?.[1];
    if (before === undefined) return [];
    yield* window.need(LONGEST_HEADERS);
    const ahead = window.ahead(LONGEST_HEADERS);
    const blankLine = BLANK_LINE.exec(ahead);
    const after = blankLine && HEADERS_AFTER.exec(ahead.slice(0, blankLine.index + blankLine[0].length))?.[0];
    if (!after) {
      // With no blank line in reach, the same search would fail for each further header.
      window.position += blankLine ? blankLine.index : ahead.length >> 1;
      return [];
    }
    const boundary = matchEnd(BOUNDARY_BEFORE, window.behind(100, window.position - before.length))?.[1];
    const bodyStart = window.position + after.length;
    window.position += after.indexOf(':');
    yield* finder.searchHeaders(bodyStart - (blankLine?.[0].length ?? 0));
    window.position = bodyStart;
    if (/^[^:]*:\s*"?q/i.test(after)) return yield* finder.searchRegion(quotedPart(boundary));

    const body = yield* readBody(window, BODY, { isStandard: true });
    if (body.digits === 0) return [];
    const hasFooter = !body.closed && window.lengthOf(/\s{2,200}[^\s"'`<]/y) > 0;
    const notes = [
      ...(boundary && !body.closed && body.padding === 0 ? [NO_BOUNDARY] : []),
      ...(hasFooter ? [FOOTER] : []),
    ];
    const headers = withoutFillers(before + after).replace(/[\r\n]+[ \t]+/g, ' ');
    return [candidateOf(body, BODY, fieldsOf(headers), { kind: 'mime', notes })];
  },
};
