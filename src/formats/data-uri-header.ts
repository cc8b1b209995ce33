// The prefix of a data URI, as it is or escaped.
import { repairNote } from '../codec/notes';
import { percentDecoded } from '../syntax/percent';
import { withoutFillers } from '../text/source';
import type { Payload } from './payload';

/** A character of the prefix as it is, or as JSON, HTML or a URL escapes it. */
const spelled = (character: string): string => {
  const hex = character.charCodeAt(0).toString(16);
  return String.raw`(?:\\{0,3}[${character}]|\\u00${hex}|&#x${hex};|&#${character.charCodeAt(0)};|%(?:25)?${hex})`;
};
const TYPE = String.raw`[\w.+*-]{1,40}(?:${spelled('/')}(?:[\w.*-]|${spelled('+')}){0,100})?`;

/** Where the separators are escaped so many times, one that is escaped more often is part of a value. */
function headerPattern(depth: number): RegExp {
  const escape = ['(?!)', '%', '%(?:25)?'][depth];
  const end = String.raw`%(?:25)?3Bbase64(?:,|%(?:25)?2C)`;
  // A file name of 255 bytes is three times as long in percent escapes.
  const plain = String.raw`(?:(?!${escape}(?:3B|2C)|${end})[^;,"\n]){0,765}(?=[;,]|${escape}(?:3B|2C))`;
  // MediaRecorder lists codecs with a comma and no quotes.
  const value = String.raw`\\?"[^"\n]{0,255}"|(?<=codecs=)[\w., ]{1,60}(?=;base64)|${plain}`;
  const parameter = String.raw` {0,2}(?:\\?;|${escape}3B)(?:\s{1,8}(?=\w))?(?:[\w.*+-]{1,40}(?:${spelled('=')}(?:${value}))?)?`;
  return new RegExp(
    String.raw`data(:|%(?:25)?3A) {0,2}(${TYPE})?((?:${parameter}){0,8}) {0,2}(?:\\?,(base64,)?|${escape}2C)`,
    'iy',
  );
}

const HEADERS = [0, 1, 2].map(headerPattern);
const PARAMETER = /;\s*([^;=]*)(?:=(?:"([^"]*)"|([^;]*)))?/g;
/** ";utf8" says only what is assumed anyway. */
const KNOWN_PARAMETER = /^(?:charset|(?:file)?name|base64|utf-?8|)\s*$/i;
const MOST_REPEATS = 3;

export interface DataUriHeader {
  length: number;
  base64: boolean;
  /** Those that `fields` has no place for, such as "codecs=vp8". */
  otherParameters: string[];
  fields: Pick<Payload, 'declaredType' | 'charset' | 'fileName' | 'notes'>;
}

const character = (_: string, hex: string): string => String.fromCharCode(parseInt(hex, 16));

/** Those of the JSON or HTML that the URI stands in. */
function undoHostEscapes(text: string): string {
  return text
    .replace(/\\+u00([\da-f]{2})/gi, character)
    .replace(/&#x([\da-f]{2});/gi, character)
    .replace(/&#(\d\d);/g, (_, code: string) => String.fromCharCode(Number(code)))
    .replaceAll('\\', '');
}

/** Bytes beyond ASCII stay escaped, for `percentDecoded`. */
function undoPercents(text: string, times: number): string {
  return times === 0 ? text : undoPercents(text.replace(/%([0-7][\da-f])/gi, character), times - 1);
}

function matchHeader(text: string): { match: RegExpExecArray; depth: number } | undefined {
  for (const [depth, pattern] of HEADERS.entries()) {
    pattern.lastIndex = 0;
    const match = pattern.exec(text);
    if (match) return { match, depth };
    if (!text.includes('%')) break;
  }
  return undefined;
}

/** Reads "data:…," at the text's start, and again if the prefix was doubled. */
export function dataUriHeader(text: string, repeats = MOST_REPEATS): DataUriHeader | undefined {
  const found = matchHeader(text);
  if (!found) return undefined;
  const [{ length }, colon, spelledType = '', spelledParameters, afterComma] = found.match;
  const parameters = [...undoHostEscapes(undoPercents(spelledParameters, found.depth)).matchAll(PARAMETER)];
  const mark = parameters.findLastIndex(([whole]) => /^;\s*base64\s*$/i.test(whole));
  const type = undoHostEscapes(undoPercents(spelledType, 2)).toLowerCase();
  const base64 = mark >= 0 || afterComma !== undefined || type === 'base64';
  const declaredType = /^[^/]+\/./.test(type) ? type : undefined;
  // Escaped as a whole, the body's own escapes could not be told from the outer ones.
  if (!base64 && (colon !== ':' || (type && !declaredType))) return undefined;
  const again = base64 && repeats > 0 ? dataUriHeader(text.slice(length), repeats - 1) : undefined;
  const doubled = [repairNote('doubled-prefix', 'Ignored a doubled data-URI prefix.')];
  if (again) return { ...again, length: length + again.length, fields: { ...again.fields, notes: doubled } };

  const isRight = mark >= 0 && mark === parameters.length - 1 && (found.depth === 0 || colon !== ':');
  const misspelled = [repairNote('prefix', 'Read it as Base64, though its prefix does not end in ";base64,".')];
  const valueOf = (name: RegExp): string | undefined => {
    const [, , quoted, plain] = parameters.find(([, key]) => name.test(key)) ?? [];
    return percentDecoded(withoutFillers(quoted ?? plain ?? '')).trim() || undefined;
  };
  return {
    length,
    base64,
    otherParameters: parameters.flatMap(([whole, key]) => (KNOWN_PARAMETER.test(key) ? [] : whole.slice(1).trim())),
    fields: {
      declaredType,
      ...(base64 && (afterComma || !isRight) && { notes: isRight ? doubled : misspelled }),
      charset: valueOf(/^charset$/i),
      fileName: valueOf(/^(?:file)?name$/i),
    },
  };
}
