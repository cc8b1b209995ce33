// The decoded view: a document with each text payload replaced by its text, and each binary one by a description.
import type { Base64Error } from '../codec/errors';
import { isEncrypted } from '../formats/payload';
import { findInBatches, type Batches, type Found } from '../locate/find';
import { neighboursIn } from '../syntax/envelope';
import { textBetween, type TextSource } from '../text/source';
import { openContent, textAtHand, textOf } from './content';
import { Copier, REACH } from './copier';
import { labelOf, shownAsIs, shownOf, withLineEndsTold } from './shown';
import { showsCrlf, spellingFor } from './spelling';

export const FOR_VIEW = { keepsContent: true, isForView: true };

export interface Revealed {
  found: Found;
  /** Where it stands in the view. */
  start: number;
  end: number;
  isText: boolean;
  error?: Base64Error;
}

export interface RevealOptions {
  /** For new lines, where the document shows none near the value. */
  lineEnd?: string;
  /** For a file: its bytes as characters, and decoded text in that form. So all else stays byte for byte. */
  saved?: { text: AsyncIterable<string>; convert: (text: string) => string };
  onValue?: (value: Revealed) => void;
  /** The payloads, if they were found already, with `FOR_VIEW`. */
  batches?: Batches;
}

export async function* reveal(
  source: TextSource,
  { lineEnd: given, saved, onValue, batches = findInBatches(source, FOR_VIEW) }: RevealOptions = {},
): AsyncGenerator<string> {
  let lineEnd = given ?? /\r?\n/.exec(await textBetween(source, 0, 4096))?.[0] ?? '\n';
  const chunks = (saved?.text ?? source.read())[Symbol.asyncIterator]();
  const convert = saved?.convert ?? ((text: string): string => text);
  const copier = new Copier(chunks);
  try {
    for await (const batch of batches) {
      for (const found of batch) {
        if (!copier.advance(found.start, true)) yield* copier.readTo(found.start, true);
        const atHand = textAtHand(found);
        const shown = atHand === undefined ? await shownOf(source, found) : shownAsIs(found, atHand);
        const before = copier.beside('before');
        const neighbours = neighboursIn(found.envelopes, copier.beside('after'));
        let start = copier.length;
        const isDamaged = 'error' in shown;
        if (!copier.advance(found.end, isDamaged)) yield* copier.readTo(found.end, isDamaged);
        if (isDamaged) {
          copier.output += isEncrypted(found) ? ' (encrypted)' : ' (damaged)';
          onValue?.({ found, start, end: copier.length, isText: false, error: shown.error });
          continue;
        }

        const lastBreak = before.lastIndexOf('\n');
        if (lastBreak > 0) lineEnd = before[lastBreak - 1] === '\r' ? '\r\n' : '\n';
        const round = { before, after: copier.beside('after'), lineEnd };
        const hidesCrlf = shown.hasCrlf && !showsCrlf(spellingFor(found, round, shown.text));
        const label = labelOf(hidesCrlf ? await withLineEndsTold(source, found, shown) : shown);
        const { header = '', signature = '' } = found.frame ?? {};
        const text = shown.text === undefined ? undefined : header + label + shown.text + signature;
        found.content = found.frame = undefined;
        const spelling = spellingFor(found, round, text);
        const { escape, open = '', close = '', takesBefore = 0, takesAfter = 0 } = spelling;
        if (takesBefore > 0) copier.output = copier.output.slice(0, -takesBefore);
        // What `open` repeats of the document is in its form already.
        copier.output += open;
        start = copier.length;
        if (text !== undefined) copier.output += convert(escape(text));
        else {
          copier.output += convert(escape(header + label));
          for await (const piece of textOf((await openContent(source, found)).chunks, shown.charset ?? 'utf-8')) {
            copier.output += convert(escape(piece));
            yield copier.take();
          }
          copier.output += convert(escape(signature));
        }
        onValue?.({ found, start, end: copier.length, isText: shown.isText });
        const { text: empty = '', count = 0 } = found.emptyLines ?? {};
        copier.output += close + neighbours + empty.replace('\n', lineEnd).repeat(count);
        if (!copier.advance(found.end + takesAfter, false)) yield* copier.readTo(found.end + takesAfter, false);
        if (copier.isFull) yield copier.take(REACH);
      }
    }
    if (!copier.advance(Infinity, true)) yield* copier.readTo(Infinity, true);
    yield copier.take();
  } finally {
    await chunks.return?.();
  }
}
