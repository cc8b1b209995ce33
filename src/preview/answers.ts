// Does what the page asks.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { extractAll } from '../editor/extract';
import { report, reveal } from '../editor/messages';
import { copyBytes, copyDataUri, hashesOf, saveStage } from './exports';
import type { Gallery } from './gallery';
import type { Inspection } from './inspection';
import type { KeyGuard } from './key-guard';
import { readPdfAsset } from './pdf-assets';
import { SHOWN_TEXT_SIZE, type Answer, type Request } from './protocol';
import type { Reading } from './reading';
import { openInEditor, textPageOf } from './text-page';
import { treeOf } from './tree';
import { vet } from './vetting';

export interface Asked {
  reading: Reading | undefined;
  source: vscode.Uri | undefined;
  panel: vscode.WebviewPanel;
  /** The folder of the page's own files. */
  assets: vscode.Uri;
}

function present<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Base64Error('invalid-option', 'That does not apply to what the preview shows.');
  return value;
}

/** An action's failure is told as a command's is. The page shows only the failures of what it asks to see. */
async function act(action: Thenable<unknown>, source: vscode.Uri | undefined): Promise<void> {
  await Promise.resolve(action).catch((error: unknown) => report(error, source));
}

function bytesOf({ index }: Inspection, { start, length }: { start: number; length: number }): Promise<Answer<'read'>> {
  return index.read(start, Math.max(0, Math.min(length, index.size - start)));
}

export async function answer(request: Request, asked: Asked): Promise<Answer<Request['type']>> {
  const { source, panel } = asked;
  const reading = (): Reading => present(asked.reading);
  const inspection = (): Inspection => present(reading().inspection);
  const gallery = (): Gallery => present(reading().gallery);
  const guard = (): KeyGuard => present(reading().guard);
  switch (request.type) {
    // The session does these itself, as they outlast a version of the source.
    case 'start':
    case 'filter':
      return;
    case 'show':
      return act(reading().show(request.item, request.layer), source);
    case 'read':
      return bytesOf(inspection(), request);
    case 'hex':
      await guard().checkBytes(request.start, request.length);
      return bytesOf(inspection(), request);
    case 'text':
      await guard().checkBytes(0, SHOWN_TEXT_SIZE);
      return textPageOf(inspection(), request);
    case 'tree':
      return treeOf(inspection(), guard(), request);
    case 'showKey':
      return void (guard().isLifted = true);
    case 'vet':
      return vet(inspection().index, inspection().stage.mediaType);
    case 'hashes':
      return hashesOf(inspection(), reading().snapshot.input);
    case 'tiles':
      return gallery().tiles(request.start, request.count);
    case 'thumbnail':
      return gallery().thumbnail(request.item);
    case 'pdfAsset':
      return readPdfAsset(asked.assets, request.name);
    case 'save': {
      const { input } = reading().snapshot;
      if (request.item !== undefined) {
        const layered = await reading().layered(gallery().item(request.item));
        return act(reading().holdFor(saveStage(layered, 0, { source, input })), source);
      }
      const { layered, chosen } = inspection();
      const stage = Math.min(request.layer ?? chosen, layered.stages.length - 1);
      const partial = inspection().isDamaged(stage);
      return act(reading().holdFor(saveStage(layered, stage, { source, input, partial })), source);
    }
    case 'saveAll':
      return act(extractAll(source ?? reading().snapshot, {}, gallery().wanted()), source);
    case 'copyBytes':
      return act(copyBytes(inspection(), request), source);
    case 'copyDataUri':
      return act(copyDataUri(inspection()), source);
    case 'openInEditor':
      return act(openInEditor(inspection(), request), source);
    case 'reveal': {
      const place = request.item === undefined ? reading().inspection?.start : gallery().item(request.item).place;
      return act(reveal(present(source), place ?? { line: 1, column: 1 }), source);
    }
    case 'revealProblem':
      return act(reveal(present(source), present(inspection().flawPlace)), source);
    case 'reopenAsText':
      await vscode.commands.executeCommand('vscode.openWith', present(source), 'default', panel.viewColumn);
      return void panel.dispose();
  }
}
