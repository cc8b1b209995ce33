// A unified diff. Each hunk is a value that holds a piece of two documents: the old side, and the new.
import type { Quoting } from '../text/value';
import { LINE_END } from '../text/window';
import { oneLine } from './backslashes';
import type { Grammar } from './grammar';

const HEADER_START = /[@+-](?=@ -\d|\+\+ |-- )(?<![^\r\n\ufeff\uffff].)/g;
/** +++ b/config/secret.yaml */
const FILE = /(?:\+\+\+|---) "?([^\t\r\n"]{1,400})/y;
/** @@ -12,7 +12,8 @@ data: */
const HUNK_HEADER = /@@ -(\d{1,9})(?:,(\d{1,9}))? \+(\d{1,9})(?:,(\d{1,9}))? @@[^\r\n]{0,400}/y;
/** Editors strip the space of an empty line. */
const SIGN = new RegExp(String.raw`${LINE_END}([-+ \\]|(?=[\r\n]))`, 'y');

/** A further line would need a sign, and would make the hunk's counts wrong. */
export const HUNK: Quoting = { holdsLines: true, escape: oneLine };

export const diff: Grammar = {
  names: ['diff', 'patch', 'rej'],
  recognizes: (head) =>
    /^(?:diff -|Index: |--- .*\s+\+\+\+ |@@ -\d|commit [\da-f]{7,64}\b|From [\da-f]{40} )/.test(head),
  *read(lexer, state) {
    while (lexer.isReady && lexer.skipTo(HEADER_START)) {
      const from = lexer.position;
      const file = lexer.match(FILE)?.[1];
      if (file && file !== '/dev/null') state.key = file.slice(file.lastIndexOf('/') + 1);
      const header = lexer.take(HUNK_HEADER);
      if (!header) {
        lexer.position++;
        continue;
      }
      const value = lexer.open(from, HUNK, state);
      let [old, fresh] = [Number(header[2] ?? 1), Number(header[4] ?? 1)];
      // Only a hunk from the first line on shows where its first value starts.
      if (Number(header[3]) > 1) value.tag = 'excerpt';
      for (let sign; old + fresh > 0 && (sign = lexer.take(SIGN)); yield* lexer.skipLine()) {
        if (sign[1] !== '+' && sign[1] !== '\\') old--;
        if (sign[1] !== '-' && sign[1] !== '\\') fresh--;
      }
      lexer.close(value);
    }
  },
};
