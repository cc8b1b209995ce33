import { headerComment } from '../content/kinds/ssh';
import type { Payload } from '../formats/payload';
import { textBetween, withoutFillers, type TextSource } from '../text/source';
import type { Quoting } from '../text/value';

const LONGEST_TYPE = 80;
const LONGEST_COMMENT = 1024;

// ssh-ed25519 AAAAC3… Bob's laptop, old
const TO_LINE_END = /^[ \t]+(.*)/;
// <key>ssh-ed25519 AAAAC3… me@laptop</key>, or: keys: [ssh-ed25519 AAAAC3… me@laptop] # why
const IN_VALUE = /^[ \t]+(?![\s#])(.*?)(?:[<,\]}]|\s#|[\r\n]|$)/;
// "ssh-ed25519 AAAAC3… me@laptop\n"
const inQuotes = (quote: string): RegExp =>
  new RegExp(String.raw`^[ \t]+((?:\\[^nr\r\n]|${quote}{2}(?!${quote})|[^\\${quote}\r\n])*)`);

/** Plain text has no values, but a log may still put a key in quotes. */
function patternFor(quoting: Quoting | undefined, before: string): RegExp {
  const quote = /["'`]$/.exec(quoting?.quote ?? '')?.[0] ?? /(["'`])[\w.@-]+[ \t]+$/.exec(before)?.[1];
  return quote ? inQuotes(quote) : quoting && !quoting.holdsLines ? IN_VALUE : TO_LINE_END;
}

/** An SSH public key's comment, which stands outside its Base64. */
export async function commentOf(source: TextSource, payload: Payload): Promise<string | undefined> {
  const { kind, label, start, end, bodyStart, slots } = payload;
  if (label?.startsWith('SSH2')) return headerComment(withoutFillers(await textBetween(source, start, bodyStart)));
  if (kind !== 'ssh-key') return undefined;
  const quoting = slots?.[0]?.quoting;
  const pattern = patternFor(quoting, await textBetween(source, Math.max(0, start - LONGEST_TYPE), start));
  const comment = pattern.exec(withoutFillers(await textBetween(source, end, end + LONGEST_COMMENT)))?.[1].trim();
  const escapes = quoting?.escapes;
  return escapes ? comment?.replace(new RegExp(escapes.pattern, 'g'), (escape) => escapes.undo(escape)) : comment;
}
