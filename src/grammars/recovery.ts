// What people leave in a document that its grammar has no place for.
import { isKeyLine, isLabel, looksLikeData } from '../text/evidence';
import type { Value } from '../text/value';
import { LINE_END } from '../text/window';
import type { Lexer } from './lexer';

/** <<<<<<< HEAD */
export const CONFLICT_MARKER = /(?:<{7}|={7}|>{7}|\|{7})(?=\s|$)/y;

const NEXT_LINE = new RegExp(String.raw`(${LINE_END}[ \t]{0,80})([\w+/-]{1,900}={0,2})(?:\\n)?(?=[\r\n"']|$)`, 'y');
const AFTER_BEGIN = new RegExp(String.raw`(?<=-----BEGIN [\w ]{1,60}-----)\s{1,80}(?=[\w+/]{16}|[\w-]{1,40}: )`, 'y');
/** Up to the END line, a checksum, a further header, the body below the headers, or a further block. */
const MORE_ARMOR =
  /\s{1,80}(?=-----(?:END|BEGIN) |=[\w+/]{4}\s)|(?<=\n[\w-]{1,40}: [^\r\n]{0,200})\s{1,80}(?=[\w+/]{16}|[\w-]{1,40}: )/y;
/** So many digits at a line's end may be a full line of a wrapped value. */
const FULL_LINE = /(?<=[\w+/-]{16}|base64,)/y;

/**
 * At a line end inside a value that has to end there. `base64` wraps its output, and people paste that as it is:
 *
 *     CERT=MIIDdzCCAl+gAwIBAgIEAgAAuTANBgkqhkiG9w0BAQUFADBaMQswCQYDVQQGEwJJRTESMBAGA1UE
 *     ChMJQmFsdGltb3Jl
 *
 * If the next line can be nothing else, this moves to it, since the first line alone would pass for the whole.
 */
export function takesPastedLine(lexer: Lexer, value: Value): boolean {
  const { character } = lexer;
  if (character !== '\n' && character !== '\r') return false;
  const armor = lexer.match(value.isGuessed ? MORE_ARMOR : AFTER_BEGIN);
  if (armor) {
    lexer.position += armor[0].length;
    return (value.isGuessed = true);
  }
  const [, gap, line] = (lexer.lengthOf(FULL_LINE) === 0 && lexer.match(NEXT_LINE)) || [];
  if (line === undefined || isKeyLine(line, value.isGuessed)) return false;
  const { quote } = value.quoting;
  const isClosed =
    quote !== undefined && lexer.slice(0, lexer.position + gap.length + line.length + 3).includes(line + quote);
  const isLast = line.length % 4 === 0 && (line.endsWith('=') || (value.isGuessed === true && !isLabel(line)));
  if (!(looksLikeData(line) || isLast || isClosed)) return false;
  lexer.position += gap.length;
  return (value.isGuessed = true);
}
