import { LineCounter, type TextSource } from './source';

/** More than a reader holds back. */
const KEPT_LENGTH = 256 * 1024;

/** A pipe cannot be read again to place an error, so its lines are counted as they pass, a little behind the reader. */
export function countingLines(source: TextSource): TextSource {
  let counter = new LineCounter();
  let recent: string[] = [];
  return {
    hints: source.hints,
    length: source.length,
    isSaved: source.isSaved,
    savedAs: source.savedAs,
    async *read(start = 0, end) {
      if (end !== undefined) {
        yield* source.read(start, end);
        return;
      }
      counter = new LineCounter();
      recent = [];
      let offset = 0;
      for await (const text of source.read()) {
        recent.push(text);
        while (offset - counter.offset - recent[0].length > KEPT_LENGTH) counter.add(recent.shift() ?? '');
        yield text.slice(Math.max(0, start - offset));
        offset += text.length;
      }
    },
    placeOf(offset) {
      if (offset < counter.offset) return undefined;
      const { line, column } = counter.clone().add(recent.join('').slice(0, offset - counter.offset));
      return { line, column };
    },
  };
}
