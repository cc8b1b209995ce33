// Marks the data URIs that are not sound, in documents that the user has on screen.
import * as vscode from 'vscode';
import { payloadsOf } from '../editor/document-index';
import { SECTION, setting } from '../editor/settings';
import { documentSource, rangeOf, tabsOf, uriOfTab } from '../editor/sources';
import { isEditable } from '../editor/uris';
import { sameUri } from '../editor/uris';
import { isDataUri } from '../formats/payload';
import type { Found } from '../locate/find';
import { problemsOf, type Problem } from './problems';
import { Refresher } from './refresher';

const SOURCE = 'Base64 Lens';
/** VS Code shows no more for one file. */
const MOST_DIAGNOSTICS = 1000;
/** Thumbnails come first, and nobody wants to hear of a flaw that they are still typing. */
const PAUSE = 400;

const judged = new WeakMap<Found, Problem[]>();

/** Each payload is decoded once, for as long as no edit touches it. */
export async function problemsIn(document: vscode.TextDocument, found: Found): Promise<Problem[]> {
  if (!isDataUri(found)) return [];
  const problems = judged.get(found) ?? (await problemsOf(documentSource(document), { ...found }));
  judged.set(found, problems);
  return problems;
}

/** The mark is on the prefix, which is on screen. The flaw itself may be thousands of columns away. */
export function diagnosticOf(
  document: vscode.TextDocument,
  found: Found,
  { code, message, at }: Problem,
): vscode.Diagnostic {
  const prefix = rangeOf(document, { start: found.start, end: found.bodyStart });
  const diagnostic = new vscode.Diagnostic(prefix, message, vscode.DiagnosticSeverity.Warning);
  if (at !== undefined) {
    const flaw = new vscode.Location(document.uri, document.positionAt(found.start + at));
    const what = code === 'cut-off' ? 'It stops here.' : 'The damage is here.';
    diagnostic.relatedInformation = [new vscode.DiagnosticRelatedInformation(flaw, what)];
  }
  return Object.assign(diagnostic, { source: SOURCE, code });
}

export function isMarked(document: vscode.TextDocument, position: vscode.Position): boolean {
  return vscode.languages
    .getDiagnostics(document.uri)
    .some(({ source, range }) => source === SOURCE && range.contains(position));
}

/** A diagnostic's own JSON leaves out its related places. */
function spelled(diagnostics: readonly vscode.Diagnostic[]): string {
  return JSON.stringify(diagnostics.map((each) => [each, each.relatedInformation?.[0].location.range]));
}

async function check(
  document: vscode.TextDocument,
  collection: vscode.DiagnosticCollection,
  signal: AbortSignal,
): Promise<void> {
  if (!setting('diagnostics.enabled', document)) return collection.delete(document.uri);
  const payloads = await payloadsOf(document);
  const { version } = document;
  const diagnostics: vscode.Diagnostic[] = [];
  for (const found of payloads) {
    if (!isDataUri(found)) continue;
    const problems = judged.get(found) ?? (await problemsIn(document, found));
    if (signal.aborted || document.version !== version) return;
    for (const problem of problems) diagnostics.push(diagnosticOf(document, found, problem));
    if (diagnostics.length >= MOST_DIAGNOSTICS) break;
  }
  const isNew = spelled(diagnostics) !== spelled(collection.get(document.uri) ?? []);
  if (isNew && !signal.aborted) collection.set(document.uri, diagnostics);
}

export function registerDiagnostics(): vscode.Disposable {
  const { window, workspace } = vscode;
  const collection = vscode.languages.createDiagnosticCollection(SECTION);
  const checked = new Map<vscode.TextDocument, Refresher>();

  function follow(): void {
    for (const { document } of window.visibleTextEditors) {
      if (checked.has(document) || !isEditable(document)) continue;
      const refresher = new Refresher((signal) => check(document, collection, signal));
      checked.set(document, refresher);
      refresher.soon(PAUSE);
    }
  }

  function drop(document: vscode.TextDocument): void {
    checked.get(document)?.dispose();
    if (checked.delete(document)) collection.delete(document.uri);
  }

  /** A document that an extension has opened outlives its tab by minutes. */
  function dropClosed({ closed }: vscode.TabChangeEvent): void {
    const gone = closed.map(uriOfTab).filter((uri) => uri && tabsOf(uri).length === 0);
    for (const document of checked.keys()) if (gone.some((uri) => sameUri(uri, document.uri))) drop(document);
  }

  follow();
  return vscode.Disposable.from(
    window.onDidChangeVisibleTextEditors(follow),
    window.tabGroups.onDidChangeTabs(dropClosed),
    // A change of language closes the document and opens it again.
    workspace.onDidCloseTextDocument(drop),
    workspace.onDidOpenTextDocument(follow),
    workspace.onDidChangeTextDocument(({ document }) => checked.get(document)?.afterPause(PAUSE)),
    workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration(`${SECTION}.diagnostics`)) checked.forEach((refresher) => refresher.soon());
    }),
    new vscode.Disposable(() => [...checked.keys()].forEach(drop)),
    collection,
  );
}
