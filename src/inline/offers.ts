// The commands that fit a payload, for its hover and its code actions alike.
import type * as vscode from 'vscode';
import { SECTION } from '../editor/settings';
import { isEditable } from '../editor/uris';
import { kindOf } from '../formats';
import type { Found } from '../locate/find';

export interface Offer {
  /** For a link. */
  short: string;
  title: string;
  command: string;
  options: { source: string; offset: number; unpack?: boolean | 'all' };
}

export interface Traits {
  isText: boolean;
  isPacked: boolean;
  isDamaged: boolean;
}

export function offersFor(document: vscode.TextDocument, found: Found, traits: Traits): Offer[] {
  const { isText, isPacked, isDamaged } = traits;
  const changes = isEditable(document) && !kindOf(found).readOnly;
  const unpack = isPacked ? { unpack: 'all' } : {};
  const offer = (fits: boolean, name: string, short: string, title: string, more = {}): Offer[] => {
    const options = { source: document.uri.toString(), offset: found.start, ...more };
    return fits ? [{ short, title, command: `${SECTION}.${name}`, options }] : [];
  };
  return [
    ...offer(true, 'preview', 'Preview', 'Open Preview'),
    ...offer(!isDamaged, 'export', 'Save', 'Save Decoded As...'),
    ...offer(!isDamaged && isText, 'copyDecoded', 'Copy', 'Copy Decoded', unpack),
    ...offer(!isDamaged && isText && changes, 'decode', 'Decode', 'Decode in Place', unpack),
    ...offer(!isDamaged && isText && changes, 'editDecoded', 'Edit', 'Edit Decoded'),
    ...offer(
      changes && (!isText || found.mediaType.mime.startsWith('image/')) && found.label === undefined,
      'replaceWithFile',
      'Replace',
      'Replace Payload with File...',
    ),
  ];
}
