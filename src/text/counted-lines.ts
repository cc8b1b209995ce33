import { LineCounter, type TextSource } from './source';

/** A pipe cannot be read again to place an error, so its lines are counted as they pass, a little behind the reader. */
export function countingLines(source: TextSource): TextSource {
  const keptChunks = 4;
  let counter = new LineCounter();
  let recent: string[] = [];
  return {
    length: source.length,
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
        if (recent.push(text) > keptChunks) counter.add(recent.shift() ?? '');
        yield text.slice(Math.max(0, start - offset));
        offset += text.length;
      }
    },
    tail() {
      const text = recent.join('');
      return { text, length: counter.offset + text.length };
    },
    placeOf(offset) {
      if (offset < counter.offset) return undefined;
      const { line, column } = counter.clone().add(recent.join('').slice(0, offset - counter.offset));
      return { line, column };
    },
  };
}
