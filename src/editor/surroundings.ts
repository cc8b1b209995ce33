import type * as vscode from 'vscode';
import { grammarOf } from '../grammars';
import { yaml } from '../grammars/yaml';
import type { Surroundings } from '../pipeline/parts';
import { lineEndOf } from './edits';
import { textIn, type Span } from './sources';

const CONTEXT_LENGTH = 1024;

export function surroundingsOf(document: vscode.TextDocument, { start, end }: Span): Surroundings {
  return {
    before: textIn(document, Math.max(0, start - CONTEXT_LENGTH), start),
    after: textIn(document, end, end + CONTEXT_LENGTH),
    lineEnd: lineEndOf(document),
    isYaml: grammarOf({ language: document.languageId }, '') === yaml,
  };
}
