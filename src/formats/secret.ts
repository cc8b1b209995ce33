// The values of a Kubernetes Secret, in YAML or JSON. They are Base64 however short they are.
import { SAMPLE_LENGTH } from '../syntax/body';
import { unescaped } from '../syntax/escapes';
import { blockMapping, flowMapping, hasBlockSibling, hasFlowSibling, type Entry, type Mapping } from '../syntax/yaml';
import { LOOK_BEHIND, matchEnd, type Window } from '../text/window';
import type { Candidate, Format } from './format';

/** A Secret holds at most 1 MiB, and `kubectl` writes its kind after its data. */
const LONGEST_SECRET = 2048 * 1024;
const USUAL_SECRET = 2048;

const KEY = /(data|binaryData)(["']?) ?:(?: +[&!][\w!.-]+){0,2}(\s*\{)?/y;
const INDENT = /(?<=(?:^|[\r\n\ufeff\uffff])( {0,32}(?:- +)?))/y;
const IN_FLOW = /(?<=[{,](?:\s|#[^\r\n]*[\r\n])*)/y;
const IS_SECRET =
  /["']?(?:kind["']? ?: *["']?Secret["']?|type["']? ?: *["']?(?:Opaque|(?:kubernetes\.io|helm\.sh)\\?\/[\w.-]+)["']?)(?![\w-])/iy;
const OTHER_DATA = /["']?data["']? ?:/y;
const NOT_A_VALUE = /^(?:\{\{|\$[{(]|<|ENC\[|[*&!~]|null$|$)/;

export const secret: Format = {
  kinds: { secret: { title: 'a Kubernetes Secret value' } },
  marker: {
    starts: ['data', 'binaryData'],
    pattern:
      /(?:binary)?data(?:["'] ?)?:(?: +[&!][\w!.-]{1,60}){0,2} {0,8}(?=\{\s{0,80}["'\w#<]|(?:#[^\r\n]{0,200})?[\r\n]{1,8}[ \xa0#{])/,
  },
  *read(window) {
    const key = window.match(KEY);
    if (!key || (key[2] && window.behind(1) !== key[2])) return [];
    const keyStart = window.position - key[2].length;
    const near = plainSpaces(window.behind(300, keyStart));
    const indent = matchEnd(INDENT, near)?.[1].length;
    const isFlow = key[3] !== undefined && window.lengthOf(/\{/y, window.position + key[0].length) < 0;
    const isInFlow = isFlow && matchEnd(IN_FLOW, near) !== null;
    if (indent === undefined && !isInFlow) return [];

    window.looksFar = true;
    let text = '';
    let mapping: Mapping | undefined;
    // Few mappings are long, and a long look ahead is costly.
    for (let reach = LOOK_BEHIND + USUAL_SECRET; ; reach = Math.min(reach * 4, LONGEST_SECRET)) {
      yield* window.need(reach);
      text = plainSpaces(window.ahead(reach));
      mapping = isFlow ? flowMapping(text, key[0].length) : blockMapping(text, indent ?? 0);
      if (!mapping || mapping.end + LOOK_BEHIND <= reach || reach >= LONGEST_SECRET) break;
    }
    if (!mapping?.entries.length) return [];
    const before = plainSpaces(window.behind(LOOK_BEHIND - 1, keyStart));
    const siblings = {
      before,
      after: text.slice(mapping.end, mapping.end + LOOK_BEHIND),
      wanted: IS_SECRET,
      own: OTHER_DATA,
    };
    if (key[1] !== 'binaryData' && !(isInFlow ? hasFlowSibling(siblings) : hasBlockSibling(siblings, indent ?? 0)))
      return [];

    const found = mapping.entries.flatMap((entry) => candidateOf(window, text, entry));
    window.position += mapping.end;
    return found;
  },
};

/** YAML that was copied from a web page has no-break spaces. The offsets stay. */
function plainSpaces(text: string): string {
  return text.replaceAll('\xa0\uffff', '  ').replaceAll('\xa0', ' ');
}

function candidateOf(window: Window, text: string, { name, quote, ...entry }: Entry): Candidate[] {
  const body = text.slice(entry.start, entry.end);
  if (NOT_A_VALUE.test(body)) return [];
  const [start, end] = [window.position + entry.start, window.position + entry.end];
  const digits = unescaped(body, {}).replace(/[\s=]/g, '');
  const span = {
    start,
    end,
    bodyStart: start,
    bodyEnd: end,
    sample: body.slice(0, SAMPLE_LENGTH),
    digits: digits.length,
  };
  return [{ kind: 'secret', ...span, name, quote, damaged: /[^\w+/-]/.test(digits), delimited: true }];
}
