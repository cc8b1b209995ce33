// Markdown is plain text, with a document of another type inside each fence.
import type { Quoting } from '../text/value';
import { asLines, numbered } from './backslashes';
import type { Grammar } from './grammar';

const FENCE_START = /[`~](?=``|~~)(?<=(?:^|[\r\n\ufeff\uffff])[ \t]{0,12}.)/g;
/** ```yaml title="secret.yaml" */
const OPENING = /(`{3,20}(?![^\r\n]*`)|~{3,20})[ \t]{0,8}([\w+#.-]{0,30})[^\r\n]{0,200}(?=[\r\n])/y;

const FENCED: Quoting = {
  holdsLines: true,
  escape: (text, { margin = 0 }) => asLines(text.replace(/(?<=^[ \t]*)[`~]/gm, numbered), ' '.repeat(margin)),
};

export const markdown: Grammar = {
  names: ['markdown', 'md', 'mdx', 'rmd', 'qmd'],
  *read(lexer) {
    while (lexer.isReady && lexer.skipTo(FENCE_START)) {
      const from = lexer.position;
      const margin = /[ \t]*$/.exec(lexer.behind(12))?.[0].length;
      const [opening, fence, holds] = lexer.token(OPENING) ?? [];
      lexer.position += opening?.length ?? 1;
      if (!opening) continue;
      const value = Object.assign(lexer.open(from, FENCED, {}), { holds: holds.toLowerCase(), margin });
      const closing = String.raw`[\r\n]{1,3}[ \t]{0,20}${fence}[${fence[0]}]{0,80}(?=[ \t]{0,80}(?:[\r\n]|$))`;
      yield* lexer.seek(new RegExp(String.raw`(?=${closing})[\r\n]`, 'g'));
      lexer.close(value, Math.max(0, lexer.lengthOf(new RegExp(closing, 'y'))));
    }
  },
};
