// Whitespace is part of a value, and VS Code's save actions cannot be switched off for one tab. They can for a language.
// So where one is on, a tab gets a twin of its language whose defaults, in package.json, switch them all off.
import * as vscode from 'vscode';
import { JSON_TYPE, XML, type MediaType } from '../content/media-type';
import { formatText } from '../content/pretty';
import { lengthOf, rangeOf } from '../editor/sources';

const PREFIX = 'decoded-';
const WITH_TWINS = ['json', 'yaml', 'xml', 'html', 'css', 'javascript', 'shellscript', 'powershell', 'ini'];
const KIN: Record<string, string | undefined> = { jsonc: 'json', properties: 'ini', dotenv: 'ini' };
const SWITCHES = [
  'files.insertFinalNewline',
  'files.trimFinalNewlines',
  'files.trimTrailingWhitespace',
  'editor.formatOnSave',
];

function hasSaveActions(uri: vscode.Uri, languageId: string): boolean {
  const settings = vscode.workspace.getConfiguration(undefined, { uri, languageId });
  const codeActions = Object.values(settings.get<object>('editor.codeActionsOnSave') ?? {});
  return SWITCHES.some((key) => settings.get(key)) || codeActions.some((when) => when && when !== 'never');
}

/** Gives the document the language, or its twin. */
export async function setLanguage(document: vscode.TextDocument, wanted = document.languageId): Promise<void> {
  const kin = KIN[wanted] ?? wanted;
  const needsTwin = !wanted.startsWith(PREFIX) && hasSaveActions(document.uri, wanted);
  const language = needsTwin ? PREFIX + (WITH_TWINS.includes(kin) ? kin : 'text') : wanted;
  if (language !== document.languageId) await vscode.languages.setTextDocumentLanguage(document, language);
}

function formatter(language: string, mediaType: MediaType): vscode.Disposable {
  return vscode.languages.registerDocumentFormattingEditProvider(PREFIX + language, {
    provideDocumentFormattingEdits: (document) => [
      new vscode.TextEdit(
        rangeOf(document, { start: 0, end: lengthOf(document) }),
        formatText(document.getText(), mediaType),
      ),
    ],
  });
}

/** Also covers a tab that is restored, that the user gives another language, or whose settings change. */
export function keepSaveActionsOff(scheme: string): vscode.Disposable {
  const check = (document: vscode.TextDocument): void => {
    // It fails only for a document that was closed meanwhile.
    if (document.uri.scheme === scheme) setLanguage(document).catch(() => undefined);
  };
  vscode.workspace.textDocuments.forEach(check);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(check),
    vscode.workspace.onDidChangeConfiguration(() => vscode.workspace.textDocuments.forEach(check)),
    formatter('json', JSON_TYPE),
    formatter('xml', XML),
  );
}

export function isPlain({ languageId }: vscode.TextDocument): boolean {
  return languageId === 'plaintext' || languageId === `${PREFIX}text`;
}
