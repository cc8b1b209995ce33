// What the headers of a MIME part say of its content.
import { latin1Bytes } from '../platform/bytes';
import { lastSegmentOf } from '../syntax/names';
import { readText } from '../text/reading';
import { withWordsDecoded } from './encoded-word';
import type { Payload } from './payload';

/** Joins the sections of RFC 2231 by their numbers, and decodes the words that mailers put there against the rules. */
function parameterOf(headers: string, name: string): string | undefined {
  const section = new RegExp(String.raw`;\s*${name}(?:\*(\d+))?(\*)?\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^;]*))`, 'gi');
  // Both headers may give it, and their values are no sections of one.
  const inEach = (headers.match(/^Content-(?:Type|Disposition):.*$/gim) ?? []).map((header) => [
    ...header.matchAll(section),
  ]);
  const all = (inEach.findLast((matches) => matches.length > 0) ?? []).map(([, number, star, quoted, plain]) => ({
    number: Number(number),
    isExtended: star !== undefined,
    text: quoted?.replace(/\\(["\\])/g, '$1') ?? plain.replace(/\s\(.*\)\s*$/, '').trim(),
  }));
  const numbered = all.filter(({ number }) => number >= 0).sort((one, other) => one.number - other.number);
  const sections = numbered.length > 0 ? numbered : [all.find(({ isExtended }) => isExtended) ?? all[0] ?? []].flat();
  if (!sections.some(({ isExtended }) => isExtended))
    return withWordsDecoded(sections.map(({ text }) => text).join('')) || undefined;

  const undo = (text: string): string =>
    text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  const value = sections.map(({ isExtended, text }) => (isExtended ? undo(text) : text)).join('');
  const [, charset, text = value] = /^([\w-]*)'[\w-]*'(.*)$/s.exec(value) ?? [];
  // One byte that is not in its charset must not cost a file its whole name.
  return readText(latin1Bytes(text), charset)?.text ?? text;
}

/** The headers are unfolded. */
export function fieldsOf(headers: string): Pick<Payload, 'declaredType' | 'charset' | 'name' | 'fileName'> {
  const fileName = parameterOf(headers, 'filename') ?? parameterOf(headers, 'name');
  const location = /^Content-Location:\s*(?!cid:|data:)(\S.*)/im.exec(headers)?.[1];
  return {
    declaredType: /^Content-Type:\s*([\w.+-]+\/[\w.+-]+)/im.exec(headers)?.[1].toLowerCase(),
    charset: parameterOf(headers, 'charset'),
    fileName,
    name:
      fileName ??
      (location && lastSegmentOf(withWordsDecoded(location).replace(/\s/g, ''))) ??
      /^Content-ID:\s*<([^@>]+)/im.exec(headers)?.[1],
  };
}
