// A wrapped value in a log, where each line starts with a time stamp or a service's name.
import { unwrapNote } from '../codec/notes';
import { lazily } from '../platform/libraries';
import { USUAL_WIDTHS } from '../text/evidence';
import { lastLineOf } from '../text/last-line';
import { LINE_END } from '../text/window';
import type { EnvelopeSyntax } from './envelope';

/** 2026-03-01T10:00:01.123Z   [10:00:01]   [  12.345678] */
const TIME = String.raw`\d\d:\d\d:\d\d(?:[.,]\d{1,9})?(?:Z|[+-]\d\d:?\d\d)?`;
const STAMP = String.raw`\[?(?:(?:\d{4}[-/])?\d\d[-/]\d\d[T ])?${TIME}\]?|\[ {0,8}\d{1,8}\.\d{3,9}\]`;
/** What loggers add by themselves: INFO   [main]   org.example.Job   stdout F   app[12]: */
const DETAIL = String.raw`[A-Z]{1,8}:?|\d{1,8}|\[[^\]\r\n]{1,60}\]:?|\w{1,30}(?:\.[\w$]{1,30}){1,8}:?|(?<=- )[\w.]{1,40}(?= -)|->|[-|:]{1,3}|std(?:out|err)|[\w./-]{1,40}\[[\w.]{1,20}\]:`;
/** A word with a colon is a tag only in syslog and in device logs. Elsewhere it is the key of a value of its own. */
const SYSLOG = String.raw`[A-Z][a-z]{2} [ \d]\d ${TIME} [\w.-]{1,60} [\w./-]{1,40}(?:\[\d{1,8}\])?:`;
const DEVICE = String.raw`(?:(?:${STAMP}) [ \d]{0,20}[VDIWE]|[VDIWE] \(\d{1,10}\)) [\w.-]{1,40} {0,20}:`;
/** web-1  |     [pod/web-1/app] */
const SERVICE = String.raw`[A-Za-z][\w.-]{0,60} {1,40}\||\[[A-Za-z][\w./:-]{0,80}\]`;
/** Python's default, and a step of a Docker build: INFO:root:     #8 9.643 */
const TOOL = String.raw`(?:DEBUG|INFO|WARNING|ERROR):[\w.]{1,60}:|#\d{1,4} \d{1,6}\.\d{1,3} `;
const MARGIN = String.raw`(?:(?:${SERVICE}) {1,8})?(?:${SYSLOG}|${DEVICE}|(?:${STAMP})(?: {1,8}(?:${DETAIL})(?= )){0,8})[ \t]{1,40}|(?:${SERVICE}) {1,8}|${TOOL}`;

const OWN_MARGIN = lazily<RegExp>(() => new RegExp(String.raw`^[\ufeff\uffff]*(${MARGIN})`));
const ARMOR = String.raw`-----(?:BEGIN|END) [\w ]{1,60}-----`;
const BEGIN = new RegExp(ARMOR, 'y');
/** The padding and the line end after the digits, and a next line that ends in digits of its own. */
const NEXT_LINE = new RegExp(
  String.raw`(=*)${LINE_END}(?=([^\r\n]{4,1400}))\2(?![^\r\n])(?<=[ \t:]([\w+/-]{1,1000}=*))`,
  'y',
);

/** The margin as a pattern, in which the numbers may change. */
function shapeOf(margin: string): string {
  return margin.replace(/[^\w ]/g, '\\$&').replace(/ *\d+/g, ' {0,8}\\d{1,12}');
}

export const logMargin: EnvelopeSyntax = {
  note: unwrapNote('margin', 'Took off the time stamp or name before each line.'),
  title: 'behind the time stamps or names of a log',
  pattern: ({ mark }) => new RegExp(`${LINE_END}${mark}`, 'g'),
  undo: (match) => /^[\r\n]+/.exec(match)?.[0] ?? '',
  matters: ({ isAsItStands }) => !isAsItStands,
  round(window) {
    const { position } = window;
    const armor = window.ahead(1) === '-' ? window.lengthOf(BEGIN) : -1;
    const length = armor > 0 ? armor : window.digitsAt();
    if (!/^[=\r\n]/.test(window.slice(position + length, position + length + 1)) || !' \t:='.includes(window.behind(1)))
      return undefined;
    const [rest, padding, below, next] = window.match(NEXT_LINE, position + length) ?? [];
    if (!rest) return undefined;
    const isOwnWidth =
      !padding &&
      (USUAL_WIDTHS.includes(length) ||
        (next.length === length && window.match(NEXT_LINE, position + length + rest.length)?.[3].length === length));
    const width = isOwnWidth ? length : next.length;
    if (!(isOwnWidth || armor > 0 || (USUAL_WIDTHS.includes(width) && !next.endsWith('=')))) return undefined;

    const lineHead = lastLineOf(window.behind(400));
    const [head, margin] = OWN_MARGIN().exec(lineHead) ?? [];
    // A first line of another width has a label before it, or is a padded block.
    if (!head || !(isOwnWidth || armor > 0 || padding || head !== lineHead)) return undefined;
    const mark = shapeOf(margin);
    if (!new RegExp(String.raw`^${mark}[\w+/-]+=*$`).test(below)) return undefined;
    window.position = Math.max(window.floor, position - lineHead.length + head.length);
    const [full, any] = [String.raw`[\w+/-]{${width}}`, String.raw`[\w+/-]{1,${width}}=*`];
    const goesOn = String.raw`(?<=${full}|-----|=)${LINE_END}${mark}${any}|${LINE_END}${mark}(?:${full}|-----END [\w ]{1,60}-----)`;
    return {
      envelope: { name: 'log', mark },
      closer: new RegExp(String.raw`(?<![\r\n])(?=[\r\n])(?!(?:${goesOn})(?![^\r\n]))`, 'g'),
    };
  },
};
