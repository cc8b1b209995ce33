import type * as vscode from 'vscode';
import type { Surroundings } from '../pipeline/parts';
import { lineEndOf } from './edits';
import { textIn, type Span } from './sources';

const CONTEXT_LENGTH = 1024;
const YAML_LANGUAGE = /yaml|^(?:dockercompose|helm|ansible|github-actions-workflow)$/;

export function surroundingsOf(document: vscode.TextDocument, { start, end }: Span): Surroundings {
  return {
    before: textIn(document, Math.max(0, start - CONTEXT_LENGTH), start),
    after: textIn(document, end, end + CONTEXT_LENGTH),
    lineEnd: lineEndOf(document),
    isYaml: YAML_LANGUAGE.test(document.languageId),
  };
}
