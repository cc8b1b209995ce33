// Save Decoded As.
import type * as vscode from 'vscode';
import { counted } from '../codec/notes';
import type { Result } from '../editor/messages';
import { tellFilesSaved } from '../editor/renamings';
import { askForFolder, decodedName, save, saverOfSeveral, type Saved, type Saving } from '../editor/save';
import { documentSource } from '../editor/sources';
import type { Payload } from '../formats/payload';
import { readContent } from '../pipeline/content';
import { DecodeJob } from '../pipeline/decode-job';
import type { Call, Options } from './call';
import { decodeFile } from './files';
import { decodeOptions } from './forms';
import { documentOf, pointedAt } from './subject';

/** Checks the whole payload first, so that damage is met before any dialog opens or any file is written. */
async function savingOf(document: vscode.TextDocument, payload: Payload, options: Options): Promise<Saving> {
  const text = documentSource(document);
  const { error } = await readContent(text, payload, { ...options, unpack: false, keep: 0 });
  if (error) throw error;
  const content = (): DecodeJob => new DecodeJob(text, options, payload);
  return { source: document.uri, content, proposeName: () => decodedName(content(), document.uri) };
}

export async function exportDecoded(call: Call): Promise<Result> {
  const inDocument = await documentOf(call);
  if (!inDocument) return decodeFile(call);
  const { document } = inDocument;
  const options = decodeOptions(call.options, document);
  const savings: Saving[] = [];
  for (const { payload } of await pointedAt(inDocument, options))
    savings.push(await savingOf(document, payload, options));
  if (savings.length === 1) return save(savings[0], options);

  const target = options.target ?? (await askForFolder('Save Decoded Payloads', document.uri));
  const saver = saverOfSeveral({ ...options, target }, [document.uri]);
  const saved: Saved[] = [];
  for (const saving of savings) saved.push(await saver(saving));
  const notes = saved.flatMap((each) => each.notes);
  tellFilesSaved(`Saved ${counted(saved.length, 'file')}.`, saved, notes);
  return { ok: true, uri: target, files: saved.map(({ uri }) => uri), notes };
}
