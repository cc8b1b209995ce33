/** New text for a stretch of the old. */
export interface Change {
  start: number;
  end: number;
  text: string;
}

/** `text`, which stands at `offset`, with the changes made. They are in order. */
export function withChanges(text: string, changes: Change[], offset = 0): string {
  let from = 0;
  let result = '';
  for (const { start, end, text: value } of changes) {
    result += text.slice(from, start - offset) + value;
    from = end - offset;
  }
  return result + text.slice(from);
}
