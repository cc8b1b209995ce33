// Marks what a view has decoded, and leads from each value to its source.
import * as vscode from 'vscode';
import type { Revealed } from '../documents/reveal';
import { messageOf, nameOf } from '../editor/messages';
import { SECTION } from '../editor/settings';
import { placeIn, rangeOf } from '../editor/sources';
import { isEditable } from '../editor/uris';
import { VIEW_SCHEME } from '../editor/view-address';
import { kindName, kindOf } from '../formats';
import { commandLink, literal } from '../inline/markdown';
import type { View, Views } from './views';

/** So many characters beyond what is in sight are marked too. */
const MARGIN = 20_000;

interface Pointed extends Revealed {
  view: View;
}

function valueAt(views: Views, { uri }: vscode.TextDocument, offset: number): Pointed | undefined {
  const view = views.get(uri);
  const value = view?.values.find(({ start, end }) => start <= offset && offset <= end);
  return view && value && { ...value, view };
}

function hoverOn(document: vscode.TextDocument, value: Pointed): vscode.Hover {
  const { found, error, isText, view } = value;
  const { uri } = view.source;
  const options = { source: uri.toString(), offset: found.start };
  const edits = isText && isEditable(view.source) && !kindOf(found).readOnly;
  const links = [
    ['Go to Source', 'goToSource'],
    ...(edits ? [['Edit Decoded', 'editDecoded']] : []),
    ['Preview', 'preview'],
  ].map(([title, name]) => [title, `${SECTION}.${name}`]);
  const place = `${nameOf(uri)}, line ${placeIn(view.source, found.start).line}`;
  const lines = [
    `**${literal(kindName(found))}** · ${literal(place)}`,
    error && `$(warning) ${literal(`Left as it is. ${messageOf(error)}`)}`,
    links.map(([title, command]) => commandLink(title, title, command, options)).join(' · '),
  ];
  const markdown = new vscode.MarkdownString(lines.filter(Boolean).join('  \n'), true);
  markdown.isTrusted = { enabledCommands: links.map(([, command]) => command) };
  return new vscode.Hover(markdown, rangeOf(document, value));
}

export function registerMarks(views: Views): vscode.Disposable {
  const { window, workspace, languages, ThemeColor } = vscode;
  const backgroundColor = new ThemeColor('base64Lens.decodedBackground');
  const types = {
    text: window.createTextEditorDecorationType({ backgroundColor, borderRadius: '2px' }),
    binary: window.createTextEditorDecorationType({ backgroundColor, borderRadius: '2px', fontStyle: 'italic' }),
    damaged: window.createTextEditorDecorationType({
      textDecoration: 'underline wavy var(--vscode-editorWarning-foreground)',
    }),
  };

  function mark(editor: vscode.TextEditor): void {
    const { document, visibleRanges } = editor;
    const view = document.uri.scheme === VIEW_SCHEME ? views.get(document.uri) : undefined;
    if (!view) return;
    const edges = visibleRanges.flatMap(({ start, end }) => [document.offsetAt(start), document.offsetAt(end)]);
    const [first, last] = [(edges[0] ?? 0) - MARGIN, (edges.at(-1) ?? 0) + MARGIN];
    const near = view.values.filter(({ start, end }) => end >= first && start <= last);
    for (const [name, type] of Object.entries(types)) {
      const own = near.filter(({ error, isText }) => (error ? 'damaged' : isText ? 'text' : 'binary') === name);
      editor.setDecorations(
        type,
        own.map((value) => rangeOf(document, value)),
      );
    }
  }
  const markAll = (): void => window.visibleTextEditors.forEach(mark);

  const selector = { scheme: VIEW_SCHEME };
  return vscode.Disposable.from(
    ...Object.values(types),
    views.onDidMake(markAll),
    window.onDidChangeVisibleTextEditors(markAll),
    window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => mark(textEditor)),
    workspace.onDidChangeTextDocument(({ document }) => document.uri.scheme === VIEW_SCHEME && markAll()),
    languages.registerHoverProvider(selector, {
      provideHover(document, position) {
        const value = valueAt(views, document, document.offsetAt(position));
        return value && hoverOn(document, value);
      },
    }),
    languages.registerDefinitionProvider(selector, {
      provideDefinition(document, position) {
        const value = valueAt(views, document, document.offsetAt(position));
        if (!value) return undefined;
        const { source } = value.view;
        return [
          {
            originSelectionRange: rangeOf(document, value),
            targetUri: source.uri,
            targetRange: rangeOf(source, value.found),
          },
        ];
      },
    }),
  );
}
