// Shortens long payloads to a label. The text is only hidden: the document does not change.
import * as vscode from 'vscode';
import { formatSize } from '../codec/limits';
import { setting } from '../editor/settings';
import { rangeOf } from '../editor/sources';
import { isDamaged } from '../formats/payload';
import type { Found } from '../locate/find';

/** So much of the body stays, to show where it starts and to click on. */
const KEPT_LENGTH = 8;

function createTypes(): Record<'hidden' | 'label', vscode.TextEditorDecorationType> {
  const rangeBehavior = vscode.DecorationRangeBehavior.ClosedClosed;
  return {
    // The API has no field for hiding text, or for the shape of a label.
    hidden: vscode.window.createTextEditorDecorationType({ rangeBehavior, textDecoration: 'none; display: none' }),
    label: vscode.window.createTextEditorDecorationType({
      rangeBehavior,
      after: {
        color: new vscode.ThemeColor('textPreformat.foreground'),
        backgroundColor: new vscode.ThemeColor('textPreformat.background'),
        border: '1px solid',
        borderColor: new vscode.ThemeColor('contrastBorder'),
        margin: '0 2px',
        textDecoration: 'none; padding: 0 4px; border-radius: 3px; font-size: 90%',
      },
    }),
  };
}

export class Collapser {
  private types: ReturnType<typeof createTypes> | undefined;

  constructor(private readonly editor: vscode.TextEditor) {}

  show(payloads: Found[]): void {
    const { editor } = this;
    const { document, selections } = editor;
    const shortest = setting('collapse.minLength', document);
    const collapsed = payloads.filter((found) => {
      if (found.end - found.start < shortest || found.end - found.bodyStart <= KEPT_LENGTH) return false;
      const range = rangeOf(document, found);
      return (
        range.isSingleLine && !selections.some(({ active, anchor }) => range.contains(active) || range.contains(anchor))
      );
    });
    if (collapsed.length === 0) return this.dispose();

    const { hidden, label } = (this.types ??= createTypes());
    const cutOf = (found: Found): number => found.bodyStart + KEPT_LENGTH;
    // A token's signature goes with its claims; armor keeps its END line.
    const endOf = (found: Found): number => (found.kind === 'jwt' ? found.end : Math.max(found.bodyEnd, cutOf(found)));
    editor.setDecorations(
      hidden,
      collapsed.map((found) => rangeOf(document, { start: cutOf(found), end: endOf(found) })),
    );
    editor.setDecorations(
      label,
      collapsed.map((found) => ({
        range: rangeOf(document, { start: cutOf(found) - 1, end: cutOf(found) }),
        renderOptions: { after: { contentText: labelOf(found) } },
      })),
    );
  }

  dispose(): void {
    for (const type of Object.values(this.types ?? {})) type.dispose();
    this.types = undefined;
  }
}

function labelOf(found: Found): string {
  const { kind, mediaType, bytes } = found;
  return `… ${isDamaged(found) ? 'damaged ' : ''}${kind === 'jwt' ? 'JWT' : mediaType.label}, ${formatSize(bytes)}`;
}
