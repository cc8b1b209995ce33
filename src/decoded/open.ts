// Opens a payload's content in the editor that fits it.
import * as vscode from 'vscode';
import { isDrawable, sniff, type MediaType } from '../content/media-type';
import { extensionOf, qualified } from '../content/names';
import { LANGUAGES } from '../content/pretty';
import { tellApart } from '../documents/tell-apart';
import { editorOf } from '../editor/edits';
import { nameOf } from '../editor/messages';
import { PayloadLink } from '../editor/payload-link';
import { contentName } from '../editor/save';
import { documentChanged, documentSource, tabsOf } from '../editor/sources';
import { isCell } from '../editor/uris';
import type { Payload } from '../formats/payload';
import { contentOf, declaredIn } from '../pipeline/parts';
import { unicodeFormOf } from '../text/charsets';
import { DECODED_SCHEME, type DecodedFileSystem } from './file-system';
import { isPlain, setLanguage } from './languages';
import type { View } from './records';
import { Session } from './session';
import { takeSnapshot, type Snapshot } from './snapshot';

export const HEX_EDITOR = 'ms-vscode.hexeditor';
/** VS Code takes a file for binary by a zero among these bytes. */
const BINARY_SAMPLE_SIZE = 512;
/** The extensions that VS Code's own previews take. */
const VIEWED = /^(?:png|jpe?g|gif|webp|avif|bmp|ico|mp3|wav|og[ga]|mp4|webm)$/i;

export interface Opened {
  uri: vscode.Uri;
  snapshot: Snapshot;
  mediaType: MediaType;
  /** False for bytes that only a text editor would take. */
  isShown: boolean;
}

export async function openDecoded(
  files: DecodedFileSystem,
  source: vscode.TextDocument,
  payload: Payload,
  view: View,
  force = false,
): Promise<Opened> {
  const { version } = source;
  const snapshot = await takeSnapshot(source, payload, view);
  const { parts, text } = snapshot;
  const mediaType = await sniff(contentOf(parts), true, { ...declaredIn(parts), charset: text?.charset });
  const label = await labelOf(source, payload, mediaType);
  await keepOpen(source);
  let session = await sessionOf(files, source, payload, view);
  if (source.version !== version) throw documentChanged(source);
  if (session) await files.refresh(session);
  else {
    const path = `/${nameOf(source.uri) || 'source'}/${label}`;
    // The image preview replaces a query with its own, so the id is the authority.
    const uri = vscode.Uri.from({ scheme: DECODED_SCHEME, authority: crypto.randomUUID().slice(0, 8), path });
    session = new Session(uri, new PayloadLink(source, payload), view, snapshot, files.records);
    session.remember(payload);
    files.add(session);
  }
  session.isEndConfirmed ||= force;
  return { uri: session.uri, snapshot, mediaType, isShown: await show(session, mediaType) };
}

async function labelOf(source: vscode.TextDocument, payload: Payload, mediaType: MediaType): Promise<string> {
  const own = contentName(payload.name, mediaType, source.uri);
  // An MP4 may well be named "clip.mov", but VS Code would not play it.
  const name =
    VIEWED.test(mediaType.extension) && !VIEWED.test(extensionOf(own)) ? `${own}.${mediaType.extension}` : own;
  const words = await tellApart(documentSource(source), payload);
  return words === undefined ? name : qualified(name, words);
}

/** The source needs a tab, and not one that the next click in Explorer replaces. */
async function keepOpen(source: vscode.TextDocument): Promise<void> {
  const tabs = tabsOf(source.uri);
  if (isCell(source.uri) || tabs.some((tab) => !tab.isPreview)) return;
  if (tabs.length > 0 && !(tabs[0].input instanceof vscode.TabInputText)) return;
  await vscode.window.showTextDocument(source, { preview: false, viewColumn: tabs[0]?.group.viewColumn });
}

/** Two tabs on one value would only be in each other's way. */
async function sessionOf(
  files: DecodedFileSystem,
  source: vscode.TextDocument,
  { start, end }: Payload,
  view: View,
): Promise<Session | undefined> {
  for (const session of files.sessionsOn(source.uri)) {
    const payload = await session.payload().catch(() => undefined);
    const isSameView = JSON.stringify(session.view) === JSON.stringify(view);
    if (payload?.start === start && payload.end === end && isSameView) return session;
  }
  return undefined;
}

async function show({ uri, source, served }: Session, mediaType: MediaType): Promise<boolean> {
  const sourceColumn = editorOf(source)?.viewColumn;
  const beside = sourceColumn ? sourceColumn + 1 : vscode.ViewColumn.Beside;
  const options = { preview: false, viewColumn: tabsOf(uri)[0]?.group.viewColumn ?? beside };
  if (served.text) {
    const isOpen = tabsOf(uri).length > 0;
    // Whatever `files.encoding` says.
    const document = await vscode.workspace.openTextDocument(uri, isOpen ? undefined : { encoding: 'utf8' });
    await setLanguage(document, isPlain(document) ? LANGUAGES[mediaType.extension] : undefined);
    await vscode.window.showTextDocument(document, options);
    return true;
  }
  const hasViewer = isDrawable(mediaType) || VIEWED.test(mediaType.extension);
  const looksBinary =
    served.bytes.subarray(0, BINARY_SAMPLE_SIZE).includes(0) && unicodeFormOf(served.bytes) === 'utf-8';
  if (!hasViewer && vscode.extensions.getExtension(HEX_EDITOR))
    await vscode.commands.executeCommand('vscode.openWith', uri, 'hexEditor.hexedit', options);
  else if (hasViewer || looksBinary) await vscode.commands.executeCommand('vscode.open', uri, options);
  else return false;
  return true;
}
