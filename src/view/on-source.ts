// A view's text is decoded already. A command that reads Base64 there acts on the source's value instead.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { activeFile, type Call, type Redirect } from '../commands/call';
import { goToPayload } from '../commands/navigate';
import { documentOf } from '../commands/subject';
import { textIn, type Span } from '../editor/sources';
import { isView } from '../editor/view-address';
import { findPayloads } from '../locate/find';
import { stringSource } from '../text/source';
import type { View, Views } from './views';

const ON_SOURCE = [
  ...['decode', 'decodeAs', 'copyDecoded', 'export', 'decodeFile', 'extractAll', 'preview'],
  ...['editDecoded', 'replaceWithFile', 'moveToFile', 'toStringData', 'toData'],
];
const STEPS_FORWARD: Record<string, boolean | undefined> = { nextPayload: true, previousPayload: false };

/** A decoded text may hold Base64 of its own, as a registry's `auth` does. Selecting just that means it. */
async function isInnerPayload(document: vscode.TextDocument, { values }: View, { start, end }: Span): Promise<boolean> {
  const isWholeValue = values.some((value) => start <= value.start && value.end <= end);
  if (start === end || isWholeValue) return false;
  const first = await findPayloads(stringSource(textIn(document, start, end))).next();
  return !first.done;
}

/** With no value at the cursor, the call is on the source as a whole. */
export async function callOnSource(views: Views, uri: vscode.Uri, call: Call): Promise<Call> {
  const view = await views.current(uri);
  const { document, selections = [] } = (await documentOf(call)) ?? {};
  if (document && document.getText() !== view.text)
    throw new Base64Error('source-changed', 'The source has changed, and the view is catching up. Try again.');
  if (document && selections.length === 1 && (await isInnerPayload(document, view, selections[0]))) return call;

  const touched = view.values.filter(({ start, end }) =>
    selections.some((selection) => selection.start <= end && start <= selection.end),
  );
  const offsets = touched.map(({ found }) => found.start);
  const options = { ...call.options, offset: offsets.at(0) };
  return { sources: [view.source.uri], explicit: true, options, offsets };
}

export function redirectToSource(views: Views): Redirect {
  return async (name, call, run) => {
    const uri = call.sources[0] ?? activeFile();
    if (!uri || !isView(uri)) return run(call);
    const isForward = STEPS_FORWARD[name];
    if (isForward !== undefined) {
      const { values } = await views.current(uri);
      return goToPayload(
        call,
        isForward,
        values.map(({ found, start, end }) => ({ ...found, start, end })),
      );
    }
    if (!ON_SOURCE.includes(name)) return run(call);
    const onSource = await callOnSource(views, uri, call);
    // Nobody expects a command in a read-only tab to decode the source in place.
    const destination = call.options.destination === 'clipboard' ? 'clipboard' : 'newTab';
    return run({ ...onSource, options: { ...onSource.options, destination } });
  };
}
