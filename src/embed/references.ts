// Relative paths in a document, and the files that they refer to.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { nameOf } from '../editor/messages';
import { textIn, type Span } from '../editor/sources';
import { folderOf, statOf } from '../editor/uris';
import { percentDecoded, percentEscaped } from '../syntax/percent';

export interface Reference extends Span {
  file: vscode.Uri;
}

const LONGEST_PATH = 512;

/** A path may hold spaces only where something encloses it. The innermost comes first. */
const PATHS = [
  /url\(\s*([^\s"'()]+)\s*\)/dg,
  /\]\(\s*((?:[^\s<>()]|\([^\s()]*\))+)/dg,
  /(?=(?:"([^"\r\n]+)"|'([^'\r\n]+)'|`([^`\r\n]+)`|<([^<>\r\n]+)>))/dg,
  /([^\s"'`<>()[\]{},;=]+)/dg,
];
const NOT_RELATIVE = /^(?:[a-z][\w+.-]*:|[/\\#]|\s)/i;

export function requireFolder(document: vscode.TextDocument): vscode.Uri {
  const folder = folderOf(document.uri);
  if (folder) return folder;
  throw new Base64Error(
    'not-found',
    `${nameOf(document.uri)} lies in no folder, so no path is relative to it. Save it first.`,
  );
}

/** The stretches round the span that may be a relative path, the likeliest first. */
function candidatesAt(document: vscode.TextDocument, { start, end }: Span): (Span & { path: string })[] {
  const from = Math.max(0, start - LONGEST_PATH);
  const text = textIn(document, from, start + LONGEST_PATH);
  const found = PATHS.flatMap((pattern) => [...text.matchAll(pattern)])
    .flatMap(({ indices }) => indices?.slice(1).filter((range) => range !== undefined) ?? [])
    .filter(([first, last]) => from + first <= start + 1 && end <= from + last + 1);
  return found.flatMap(([first, last]) => {
    // A fragment still means something after a data URI. A query would become part of its content.
    const [written] = text.slice(first, last).split('#');
    const [path] = written.split('?');
    const isPath = /\.\w+$/.test(path) && !NOT_RELATIVE.test(path);
    return isPath ? { start: from + first, end: from + first + written.length, path } : [];
  });
}

/** The path at the span, if it refers to a file whose name passes. */
export async function referenceAt(
  document: vscode.TextDocument,
  span: Span,
  wanted = /./,
): Promise<Reference | undefined> {
  const folder = folderOf(document.uri);
  if (!folder) return undefined;
  const candidates = candidatesAt(document, span).filter(({ path }) => wanted.test(path));
  for (const { start, end, path } of candidates) {
    // The last word of "my logo.png" is no path of its own, even if there is such a file.
    if (candidates.some((other) => other.start < start && other.end === end && !/["'(=<]/.test(other.path))) continue;
    for (const spelling of new Set([percentDecoded(path), path])) {
      const file = vscode.Uri.joinPath(folder, spelling.replace(/\\+\/?/g, '/'));
      const stat = await statOf(file);
      if (stat && stat.type & vscode.FileType.File) return { start, end, file };
    }
  }
  return undefined;
}

/** As a URL, since it stands where one stood. No character in it can end a string, `url(…)` or a Markdown link. */
export function relativePath(folder: vscode.Uri, file: vscode.Uri): string {
  const driveOf = ({ path }: vscode.Uri): string => /^\/[a-z]:/i.exec(path)?.[0].toLowerCase() ?? '';
  if (file.scheme !== folder.scheme || file.authority !== folder.authority || driveOf(file) !== driveOf(folder))
    throw new Base64Error(
      'invalid-option',
      `No relative path leads to ${nameOf(file)}. Choose a place near the document.`,
    );
  const [from, to] = [folder, file].map(({ path }) => path.split('/').filter(Boolean));
  // Windows does not tell names apart by their case, on a drive or a share.
  const isWindows = driveOf(file) !== '' || (file.scheme === 'file' && file.authority !== '');
  const key = (name = ''): string => (isWindows ? name.toLowerCase() : name);
  let shared = 0;
  while (shared < from.length && key(from[shared]) === key(to[shared])) shared++;
  const path = [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/');
  return path.replace(/[^\w./~+@\x80-\uffff-]/g, percentEscaped);
}
