// How decoded text is written in a payload's place, so that the document keeps its structure.
import type { Payload } from '../formats/payload';
import { escapeOf, numbered } from '../grammars/backslashes';
import { spellingInText } from '../grammars/plain';
import type { Round, Spelling } from '../text/value';

/** `text` is all of it, unless it is too long to hold. Where grammars nest, their escapes compose. */
export function spellingFor({ slots, quote, label }: Payload, round: Round, text: string | undefined): Spelling {
  const [own, ...outer] = slots ?? [];
  const inner: Spelling = !own
    ? // Armor claims a quote wherever it stands.
      spellingInText(round, label === undefined ? quote : undefined)
    : ((own.whole && own.quoting.requote?.(text, outer.length > 0 ? { ...own, indent: undefined } : own, round)) ?? {
        escape: (piece) => own.quoting.escape(piece, own),
      });
  const outward = (piece: string): string => {
    const spelled = outer.reduce((rest, slot) => slot.quoting.escape(rest, slot), piece);
    return round.lineEnd === '\n' ? spelled : spelled.replaceAll('\n', round.lineEnd);
  };
  const { open = '', close = '', escape } = inner;
  return {
    ...inner,
    open: open && outward(open),
    close: close && outward(close),
    escape: withPlainBackslashes((piece) => outward(escape(piece))),
  };
}

export function showsCrlf({ escape }: Spelling): boolean {
  return escape('a\r\nb') !== escape('a\nb');
}

/** Backslashes, and what would follow one in an escape: the `\n` of `C:\new`, or `\u001b`. Else any character. */
const BACKSLASHES = /(?<!\\)\\+(?=([nrt]|u[\da-f]{4})|([^\\]))/g;

/** Where a line end is written `\n` and a backslash stays as it is, the text's own `\n` has to become `\\n`. */
function withPlainBackslashes(escape: Spelling['escape']): Spelling['escape'] {
  const isWrittenAsEscape = (character: string): boolean =>
    [escapeOf(character), numbered(character)].some((written) => escape(written) === escape(character));
  return (text) => {
    if (!text.includes('\\')) return escape(text);
    const known: Record<string, boolean | undefined> = {};
    const doubled = (run: string, letters: string | undefined, other: string): string => {
      const character = letters ? (JSON.parse(`"\\${letters}"`) as string) : other;
      known[character] ??= isWrittenAsEscape(character);
      return known[character] ? run + run : run;
    };
    return escape(text.replace(BACKSLASHES, doubled));
  };
}
