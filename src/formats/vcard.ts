// vCard and iCalendar. A card is unfolded and then searched, so a fold may stand anywhere.
import type { Enclosure } from '../syntax/enclosure';
import type { Region } from '../syntax/envelope';
import { withoutFillers } from '../text/source';
import { LINE_END, matchEnd } from '../text/window';
import { readValue, type Format } from './format';

/** Up to the next BEGIN or END, or a line that is none of a card's. */
const CARD: Region = {
  envelope: { name: 'folding' },
  closer: new RegExp(
    String.raw`${LINE_END}(?:BEGIN:|END:|(?![ \t\r\n]|[\w.-]{1,60}[;:\r\n]|[\w+/=]{1,60}(?:[\w+/=]|[\r\n]|$)))`,
    'gi',
  ),
};
const PARAMETER = String.raw`;(?:"[^"\r\n]{0,300}"|[^\r\n:;"]){0,300}`;
const NAME_BEFORE = new RegExp(
  String.raw`(?<=(?:^|[\r\n\ufeff\uffff])((?:\w+\.)?([A-Za-z-]+)(?:${PARAMETER}){0,20}))`,
  'y',
);
const PARAMETERS = new RegExp(String.raw`(?:${PARAMETER}){1,20}:(?:[ \t]{0,8}${LINE_END})?[ \t]{0,80}`, 'y');
/** vCard 2.1 need not indent a value's lines, and ends it with a blank one. */
const VALUE: Enclosure = {
  place: 'keyed',
  claims: ({ window, padding }, { breaks, spaces, length }) =>
    breaks === 0 ||
    (breaks === 1 &&
      (spaces > 0 || (padding < 2 && window.lengthOf(/[\w.-]{1,60}[;:]/y, window.position + length) < 0))),
};

export const vcard: Format = {
  kinds: { vcard: { title: 'a vCard value', isFolded: true } },
  marker: {
    starts: [';ENCODING', ';BASE64', 'BEGIN:V', 'END:V'],
    pattern:
      /;(?:ENCODING=(?:b|BASE64)|BASE64)(?=[;:])|(?<![^\r\n\ufeff\uffff])(?:BEGIN:V[A-Z]{1,20}|END:VALARM)(?=[\r\n])/,
  },
  *read(window, finder) {
    if (window.take(/\w+:\w+/y)) return yield* finder.searchRegion(CARD);
    const before = matchEnd(NAME_BEFORE, window.behind(1024));
    const after = before && window.take(PARAMETERS);
    if (!after) return [];
    const parameters = withoutFillers(before[1] + after[0]);
    const valueOf = (name: string): string | undefined => {
      const [, quoted, plain] = new RegExp(`;(?:${name})=(?:"([^"]*)"|([^;:]*))`, 'i').exec(parameters) ?? [];
      return quoted ?? plain;
    };
    const fileName = valueOf('(?:X-(?:APPLE-)?)?FILENAME') || undefined;
    const name = fileName ?? valueOf('X-LABEL') ?? before[2].toLowerCase();
    return yield* readValue(window, VALUE, { kind: 'vcard', name, fileName, charset: valueOf('CHARSET') });
  },
};
