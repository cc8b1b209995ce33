// A small picture before each image in an editor.
import * as vscode from 'vscode';
import { rangeOf } from '../editor/sources';
import type { Found } from '../locate/find';
import type { Thumbnail } from './thumbnail-maker';

interface Drawn {
  type: vscode.TextEditorDecorationType;
  payloads: Found[];
}

function decorationFor({ uri, width, height }: Thumbnail): vscode.TextEditorDecorationType {
  return vscode.window.createTextEditorDecorationType({
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
    before: {
      contentIconPath: uri,
      width: `${width}px`,
      height: `${height}px`,
      margin: '-0.2em 4px 0 2px',
      // The API has no field for alignment.
      textDecoration: 'none; vertical-align: middle; line-height: 0',
    },
  });
}

/** Each picture is a decoration type, so that it travels to the window once, and stays there while it is in view. */
export class Thumbnails {
  private readonly drawn = new Map<string, Drawn>();

  constructor(private readonly editor: vscode.TextEditor) {}

  dispose(): void {
    this.draw(new Map());
  }

  draw(wanted: Map<Found, Thumbnail>): void {
    const { editor, drawn } = this;
    const groups = new Map<string, { thumbnail: Thumbnail; payloads: Found[] }>();
    for (const [found, thumbnail] of wanted) {
      const group = groups.get(thumbnail.uri.path) ?? { thumbnail, payloads: [] };
      group.payloads.push(found);
      groups.set(thumbnail.uri.path, group);
    }
    for (const [key, { thumbnail, payloads }] of groups) {
      const old = drawn.get(key);
      if (old?.payloads.length === payloads.length && payloads.every((found, at) => found === old.payloads[at]))
        continue;
      const type = old?.type ?? decorationFor(thumbnail);
      const anchors = payloads.map(({ start }) => rangeOf(editor.document, { start, end: start + 1 }));
      editor.setDecorations(type, anchors);
      drawn.set(key, { type, payloads });
    }
    for (const [key, { type }] of drawn) {
      if (groups.has(key)) continue;
      type.dispose();
      drawn.delete(key);
    }
  }
}
