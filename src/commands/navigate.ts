// Go to Next and Previous Payload. Both go round at the document's ends.
import * as vscode from 'vscode';
import { formatSize } from '../codec/limits';
import { payloadsOf } from '../editor/document-index';
import { editorOf } from '../editor/edits';
import { mention, nameOf, type Result } from '../editor/messages';
import { placeIn, rangeOf } from '../editor/sources';
import type { Found } from '../locate/find';
import type { Call } from './call';
import { requireDocument } from './subject';

/** `given` are the payloads, where they are not the document's own. */
export async function goToPayload(call: Call, forward: boolean, given?: Found[]): Promise<Result> {
  const { document } = await requireDocument(call, 'Use Extract All Payloads instead.');
  const editor = editorOf(document) ?? (await vscode.window.showTextDocument(document));
  const payloads = given ?? (await payloadsOf(document));
  if (payloads.length === 0) {
    const message = `${nameOf(document.uri)} holds no payload.`;
    mention(message);
    return { ok: false, code: 'no-payload', message };
  }
  const from = call.options.offset ?? document.offsetAt(editor.selection.active);
  const index = forward
    ? Math.max(
        0,
        payloads.findIndex(({ start }) => start > from),
      )
    : (payloads.findLastIndex(({ end }) => end < from) + payloads.length) % payloads.length;
  const { start, mediaType, bytes } = payloads[index];
  const place = rangeOf(document, { start, end: start });
  editor.selection = new vscode.Selection(place.start, place.end);
  editor.revealRange(place, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  mention(`Payload ${index + 1} of ${payloads.length}: ${mediaType.label}, ${formatSize(bytes)}`);
  return { ok: true, offset: start, ...placeIn(document, start) };
}

export function nextPayload(call: Call): Promise<Result> {
  return goToPayload(call, true);
}

export function previousPayload(call: Call): Promise<Result> {
  return goToPayload(call, false);
}
