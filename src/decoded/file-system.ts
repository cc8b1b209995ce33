// Each decoded value is a file of its own, whose writing edits the source document.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { withoutLinks } from '../editor/messages';
import { tabsOf, uriOfTab } from '../editor/sources';
import { sameUri } from '../editor/uris';
import { whyReadOnly } from '../pipeline/rewrap';
import type { Records } from './records';
import { Session } from './session';
import { tellSaved } from './tell-saved';

export const DECODED_SCHEME = 'base64-lens-decoded';

/** Typing in the source refreshes its tabs once it pauses. */
const REFRESH_MS = 150;
const UNKNOWN = 'No payload has this name. To edit one, run Edit Decoded; to keep a copy, run Save Decoded As.';

export class DecodedFileSystem implements vscode.FileSystemProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  readonly onDidChangeFile = this.changed.event;
  private readonly sessions = new Map<string, Session>();
  private readonly restoring = new Map<string, Promise<Session | undefined>>();
  private readonly timers = new Map<Session, ReturnType<typeof setTimeout>>();
  private readonly listeners: vscode.Disposable;

  constructor(readonly records: Records) {
    this.listeners = vscode.Disposable.from(
      this.changed,
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        // A tab that has just lost its unsaved changes may have a refresh to catch up on.
        this.refreshSoon(document.uri, document.isDirty ? undefined : document.uri);
      }),
      vscode.window.tabGroups.onDidChangeTabs(({ opened, changed, closed }) => {
        for (const tab of opened) this.refreshSoon(uriOfTab(tab), undefined);
        for (const tab of changed) if (!tab.isDirty) this.refreshSoon(undefined, uriOfTab(tab));
        if (closed.length > 0) this.endUnused(closed.map((tab) => uriOfTab(tab)?.toString()));
      }),
    );
  }

  add(session: Session): void {
    this.sessions.set(session.uri.toString(), session);
  }

  sessionsOn(source: vscode.Uri | undefined): Session[] {
    return [...this.sessions.values()].filter((session) => sameUri(session.source.uri, source));
  }

  async stat(uri: vscode.Uri): Promise<vscode.FileStat> {
    // A value's folder only lends its tab the name of the source.
    if (uri.path.lastIndexOf('/') === 0) return { type: vscode.FileType.Directory, ctime: 0, mtime: 0, size: 0 };
    const { served, mtime } = await this.sessionAt(uri);
    const permissions = whyReadOnly(served.parts) ? vscode.FilePermission.Readonly : undefined;
    return { type: vscode.FileType.File, ctime: 0, mtime, size: served.bytes.length, permissions };
  }

  async readFile(uri: vscode.Uri): Promise<Uint8Array> {
    return (await this.sessionAt(uri)).read();
  }

  async writeFile(uri: vscode.Uri, bytes: Uint8Array): Promise<void> {
    const session = await this.sessionAt(uri);
    tellSaved(session, await session.write(bytes).catch(refuse));
  }

  async refresh(session: Session): Promise<void> {
    // A payload that is gone or damaged leaves its tab as it is. Saving tells why.
    const isNew = await session.refresh().catch(() => false);
    if (isNew) this.reload(session);
  }

  watch(): vscode.Disposable {
    return vscode.Disposable.from();
  }

  readDirectory(): [] {
    return [];
  }

  createDirectory = onlyEditable;
  delete = onlyEditable;
  rename = onlyEditable;

  dispose(): void {
    this.listeners.dispose();
    for (const session of this.sessions.values()) this.end(session);
  }

  private async sessionAt(requested: vscode.Uri): Promise<Session> {
    const uri = requested.with({ query: '', fragment: '' });
    const key = uri.toString();
    const known = this.sessions.get(key);
    if (known) return known;
    const restoring = this.restoring.get(key) ?? Session.restore(uri, this.records);
    this.restoring.set(key, restoring);
    const session = await restoring.catch(refuse).finally(() => this.restoring.delete(key));
    if (!session) throw vscode.FileSystemError.FileNotFound(UNKNOWN);
    this.add(session);
    return session;
  }

  private reload(session: Session): void {
    session.touch();
    this.changed.fire([{ type: vscode.FileChangeType.Changed, uri: session.uri }]);
  }

  private refreshSoon(source: vscode.Uri | undefined, tab: vscode.Uri | undefined): void {
    const own = tab && this.sessions.get(tab.toString());
    for (const session of [...this.sessionsOn(source), ...(own ? [own] : [])]) {
      clearTimeout(this.timers.get(session));
      this.timers.set(
        session,
        setTimeout(() => void this.refresh(session), REFRESH_MS),
      );
    }
  }

  /** Decoded content is held no longer than a tab needs it. */
  private endUnused(closed: (string | undefined)[]): void {
    for (const [key, session] of this.sessions) {
      const isAffected = closed.includes(key) || closed.includes(session.source.uri.toString());
      if (isAffected && tabsOf(session.uri).length === 0) this.end(session);
    }
  }

  private end(session: Session): void {
    clearTimeout(this.timers.get(session));
    this.timers.delete(session);
    this.sessions.delete(session.uri.toString());
    session.dispose();
  }
}

/** Any other code would have VS Code offer to create the file, or to overwrite it as an administrator. */
function refuse(error: unknown): never {
  if (!(error instanceof Base64Error)) throw error;
  throw vscode.FileSystemError.Unavailable(withoutLinks(error.message));
}

function onlyEditable(): never {
  throw vscode.FileSystemError.NoPermissions('A decoded value can only be edited. Rename or delete it in its source.');
}
