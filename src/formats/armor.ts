// PEM (RFC 7468, with the headers of RFC 1421), OpenPGP armor and SSH2 public keys (RFC 4716).
import { JOINT } from '../grammars/joints';
import { readBody, type Body } from '../syntax/body';
import { MARKED_LINES } from '../syntax/damage';
import type { Enclosure } from '../syntax/enclosure';
import { INVISIBLE, piecesOf, unescaped } from '../syntax/escapes';
import { isJoinedAt } from '../syntax/joints';
import { goesOnInBody } from '../syntax/lines';
import { Naming } from '../syntax/names';
import type { Scan, Window } from '../text/window';
import { Crc24 } from './crc24';
import { candidateOf, type Format } from './format';

/** Word processors turn the dashes into others. */
const DASHES = String.raw`(?:-{4,5}|-?[–—][-–—\uffff]{1,14})`;
const SPACE = String.raw`(?:[ +\xa0]\uffff?|%20)`;
/** RFC 7468 also allows quotes and backslashes, which would reach across the literals of code that writes armor. */
const LABEL_CHARACTER = String.raw`[!#-&(-,.-[\]-_a-~]`;
const LABEL = String.raw`(?:${LABEL_CHARACTER}(?:${LABEL_CHARACTER}|[ \xa0\uffff]|-(?=${LABEL_CHARACTER})){0,90}?)?`;
const LINE_BREAK = String.raw`(?:\r{0,2}\n|\r|\\{1,4}[rn]|&#(?:1[03]|x[AD]);|%0[AD])`;
/** A lone dot is the blank line of a field in Debian's control files. */
const GAP = String.raw`(?:[\s${INVISIBLE}]|\\{1,4}[rnt\r\n]|&#(?:1[03]|x[AD]);|%0[AD]|%20|\.(?=[\r\n])|${JOINT.source}){0,300}`;

const BEGIN = new RegExp(String.raw`${DASHES} ?BEGIN${SPACE}(${LABEL}) ?${DASHES}`, 'y');
const BEFORE_BODY = new RegExp(GAP, 'iy');
const REST_OF_LINE = String.raw`(?:\\\r?\n|(?!${LINE_BREAK}).){0,1000}(?=${LINE_BREAK})`;
/** A header runs to its line's end. On one line, only the two that OpenSSL writes can be told from the body. */
const HEADER = new RegExp(
  String.raw`(?:Proc-Type|DEK-Info): ?[\w,-]{1,120}|[A-Za-z][\w-]{0,40}:(?= |${LINE_BREAK})${REST_OF_LINE}`,
  'iy',
);
const CHECKSUM = String.raw`(?:=|\\u003d|%3D|&#x3D;|&#61;)(?<checksum>(?:[A-Za-z\d+]|\\{0,3}/|\\u002[BF]|%2[BF]|&#\w{2,3};){4})${GAP}`;
const END = new RegExp(String.raw`(?:${CHECKSUM})?${DASHES} ?END${SPACE}(?<label>${LABEL}) ?${DASHES}`, 'iy');
const END_BELOW = new RegExp(String.raw`[ \t]{0,80}[\r\n]\s{0,200}${END.source}`, 'iy');
const MARK_BELOW = /[ \t]{0,80}[\r\n]\s{0,200}[=\\%&–—-]/y;
const MOST_HEADERS = 32;

/** The whole pattern takes milliseconds to compile, which a small file need not pay. */
export function hasEndBelow(window: Window): boolean {
  return window.lengthOf(MARK_BELOW) > 0 && window.lengthOf(END_BELOW) > 0;
}

const plainLabel = (label = ''): string => label.replace(/%20|[+\xa0]\uffff?/g, ' ');

/** Moves past the headers. A line that is indented further than its header is a part of it (RFC 1421). */
function* skipHeaders(window: Window): Scan<void> {
  const gap = window.take(BEFORE_BODY)?.[0] ?? '';
  const folded = new RegExp(
    String.raw`(?:\r\n?|\n)[ \t]{${/[ \t]*$/.exec(gap)?.[0].length ?? 0}}[ \t]+[^\s.][^\r\n]{0,1000}`,
    'y',
  );
  for (let lines = 0; lines < MOST_HEADERS; lines++) {
    yield* window.need();
    if (!window.take(HEADER)) break;
    while (lines++ < MOST_HEADERS && window.take(folded)) yield* window.need();
    window.take(BEFORE_BODY);
  }
}

/** Counts the joints from an offset up to the window's position. */
function jointsIn(window: Window, start: number): number {
  return isJoinedAt(window, window.position)
    ? (window.slice(start, window.position).match(new RegExp(JOINT.source, 'g'))?.length ?? 0)
    : 0;
}

/** Code that only mentions armor has no body. */
function isMention({ digits, padding, damage, sample }: Body, hasEnd: boolean): boolean {
  if (!hasEnd) return !/^[A-Za-z\d+/\\%&#;]{40}/.test(sample);
  return digits + padding < 4 || (digits < 32 && damage > 0);
}

const BLOCK: Enclosure = { place: 'enclosed', closer: END, claims: goesOnInBody };

export const armor: Format = {
  kinds: { pem: { title: 'a PEM block', width: 64 }, pgp: { title: 'an OpenPGP block', width: 64 } },
  marker: { starts: ['--', '-–', '-—', '–', '—'], pattern: /(?:-{4,5}|-?[–—][-–—\uffff]{1,14}) ?BEGIN[ +\xa0%]/ },
  stray: {
    pattern: /(?:-{4,5}|[–—]\uffff{0,2}) ?(?:BEGIN|END)[^\r\n]{0,100}?(?:-{4}|[–—])/,
    flaw: {
      code: 'not-base64',
      message: 'This is a PEM header or footer line, but the block from BEGIN to END is not whole.',
    },
  },
  *read(window) {
    const start = window.position;
    const [context, { key }] = [window.behind(2), new Naming(window, start)];
    const begin = window.match(BEGIN);
    const label = plainLabel(begin?.[1]);
    if (!begin || label === 'PGP SIGNED MESSAGE') return [];
    window.position += begin[0].length;
    const isEmpty = hasEndBelow(window);
    yield* skipHeaders(window);

    const jointsInHead = jointsIn(window, start);

    const body = yield* readBody(window, BLOCK, { isStandard: true });
    if (/(?:^|\n)\+$/.test(context) && body.sample.startsWith('+')) body.flaw = { ...MARKED_LINES, at: 0 };
    const end = body.closed ? window.take(END)?.groups : undefined;
    if (!isEmpty && isMention(body, end !== undefined)) return [];
    return [
      candidateOf(body, BLOCK, {
        kind: label.startsWith('PGP ') ? 'pgp' : 'pem',
        start,
        end: end ? window.position : body.end,
        quote: '"',
        escaping: { joined: true },
        joints: (body.joints ?? 0) + jointsInHead + jointsIn(window, body.end),
        label,
        key,
        name: key ?? (label.toLowerCase() || 'block'),
        checksum: end?.checksum && unescaped(end.checksum, {}),
        missing: end && plainLabel(end.label) === label ? undefined : `"${`END ${label}`.trim()}" line`,
      }),
    ];
  },
};

/** What follows an OpenPGP body, with the checksum of other bytes. `spell` escapes digits as the body's are. */
export function withChecksum(
  suffix: string,
  bytes: Uint8Array,
  spell: (digits: string) => string,
): { suffix: string; checksum: string } {
  const checksum = new Crc24().add(bytes).characters;
  // The suffix is layout, "=", the checksum's four characters, and the rest.
  const characters = [...piecesOf(suffix, { joined: true })].flatMap((piece) =>
    piece.spelling === piece.value ? Array.from(piece.value, (value) => ({ spelling: value, value })) : piece,
  );
  const spellings = characters.map(({ spelling }) => spelling);
  return {
    suffix: spellings.toSpliced(characters.findIndex(({ value }) => value === '=') + 1, 4, spell(checksum)).join(''),
    checksum,
  };
}
