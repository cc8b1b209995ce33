// Content as an editor holds it: UTF-8 with no byte order mark and one kind of line end. And the way back.
import { Base64Error } from '../codec/errors';
import { encodeText } from '../text/charsets';
import { readText, readTextIn } from '../text/reading';
import { sharedEnds } from '../text/shared-ends';
import { contentOf, declaredIn, type Parts } from './parts';

export interface EditorText {
  /** Without the mark. */
  text: string;
  mark: string;
  charset: string;
  /** The line end that its editor had at the last save. */
  editorLineEnd?: string;
}

/** Undefined for binary. `chosen` is a charset that the user named. */
export function editorTextOf(parts: Parts, chosen?: string): EditorText | undefined {
  const content = contentOf(parts);
  const reading = chosen ? readTextIn(content, chosen) : readText(content, declaredIn(parts).charset);
  if (chosen && !reading)
    throw new Base64Error('binary', `The content is not text in ${chosen}. Choose another charset.`);
  if (!reading) return undefined;
  const mark = /^\ufeff*/.exec(reading.text)?.[0] ?? '';
  return { text: reading.text.slice(mark.length), mark, charset: reading.charset };
}

/** Unchanged text gives the old bytes, as some charsets have two spellings for a character. */
export function contentFor(text: string, old: EditorText, parts: Parts): Uint8Array {
  return text === old.text ? contentOf(parts) : encodeText(old.mark + text, old.charset);
}

const LINE_END = /\r\n|\r|\n/g;

/** The text that a save from an editor means. Only a user who switches the editor's line ends changes the value's. */
export function savedText(old: EditorText, edited: string, editorLineEnd: string, prescribed?: string): EditorText {
  const [own, ...others] = new Set(old.text.match(LINE_END));
  const isSwitched = others.length === 0 && own?.endsWith('\n') && editorLineEnd !== (old.editorLineEnd ?? own);
  return { ...old, text: isSwitched ? edited : withLineEndsOf(old.text, edited, prescribed), editorLineEnd };
}

/**
 * An editor makes mixed line ends alike, has no lone CR, and ends a first line as its settings say. This gives each line
 * the end that it had, and a new one the value's usual end, or else `prescribed`.
 */
export function withLineEndsOf(old: string, edited: string, prescribed = '\n'): string {
  const oldEnds = old.match(LINE_END) ?? [];
  const kinds = [...new Set(oldEnds)];
  if (kinds.length < 2) return edited.replace(LINE_END, kinds[0] ?? prescribed);

  const oldLines = old.split(LINE_END);
  const lines = edited.split(LINE_END);
  const { head, tail } = sharedEnds(oldLines, lines);
  const added = lines.length - oldLines.length;
  const countOf = (kind: string): number => oldEnds.filter((end) => end === kind).length;
  const [usual] = kinds.sort((one, other) => countOf(other) - countOf(one));
  const endsByLine = new Map<string, string[]>();
  for (let at = Math.min(oldEnds.length, oldLines.length - tail) - 1; at >= head; at--) {
    const ends = endsByLine.get(oldLines[at]) ?? [];
    endsByLine.set(oldLines[at], ends);
    ends.push(oldEnds[at]);
  }
  const endOf = (line: string, at: number): string | undefined => {
    if (at < head) return oldEnds[at];
    if (at >= lines.length - tail) return oldEnds[at - added];
    return endsByLine.get(line)?.pop() ?? (added === 0 ? oldEnds[at] : undefined);
  };

  let previous = '';
  const ended = lines.map((line, at) => {
    const end = at === lines.length - 1 ? '' : (endOf(line, at) ?? usual);
    // CR, an empty line and LF would read as one line end.
    previous = previous === '\r' && !line && end === '\n' ? '\r' : end;
    return line + previous;
  });
  return ended.join('');
}
