// How commands open the preview editor, without knowing it.
import * as vscode from 'vscode';
import type { CoreDecodeOptions, Policy } from '../codec/options';
import { fieldsOf, payloadAddressIn, payloadFields, uriWith } from './addresses';
import type { PayloadAddress } from './payload-link';

export const PREVIEW_VIEW_TYPE = 'base64Lens.preview';
export const PREVIEW_SCHEME = 'base64-lens-preview';

export type PreviewAddress = { options?: CoreDecodeOptions } & (
  { kind: 'file'; uri: vscode.Uri } | ({ kind: 'payload' } & PayloadAddress) | { kind: 'text'; id: string }
);

/** Text with no file, such as the clipboard's. It is never stored; the preview deletes it when its tab closes. */
export const heldTexts = new Map<string, string>();

export function holdText(text: string): PreviewAddress {
  const id = crypto.randomUUID();
  heldTexts.set(id, text);
  return { kind: 'text', id };
}

/** `name` labels the tab, unless the file's own uri serves. */
export async function openPreview(
  address: PreviewAddress,
  name: string,
  viewColumn?: vscode.ViewColumn,
): Promise<vscode.Uri> {
  const uri = uriOf(address, name);
  await vscode.commands.executeCommand('vscode.openWith', uri, PREVIEW_VIEW_TYPE, { viewColumn, preview: false });
  return uri;
}

function uriOf(address: PreviewAddress, name: string): vscode.Uri {
  const { alphabet, policy, base } = address.options ?? {};
  if (address.kind === 'file') {
    const { uri } = address;
    // VS Code takes any editor on an untitled uri for unsaved work, and would ask to save the preview.
    if (uri.scheme !== 'untitled' && !alphabet && !policy) return uri;
    return uriWith(PREVIEW_SCHEME, name, { file: uri.toString(), alphabet, policy });
  }
  const fields = address.kind === 'text' ? { id: address.id } : payloadFields(address);
  return uriWith(PREVIEW_SCHEME, name, { ...fields, alphabet, policy, base });
}

export function addressOf(uri: vscode.Uri): PreviewAddress {
  if (uri.scheme !== PREVIEW_SCHEME) return { kind: 'file', uri };
  const fields = fieldsOf(uri);
  const options = {
    alphabet: fields.get('alphabet') ?? undefined,
    base: (Number(fields.get('base')) || undefined) as CoreDecodeOptions['base'],
    policy: (fields.get('policy') ?? undefined) as Policy | undefined,
  };
  const [id, file] = [fields.get('id'), fields.get('file')];
  if (file) return { kind: 'file', uri: vscode.Uri.parse(file), options };
  return id ? { kind: 'text', id, options } : { kind: 'payload', ...payloadAddressIn(fields), options };
}
