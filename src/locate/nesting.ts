// A value may hold a document of its own: JSON in a string, a manifest in a fence, a stylesheet in a page.
import { grammarOf, isType } from '../grammars';
import type { Grammar } from '../grammars/grammar';
import { plainText } from '../grammars/plain';
import type { Value } from '../text/value';
import { LOOK_AHEAD, type Window } from '../text/window';

const SAMPLE_LENGTH = 2048;
/** A line of digits starts no document. */
const DIGITS = /\s{0,80}(?:[A-Za-z\d+/]{40}|data:[\w/+.;=-]{0,80},)/y;
/** What a short payload leaves in a document: its padding, or a word that declares it. */
const TRACE = /\w{2}=(?=["'\\<&=]|[ \t]*(?:[\r\n#]|$))|Secret|b(?:ase)?64/;

/** Whether a value with no hit in it is worth reading as a document. */
export function mayHoldDocument(window: Window, { start, end, quoting }: Value): boolean {
  if (end - start > LOOK_AHEAD) return true;
  const first = window.text[start - window.base];
  const isDocument = quoting.holdsLines === true || first === '{' || first === '[' || first === '#';
  return isDocument && TRACE.test(window.slice(start, end));
}

/** Undefined for plain text. The window stands at the value's start. */
export function grammarInside(
  window: Window,
  { key, holds, quoting: { escapes, holdsLines } }: Value,
): Grammar | undefined {
  if (window.lengthOf(DIGITS) > 0) return undefined;
  const sample = window.ahead(SAMPLE_LENGTH);
  const head =
    escapes && /[\\&"']/.test(sample) ? sample.replace(new RegExp(escapes.pattern, 'g'), escapes.undo) : sample;
  // A ConfigMap's keys are the names of files.
  const fileName = holdsLines || head.includes('\n') ? key : undefined;
  const grammar = grammarOf({ type: isType(holds) ? holds : undefined, fileName }, head.replace(/^[\r\n]+/, ''));
  return grammar === plainText ? undefined : grammar;
}
