// How decoded text is written in a payload's place, so that the document keeps its structure.
import type { Payload } from '../formats/payload';
import { spellingInText } from '../grammars/plain';
import type { Round, Spelling } from '../text/value';

/** `text` is all of it, unless it is too long to hold. Where grammars nest, their escapes compose. */
export function spellingFor({ slots, quote, label }: Payload, round: Round, text: string | undefined): Spelling {
  const isHeld = text !== undefined;
  const [own, ...outer] = slots ?? [];
  const inner: Spelling = !own
    ? // Armor claims a quote wherever it stands.
      spellingInText(round, label === undefined ? quote : undefined, isHeld)
    : ((own.whole && own.quoting.requote?.(text, outer.length > 0 ? { ...own, indent: undefined } : own, round)) ?? {
        // In a block, the line end after the payload stands for the text's last.
        escape: (piece) =>
          own.quoting.escape(
            isHeld && own.quoting.holdsLines && /^[\r\n]/.test(round.after) ? piece.replace(/\r?\n$/, '') : piece,
            own,
          ),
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
    escape: (piece) => outward(escape(piece)),
  };
}
