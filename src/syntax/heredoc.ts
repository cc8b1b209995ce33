// Lines between an opening line and a closing one: here-documents, Markdown fences, and `uuencode -m`.
import { matchEnd } from '../text/window';
import type { Syntax } from './enclosure';

/** <<'END', but not <<<<<<< HEAD */
const HEREDOC = /(?<=(?<!<)<<<?[-~]? ?\\?["']?([A-Za-z_][\w-]{0,60})(?![\w-])[^\r\n]{0,200})/y;
const FENCE = /(?<=(?:^|[\r\n])[ \t]{0,40}(?:`{3,8}|~{3,8})[\w+#.-]{0,30})/y;
const UUENCODE = /(?<=begin-base64 \d{3,4} [^\r\n]{1,200})/y;

function closingLine(before: string): string | undefined {
  const word = before.includes('<<') ? matchEnd(HEREDOC, before)?.[1] : undefined;
  if (word) return String.raw`${word}(?![\w+/=-])`;
  return matchEnd(FENCE, before) ? '```|~~~' : matchEnd(UUENCODE, before) ? '====' : undefined;
}

export const heredoc: Syntax = (before, layout) => {
  const line = /^[ \t]*[\r\n]/.test(layout) ? closingLine(before) : undefined;
  if (!line) return undefined;
  return {
    place: 'enclosed',
    closer: new RegExp(String.raw`(?<=[\r\n][ \t]{0,200})(?:${line})`, 'y'),
    holdsLines: true,
  };
};
