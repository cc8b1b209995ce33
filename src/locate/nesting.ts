// A value may hold a document of its own: JSON in a string, a manifest in a fence, a stylesheet in a page.
import { grammarOf, isType } from '../grammars';
import type { Grammar } from '../grammars/grammar';
import { plainText } from '../grammars/plain';
import type { Value } from '../text/value';
import { LOOK_AHEAD, type Window } from '../text/window';
import { TRACE } from './traces';

const SAMPLE_LENGTH = 2048;
/** A word that nothing sets off as a key starts no document, and neither does a data URI. */
const NO_DOCUMENT = /\s{0,80}(?:[\w+/-]{40}|[\w+/.-]{1,40}=*$|data:[\w/+.;=-]{0,80},)/y;

/** Whether a value with no hit in it is worth reading as a document. */
export function mayHoldDocument(window: Window, { start, end, quoting }: Value): boolean {
  if (end - start > LOOK_AHEAD) return true;
  const first = window.text[start - window.base];
  const isDocument = quoting.holdsLines === true || first === '{' || first === '[' || first === '#';
  return isDocument && window.slice(start, end).search(TRACE) >= 0;
}

/** Undefined for plain text. The window stands at the value's start. */
export function grammarInside(
  window: Window,
  { key, holds, quoting: { escapes, holdsLines } }: Value,
): Grammar | undefined {
  if (isType(holds) && holds !== 'text') return grammarOf({ type: holds }, '');
  if (window.lengthOf(NO_DOCUMENT) > 0) return undefined;
  const sample = window.ahead(SAMPLE_LENGTH);
  const head =
    escapes && /[\\&"']/.test(sample) ? sample.replace(new RegExp(escapes.pattern, 'g'), escapes.undo) : sample;
  if (!/^\s*[[{<]|[\r\n]/.test(head)) return undefined;
  // A ConfigMap's keys are the names of files.
  const fileName = holdsLines || head.includes('\n') ? key : undefined;
  const grammar = grammarOf({ fileName }, head.replace(/^[\r\n]+/, ''));
  return grammar === plainText ? undefined : grammar;
}
